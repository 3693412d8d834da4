"""Finding each article's likeliest partners in the other pile, through an inverted index."""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, NumberPairs, Ragged
from katapair.compiled import kernel

CANDIDATES = 12
"""For each article. The right one is nearly always among them, and the rest show what chance is."""
_MOST_VISITS = 20_000
"""Entries of the index that one article may visit, so that time grows in step with the piles."""


class Weighted(NamedTuple):
    """Rows of numbers, each with a weight."""

    rows: Ragged
    weights: Array


@kernel
def _search(queries: Weighted, index: Weighted, reach: Array, others: int, found: Array) -> None:
    """Fill each query's row of `found` with the articles that share most weight with it.

    A query's words come strongest first. It sees only the articles in its two ranges of `reach`.
    """
    scores, seen = np.full(others, 0.0), np.full(others, 0)
    best = np.full(found.shape[1], 0.0)
    for query in range(len(found)):
        visits = count = 0
        for cell in range(queries.rows.bounds[query], queries.rows.bounds[query + 1]):
            word = queries.rows.items[cell]
            first, last = index.rows.bounds[word], index.rows.bounds[word + 1]
            for span in reach[query]:
                start = first + np.searchsorted(index.rows.items[first:last], span[0])
                end = first + np.searchsorted(index.rows.items[first:last], span[1])
                if 2 * (end - start) > _MOST_VISITS - visits:
                    continue
                visits += end - start
                for entry in range(start, end):
                    other = index.rows.items[entry]
                    if not scores[other]:
                        seen[count], count = other, count + 1
                    scores[other] += queries.weights[cell] * index.weights[entry] + 1e-12
        best[:] = 0.0
        for other in seen[:count]:
            weakest = best.argmin()
            if scores[other] > best[weakest]:
                best[weakest], found[query, weakest] = scores[other], other
            scores[other] = 0.0


def reach_of(days: Array, other_days: Array, within: int | None) -> Array:
    """Give each article two ranges of the other pile: those with no date, and those near in date.

    `other_days` is sorted. An article with no date has the day 0, and reaches every other.
    """
    undated = np.searchsorted(other_days, 0, "right")
    reach = np.tile([[0, undated], [undated, len(other_days)]], (len(days), 1, 1))
    if within is not None:
        dated, gap = days[days > 0], min(within, int(max(days.max(), other_days.max())))
        reach[days > 0, 1, 0] = np.searchsorted(other_days, np.maximum(dated - gap, 1))
        reach[days > 0, 1, 1] = np.searchsorted(other_days, dated + gap, "right")
    return reach


def nearest(queries: Weighted, index: Weighted, reach: Array, others: int) -> NumberPairs:
    """Pair each query with the articles, of so many `others`, that are most like it."""
    found = np.full((len(reach), CANDIDATES), -1)
    _search(queries, index, reach, others, found)
    return NumberPairs.of(np.nonzero(found >= 0)[0], found[found >= 0])
