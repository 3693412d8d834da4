"""Evidence from the whole corpus: which target stems keep turning up beside a katakana word."""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from katapair.arrays import Array, Ragged, distinct, find, group, lowest_per_owner, pick, spread
from katapair.compiled import insert_ranked, kernel

PARTNERS = 24
"""Stems kept for each katakana word, so that the counts grow with the vocabulary alone."""
_KEY_BITS = 31
_STEM_MASK = (1 << _KEY_BITS) - 1


def keys_of(texts: Sequence[str]) -> Array:
    """Numbers for words on which all workers agree without talking to each other."""
    return np.array([zlib.crc32(text.encode()) & _STEM_MASK for text in texts], np.int64)


@dataclass(frozen=True)
class Tally:
    keys: Array
    counts: Array

    @classmethod
    def of(cls, keys: Array, counts: Array) -> "Tally":
        unique, inverse = np.unique(keys, return_inverse=True)
        return cls(unique, np.bincount(inverse, counts, len(unique)).astype(np.int64))

    @classmethod
    def sum(cls, tallies: Sequence["Tally"]) -> "Tally":
        keys, counts = zip(*((tally.keys, tally.counts) for tally in tallies), strict=True)
        return cls.of(np.concatenate(keys), np.concatenate(counts))

    def get(self, keys: Array) -> Array:
        return pick(self.counts, find(self.keys, keys))

    def only(self, places: Array) -> "Tally":
        return Tally(self.keys[places], self.counts[places])


@kernel
def _partners(contexts: Ragged, stems: Ragged, stem_counts: Array) -> tuple[Array, Array]:
    """For each word, the stems with the best Dice over its contexts, and their counts."""
    words = len(contexts.bounds) - 1
    partners, counts = np.full((words, PARTNERS), -1), np.full((words, PARTNERS), 0)
    together, seen = np.full(len(stem_counts), 0), np.full(len(stem_counts), 0)
    best = np.zeros(PARTNERS)
    for word in range(words):
        own = contexts.items[contexts.bounds[word] : contexts.bounds[word + 1]]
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


def _rows(owners: Array, items: Array, rows: int) -> Ragged:
    pairs = distinct(owners << _KEY_BITS | items)
    return group(pairs >> _KEY_BITS, pairs & _STEM_MASK, rows)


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
        """`words` and `stems` are the numbers of their occurrences, and the context of each."""
        word_contexts = _rows(*words, len(word_keys))
        context_stems = _rows(stems[1], stems[0], contexts)
        stem_counts = np.bincount(context_stems.items, minlength=len(stem_keys) + 1)
        partners, counts = _partners(word_contexts, context_stems, stem_counts)
        word, slot = np.nonzero(partners >= 0)
        pair_keys = word_keys[word] << _KEY_BITS | stem_keys[partners[word, slot]]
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
        return cls(merged.words, merged.stems, merged.pairs.only(merged._strongest(2 * PARTNERS)))

    @classmethod
    def total(cls, parts: Iterable["Counts"]) -> "Counts":
        """Parts wait until they outweigh the total so far, which keeps the work linear."""
        held: list[Counts] = []
        waiting = 0
        for part in parts:
            held.append(part)
            waiting += len(part.pairs.keys)
            if waiting > len(held[0].pairs.keys) + 500_000:
                held, waiting = [cls._merge(held)], 0
        return cls._merge(held)

    def _dice(self, words: Array, stems: Array, together: Array) -> Array:
        """The context at hand is left out: it is what made the two candidates, not evidence."""
        apart = np.maximum(self.words.get(words) + self.stems.get(stems), 2 * together)
        dice: Array = 2 * np.maximum(together - 1, 0) / np.maximum(apart, 2)
        return dice

    def _strongest(self, keep: int) -> Array:
        words, stems = self.pairs.keys >> _KEY_BITS, self.pairs.keys & _STEM_MASK
        dice = self._dice(words, stems, self.pairs.counts + 1)
        return np.sort(lowest_per_owner(words, -dice, keep))

    def about(self, part: "Counts") -> "Counts":
        """What a worker needs of the total for the words of one part."""
        first = np.searchsorted(self.pairs.keys, part.words.keys << _KEY_BITS)
        last = np.searchsorted(self.pairs.keys, (part.words.keys + 1) << _KEY_BITS)
        pairs = self.pairs.only(spread(first, last - first))
        present = find(part.stems.keys, pairs.keys & _STEM_MASK) >= 0
        return Counts(
            Tally(part.words.keys, self.words.get(part.words.keys)),
            Tally(part.stems.keys, self.stems.get(part.stems.keys)),
            pairs.only(present & (pairs.counts > 1)),
        )

    def nominations(self, keep: int) -> tuple[Array, Array]:
        """The keys of words and of their `keep` closest stems."""
        keys = self.pairs.keys[self._strongest(keep)]
        return keys >> _KEY_BITS, keys & _STEM_MASK

    def evidence(self, name: str, words: Array, stems: Array) -> dict[str, Array]:
        together = self.pairs.get(words << _KEY_BITS | stems)
        dice = self._dice(words, stems, together)
        best = self.pairs.only(self._strongest(1))
        best_words = best.keys >> _KEY_BITS
        best_dice = self._dice(best_words, best.keys & _STEM_MASK, best.counts)
        return {
            f"cooccurrence.{name}_dice": dice,
            f"cooccurrence.{name}_behind": pick(best_dice, find(best_words, words)) - dice,
            f"cooccurrence.{name}_count": np.log(np.clip(together, 1, 12)),
            f"cooccurrence.{name}_chances": np.log(np.clip(self.words.get(words), 1, 12)),
        }
