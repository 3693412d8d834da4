"""Sorting dictionary pairs into the classes of Tsuji, Daille and Kageura (2002), Table 3.

Plain EM on a dictionary learns junk from glosses that are translations. So it starts from
romanisation, and weighs each pair against the chance that its target is just some word.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

from katapair.arrays import Array, bounds_of
from katapair.rules.alignment import Aligner, Alignment, train_aligner
from katapair.rules.entries import WordPair
from katapair.text.kana import morae
from katapair.text.language import LANGUAGES, language
from katapair.text.latin import LETTERS, fold, words_of
from katapair.text.romaji import hepburn
from katapair.text.sounds import consonants, sound_keys, without_added_vowels

CLASSES = ("corresponding", "abbreviated", "inverted", "related", "unrelated")
LONGEST_SPELLING = 4

_WHOLE_ODDS = 0.0
_PART_ODDS = 3.0
_RELATED_ODDS = 6.0
_WORST_TAIL = 4.5
"""How much worse than its best prefix a whole pair may be."""
_CLEAN_ODDS = 1.3
"""The log odds that a clean pair has for each of its morae. Loose cognates have less."""
_LINK_WORDS = frozenset().union(*(language(language(code).rules).link_words for code in LANGUAGES))
_Probe = tuple[int, tuple[str, ...], str]


def _spelling_costs(romaji: list[str], spellings: list[str]) -> Array:
    """Set so that a spelling with the wrong consonant is less likely than mere letters are."""
    kana_keys, spelling_keys = sound_keys(romaji), sound_keys(spellings)

    def distances(left: Sequence[str], right: Sequence[str]) -> Array:
        return np.asarray(cdist(left, right, scorer=Levenshtein.distance))

    extra = np.subtract.outer(list(map(len, spellings)), list(map(len, romaji))).T
    costs: Array = (
        3.0 * distances(list(map(consonants, kana_keys)), list(map(consonants, spelling_keys)))
        + 1.2 * distances(kana_keys, spelling_keys)
        + 1.2 * distances(romaji, spellings)
        + 1.2 * np.maximum(extra, 0)
    )
    return costs + 0.7


def _romanization_seed(units: list[str], spellings: list[str]) -> Array:
    full = [hepburn(unit) for unit in units]
    bare = [without_added_vowels(romaji) for romaji in full]
    costs = np.minimum(_spelling_costs(full, spellings), _spelling_costs(bare, spellings))
    return np.asarray(np.exp(-costs))


class _LetterPairs:
    """The rival of transliteration: any word at all, by a model of neighbouring letters."""

    def __init__(self, words: Sequence[str]) -> None:
        counts = np.full((LETTERS + 1, LETTERS + 1), 20.0)
        np.add.at(counts, self._pairs(words), 1)
        self.log_next = np.log(counts / counts.sum(axis=1, keepdims=True))

    @staticmethod
    def _pairs(words: Sequence[str]) -> tuple[Array, Array]:
        text = "".join("{" + word for word in words)  # "{" follows "z"
        letters = np.frombuffer(text.encode(), np.uint8) - ord("a")
        return np.roll(letters, 1), letters

    def of_prefixes(self, words: Sequence[str]) -> Array:
        """The chance of every prefix of every word, the empty one first."""
        sizes = [len(word) + 1 for word in words]
        total = np.cumsum(self.log_next[self._pairs(words)])
        probabilities: Array = (
            np.exp(total - np.repeat(total[bounds_of(sizes)[:-1]], sizes)) + 1e-300
        )
        return probabilities

    def of_words(self, words: Sequence[str]) -> Array:
        ends = bounds_of([len(word) + 1 for word in words])[1:] - 1
        return self.of_prefixes(words).take(ends)


@dataclass(frozen=True)
class SortedPairs:
    """Distinct pairs, each with its class."""

    pairs: list[WordPair]
    classes: list[str]
    alignments: dict[WordPair, Alignment]
    """The corresponding pairs, mora by mora."""


def _is_whole(odds: Array) -> Array:
    whole: Array = odds[:, 0] > np.maximum(_WHOLE_ODDS, odds.max(axis=1) - _WORST_TAIL)
    return whole


class _Sorter:
    def __init__(self, pairs: Sequence[WordPair]) -> None:
        self.pairs = pairs
        self.sources = [morae(katakana) for katakana, _ in pairs]
        self.targets = [fold(target) for _, target in pairs]
        self.words = [list(map(fold, words_of(target))) for _, target in pairs]
        self.rival = _LetterPairs(self.targets)
        self.aligner: Aligner = train_aligner(
            self.sources,
            self.targets,
            _romanization_seed,
            LONGEST_SPELLING,
            self.rival.of_words(self.targets),
            discount=1.0,
        )

    def _best_odds(self, probes: Sequence[_Probe], free_start: bool = False) -> Array:
        """For each pair, the best of `Aligner.overlaps` over the probes that carry its number."""
        best = np.full((len(self.sources), 4), -np.inf)
        if probes:
            owners, sources, targets = zip(*probes, strict=True)
            rival = self.rival.of_prefixes(targets)
            odds = self.aligner.overlaps(sources, targets, rival, free_start)
            np.maximum.at(best, np.array(owners), odds)
        return best

    def whole_odds(self) -> Array:
        return self._best_odds(list(zip(count(), self.sources, self.targets)))

    def alignments(self, kept: Sequence[int]) -> dict[WordPair, Alignment]:
        paths = self.aligner.align([self.sources[n] for n in kept], [self.targets[n] for n in kept])
        return {self.pairs[n]: path for n, path in zip(kept, paths, strict=True) if path}

    def classes(self) -> list[str]:
        whole = self.whole_odds()
        corresponding = _is_whole(whole)
        swapped: list[_Probe] = []
        single: list[_Probe] = []
        heads: list[_Probe] = []
        tails: list[_Probe] = []
        for index, source in enumerate(self.sources):
            words = [word for word in self.words[index] if word not in _LINK_WORDS]
            for cut in range(1, len(words) if len(words) <= 3 else 0):
                swapped.append((index, source, "".join(words[cut:] + words[:cut])))
            if corresponding[index]:
                continue
            single += [(index, source, word) for word in words]
            if len(words) == 2 and 3 <= len(source) <= 5:  # パソコン: the start of each word
                heads.append((index, source[:2], words[0]))
                tails.append((index, source[2:], words[1]))
        starts = [self._best_odds(probes)[:, :2].max(axis=1) for probes in (heads, tails)]
        shortened = np.maximum(
            whole[:, 1:3].max(axis=1), self._best_odds(single)[:, :2].max(axis=1)
        )
        inverted = self._best_odds(swapped)
        tests = {
            "inverted": _is_whole(inverted) & (inverted[:, 0] > whole[:, 0] + 1),
            "corresponding": corresponding,
            "abbreviated": (shortened > np.maximum(_PART_ODDS, whole[:, 3] - 2))
            | ((np.minimum(*starts) > 0) & (starts[0] + starts[1] > _PART_ODDS)),
            "related": self._best_odds(single, free_start=True).max(axis=1) > _RELATED_ODDS,
        }
        return list(np.select(list(tests.values()), list(tests), "unrelated").tolist())


def sort_pairs(pairs: Sequence[WordPair]) -> SortedPairs:
    """Class and align the distinct pairs. They are sorted first, so their order does not matter."""
    pairs = sorted(set(pairs))
    sorter = _Sorter(pairs)
    classes = sorter.classes()
    kept = [index for index, name in enumerate(classes) if name == "corresponding"]
    return SortedPairs(pairs, classes, sorter.alignments(kept))


def clean_alignments(corresponding: Sequence[WordPair]) -> dict[WordPair, Alignment]:
    """Align corresponding pairs again, among themselves, and keep those that fit throughout.

    This stands in for the paper's work by hand: the first alignment has learned from every class.
    """
    sorter = _Sorter(corresponding)
    per_mora = sorter.whole_odds()[:, 0] / list(map(len, sorter.sources))
    return sorter.alignments(np.flatnonzero(per_mora > _CLEAN_ODDS).tolist())
