"""Evidence from likeness: a target word beside the romanised katakana and its known glosses.

Londres is far from ロンドン but near its gloss London, and allemande is near Allemagne.
"""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Ragged
from katapair.compiled import count_bits, helper, insert_ranked, kernel
from katapair.text.latin import LETTERS

_LONGEST_PROBE = 62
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


@helper
def _mark(probe: Array, masks: Array) -> int:
    masks[:] = 0
    size = min(len(probe), _LONGEST_PROBE)
    for place in range(size):
        masks[probe[place]] |= 1 << place
    return size


@helper
def _lcs(masks: Array, size: int, letters: Array, start: int, end: int) -> int:
    """Bit-parallel longest common subsequence (Hyyrö 2004)."""
    row = -1
    for place in range(start, end):
        matched = row & masks[letters[place]]
        row = (row + matched) | (row - matched)
    return count_bits(~row & ((1 << size) - 1))


@kernel
def _compare(probes: Probes, targets: Ragged, words: Array, terms: Array) -> Array:
    found = np.zeros((len(words), 4))
    masks = np.zeros(LETTERS, np.int64)
    for pair in range(len(words)):
        start, end = targets.bounds[terms[pair]], targets.bounds[terms[pair] + 1]
        for index in range(probes.of_word[words[pair]], probes.of_word[words[pair] + 1]):
            probe = probes.texts.items[probes.texts.bounds[index] : probes.texts.bounds[index + 1]]
            size = _mark(probe, masks)
            dice = 2 * _lcs(masks, size, targets.items, start, end) / max(1, size + end - start)
            shared = 0
            while (
                shared < min(size, end - start) and probe[shared] == targets.items[start + shared]
            ):
                shared += 1
            found[pair, 0] = max(found[pair, 0], dice)
            found[pair, 1] = max(found[pair, 1], dice * dice * probes.weights[index])
            found[pair, 2] = max(found[pair, 2], shared / max(1, size))
            found[pair, 3] = max(found[pair, 3], min(shared, 8))
    return found


def cognate_evidence(
    name: str, probes: Probes, targets: Ragged, words: Array, terms: Array
) -> dict[str, Array]:
    found = _compare(probes, targets, words, terms)
    columns = ("dice", "weighted", "prefix_share", "prefix")
    return {f"cognates.{name}_{column}": found[:, i] for i, column in enumerate(columns)}


@helper
def _raise_likeness(probe: Array, masks: Array, sizes: Array, rows: Array, likeness: Array) -> None:
    """The LCS of `_lcs` with the sides exchanged, so that many terms share each vector step."""
    count = len(sizes)
    rows[:count] = 0xFFFF_FFFF
    for letter in probe:
        holds = masks[letter]
        for term in range(count):
            matched = rows[term] & holds[term]
            rows[term] = (rows[term] + matched) | (rows[term] - matched)
    size, longest = np.float32(len(probe)), np.int32(min(len(probe) + _ENDING, _TERM_BITS))
    for term in range(count):
        stem = min(sizes[term], longest)
        bits = np.uint32(~rows[term] & ~np.uint32(np.uint32(0xFFFF_FFFF) << np.uint32(stem)))
        ending = np.float32(_ENDING_WEIGHT) * np.float32(np.int32(sizes[term] - stem))
        shared = np.float32(np.int32(count_bits(bits)))
        likeness[term] = max(likeness[term], (shared + shared) / (size + np.float32(stem) + ending))


@kernel
def most_alike(probes: Probes, targets: Ragged, words: Ragged, terms: Ragged, keep: int) -> Array:
    """For each of an article's `words`, the `keep` likeliest places in its `terms`, or -1."""
    chosen, best, widest = np.full((len(words.items), keep), -1), np.zeros(keep), 0
    for article in range(len(terms.bounds) - 1):
        widest = max(widest, terms.bounds[article + 1] - terms.bounds[article])
    masks, rows = np.zeros((LETTERS, widest), np.uint32), np.zeros(widest, np.uint32)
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
            for term in range(count):
                if likeness[term] > best[keep - 1]:
                    insert_ranked(best, chosen[use], likeness[term], first + term)
    return chosen
