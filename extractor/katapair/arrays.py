"""Small array types and helpers that the kernels share."""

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
        return np.diff(self.bounds)

    @property
    def owners(self) -> Array:
        """The row of each item."""
        return np.repeat(np.arange(len(self.bounds) - 1), self.sizes)

    def row(self, index: int) -> Array:
        return self.items[self.bounds[index] : self.bounds[index + 1]]

    def reversed(self) -> "Ragged":
        """The last row first, and each row backwards."""
        return Ragged(self.items[::-1].copy(), self.bounds[-1] - self.bounds[::-1])

    def take(self, rows: Array) -> "Ragged":
        sizes = self.bounds[rows + 1] - self.bounds[rows]
        return Ragged(self.items[spread(self.bounds[rows], sizes)], bounds_of(sizes))


def bounds_of(sizes: Array | Sequence[int]) -> Array:
    bounds = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=bounds[1:])
    return bounds


def ragged(rows: Sequence[Sequence[int]]) -> Ragged:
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


class Numbering(dict[Key, int]):
    """Gives each new key the next number. `list(numbering)` is the keys in that order."""

    def __missing__(self, key: Key) -> int:
        self[key] = number = len(self)
        return number

    def of(self, keys: Iterable[Key]) -> Array:
        return np.fromiter(map(self.__getitem__, keys), np.int64)
