"""The joint n-gram model: a language model over graphones, so over both spellings at once."""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Ragged
from katapair.compiled import no_alloc_kernel
from katapair.corpus.files import StrPath
from katapair.models.graphones import Graphones, GraphoneTables
from katapair.models.ngram import (
    BOUNDARY,
    START,
    NGram,
    pack_ngram,
    step,
    train_ngram,
    unpack_ngram,
)
from katapair.models.store import load_arrays, nest, part, save_arrays
from katapair.shipped import shipped
from katapair.text.latin import LETTERS

ORDER = 7
STRAY_LETTER = 11.0
STRAY_MORA = 14.0
"""Costs of a letter or mora that nothing stands for, so that near misses still get a score."""
_ROW_MARGIN = 16.0
COST, STATE, BEST, BACK, GRAPHONE = range(5)
"""What `fill_table` keeps in each cell."""
STRAY = -1


@dataclass(frozen=True)
class JointModel:
    """An n-gram model of graphones, and those of each side alone."""

    graphones: Graphones
    pairs: NGram
    kana: NGram
    letters: NGram
    """These two model each side alone: the rival in which the sides are unrelated."""

    @classmethod
    def train(cls, graphones: Graphones, paths: Ragged, min_count: int = 1) -> "JointModel":
        """Train on words that are given as rows of graphones."""
        return cls(
            graphones,
            train_ngram(paths, len(graphones.pairs), ORDER, min_count),
            train_ngram(graphones.mora_rows(paths), len(graphones.morae), 3),
            train_ngram(graphones.letter_rows(paths), LETTERS, 5, min_count),
        )

    def save(self, path: StrPath) -> None:
        """Write the model."""
        arrays = nest("graphones", self.graphones.pack())
        for name in ("pairs", "kana", "letters"):
            arrays |= nest(name, pack_ngram(getattr(self, name)))
        save_arrays(path, arrays)

    @classmethod
    def load(cls, path: StrPath) -> "JointModel":
        """Read what `save` wrote."""
        arrays = load_arrays(path)
        ngrams = (unpack_ngram(part(name, arrays)) for name in ("pairs", "kana", "letters"))
        return cls(Graphones.unpack(part("graphones", arrays)), *ngrams)


@cache
def shipped_joint_model() -> JointModel:
    """Load the model that comes with katapair."""
    return JointModel.load(shipped("speller") / "joint.npz")


def new_table(morae: Ragged, letters: Ragged) -> Array:
    """Make a table for `fill_table` that holds the longest of these words."""
    return np.zeros((morae.sizes.max(initial=0) + 1, letters.sizes.max(initial=0) + 1, 5))


@no_alloc_kernel
def _arrive(cell: Array, cost: float, state: int, back: int, graphone: int) -> None:
    low, high = min(cell[COST], cost), max(cell[COST], cost)
    cell[COST] = low - np.log1p(np.exp(low - high)) if high < low + 6 else low
    if cost < cell[BEST]:
        cell[STATE], cell[BEST], cell[BACK], cell[GRAPHONE] = state, cost, back, graphone


@no_alloc_kernel
def fill_table(
    model: NGram, graphones: GraphoneTables, morae: Array, letters: Array, table: Array
) -> None:
    """`table[i, j, COST]` becomes the cost of the first `i` morae with the first `j` letters.

    Paths that meet are summed, and go on in the context of the best of them.
    """
    for i in range(len(morae) + 1):
        for j in range(len(letters) + 1):
            table[i, j, COST] = table[i, j, BEST] = np.inf
    table[0, 0, COST], table[0, 0, STATE] = 0.0, START
    for i in range(len(morae) + 1):
        limit = np.inf
        for j in range(len(letters) + 1):
            limit = min(limit, table[i, j, COST] + _ROW_MARGIN)
        for j in range(len(letters) + 1):
            cost, state = table[i, j, COST], int(table[i, j, STATE])
            if cost > limit and i < len(morae):
                continue
            if j < len(letters):
                _arrive(table[i, j + 1], cost + STRAY_LETTER, state, j, STRAY - 1)
            if i == len(morae):
                continue
            _arrive(table[i + 1, j], cost + STRAY_MORA, state, j, STRAY)
            node, end = 0, j
            while node >= 0:
                graphone = int(graphones.at_node[morae[i], node])
                if graphone >= 0:
                    price, after = step(model, state, graphone + 1)
                    _arrive(table[i + 1, end], cost + price, after, j, graphone)
                node = graphones.longer[node, letters[end]] if end < len(letters) else -1
                end += 1


@no_alloc_kernel
def closing_cost(model: NGram, table: Array, i: int, j: int) -> float:
    """The cost of cell `i, j` if both words end there."""
    if table[i, j, COST] == np.inf:
        return np.inf
    return float(table[i, j, COST] + step(model, int(table[i, j, STATE]), BOUNDARY)[0])


class Aligned(NamedTuple):
    """Each pair's cost, its unexplained letters and morae, and its best path."""

    costs: Array
    strays: Array
    paths: Array
    starts: Array
    """These two have an item per mora: its graphone (or `STRAY`), and its first letter."""


@no_alloc_kernel
def _align(
    model: NGram,
    graphones: GraphoneTables,
    morae: Ragged,
    words: Ragged,
    table: Array,
    found: Aligned,
) -> None:
    for row in range(len(found.costs)):
        first = morae.bounds[row]
        units = morae.items[first : morae.bounds[row + 1]]
        letters = words.items[words.bounds[row] : words.bounds[row + 1]]
        fill_table(model, graphones, units, letters, table)
        i, j = len(units), len(letters)
        found.costs[row] = closing_cost(model, table, i, j)
        while i + j > 0:
            graphone, j = int(table[i, j, GRAPHONE]), int(table[i, j, BACK])
            found.strays[row] += graphone < 0
            if graphone >= STRAY:
                i -= 1
                found.paths[first + i], found.starts[first + i] = graphone, j


def align_pairs(model: JointModel, morae: Ragged, words: Ragged) -> Aligned:
    """Each row of `morae` with the same row of `words`."""
    rows, steps = len(words.bounds) - 1, np.zeros(len(morae.items), np.int64)
    found = Aligned(np.zeros(rows), np.zeros(rows, np.int64), steps, steps.copy())
    _align(model.pairs, model.graphones.tables, morae, words, new_table(morae, words), found)
    return found
