"""Likeness by longest common subsequence, of target words to spellings of a katakana word.

Londres is far from ロンドン but near its gloss London, and allemande is near Allemagne.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Ragged, bounds_of
from katapair.compiled import count_bits, insert_ranked, kernel, no_alloc_kernel
from katapair.text.latin import LETTERS, encode

_LONGEST = 62
_TERM_BITS = 31
_ENDING = 3
"""Letters of a target that lie this far past a probe's length count for less, as an ending."""
_ENDING_WEIGHT = 0.35
_FLOOR = 0.5


class Probes(NamedTuple):
    """For each katakana word, spellings that its partner may resemble."""

    texts: Ragged
    weights: Array
    of_word: Array


class Likeness(NamedTuple):
    """For each pair, the best of each measure over the word's probes."""

    dice: Array
    weighted: Array
    """The square of the Dice, times the probe's weight."""
    prefix_share: Array
    prefix: Array


def probes_of(rows: Sequence[Sequence[tuple[str, float]]]) -> Probes:
    """Pack each word's folded spellings with their weights."""
    weights = np.array([weight for row in rows for _, weight in row], np.float64)
    letters = encode([text for row in rows for text, _ in row])
    return Probes(letters, weights, bounds_of(list(map(len, rows))))


@no_alloc_kernel
def _lcs_step(row: int, holders: int) -> int:
    """Take one more letter into a bit-parallel LCS (Hyyrö 2004).

    `holders` marks the other word's places that hold the letter. The LCS is the zeros of the row.
    """
    matched = row & holders
    return (row + matched) | (row - matched)


@no_alloc_kernel
def _compare(probes: Probes, targets: Ragged, pairs: Array, holders: Array, found: Array) -> None:
    for pair in range(len(pairs)):
        word, term = pairs[pair, 0], pairs[pair, 1]
        target = targets.items[targets.bounds[term] : targets.bounds[term + 1]][:_LONGEST]
        for place in range(len(target)):
            holders[target[place]] |= 1 << place
        for index in range(probes.of_word[word], probes.of_word[word + 1]):
            probe = probes.texts.items[probes.texts.bounds[index] : probes.texts.bounds[index + 1]]
            row, shared = -1, 0
            for letter in probe:
                row = _lcs_step(row, holders[letter])
            lcs = count_bits(~row & ((1 << len(target)) - 1))
            dice = 2 * lcs / max(1, len(probe) + len(target))
            while shared < min(len(probe), len(target)) and probe[shared] == target[shared]:
                shared += 1
            found[0, pair] = max(found[0, pair], dice)
            found[1, pair] = max(found[1, pair], dice * dice * probes.weights[index])
            found[2, pair] = max(found[2, pair], shared / max(1, len(probe)))
            found[3, pair] = max(found[3, pair], min(shared, 8))
        for letter in target:
            holders[letter] = 0


def likeness_of(probes: Probes, targets: Ragged, words: Array, terms: Array) -> Likeness:
    """Compare the probes of each of `words` with the same row of `terms`."""
    found = np.zeros((4, len(words)))
    _compare(probes, targets, np.stack([words, terms], axis=1), np.zeros(LETTERS, np.int64), found)
    return Likeness(*found)


@no_alloc_kernel
def _raise_likeness(probe: Array, masks: Array, sizes: Array, rows: Array, likeness: Array) -> None:
    """Raise each term's likeness to its Dice with the probe. Many terms share each vector step."""
    count = len(sizes)
    rows[:count] = 0xFFFF_FFFF
    for place in range(0, len(probe), 2):  # two letters at a time; no term holds `LETTERS`
        holds = masks[probe[place]]
        then = masks[probe[place + 1] if place + 1 < len(probe) else LETTERS]
        for term in range(count):
            rows[term] = _lcs_step(_lcs_step(rows[term], holds[term]), then[term])
    size, longest = np.float32(len(probe)), np.int32(min(len(probe) + _ENDING, _TERM_BITS))
    counted = np.uint32((1 << longest) - 1)  # past a term's end, its row holds no zeros
    for term in range(count):
        stem, bits = min(sizes[term], longest), np.uint32(~rows[term] & counted)
        ending = np.float32(_ENDING_WEIGHT) * np.float32(np.int32(sizes[term] - stem))
        shared = np.float32(np.int32(count_bits(bits)))
        dice = (shared + shared) / (size + np.float32(stem) + ending)
        likeness[term] = np.maximum(likeness[term], dice)  # `max` would make a slow masked store


@kernel
def most_alike(probes: Probes, targets: Ragged, words: Ragged, terms: Ragged, keep: int) -> Array:
    """Find, for each of an article's `words`, the `keep` likeliest places in its `terms`, or -1."""
    chosen, best, widest = np.full((len(words.items), keep), -1), np.zeros(keep), 0
    for article in range(len(terms.bounds) - 1):
        widest = max(widest, terms.bounds[article + 1] - terms.bounds[article])
    masks, rows = np.zeros((LETTERS + 1, widest), np.uint32), np.zeros(widest, np.uint32)
    sizes, likeness = np.zeros(widest, np.int32), np.zeros(widest, np.float32)
    for article in range(len(terms.bounds) - 1):
        first, count = terms.bounds[article], terms.bounds[article + 1] - terms.bounds[article]
        masks[:, :count] = 0
        for term in range(count):
            start = targets.bounds[terms.items[first + term]]
            sizes[term] = targets.bounds[terms.items[first + term] + 1] - start
            for place in range(min(sizes[term], _TERM_BITS)):
                masks[targets.items[start + place], term] |= 1 << place
        for use in range(words.bounds[article], words.bounds[article + 1]):
            word, best[:], likeness[:count] = words.items[use], _FLOOR, 0
            for index in range(probes.of_word[word], probes.of_word[word + 1]):
                start, end = probes.texts.bounds[index], probes.texts.bounds[index + 1]
                _raise_likeness(probes.texts.items[start:end], masks, sizes[:count], rows, likeness)
            least = np.float32(_FLOOR)
            for term in range(count):
                if likeness[term] > least:
                    insert_ranked(best, chosen[use], likeness[term], first + term)
                    least = np.float32(best[-1])
    return chosen
