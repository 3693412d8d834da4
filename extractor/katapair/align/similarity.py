"""Which articles of two piles are worth comparing, and how alike they are."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.sparse import csr_array

from katapair.align.nearest import Weighted, nearest, reach_of
from katapair.align.piles import Keyed, Piles, Side
from katapair.arrays import Array, NumberPairs, Ragged, bounds_of, lowest_per_owner, spread

_INDEXED_WORDS = 300
"""An article is found by its so many strongest words."""
_TELLING_WORDS = 80
"""It seeks others by so many."""
_DOUBT = 3.0
"""Added to each side's weight, so that one common word alone proves nothing."""
_STEP = 0.12
"""In a translation a word first comes within about this share of the text from its original."""


def _damped(counts: Array, power: float) -> Array:
    """Dampen the counts above 1."""
    damped: Array = np.minimum(counts, counts**power)
    return damped


def _strongest(side: Side, weight: Array) -> Weighted:
    """Give each article's strongest keys, in that order, as parts of a vector of length 1."""
    parts = []
    for _, block in side.blocks():
        owner, count = block.cells.owners, len(block.cells.sizes)
        values = _damped(block.counts, 0.5) * weight[block.cells.items]
        values /= np.sqrt(np.bincount(owner, values**2, count) + _DOUBT)[owner]
        kept = lowest_per_owner(owner, -values, _INDEXED_WORDS)
        sizes = np.bincount(owner[kept], minlength=count)
        parts.append((block.cells.items[kept].astype(np.int32), sizes, values[kept].astype("f4")))
    keys, sizes, values = map(np.concatenate, zip(*parts, strict=True))
    return Weighted(Ragged(keys, bounds_of(sizes)), values)


def candidates(piles: Piles, days: Sequence[Array], within: int | None) -> NumberPairs:
    """Give the pairs in which either article is among the other's nearest. `days` are sorted."""
    sides, found = [_strongest(side, piles.weight) for side in (piles.ja, piles.target)], []
    for own, other in ((0, 1), (1, 0)):
        (rows, weights), size = sides[own], (len(days[other]), len(piles.weight))
        sizes = np.minimum(rows.sizes, _TELLING_WORDS)
        cells = spread(rows.bounds[:-1], sizes)
        queries = Weighted(Ragged(rows.items[cells], bounds_of(sizes)), weights[cells])
        by_key = csr_array((sides[other].weights, *sides[other].rows), size).tocsc()
        entries = Ragged(by_key.indices.astype(np.int32), by_key.indptr.astype(np.int64))
        reach = reach_of(days[own], days[other], within)
        pairs = nearest(queries, Weighted(entries, by_key.data), reach, size[0])
        found.append(NumberPairs.of(pairs.second, pairs.first).keys if own else pairs.keys)
    return NumberPairs(np.concatenate(found)).distinct()


class _Comparison:
    """Some pairs of articles, and the keys that each pair shares."""

    def __init__(self, ja: Keyed, target: Keyed, pairs: NumberPairs) -> None:
        self.sides, self.rows = (ja, target), (pairs.first, pairs.second)
        sizes = target.cells.sizes[pairs.second]
        pair = np.repeat(np.arange(len(sizes)), sizes)
        right = spread(target.cells.bounds[pairs.second], sizes)
        held = NumberPairs.of(ja.cells.owners, ja.cells.items)
        left = held.find(self.rows[0][pair], target.cells.items[right])
        self.pair, self.cells = pair[left >= 0], (left[left >= 0], right[left >= 0])

    def values(self, weight: Array, power: float) -> list[Array]:
        """Weigh the cells of each side."""
        return [_damped(side.counts, power) * weight[side.cells.items] for side in self.sides]

    def totals(self, values: list[Array]) -> Iterator[Array]:
        """Sum each side's cells for each pair."""
        for side, each, rows in zip(self.sides, values, self.rows, strict=True):
            yield np.bincount(side.cells.owners, each, len(side.cells.sizes))[rows] + _DOUBT

    def shared(self, values: list[Array], combine: np.ufunc, factor: Array | int = 1) -> Array:
        """Combine the two values of each shared key, and sum them for each pair."""
        both = combine(values[0][self.cells[0]], values[1][self.cells[1]])
        return np.bincount(self.pair, both * factor, len(self.rows[0]))

    def cosine(self, weight: Array, power: float) -> Array:
        """Give the cosine of the two articles' vectors."""
        values = self.values(weight, power)
        ja, target = self.totals([each**2 for each in values])
        cosine: Array = self.shared(values, np.multiply) / np.sqrt(ja * target)
        return cosine

    def covered(self, weight: Array, factor: Array | int = 1) -> Array:
        """Give, in two rows, the share of each side's weight that the other has too."""
        values = self.values(weight, 0.6)
        shares: Array = self.shared(values, np.minimum, factor) / list(self.totals(values))
        return shares

    def in_step(self) -> Array:
        """Tell for each shared key how nearly it comes at the same place in both."""
        ja, target = (side.places[at] for side, at in zip(self.sides, self.cells, strict=True))
        nearness: Array = np.exp(-(((ja - target) / _STEP) ** 2))
        return nearness


def _measures(piles: Piles, pairs: _Comparison) -> dict[str, Array]:
    covered = pairs.covered(piles.weight)
    return {
        "cosine": pairs.cosine(piles.weight, 0.5),
        "subject": pairs.cosine(piles.weight, 1.0),
        "overlap": np.sqrt(covered.prod(axis=0)),
        "contained": covered.max(axis=0),
        "anchors": np.sqrt(pairs.covered(piles.weight * piles.is_anchor).prod(axis=0)),
        "in_step": np.sqrt(pairs.covered(piles.weight, pairs.in_step()).prod(axis=0)),
        # These two also hold against a pair the words that nothing in the other pile answers.
        "at_large": pairs.covered(piles.surprise)[1],
        "subject_at_large": pairs.cosine((piles.surprise / 2) ** 2, 1.0),
    }


def similarities(piles: Piles, pairs: NumberPairs) -> dict[str, Array]:
    """Measure each of some sorted pairs in several ways, each from 0 to 1."""
    parts, owners = [], pairs.first
    for first, block in piles.ja.blocks():
        start, end = np.searchsorted(owners, [first, first + len(block.cells.sizes)])
        if start == end:
            continue
        own = NumberPairs(pairs.keys[start:end])
        targets, row = np.unique(own.second, return_inverse=True)
        within_block = NumberPairs.of(own.first - first, row)
        parts.append(
            _measures(piles, _Comparison(block, piles.target.keyed(targets), within_block))
        )
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
