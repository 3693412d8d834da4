"""The anchors of an article: its katakana words' counterparts, numbers and Latin-script strings."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from katapair.corpus.article import RawText
from katapair.errors import InputError
from katapair.extract.batch import read_katakana
from katapair.extract.pieces import Cut, splitter
from katapair.extract.profile import profiler
from katapair.match.channel import channel_evidence
from katapair.models.joint import shipped_joint_model
from katapair.models.vocabulary import Vocabulary
from katapair.spell.wordlist import WordSearch
from katapair.text.language import Language, language
from katapair.text.latin import encode
from katapair.text.sheet import Sheet

_THOUSANDS = re.compile(r"(?<=\d)[,. ](?=\d{3}(?!\d))")
_LITERAL = re.compile(r"[0-9]+(?:[.,][0-9]+)?|[A-Za-zÀ-ÖØ-öø-ſ]{2,}")
_CLEAN_CUT = Cut.BY_MECAB | Cut.REST_KNOWN
_BEAM, _TRIED, _KEPT = 40, 6, 8
_EVEN_ODDS, _ODDS_SCALE = 3.0, 2.5
_LEAST_TRUST = 0.3


@dataclass(frozen=True)
class Profile:
    """What one article holds, with counts."""

    katakana: Counter[str]
    literals: Counter[str]
    size: float


def _literals(text: str) -> Counter[str]:
    plain = _THOUSANDS.sub(
        "", unicodedata.normalize("NFKC", text.replace("\u00ad", "").replace("œ", "oe"))
    )
    return Counter(_LITERAL.findall(plain.lower()))


def profile_texts(texts: Sequence[RawText | str]) -> list[Profile | str]:
    """Each text's profile, or why it cannot be read."""
    found: list[Profile | str] = []
    for raw in texts:
        try:
            sheet = Sheet.of([raw if isinstance(raw, str) else raw.load()])
        except InputError as error:
            found.append(str(error))
            continue
        runs = read_katakana(sheet, splitter("auto", None))
        uses = runs.mentions.use[runs.cut & _CLEAN_CUT == _CLEAN_CUT]
        words = Counter(runs.words[word] for word in runs.mentions.word[uses].tolist())
        found.append(
            Profile(words, _literals(sheet.text), float(sheet.weighed_lengths(sheet.bounds)[0]))
        )
    return found


def anchor_key(literal: str, lang: Language) -> str:
    """A number as digits with a decimal point; a word as its stem."""
    return literal.replace(",", ".") if literal[0].isdigit() else lang.stem(literal)


class Translator:
    """From a katakana word to the stems of the target pile that it may stand for."""

    def __init__(self, target_words: Sequence[str], lang: str) -> None:
        self._lang = language(lang)
        content = [w for w in target_words if not w[0].isdigit() and w not in self._lang.stop_words]
        self._stems = set(map(self._lang.stem, content))
        self._vocabulary = Vocabulary.of(dict.fromkeys(content or ["none"], 0.0))
        self._search: WordSearch | None = None

    def _by_sound(self, word: str) -> dict[str, float]:
        joint, vocabulary = shipped_joint_model(), self._vocabulary
        self._search = self._search or WordSearch(joint, vocabulary, np.zeros(len(vocabulary.keys)))
        units = joint.graphones.encode([word])
        keys = self._search.whole_words(units.items, _BEAM, _TRIED)
        pairs = np.zeros(len(keys), np.int64), np.arange(len(keys))
        odds = channel_evidence(joint, units, encode(keys), *pairs)["channel.odds"]
        # Among thousands of words a fair match may be chance, so it must also be near the best.
        trust = np.exp((odds - odds.max(initial=0)) / _ODDS_SCALE) / (
            1 + np.exp((_EVEN_ODDS - odds) / _ODDS_SCALE)
        )
        stems = (self._lang.stem(vocabulary.written.get(key, key)) for key in keys)
        return dict(sorted(zip(stems, trust.tolist(), strict=True), key=lambda item: item[1]))

    def __call__(self, words: Sequence[str]) -> list[dict[str, float]]:
        found = []
        for word in words:
            profile = profiler(self._lang.code, None)(word)
            trust = {} if profile.only_native else self._by_sound(word)
            for listing in profile.listings:
                for stem in listing.stem.split():
                    share = listing.weight**2 / len(listing.stem.split())
                    trust[stem] = max(trust.get(stem, 0.0), share)
            usable = [(s, t) for s, t in trust.items() if t >= _LEAST_TRUST and s in self._stems]
            found.append(dict(sorted(usable, key=lambda item: -item[1])[:_KEPT]))
        return found
