"""The cascade of Knight and Graehl (1997): words, English sounds, Japanese sounds, katakana.

The stages are composed on the fly: a beam search walks a tree of pronunciations along the Japanese
sounds, and the words that it finds are chained into phrases. The OCR stage is in ocr.py.
"""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from katapair.arrays import Array, Numbering, Ragged, ragged
from katapair.corpus.files import StrPath
from katapair.models.records import pack, unpack
from katapair.models.store import load_arrays, save_arrays
from katapair.models.trie import (
    EditTable,
    Trie,
    best_sequences,
    build_trie,
    cheapest_by_end,
    search,
)
from katapair.models.vocabulary import COMMON_WORD, PERSON, Vocabulary
from katapair.rules.alignment import train_aligner
from katapair.rules.entries import WordPair
from katapair.shipped import shipped
from katapair.text.kana import morae
from katapair.text.language import Language
from katapair.text.romaji import VOWELS, hepburn

BEAM, MARGIN = 300, 16.0
"""The search keeps this many paths at each sound, within this many nats of the best."""
_QUICK_MARGIN = 8.0
_LONGEST = 4
_RAREST = 5e-4
_ONE_LETTER = {"sh": "S", "ch": "C", "ts": "T"}
_VARIANT_COSTS = (
    (re.compile("[ヂヅヲヮ]"), 4.0),
    (
        re.compile(
            "(?<=[カサタナハマラ])[アァ]|(?<=[キシチニヒミリ])[イィ]|(?<=[コソトノホモロ])[オォ]"
        ),
        2.5,
    ),
    (re.compile("[ヴ]"), 1.0),
)
"""Spellings of the same sounds that are less usual than ジ, ズ, オ, the long mark, and バ."""
_OTHER_READINGS = (
    (re.compile("(?<=[エケゲセゼテデネヘベペメレェ])ー"), "イ", 1.5),
    (re.compile("(?<=[エケゲセゼテデネヘベペメレェ])イ"), "ー", 2.0),
    (re.compile("(?<=[オコゴソゾトドノホボポモロォョ])ウ"), "ー", 1.5),
    (re.compile("(?<=..[カガサザタダナバパマラャァィリ])$"), "ー", 2.5),
)
"""Other sounds that are written so: ei as エー, ee as エイ, oo as オウ, and a last vowel short."""
_STOP_WORD_COST = 5.0
_MOST_FREQUENT_ZIPF = 5.5
_NAME_AND_WORD_COST = 2.5
Pronunciation = tuple[str, ...]


def japanese_sounds(word: str) -> str:
    """One character per sound. A long vowel is two vowels; Q doubles the consonant after it."""
    sounds = ""
    for mora in morae(word):
        if mora == "ー":
            sounds += sounds[-1] if sounds[-1:] in tuple(VOWELS) else ""
        else:
            sounds += "Q" if mora == "ッ" else hepburn(mora)
    return re.sub("|".join(_ONE_LETTER), lambda match: _ONE_LETTER[match[0]], sounds)


def sound_readings(word: str) -> dict[str, float]:
    """Give each sequence of Japanese sounds that is written so, with -log P(katakana | sounds)."""
    found = {word: sum(cost * len(pattern.findall(word)) for pattern, cost in _VARIANT_COSTS)}
    for pattern, other, cost in _OTHER_READINGS:
        for match in pattern.finditer(word):
            found[word[: match.start()] + other + word[match.end() :]] = found[word] + cost
    return {japanese_sounds(text): cost for text, cost in reversed(found.items())}


@dataclass(frozen=True)
class PhoneticModel:
    """English pronunciations, and the Japanese sounds of each phoneme."""

    phonemes: list[str]
    pronunciations: Ragged
    """Sorted rows of phoneme numbers."""
    words: Ragged
    """For each pronunciation, its words' places in the English vocabulary."""
    sounds: list[str]
    phoneme: Array
    costs: Array
    """These three are the mapping: -log P(Japanese sounds | phoneme)."""

    @classmethod
    def train(
        cls,
        pairs: Sequence[WordPair],
        spoken: Mapping[str, Sequence[Pronunciation]],
        vocabulary: Vocabulary,
    ) -> "PhoneticModel":
        """EM over all alignments in which each phoneme gives at least one Japanese sound."""

        def seed(units: list[str], texts: list[str]) -> Array:
            return np.tile(
                [0.01 * 0.1 ** len(text) if text else 0.0 for text in texts], (len(units), 1)
            )

        examples = [
            (way, japanese_sounds(word)) for word, text in pairs for way in spoken.get(text, ())
        ]
        sources, targets = zip(*examples, strict=True)
        aligner = train_aligner(sources, targets, seed, _LONGEST, discount=0.5, rounds=20)
        unit, text = np.nonzero(aligner.emit > _RAREST)
        phonemes: Numbering[str] = Numbering()
        phonemes.of(aligner.units)
        words: dict[tuple[int, ...], list[int]] = {}
        for word, place in zip(spoken, vocabulary.places(list(spoken)).tolist(), strict=True):
            for way in spoken[word] if place >= 0 else ():
                words.setdefault(tuple(phonemes[sound] for sound in way), []).append(place)
        ways, places = ragged(sorted(words)), ragged([words[way] for way in sorted(words)])
        return cls(
            list(phonemes),
            Ragged(ways.items.astype(np.uint8), ways.bounds),
            Ragged(places.items.astype(np.int32), places.bounds),
            [aligner.spellings[index] for index in text],
            unit,
            -np.log(aligner.emit[unit, text]),
        )

    def save(self, path: StrPath) -> None:
        """Write the model."""
        save_arrays(path, pack(self))

    @cached_property
    def edits(self) -> EditTable:
        """The mapping, as the trie search takes it."""
        options: dict[str, list[tuple[Sequence[int], float]]] = {}
        for sounds, phoneme, cost in zip(
            self.sounds, self.phoneme.tolist(), self.costs.tolist(), strict=True
        ):
            options.setdefault(sounds, []).append(([phoneme], cost))
        return EditTable(options)


