"""Evidence from likeness: a target word beside the romanised katakana and its known glosses.

Londres is far from ロンドン but near its gloss London, and allemande is near Allemagne.
"""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Ragged
from katapair.compiled import count_bits, helper, kernel
from katapair.text.latin import LETTERS

_LONGEST_PROBE = 62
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


@kernel
def most_alike(
    probes: Probes,
    targets: Ragged,
    uses: Ragged,
    article_of: Array,
    article_terms: Ragged,
    keep: int,
) -> Array:
    """For each use of a word in an article, the `keep` likeliest places in `article_terms`, or -1.

    Words are taken in turn, so that each distinct pair is compared once.
    """
    chosen = np.full((len(article_of), keep), -1)
    best = np.zeros(keep)
    likeness = np.zeros(len(targets.bounds))
    compared_with = np.full(len(targets.bounds), -1)
    masks = np.zeros((len(probes.weights), LETTERS), np.int64)
    sizes = np.zeros(len(probes.weights), np.int64)
    for word in range(len(uses.bounds) - 1):
        first, count = probes.of_word[word], probes.of_word[word + 1] - probes.of_word[word]
        for probe in range(count):
            start, end = probes.texts.bounds[first + probe], probes.texts.bounds[first + probe + 1]
            sizes[probe] = _mark(probes.texts.items[start:end], masks[probe])
        for use in uses.items[uses.bounds[word] : uses.bounds[word + 1 if count else word]]:
            best[:] = _FLOOR
            article = article_of[use]
            for place in range(article_terms.bounds[article], article_terms.bounds[article + 1]):
                term = article_terms.items[place]
                if compared_with[term] != word:
                    compared_with[term], likeness[term] = word, 0.0
                    start, end = targets.bounds[term], targets.bounds[term + 1]
                    for probe in range(count):
                        stem = min(end, start + sizes[probe] + _ENDING)
                        shared = _lcs(masks[probe], sizes[probe], targets.items, start, stem)
                        length = sizes[probe] + stem - start + _ENDING_WEIGHT * (end - stem)
                        likeness[term] = max(likeness[term], 2 * shared / length)
                slot = keep
                while slot > 0 and likeness[term] > best[slot - 1]:
                    slot -= 1
                    if slot + 1 < keep:
                        best[slot + 1], chosen[use, slot + 1] = best[slot], chosen[use, slot]
                if slot < keep:
                    best[slot], chosen[use, slot] = likeness[term], place
    return chosen
