"""Counts over the whole corpus: which target stems keep turning up beside a katakana word."""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, NumberPairs, Ragged, find, lowest_per_owner, pick, spread
from katapair.compiled import insert_ranked, kernel

PARTNERS = 24
"""Stems kept for each katakana word, so that the counts grow with the vocabulary alone."""


def keys_of(texts: Sequence[str]) -> Array:
    """Hash words to numbers on which all workers agree without talking to each other."""
    return np.fromiter(map(zlib.crc32, map(str.encode, texts)), np.int64) >> 1


@dataclass(frozen=True)
class Tally:
    """A count for each of some sorted keys."""

    keys: Array
    counts: Array

    @classmethod
    def of(cls, keys: Array, counts: Array) -> "Tally":
        """Add up the counts of equal keys."""
        unique, inverse = np.unique(keys, return_inverse=True)
        return cls(unique, np.bincount(inverse, counts, len(unique)).astype(np.int64))

    @classmethod
    def sum(cls, tallies: Sequence["Tally"]) -> "Tally":
        """Add tallies up."""
        keys, counts = zip(*((tally.keys, tally.counts) for tally in tallies), strict=True)
        return cls.of(np.concatenate(keys), np.concatenate(counts))

    def get(self, keys: Array) -> Array:
        """Give each key's count, or 0."""
        return pick(self.counts, find(self.keys, keys))

    def only(self, places: Array) -> "Tally":
        """Keep the keys at these places."""
        return Tally(self.keys[places], self.counts[places])


@kernel
def _partners(contexts: Ragged, stems: Ragged, stem_counts: Array) -> tuple[Array, Array]:
    """For each word, the stems with the best Dice over its contexts, and their counts."""
    words = len(contexts.bounds) - 1
    partners, counts = np.full((words, PARTNERS), -1), np.full((words, PARTNERS), 0)
    together, seen = np.full(len(stem_counts), 0), np.full(len(stem_counts), 0)
    best = np.zeros(PARTNERS)
    # All the words that occur in just one and the same context have the same partners.
    only_in = np.full(len(stems.bounds), -1)
    for word in range(words):
        own = contexts.items[contexts.bounds[word] : contexts.bounds[word + 1]]
        twin = only_in[own[0]] if len(own) == 1 else -1
        if twin >= 0:
            for slot in range(PARTNERS):
                partners[word, slot], counts[word, slot] = partners[twin, slot], counts[twin, slot]
            continue
        if len(own) == 1:
            only_in[own[0]] = word
        found = 0
        for context in own:
            for stem in stems.items[stems.bounds[context] : stems.bounds[context + 1]]:
                seen[found] = stem
                found += together[stem] == 0
                together[stem] += 1
        best[:] = 0.0
        for stem in seen[:found]:
            dice = together[stem] / (len(own) + stem_counts[stem])
            if dice > best[-1]:
                insert_ranked(best, partners[word], dice, stem)
        for slot in range(PARTNERS):
            counts[word, slot] = together[partners[word, slot]]
        for stem in seen[:found]:
            together[stem] = 0
    return partners, counts


class Association(NamedTuple):
    """How regularly each of some words and stems occur together."""

    dice: Array
    behind: Array
    """How far that is under the Dice of the word's closest stem."""
    together: Array
    word_count: Array


