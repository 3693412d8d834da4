"""Interpolated Kneser-Ney n-gram models over numbered symbols, as back-off automata.

Symbol 0 both starts and ends a sequence. A cost is a negative natural logarithm.
"""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Ragged, bounds_of
from katapair.compiled import kernel, no_alloc_kernel
from katapair.models.store import Arrays

BOUNDARY = 0
START = 1
"""The state after the opening boundary. State 0 is the empty context."""
_COST_STEP = 0.1
_ALWAYS_KEPT_ORDER = 3


class NGram(NamedTuple):
    """One node per n-gram, shorter ones first, with each node's extensions side by side."""

    symbol: Array
    children: Array
    cost: Array
    backoff: Array
    suffix: Array


@no_alloc_kernel
def first_child_from(model: NGram, state: int, symbol: int) -> int:
    """The first child of `state` whose symbol is not below `symbol`."""
    if state == 0:
        return symbol + 1
    low, high = int(model.children[state]), int(model.children[state + 1])
    while low < high:
        middle = (low + high) >> 1
        if model.symbol[middle] < symbol:
            low = middle + 1
        else:
            high = middle
    return low


@no_alloc_kernel
def step(model: NGram, state: int, symbol: int) -> tuple[float, int]:
    """The cost of `symbol` in `state`, and the next state."""
    cost = 0.0
    while True:
        child = first_child_from(model, state, symbol)
        if child < model.children[state + 1] and model.symbol[child] == symbol:
            return cost + model.cost[child], child
        cost += model.backoff[state]
        state = int(model.suffix[state])


@kernel
def sequence_costs(model: NGram, sequences: Ragged, worst_step: float) -> Array:
    """The cost of each sequence and its end, with no step dearer than `worst_step`."""
    costs = np.zeros(len(sequences.bounds) - 1)
    for row in range(len(costs)):
        state = START
        for place in range(sequences.bounds[row], sequences.bounds[row + 1] + 1):
            inside = place < sequences.bounds[row + 1]
            cost, state = step(model, state, sequences.items[place] + 1 if inside else BOUNDARY)
            costs[row] += min(cost, worst_step)
    return costs


@kernel
def stretch_costs(model: NGram, items: Array, start: int) -> Array:
    """For each end, the cost of `items[start:end]` as a whole sequence."""
    costs, total, state = np.full(len(items) + 1, np.inf), 0.0, START
    for place in range(start, len(items)):
        cost, state = step(model, state, items[place] + 1)
        total += cost
        costs[place + 1] = total + step(model, state, BOUNDARY)[0]
    return costs


@no_alloc_kernel
def _link_suffixes(model: NGram) -> None:
    for parent in range(1, len(model.symbol)):
        for node in range(model.children[parent], model.children[parent + 1]):
            model.suffix[node] = first_child_from(model, model.suffix[parent], model.symbol[node])


def pack_ngram(model: NGram) -> dict[str, Array]:
    """Costs are rounded to a tenth, which takes a byte and does not change results measurably."""
    return {
        "symbol": model.symbol.astype(np.uint16),
        "children": np.diff(model.children).astype(np.uint16),
        "cost": np.clip(np.round(model.cost / _COST_STEP), 0, 255).astype(np.uint8),
        "backoff": np.clip(np.round(model.backoff / _COST_STEP), 0, 255).astype(np.uint8),
    }


def unpack_ngram(arrays: Arrays) -> NGram:
    """Undo `pack_ngram`."""
    model = NGram(
        arrays["symbol"].astype(np.uint16),
        (bounds_of(arrays["children"]) + 1).astype(np.int32),
        arrays["cost"] * np.float32(_COST_STEP),
        arrays["backoff"] * np.float32(_COST_STEP),
        np.zeros(len(arrays["symbol"]), np.int32),
    )
    _link_suffixes(model)
    return model


class _Level(NamedTuple):
    parent: Array
    symbol: Array
    suffix: Array
    seen: Array
    opens: Array


def _count(sequences: Ragged, symbols: int, order: int) -> list[_Level]:
    bounds = bounds_of(sequences.sizes + 2)
    text = np.zeros(bounds[-1], np.int64)
    text[np.arange(len(sequences.items)) + 2 * sequences.owners + 1] = sequences.items + 1
    depth = np.arange(len(text)) - np.repeat(bounds[:-1], np.diff(bounds))
    nothing = np.zeros(symbols, np.int64)
    seen = np.bincount(text[depth > 0], minlength=symbols)
    levels = [_Level(nothing, np.arange(symbols), nothing, seen, nothing > 0)]
    ending_here = text
    for size in range(2, order + 1):
        places = np.flatnonzero(depth >= size - 1)
        keys, first, ids, seen = np.unique(
            ending_here[places - 1] * symbols + text[places], True, True, True
        )
        ends = places[first]
        levels.append(
            _Level(
                keys // symbols, keys % symbols, ending_here[ends], seen, depth[ends] == size - 1
            )
        )
        ending_here = np.zeros(len(text), np.int64)
        ending_here[places] = ids
    return levels


def _discounts(counts: Array) -> Array:
    """Chen and Goodman's three discounts, for counts of one, two and more."""
    n = np.bincount(np.minimum(counts, 5), minlength=6) + 1.0
    ratio = n[1] / (n[1] + 2 * n[2])
    steps = [np.clip(k - (k + 1) * ratio * n[k + 1] / n[k], 0.3 * k, k - 0.03) for k in (1, 2, 3)]
    discounts: Array = np.array([0.0, *steps])[np.minimum(counts, 3)]
    return discounts


def train_ngram(sequences: Ragged, alphabet: int, order: int, min_count: int = 1) -> NGram:
    """Items run from 0 to `alphabet - 1`, and become the symbols from 1 up.

    N-grams longer than three that occur under `min_count` times are left out.
    """
    levels = _count(sequences, alphabet + 1, order)
    lower, lower_kept = np.array([1 / (alphabet + 1)]), np.array([True])
    symbol, cost, backoff, children = [np.zeros(1, np.int64)], [np.zeros(1)], [], []
    for size, level in enumerate(levels, 1):
        counts = level.seen
        if size < order:
            continued = np.bincount(levels[size].suffix, minlength=len(counts))
            counts = np.where(level.opens, counts, continued)
        kept = (level.seen >= min_count) | (size <= _ALWAYS_KEPT_ORDER)
        totals = np.maximum(np.bincount(level.parent, counts, len(lower)), 1)
        own = kept * (counts - _discounts(counts)) / totals[level.parent]
        left = 1 - np.bincount(level.parent, own, len(lower))
        lower = own + left[level.parent] * lower[level.suffix]
        backoff.append(-np.log(left[lower_kept]))
        children.append(np.bincount(level.parent[kept], minlength=len(left))[lower_kept])
        symbol.append(level.symbol[kept])
        cost.append(-np.log(lower[kept]))
        lower_kept = kept
    leaves = np.zeros(lower_kept.sum(), np.int64)
    model = NGram(
        np.concatenate(symbol),
        bounds_of(np.concatenate([*children, leaves])),
        np.concatenate(cost),
        np.concatenate([*backoff, leaves]),
        leaves,
    )
    return unpack_ngram(pack_ngram(model))
