"""From Japanese words to the target words that they may stand for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from katapair.align.words import key_of
from katapair.extract.batch.profile import profiler
from katapair.match.channel import channel_odds
from katapair.match.lexicon import kanji_lexicon
from katapair.models.joint import shipped_joint_model
from katapair.models.vocabulary import Vocabulary
from katapair.spell.wordlist import WordSearch
from katapair.text.kana import as_katakana
from katapair.text.language import language
from katapair.text.latin import encode

Translations = dict[str, float]
"""The keys of target words, each with a trust from 0 to 1."""

_BEAM, _TRIED, _KEPT = 40, 6, 12
_EVEN_ODDS, _ODDS_SCALE = 3.0, 2.5
_LEAST_TRUST = 0.1


@dataclass(frozen=True)
class Translator:
    """Translates by the lexicons and, for katakana, by sound among the given target words."""

    target_words: Sequence[str]
    lang: str

    @cached_property
    def _search(self) -> WordSearch:
        stops = language(self.lang).stop_words
        content = [word for word in self.target_words if word[0].isalpha() and word not in stops]
        vocabulary = Vocabulary.of(dict.fromkeys([*content, "none"], 0.0))
        return WordSearch(shipped_joint_model(), vocabulary, np.zeros(len(vocabulary.keys)))

    def _by_sound(self, word: str) -> Iterable[tuple[str, float]]:
        joint, written = shipped_joint_model(), self._search.vocabulary.written
        units = joint.graphones.encode([word])
        keys = self._search.whole_words(units.items, _BEAM, _TRIED)
        pairs = np.zeros(len(keys), np.int64), np.arange(len(keys))
        odds = channel_odds(joint, units, encode(keys), *pairs).whole
        # Among thousands of words a fair match may be chance, so it must also be near the best.
        nearness = np.exp((odds - odds.max(initial=0)) / _ODDS_SCALE)
        trust = nearness / (1 + np.exp((_EVEN_ODDS - odds) / _ODDS_SCALE))
        stems = (language(self.lang).stem(written.get(key, key)) for key in keys)
        return zip(stems, trust.tolist(), strict=True)

    def _translate(self, word: str) -> Translations:
        lang = language(self.lang)
        if word[0] < "ぁ":
            return {key_of(word, lang): 1.0}
        if as_katakana(word):
            profile = profiler(self.lang, None)(word)
            found = [(item.stem, item.weight**2) for item in profile.listings]
            found += () if profile.entry.is_only_native else self._by_sound(word)
        else:
            found = [
                (lang.stem(g.target), g.weight**2) for g in kanji_lexicon(self.lang).glosses(word)
            ]
        trust: Translations = {}
        for phrase, weight in found:
            stems = [stem for stem in phrase.split() if len(stem) > 2 or " " not in phrase]
            for stem in stems:
                trust[stem] = max(trust.get(stem, 0.0), weight / len(stems))
        ranked = sorted(trust.items(), key=lambda item: -item[1])[:_KEPT]
        return {stem: weight for stem, weight in ranked if weight >= _LEAST_TRUST}

    def __call__(self, words: Sequence[str]) -> list[Translations]:
        """Translate each word. A literal stands for itself."""
        return list(map(self._translate, words))
