"""From Japanese words to the target words that they may stand for."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from katapair.align.words import key_of
from katapair.extract.batch.profile import profiler
from katapair.match.channel import channel_odds
from katapair.match.lexicon import kanji_lexicon
from katapair.match.readings import ReadingIndex
from katapair.models.joint import shipped_joint_model
from katapair.models.vocabulary import Vocabulary
from katapair.spell.wordlist import WordSearch
from katapair.text.kana import as_katakana
from katapair.text.language import language
from katapair.text.latin import encode

Translations = dict[str, float]
"""The keys of target words, each with a trust from 0 to 1."""

_BEAM = 40
"""Of the search for what katakana sounds like; a wider one finds little more."""
_TRIED = 6
"""So many of its best words are scored in full."""
_EVEN_SOUND = 3.0
"""The log odds at which a likeness of sound is right half the time, among thousands of words."""
_SOUND_SCALE = 2.5
"""So many nats of those odds are worth one of trust, as the model is too sure of itself."""
_EVEN_READING = 5.0
"""The same for a reading, which needs about four letters to be more than chance."""
_READING_SCALE = 1.5
_KEPT = 12
"""Translations of a word. With more, or with those under the least trust, all match by chance."""
_LEAST_TRUST = 0.1


@dataclass(frozen=True)
class Translator:
    """Translates by the lexicons and, among the given target words, by sound or by reading."""

    target_words: Sequence[str]
    lang: str

    @cached_property
    def _search(self) -> WordSearch:
        stops = language(self.lang).stop_words
        content = [word for word in self.target_words if word[0].isalpha() and word not in stops]
        vocabulary = Vocabulary.of(dict.fromkeys([*content, "none"], 0.0))
        return WordSearch(shipped_joint_model(), vocabulary, np.zeros(len(vocabulary.keys)))

    @cached_property
    def _readings(self) -> ReadingIndex:
        return ReadingIndex(self.target_words, self.lang)

    def _by_reading(self, word: str) -> Iterable[tuple[str, float]]:
        stem = language(self.lang).stem
        for match in self._readings.matches(word):
            trust = 1 / (1 + math.exp((_EVEN_READING - match.odds) / _READING_SCALE))
            yield stem(self.target_words[match.target]), trust

    def _by_sound(self, word: str) -> Iterable[tuple[str, float]]:
        joint, written = shipped_joint_model(), self._search.vocabulary.written
        units = joint.graphones.encode([word])
        keys = self._search.whole_words(units.items, _BEAM, _TRIED)
        pairs = np.zeros(len(keys), np.int64), np.arange(len(keys))
        odds = channel_odds(joint, units, encode(keys), *pairs).whole
        # Among thousands of words a fair match may be chance, so it must also be near the best.
        nearness = np.exp((odds - odds.max(initial=0)) / _SOUND_SCALE)
        trust = nearness / (1 + np.exp((_EVEN_SOUND - odds) / _SOUND_SCALE))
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
            found += self._by_reading(word)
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
