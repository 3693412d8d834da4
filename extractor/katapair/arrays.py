"""Small array types, and the joins and groupings that work on them."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Key = TypeVar("Key")


class Ragged(NamedTuple):
    """Rows of unequal length: row `i` is `items[bounds[i]:bounds[i + 1]]`."""

    items: Array
    bounds: Array

    @property
    def sizes(self) -> Array:
        """The length of each row."""
        return np.diff(self.bounds)

    @property
    def owners(self) -> Array:
        """The row of each item."""
        return np.repeat(np.arange(len(self.bounds) - 1), self.sizes)

    def row(self, index: int) -> Array:
        """Give the items of one row."""
        return self.items[self.bounds[index] : self.bounds[index + 1]]

    def reversed(self) -> "Ragged":
        """The last row first, and each row backwards."""
        return Ragged(self.items[::-1].copy(), self.bounds[-1] - self.bounds[::-1])

    def take(self, rows: Array) -> "Ragged":
        """Give the chosen rows, in that order."""
        sizes = self.bounds[rows + 1] - self.bounds[rows]
        return Ragged(self.items[spread(self.bounds[rows], sizes)], bounds_of(sizes))


def bounds_of(sizes: Array | Sequence[int]) -> Array:
    """Give the offsets of rows of these sizes, with the total last."""
    bounds = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=bounds[1:])
    return bounds


def ragged(rows: Sequence[Sequence[int]]) -> Ragged:
    """Make a `Ragged` from lists of numbers."""
    bounds = bounds_of([len(row) for row in rows])
    return Ragged(np.fromiter(chain.from_iterable(rows), np.int64, bounds[-1]), bounds)


def group(owners: Array, items: Array, rows: int) -> Ragged:
    """Put each item in its owner's row, keeping their order."""
    order = np.argsort(owners, kind="stable")
    return Ragged(items[order], bounds_of(np.bincount(owners, minlength=rows)))


def spread(starts: Array, sizes: Array) -> Array:
    """The ranges `start, ..., start + size - 1`, end to end."""
    bounds = bounds_of(sizes)
    indices: Array = np.repeat(starts - bounds[:-1], sizes) + np.arange(bounds[-1])
    return indices


def distinct(values: Array) -> Array:
    """Sorted distinct values; on integers this is much quicker than `np.unique`."""
    ordered = np.sort(values)
    return ordered[np.concatenate(([True], ordered[1:] != ordered[:-1]))[: len(ordered)]]


def lowest_per_owner(owners: Array, values: Array, keep: int | Array) -> Array:
    """The places of each owner's `keep` lowest values, lowest first. Owners must be sorted."""
    order = np.lexsort((values, owners))
    room = keep if isinstance(keep, int) else keep[order]
    return order[np.arange(len(owners)) - np.searchsorted(owners, owners) < room]


def find(keys: Array, wanted: Array) -> Array:
    """Where each wanted value stands among sorted `keys`, or -1."""
    if not len(keys):
        return np.full(len(wanted), -1)
    places = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[places] == wanted, places, -1)


def pick(values: Array, places: Array, default: float = 0) -> Array:
    """`values[places]`, with a default where the place is -1."""
    filler = np.array(default, values.dtype)
    return np.where(places >= 0, values[places] if len(values) else filler, filler)


def join(left: Array, right: Array) -> tuple[Array, Array]:
    """Give every pair of places at which `left` and `right` hold the same value."""
    order = np.argsort(right, kind="stable")
    first = np.searchsorted(right[order], left)
    sizes = np.searchsorted(right[order], left, "right") - first
    return np.repeat(np.arange(len(left)), sizes), order[spread(first, sizes)]


def maxima(owners: Array, values: Array, count: int, floor: float) -> Array:
    """Give each of `count` owners its highest value, or `floor` if that is higher."""
    found = np.full(count, floor, np.float64)
    np.maximum.at(found, owners, values.astype(np.float64, copy=False))
    return found


def best_per_owner(owners: Array, values: Array, count: int) -> Array:
    """Give each of `count` owners the place of its highest value, the first of equals, or -1."""
    places = np.flatnonzero(values == maxima(owners, values, count, -np.inf)[owners])
    best = np.full(count, len(owners))
    np.minimum.at(best, owners[places], places)
    return np.where(best < len(owners), best, -1)


class NumberPairs(NamedTuple):
    """Pairs of numbers under 2 ** 31, each packed into one key so that it sorts and hashes fast."""

    keys: Array

    @classmethod
    def of(cls, first: Array, second: Array | int) -> "NumberPairs":
        """Pack two columns."""
        return cls(first.astype(np.int64, copy=False) << 32 | second)

    @property
    def first(self) -> Array:
        """The first number of each pair."""
        return self.keys >> 32

    @property
    def second(self) -> Array:
        """The second number of each pair."""
        return self.keys & 0xFFFF_FFFF

    def at(self, places: Array) -> "NumberPairs":
        """Give the pairs at these places."""
        return NumberPairs(self.keys[places])

    def distinct(self) -> "NumberPairs":
        """Sort the pairs and drop repeats."""
        return NumberPairs(distinct(self.keys))

    def numbered(self) -> tuple["NumberPairs", Array]:
        """Give the sorted distinct pairs, and the place of each of these among them."""
        keys, places = np.unique(self.keys, return_inverse=True)
        return NumberPairs(keys), places

    def find(self, first: Array, second: Array) -> Array:
        """Give the place of each wanted pair among these sorted ones, or -1."""
        return find(self.keys, NumberPairs.of(first, second).keys)

    def rows(self, count: int) -> Ragged:
        """Give sorted pairs as one row of second numbers for each first number."""
        return Ragged(self.second, bounds_of(np.bincount(self.first, minlength=count)))

    def neighbours(self, first: Array, second: Array) -> tuple[Array, Array]:
        """Give the places of the sorted pairs just before, and at or after, each wanted one.

        Only pairs with the same first number count; where there is none the place is -1.
        """
        after = np.searchsorted(self.keys, NumberPairs.of(first, second).keys)
        before, after = (
            np.where(NumberPairs(pick(self.keys, place, -1)).first == first, place, -1)
            for place in (after - 1, np.where(after < len(self.keys), after, -1))
        )
        return before, after


class Numbering(dict[Key, int]):
    """Gives each new key the next number. `list(numbering)` is the keys in that order."""

    def __missing__(self, key: Key) -> int:
        self[key] = number = len(self)
        return number

    def of(self, keys: Iterable[Key]) -> Array:
        """Give each key's number."""
        return np.fromiter(map(self.__getitem__, keys), np.int64)
