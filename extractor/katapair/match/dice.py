"""The score P(J, F) of Tsuji, Daille and Kageura (2002), exact and with no enumeration.

The best Dice is a ratio, so it is found by Dinkelbach's iteration: for a guess d, one LCS-style
pass over the rule lattice finds the candidate with the largest 2 * LCS - d * length; its Dice is
the next guess, until the guess stops rising.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Numbering, Ragged, bounds_of, ragged
from katapair.compiled import helper, kernel
from katapair.rules.table import RuleTable
from katapair.text.kana import morae
from katapair.text.latin import encode

PAPER_CAP = 12

_LENGTH_BITS = 12
_LCS_BITS = 12
_GAIN_SHIFT = _LENGTH_BITS + _LCS_BITS
_LEAST = -(1 << 62)
Lattice = Sequence[Sequence[str]]
"""The spellings allowed for each unit of one word."""


@dataclass(frozen=True)
class DiceRules:
    """A table and how it is applied: the top `cap // units + 1` rules per unit, or all for None."""

    table: RuleTable
    cap: int | None = PAPER_CAP
    hepburn: bool = True

    def kept(self, units: int) -> int | None:
        return None if self.cap is None else self.cap // max(1, units) + 1

    def lattice(self, katakana: str) -> list[tuple[str, ...]]:
        units = morae(katakana)
        kept = self.kept(len(units))
        return [self.table.spellings(unit, self.hepburn)[:kept] for unit in units]

    def lattices(self, words: Sequence[str]) -> "Lattices":
        choices: Numbering[tuple[str, int | None]] = Numbering()
        rows = [[choices[u, self.kept(len(units))] for u in units] for units in map(morae, words)]
        return _pack(rows, [self.table.spellings(u, self.hepburn)[:kept] for u, kept in choices])


class Lattices(NamedTuple):
    words: Ragged
    """Each word's units, as rows of `choices`."""
    choices: Array
    """Bounds into the rows of `spellings`."""
    spellings: Ragged
    letters: Array
    """For each row of `choices`, the most times that one spelling holds each letter."""


def _pack(words: Sequence[Sequence[int]], choices: Lattice) -> Lattices:
    spellings = encode([spelling for choice in choices for spelling in choice])
    bounds = bounds_of([len(choice) for choice in choices])
    counts = np.zeros((bounds[-1], 26), np.int64)
    np.add.at(counts, (spellings.owners, spellings.items), 1)
    letters = np.zeros((len(choices), 26), np.int64)
    np.maximum.at(letters, Ragged(counts, bounds).owners, counts)
    return Lattices(ragged(words), bounds, spellings, letters)


@helper
def _best_path(rules: Lattices, word: int, target: Array, lcs: int, total: int, rows: Array) -> int:
    """The candidate that does best against the guess `lcs / total`, as one packed number.

    From the high bits down it holds the gain, the LCS and the length, so that `max` carries all.
    """
    size = len(target)
    letter_cost = 1 - (lcs << _GAIN_SHIFT)
    match_gain = (total << _GAIN_SHIFT) + (1 << _LENGTH_BITS)
    before, after, row = rows[0], rows[1], rows[2]
    before[: size + 1] = 0
    for unit in rules.words.items[rules.words.bounds[word] : rules.words.bounds[word + 1]]:
        if rules.choices[unit] == rules.choices[unit + 1]:
            return 0
        after[: size + 1] = _LEAST
        for rule in range(rules.choices[unit], rules.choices[unit + 1]):
            first, end = rules.spellings.bounds[rule], rules.spellings.bounds[rule + 1]
            for j in range(size + 1):
                row[j] = before[j]
            for letter in rules.spellings.items[first:end]:
                diagonal = left = row[0]
                for j in range(size):
                    above = row[j + 1]
                    left = max(left, above, diagonal + match_gain * (target[j] == letter))
                    row[j + 1], diagonal = left, above
            cost = (end - first) * letter_cost
            for j in range(size + 1):
                after[j] = max(after[j], row[j] + cost)
        before, after = after, before
    return int(before[size])