@dataclass(frozen=True)
class Counts:
    """In how many contexts, articles or linked sentences, each word, stem and pair occurs."""

    words: Tally
    stems: Tally
    pairs: Tally

    @classmethod
    def of(
        cls,
        word_keys: Array,
        stem_keys: Array,
        words: tuple[Array, Array],
        stems: tuple[Array, Array],
        contexts: int,
    ) -> "Counts":
        """Count. `words` and `stems` each hold the numbers that occur, and the context of each."""
        word_contexts = NumberPairs.of(*words).distinct().rows(len(word_keys))
        context_stems = NumberPairs.of(stems[1], stems[0]).distinct().rows(contexts)
        stem_counts = np.bincount(context_stems.items, minlength=len(stem_keys) + 1)
        partners, counts = _partners(word_contexts, context_stems, stem_counts)
        word, slot = np.nonzero(partners >= 0)
        pair_keys = NumberPairs.of(word_keys[word], stem_keys[partners[word, slot]]).keys
        return cls(
            Tally.of(word_keys, word_contexts.sizes),
            Tally.of(stem_keys, stem_counts[:-1]),
            Tally.of(pair_keys, counts[word, slot]),
        )

    @classmethod
    def _merge(cls, parts: Sequence["Counts"]) -> "Counts":
        merged = cls(
            Tally.sum([part.words for part in parts]),
            Tally.sum([part.stems for part in parts]),
            Tally.sum([part.pairs for part in parts]),
        )
        kept = merged._strongest(np.arange(len(merged.pairs.keys)), 2 * PARTNERS)
        return cls(merged.words, merged.stems, merged.pairs.only(kept))

    @classmethod
    def total(cls, parts: Iterable["Counts"]) -> "Counts":
        """Add parts up. They wait until they outweigh the total so far, which keeps it linear."""
        held: list[Counts] = []
        waiting = 0
        for part in parts:
            held.append(part)
            waiting += len(part.pairs.keys)
            if waiting > len(held[0].pairs.keys) + 500_000:
                held, waiting = [cls._merge(held)], 0
        return cls._merge(held)

    @cached_property
    def _apart(self) -> Array:
        """For each pair, the contexts of its word plus those of its stem."""
        pairs = NumberPairs(self.pairs.keys)
        apart: Array = self.words.get(pairs.first) + self.stems.get(pairs.second)
        return apart

    def _dice(self, left_out: int) -> Array:
        """Give each pair's Dice, with some of the contexts that hold both left out."""
        together = self.pairs.counts + 1 - left_out
        dice: Array = 2 * (together - 1) / np.maximum(self._apart, 2 * together)
        return dice

    def _strongest(self, places: Array, keep: int) -> Array:
        """Of some sorted places of pairs, keep each word's `keep` best."""
        words = NumberPairs(self.pairs.keys[places]).first
        sizes = np.unique(words, return_counts=True)[1]
        kept = np.repeat(sizes <= keep, sizes)  # sorting is slow, and most words have few pairs
        rest = np.flatnonzero(~kept)
        kept[rest[lowest_per_owner(words[rest], -self._dice(0)[places[rest]], keep)]] = True
        found: Array = places[kept]
        return found

    def about(self, part: "Counts") -> "Counts":
        """Keep what a worker needs of the total for the words of one part."""
        first, last = (
            np.searchsorted(self.pairs.keys, NumberPairs.of(words, 0).keys)
            for words in (part.words.keys, part.words.keys + 1)
        )
        pairs = self.pairs.only(spread(first, last - first))
        present = find(part.stems.keys, NumberPairs(pairs.keys).second) >= 0
        return Counts(
            Tally(part.words.keys, self.words.get(part.words.keys)),
            Tally(part.stems.keys, self.stems.get(part.stems.keys)),
            pairs.only(present & (pairs.counts > 1)),
        )

    def _closest(self, keep: int, least: float) -> Array:
        # The context at hand is left out: it is what made the two candidates, not evidence.
        return self._strongest(np.flatnonzero(self._dice(1) > least), keep)

    def closest(self, keep: int, least: float) -> NumberPairs:
        """Give the keys of each word and of its `keep` closest stems with a Dice above `least`."""
        return NumberPairs(self.pairs.keys[self._closest(keep, least)])

    def association(self, words: Array, stems: Array) -> Association:
        """Measure the pairs of these keys."""
        pairs, dices, best = NumberPairs(self.pairs.keys), self._dice(1), self._closest(1, 0.0)
        pair, word = pairs.find(words, stems), find(self.words.keys, words)
        dice = pick(dices, pair)
        best_dice = pick(dices[best], find(pairs.first[best], self.words.keys))
        counts = pick(self.pairs.counts, pair), pick(self.words.counts, word)
        return Association(dice, pick(best_dice, word) - dice, *counts)