@cache
def shipped_phonetic_model() -> PhoneticModel:
    """Load the model that comes with katapair."""
    return unpack(PhoneticModel, load_arrays(shipped("phonetic.npz")))


def word_costs(vocabulary: Vocabulary, lang: Language, names: bool) -> Array:
    """-log P(word) by the general model, or by that of personal names.

    The commonest words are seldom transliterated, so their frequency counts only up to a point.
    """
    costs: Array = (9 - np.minimum(vocabulary.zipf, _MOST_FREQUENT_ZIPF)) * math.log(10)
    stop_words = vocabulary.places([word for word in lang.stop_words if word.isascii()])
    costs[stop_words[stop_words >= 0]] += _STOP_WORD_COST
    if names:
        costs += _NAME_AND_WORD_COST * (vocabulary.flags & COMMON_WORD > 0)
        costs[vocabulary.flags & PERSON == 0] = np.inf
    return costs


class Cascade:
    """The search, for one model of words. A word that costs infinity is never given."""

    def __init__(self, model: PhoneticModel, costs: Array) -> None:
        self._model = model
        places = model.words.items
        # A word's pronunciations are equally likely.
        self._costs = costs[places] + np.log(np.bincount(places)[places])
        cheapest = np.minimum.reduceat(self._costs, model.words.bounds[:-1])
        self._rows = Ragged(np.arange(len(places)), model.words.bounds)
        self._ways = np.flatnonzero(np.isfinite(cheapest))
        self._trie: Trie = build_trie(model.pronunciations.take(self._ways), cheapest[self._ways])

    def words(self, word: str, beam: int, keep: int) -> dict[int, float]:
        """-log P(katakana | word) for the likeliest single words, by their vocabulary places."""
        sounds, table, model = japanese_sounds(word), self._model.edits, self._model
        ends, ways, costs = search(
            self._trie, table.edits, table.lattice(sounds), 0, beam, _QUICK_MARGIN
        )
        first = ends.searchsorted(len(sounds))
        best = first + costs[first:].argsort(kind="stable")[:keep][::-1]
        prices = (costs[best] - self._trie.costs[ways[best]]).tolist()
        return {
            place: price
            for way, price in zip(self._ways[ways[best]].tolist(), prices, strict=True)
            for place in model.words.row(way).tolist()
        }

    def phrases(
        self, word: str, keep: int, beam: int = BEAM, margin: float = MARGIN
    ) -> list[tuple[float, tuple[int, ...]]]:
        """Give the cheapest sequences of vocabulary places for a run of katakana with no dot."""
        found = [
            (cost + writing, places)
            for sounds, writing in sound_readings(word).items()
            for cost, places in self._phrases_of_sounds(sounds, keep, beam, margin)
        ]
        return sorted(found)[:keep]

    def _phrases_of_sounds(
        self, sounds: str, keep: int, beam: int, margin: float
    ) -> list[tuple[float, tuple[int, ...]]]:
        table = self._model.edits
        lattice = table.lattice(sounds)

        def words_from(start: int) -> list[tuple[int, float, int]]:
            ends, ways, costs = search(self._trie, table.edits, lattice, start, beam, margin)
            rows = self._rows.take(self._ways[ways])
            total = (costs - self._trie.costs[ways])[rows.owners] + self._costs[rows.items]
            known = np.isfinite(total)
            places = self._model.words.items[rows.items]
            return cheapest_by_end(ends[rows.owners][known], places[known], total[known], keep)

        return best_sequences(len(sounds), words_from, keep) if sounds else []