@helper
def _dice(rules: Lattices, word: int, target: Array, floor: float, rows: Array) -> float:
    """The best Dice, or 0 if it is under `floor`: starting there settles most pairs in one pass."""
    lcs, total = int(floor * 512), 1024
    best = 0.0
    while True:
        path = _best_path(rules, word, target, lcs, total, rows)
        found = (path >> _LENGTH_BITS) & ((1 << _LCS_BITS) - 1)
        length = (path & ((1 << _LENGTH_BITS) - 1)) + len(target)
        if found * total >= lcs * length and found:
            best = 2 * found / length
        if found * total <= lcs * length:
            return best if best >= floor else 0.0
        lcs, total = found, length


@kernel
def _score_pairs(
    rules: Lattices, targets: Ragged, words: Array, terms: Array, rows: Array
) -> Array:
    scores = np.zeros(len(words))
    for pair in range(len(words)):
        target = targets.items[targets.bounds[terms[pair]] : targets.bounds[terms[pair] + 1]]
        scores[pair] = _dice(rules, words[pair], target, 0.4, rows) or _dice(
            rules, words[pair], target, 0.0, rows
        )
    return scores


@helper
def _ceiling(available: Array, target: Array, used: Array) -> float:
    """A bound on Dice: no candidate shares a letter more often than the rules can write it."""
    shared = 0
    for letter in target:
        used[letter] += 1
        shared += used[letter] <= available[letter]
    for letter in target:
        used[letter] = 0
    return float(2 * shared / max(1, shared + len(target)))


@kernel
def _score_all(
    rules: Lattices,
    targets: Ragged,
    word: int,
    terms: Array,
    floor: float,
    best_only: bool,
    rows: Array,
) -> Array:
    available, used = np.zeros(26, np.int64), np.zeros(26, np.int64)
    for unit in rules.words.items[rules.words.bounds[word] : rules.words.bounds[word + 1]]:
        for letter in range(26):
            available[letter] += rules.letters[unit, letter]
    scores = np.zeros(len(terms))
    for index in range(len(terms)):
        target = targets.items[targets.bounds[terms[index]] : targets.bounds[terms[index] + 1]]
        if _ceiling(available, target, used) >= floor:
            scores[index] = _dice(rules, word, target, floor, rows)
            if best_only:
                floor = max(floor, scores[index])
    return scores


class DiceScorer:
    """Scores between numbered katakana words and numbered folded targets."""

    def __init__(self, lattices: Lattices, targets: Ragged) -> None:
        self._lattices, self._targets = lattices, targets
        self._rows = np.zeros((3, targets.sizes.max(initial=0) + 1), np.int64)

    def pairs(self, words: Array, terms: Array) -> Array:
        return _score_pairs(self._lattices, self._targets, words, terms, self._rows)

    def against(self, word: int, terms: Array, floor: float, best_only: bool = False) -> Array:
        """Scores under `floor` come back as 0. With `best_only`, so may any under the best."""
        return _score_all(
            self._lattices, self._targets, word, terms, float(floor), best_only, self._rows
        )


def candidate_count(lattice: Lattice) -> int:
    return prod(map(len, lattice))


def best_dice(lattice: Lattice, target: str) -> float:
    scorer = DiceScorer(_pack([range(len(lattice))], lattice), encode([target]))
    return float(scorer.pairs(np.zeros(1, np.int64), np.zeros(1, np.int64))[0])


def best_candidate(lattice: Lattice, target: str) -> list[str]:
    """Each unit's spelling in a candidate that reaches the best Dice; higher ranks win ties."""
    chosen = [tuple(choice) for choice in lattice]
    for index, choice in enumerate(lattice if candidate_count(lattice) else ()):
        trials = ([*chosen[:index], (spelling,), *chosen[index + 1 :]] for spelling in choice)
        chosen = max(trials, key=lambda trial: best_dice(trial, target))
    return [choice[0] for choice in chosen] if all(chosen) else []
