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
from katapair.compiled import kernel, no_alloc_kernel
from katapair.rules.table import RuleTable
from katapair.text.kana import morae
from katapair.text.latin import LETTERS, encode, fold

PAPER_CAP = 12
"""The paper gives each unit of a word its top 12 / units + 1 rules."""

_BITS = 12
"""A cell packs a gain, an LCS and a length into one number, so that one `max` carries all three."""
_UNREACHED = -(1 << 60)
"""Far under any gain, with room left to add to it."""
_FIRST_TOTAL = 1024
"""The denominator of the first guess, which is the floor rounded down."""
Lattice = Sequence[Sequence[str]]
"""The spellings allowed for each unit of one word."""


@dataclass(frozen=True)
class DiceRules:
    """A table and how it is applied: the top `cap // units + 1` rules per unit, or all for None."""

    table: RuleTable
    cap: int | None = PAPER_CAP
    hepburn: bool = True

    def kept(self, units: int) -> int | None:
        """Give how many rules each unit of a word of this length gets."""
        return None if self.cap is None else self.cap // max(1, units) + 1

    def lattice(self, katakana: str) -> list[tuple[str, ...]]:
        """Give the spellings that are allowed for each mora."""
        units = morae(katakana)
        kept = self.kept(len(units))
        return [self.table.spellings(unit, self.hepburn)[:kept] for unit in units]

    def spells(self, katakana: str, target: str) -> bool:
        """Tell whether one of a word's candidates is the target, letter for letter."""
        letters, ends = fold(target), {0}
        for choice in self.lattice(katakana):
            ends = {end + len(s) for end in ends for s in choice if letters.startswith(s, end)}
        return len(letters) in ends

    def lattices(self, words: Sequence[str]) -> "Lattices":
        """Pack the lattices of many words."""
        choices: Numbering[tuple[str, int | None]] = Numbering()
        rows = [[choices[u, self.kept(len(units))] for u in units] for units in map(morae, words)]
        return _pack(rows, [self.table.spellings(u, self.hepburn)[:kept] for u, kept in choices])


class Lattices(NamedTuple):
    """The lattices of many words, packed for the kernel."""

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
    counts = np.zeros((bounds[-1], LETTERS), np.int64)
    np.add.at(counts, (spellings.owners, spellings.items), 1)
    letters = np.zeros((len(choices), LETTERS), np.int64)
    np.maximum.at(letters, Ragged(counts, bounds).owners, counts)
    return Lattices(ragged(words), bounds, spellings, letters)


@no_alloc_kernel
def _best_path(
    rules: Lattices, units: Array, target: Array, lcs: int, total: int, rows: Array
) -> tuple[int, int]:
    """Give the LCS and the length of the candidate that does best against the guess lcs / total.

    `rows` are of an LCS table: one before a unit, one after it, and two for a spelling's letters.
    """
    gain, cost = (total << 2 * _BITS) + (1 << _BITS), 1 - (lcs << 2 * _BITS)
    size, before, after = len(target), 0, 1
    rows[before, : size + 1] = 0
    for unit in units:
        rows[after, : size + 1] = _UNREACHED
        for rule in range(rules.choices[unit], rules.choices[unit + 1]):
            old = before
            for place in range(rules.spellings.bounds[rule], rules.spellings.bounds[rule + 1]):
                letter, new = rules.spellings.items[place], 2 + (place & 1)
                rows[new, 0] = cell = rows[old, 0] + cost
                for j in range(size):
                    matched = rows[old, j] + gain * (target[j] == letter)
                    rows[new, j + 1] = cell = max(cell, max(rows[old, j + 1], matched) + cost)
                old = new
            for j in range(size + 1):
                rows[after, j] = max(rows[after, j], rows[old, j])
        before, after = after, before
    best, mask = rows[before, size], (1 << _BITS) - 1
    if best < _UNREACHED // 2:  # some unit has no spelling
        return 0, 0
    return (best >> _BITS) & mask, best & mask


@no_alloc_kernel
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
def _score_word(
    rules: Lattices,
    targets: Ragged,
    word: int,
    terms: Array,
    floor: float,
    best_only: bool,
    rows: Array,
) -> Array:
    """Find a word's best Dice with each term, or 0 where that is under `floor`.

    A guess d is kept as a fraction: an LCS over the total length of candidate and term. Each round

        c = argmax over candidates of  LCS(c, term) - d * (|c| + |term|)
        d = LCS(c, term) / (|c| + |term|),  for as long as that is higher than d.

    Starting at `floor` settles most terms in one round.
    """
    units = rules.words.items[rules.words.bounds[word] : rules.words.bounds[word + 1]]
    available, used = np.zeros(LETTERS, np.int64), np.zeros(LETTERS, np.int64)
    for unit in units:
        for letter in range(LETTERS):
            available[letter] += rules.letters[unit, letter]
    scores = np.zeros(len(terms))
    for index, term in enumerate(terms):
        target = targets.items[targets.bounds[term] : targets.bounds[term + 1]]
        guess = int(floor / 2 * _FIRST_TOTAL), _FIRST_TOTAL
        is_rising = _ceiling(available, target, used) >= floor
        while is_rising:
            lcs, length = _best_path(rules, units, target, guess[0], guess[1], rows)
            total = length + len(target)
            lead = lcs * guess[1] - guess[0] * total
            if lcs and lead >= 0:
                scores[index] = 2 * lcs / total
                floor = max(floor, scores[index] * best_only)
            guess, is_rising = (lcs, total), lead > 0
    for index in range(len(scores)):
        scores[index] *= scores[index] >= floor
    return scores


class DiceScorer:
    """Scores between numbered katakana words and numbered folded targets."""

    def __init__(self, lattices: Lattices, targets: Ragged) -> None:
        self._lattices, self._targets = lattices, targets
        self._rows = np.zeros((4, targets.sizes.max(initial=0) + 1), np.int64)

    def against(self, word: int, terms: Array, floor: float, best_only: bool = False) -> Array:
        """Score a word with terms. Scores under `floor`, or with `best_only` the best, are 0."""
        scores: Array = _score_word(
            self._lattices, self._targets, word, terms, float(floor), best_only, self._rows
        )
        return scores


def candidate_count(lattice: Lattice) -> int:
    """Count the spellings that a lattice allows."""
    return prod(map(len, lattice))


def best_dice(lattice: Lattice, target: str) -> float:
    """Give the best Dice of any candidate with a folded target."""
    scorer = DiceScorer(_pack([range(len(lattice))], lattice), encode([target]))
    return float(scorer.against(0, np.zeros(1, np.int64), 0.0)[0])


def best_candidate(lattice: Lattice, target: str) -> list[str]:
    """Each unit's spelling in a candidate that reaches the best Dice; higher ranks win ties."""
    chosen = [tuple(choice) for choice in lattice]
    for index, choice in enumerate(lattice if candidate_count(lattice) else ()):
        trials = ([*chosen[:index], (spelling,), *chosen[index + 1 :]] for spelling in choice)
        chosen = max(trials, key=lambda trial: best_dice(trial, target))
    return [choice[0] for choice in chosen] if all(chosen) else []
