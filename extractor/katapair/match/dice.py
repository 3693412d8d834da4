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

_LENGTH_BITS = 12
_LCS_BITS = 12
_GAIN_SHIFT = _LENGTH_BITS + _LCS_BITS
_LEAST = -(2.0**60)
_LANES = 64
_NO_LETTER = -1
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


class _Lanes(NamedTuple):
    """Targets side by side, so that each step is one vector instruction for several of them."""

    letters: Array
    gains: Array
    costs: Array
    """What a matched letter gains and a candidate's letter costs, under each target's guess."""
    tables: Array


@no_alloc_kernel
def _fill(table: Array, value: float, size: int, used: int) -> None:
    for j in range(size + 1):
        for lane in range(used):
            table[j, lane] = value


@no_alloc_kernel
def _add_letter(lanes: _Lanes, letter: float, old: Array, new: Array, size: int, used: int) -> None:
    for lane in range(used):
        new[0, lane] = old[0, lane] + lanes.costs[lane]
    for j in range(size):
        letters, diagonal, above, left, cell = (
            lanes.letters[j],
            old[j],
            old[j + 1],
            new[j],
            new[j + 1],
        )
        for lane in range(used):
            gain = lanes.gains[lane] * (letters[lane] == letter)
            cell[lane] = max(
                left[lane], max(above[lane], diagonal[lane] + gain) + lanes.costs[lane]
            )


@no_alloc_kernel
def _best_paths(rules: Lattices, word: int, lanes: _Lanes, size: int, used: int) -> int:
    """Find for each lane the candidate that does best against its guess; return their table.

    A cell packs the gain, the LCS and the length into one whole number, so that `max` carries all.
    It is kept in a float, since floats have the quicker vector `max`.
    """
    tables, before, after = lanes.tables, 0, 1
    _fill(tables[before], 0.0, size, used)
    for unit in rules.words.items[rules.words.bounds[word] : rules.words.bounds[word + 1]]:
        _fill(tables[after], -np.inf, size, used)
        for rule in range(rules.choices[unit], rules.choices[unit + 1]):
            old = before
            for place in range(rules.spellings.bounds[rule], rules.spellings.bounds[rule + 1]):
                letter, new = float(rules.spellings.items[place]), 2 + (place & 1)
                _add_letter(lanes, letter, tables[old], tables[new], size, used)
                old = new
            for j in range(size + 1):
                best, reached = tables[after, j], tables[old, j]
                for lane in range(used):
                    best[lane] = max(best[lane], reached[lane])
        before, after = after, before
    return before


@no_alloc_kernel
def _load(lanes: _Lanes, targets: Ragged, terms: Array, guesses: Array, chosen: Array) -> int:
    """Put the chosen terms in the lanes. Returns the size of the longest."""
    size = 0
    for index in chosen:
        size = max(size, targets.bounds[terms[index] + 1] - targets.bounds[terms[index]])
    for lane, index in enumerate(chosen):
        start, end = targets.bounds[terms[index]], targets.bounds[terms[index] + 1]
        for j in range(size):
            lanes.letters[j, lane] = targets.items[start + j] if start + j < end else _NO_LETTER
        lanes.gains[lane] = (guesses[index, 1] << _GAIN_SHIFT) + (1 << _LENGTH_BITS)
        lanes.costs[lane] = 1 - (guesses[index, 0] << _GAIN_SHIFT)
    return size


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
def _writable_letters(rules: Lattices, word: int) -> Array:
    """Count how often, at most, a candidate for the word holds each letter."""
    available = np.zeros(LETTERS, np.int64)
    for unit in rules.words.items[rules.words.bounds[word] : rules.words.bounds[word + 1]]:
        for letter in range(LETTERS):
            available[letter] += rules.letters[unit, letter]
    return available


@no_alloc_kernel
def _lcs_and_length(cell: float) -> tuple[int, int]:
    """Unpack the best candidate's LCS and length from its cell."""
    path = int(max(cell, _LEAST))
    return (path >> _LENGTH_BITS) & ((1 << _LCS_BITS) - 1), path & ((1 << _LENGTH_BITS) - 1)


@kernel
def _score_word(
    rules: Lattices,
    targets: Ragged,
    word: int,
    terms: Array,
    floor: float,
    best_only: bool,
    lanes: _Lanes,
) -> Array:
    """Find a word's best Dice with each term, or 0 where that is under `floor`.

    A guess d is kept as a fraction: an LCS over the total length of candidate and term. Each round

        c = argmax over candidates of  LCS(c, term) - d * (|c| + |term|)
        d = LCS(c, term) / (|c| + |term|),  for as long as that is higher than d.

    Starting at `floor` settles most terms in one round.
    """
    available, used = _writable_letters(rules, word), np.zeros(LETTERS, np.int64)
    scores, guesses = np.zeros(len(terms)), np.zeros((len(terms), 2), np.int64)
    in_lane, busy, waiting = np.zeros(_LANES, np.int64), 0, 0
    while busy or waiting < len(terms):
        # 1. Give the free lanes to waiting terms that could reach the floor.
        while busy < _LANES and waiting < len(terms):
            start, end = targets.bounds[terms[waiting]], targets.bounds[terms[waiting] + 1]
            in_lane[busy], guesses[waiting, 0], guesses[waiting, 1] = waiting, floor * 512, 1024
            busy += not floor or _ceiling(available, targets.items[start:end], used) >= floor
            waiting += 1
        # 2. Find each lane's best candidate under its guess.
        size = _load(lanes, targets, terms, guesses, in_lane[:busy])
        cells, rising = lanes.tables[_best_paths(rules, word, lanes, size, busy), size], 0
        # 3. A term keeps its lane while its guess rises.
        for lane in range(busy):
            index = in_lane[lane]
            lcs, total = _lcs_and_length(cells[lane])
            total += targets.bounds[terms[index] + 1] - targets.bounds[terms[index]]
            lead = lcs * guesses[index, 1] - guesses[index, 0] * total
            if lcs and lead >= 0:
                scores[index] = 2 * lcs / total
                floor = max(floor, scores[index] * best_only)
            if lead > 0:
                in_lane[rising], guesses[index, 0], guesses[index, 1] = index, lcs, total
                rising += 1
        busy = rising
    for index in range(len(scores)):
        scores[index] *= scores[index] >= floor
    return scores


class DiceScorer:
    """Scores between numbered katakana words and numbered folded targets."""

    def __init__(self, lattices: Lattices, targets: Ragged) -> None:
        self._lattices, self._targets, self._sizes = lattices, targets, targets.sizes
        shape = self._sizes.max(initial=0) + 1, _LANES
        self._lanes = _Lanes._make(map(np.zeros, (shape, _LANES, _LANES, (4, *shape))))

    def against(self, word: int, terms: Array, floor: float, best_only: bool = False) -> Array:
        """Score a word with terms. Scores under `floor`, or with `best_only` the best, are 0."""
        order, scores = np.argsort(self._sizes[terms]), np.empty(len(terms))
        scores[order] = _score_word(
            self._lattices, self._targets, word, terms[order], float(floor), best_only, self._lanes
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
