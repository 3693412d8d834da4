"""A language's words with their frequencies and written forms."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from katapair.arrays import Array, Ragged, bounds_of, find, pick
from katapair.compiled import no_alloc_kernel
from katapair.corpus.files import StrPath
from katapair.models.store import load_arrays, pack_texts, save_arrays, unpack_texts
from katapair.shipped import shipped
from katapair.text.latin import fold

COMMON_WORD = 1
NAME = 2
PERSON = 4
BORROWED = 8
"""Flags: listed in lower case, with a capital, as a person's name, or with a katakana spelling."""
BEARERS_SHIFT = 4
"""Above the flags: how many bits it takes to count the dictionary's people who bear the name."""
_ZIPF_STEP = 0.05


class _LateMapping(Mapping[str, str]):
    """Maps the lines of one text to those of another. Most jobs never look, so it is built late."""

    def __init__(self, keys: str, values: str) -> None:
        self._texts = keys, values

    @cached_property
    def _built(self) -> dict[str, str]:
        return dict(zip(*(text.split("\n") for text in self._texts), strict=True))

    def __getitem__(self, key: str) -> str:
        return self._built[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._built)

    def __len__(self) -> int:
        return len(self._built)


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """Words with their frequencies and flags."""

    keys: Array
    """Folded words as sorted bytes."""
    zipf: Array
    """The base-10 logarithm of each word's count per billion."""
    flags: Array
    written: Mapping[str, str]
    """How a word is written, where that is not its key."""

    @classmethod
    def of(cls, zipf: Mapping[str, float], flags: Mapping[str, int] | None = None) -> "Vocabulary":
        """Words that fold alike add up, and are written like the most frequent of them."""
        written: dict[str, str] = {}
        totals: dict[str, float] = {}
        for word in sorted(zipf, key=lambda word: -zipf[word]):
            if key := fold(word):
                written.setdefault(key, word)
                totals[key] = totals.get(key, 0.0) + 10 ** zipf[word]
        keys = sorted(written)
        return cls(
            np.array(keys, np.bytes_),
            np.log10([totals[key] for key in keys]),
            np.array([(flags or {}).get(key, 0) for key in keys], np.uint8),
            {key: written[key] for key in keys if written[key] != key},
        )

    def places(self, folded: Sequence[str]) -> Array:
        """Each word's place in `keys`, or -1."""
        wanted = np.array(folded, np.bytes_)
        if wanted.itemsize <= self.keys.itemsize:
            return find(self.keys, wanted.astype(self.keys.dtype))
        fits = np.char.str_len(wanted) <= self.keys.itemsize
        return np.where(fits, find(self.keys, wanted.astype(self.keys.dtype)), -1)

    def places_of(self, folded: Sequence[str], chosen: Array) -> Array:
        """Give the places of the `chosen` words of a list, looking each up only once."""
        used, same = np.unique(chosen, return_inverse=True)
        return self.places([folded[number] for number in used.tolist()])[same]

    def zipf_of(self, folded: Sequence[str]) -> Array:
        """Give each word's Zipf frequency, or 0."""
        return pick(self.zipf, self.places(folded))

    def key(self, place: int) -> str:
        """Give the folded word at a place."""
        return str(self.keys[place].decode())

    @cached_property
    def letters(self) -> Ragged:
        """The words as rows of numbers."""
        grid = self.keys.view(np.uint8).reshape(len(self.keys), -1)
        return Ragged(grid[grid > 0] - np.uint8(ord("a")), bounds_of(np.char.str_len(self.keys)))

    def save(self, path: StrPath) -> None:
        """Write the vocabulary."""
        # A sorted word mostly repeats the one before, and the repeats are stored as their length.
        grid = self.keys.view(np.uint8).reshape(len(self.keys), -1)
        repeats = np.logical_and.accumulate(grid == np.roll(grid, 1, axis=0), axis=1)
        arrays = {
            "shared": repeats.sum(axis=1).astype(np.uint8),
            "sizes": ((grid > 0) & ~repeats).sum(axis=1).astype(np.uint8),
            "rest": grid[(grid > 0) & ~repeats],
            "zipf": np.round(self.zipf / _ZIPF_STEP).astype(np.uint8),
            "flags": self.flags,
            "written": pack_texts(["\n".join(self.written), "\n".join(self.written.values())]),
        }
        save_arrays(path, arrays)

    @classmethod
    def load(cls, path: StrPath) -> "Vocabulary":
        """Read what `save` wrote."""
        arrays = load_arrays(path)
        shared = arrays["shared"].astype(np.int64)
        sizes = shared + arrays["sizes"]
        grid = np.zeros((len(sizes), sizes.max()), np.uint8)
        _expand(shared, sizes, arrays["rest"], grid)
        return cls(
            grid.view(f"S{grid.shape[1]}").ravel(),
            arrays["zipf"] * _ZIPF_STEP,
            arrays["flags"],
            _LateMapping(*unpack_texts(arrays["written"])),
        )


@no_alloc_kernel
def _expand(shared: Array, sizes: Array, rest: Array, grid: Array) -> None:
    used = 0
    for row in range(len(sizes)):
        for column in range(sizes[row]):
            grid[row, column] = grid[row - 1, column] if column < shared[row] else rest[used]
            used += column >= shared[row]


@cache
def shipped_vocabulary(lang: str) -> Vocabulary:
    """Load a target language's vocabulary."""
    return Vocabulary.load(shipped(f"words-{lang}.npz"))
