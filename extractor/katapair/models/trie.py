"""Searching a word list for what a source may stand for, without going through it pair by pair."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from heapq import nsmallest
from itertools import accumulate
from typing import NamedTuple, TypeVar

import numpy as np

from katapair.arrays import Array, Ragged, bounds_of, lowest_per_owner, ragged
from katapair.compiled import count_bits, kernel, no_alloc_kernel
from katapair.models.beam import survivors

Item = TypeVar("Item")
_WAITING = 16
"""Each position holds this many times the beam's width before it is pruned."""


class Trie(NamedTuple):
    """Over up to 63 symbols. A node's children lie side by side, one for each bit of its mask."""

    mask: Array
    first: Array
    word: Array
    best: Array
    """The cost of the cheapest word at or below each node."""
    costs: Array


@no_alloc_kernel
def _grow(words: Ragged, trie: Trie, low: Array, high: Array, depth: Array) -> int:
    high[0], count, node = len(trie.costs), 1, 0
    while node < count:
        trie.first[node], trie.word[node], last = count, -1, -1
        for word in range(low[node], high[node]):
            place = words.bounds[word] + depth[node]
            if place == words.bounds[word + 1]:
                trie.word[node] = word
                continue
            if words.items[place] != last:
                last = words.items[place]
                trie.mask[node] |= 1 << last
                low[count], depth[count] = word, depth[node] + 1
                count += 1
            high[count - 1] = word + 1
        node += 1
    for node in range(count - 1, -1, -1):
        trie.best[node] = trie.costs[trie.word[node]] if trie.word[node] >= 0 else np.inf
        for child in range(trie.first[node], trie.first[node] + count_bits(trie.mask[node])):
            trie.best[node] = min(trie.best[node], trie.best[child])
    return count


def build_trie(words: Ragged, costs: Array) -> Trie:
    """The words must be sorted and distinct."""
    room = len(words.items) + 1
    first, word, low, high, depth = np.zeros((5, room), np.int32)
    trie = Trie(np.zeros(room, np.int64), first, word, np.zeros(room, np.float32), 1.0 * costs)
    count = _grow(Ragged(words.items.astype(np.int64), words.bounds), trie, low, high, depth)
    return Trie._make([*(array[:count].copy() for array in trie[:4]), trie.costs])


class Edits(NamedTuple):
    """For each stretch of source, the stretches of target that it may stand for, cheapest first."""

    of_source: Array
    targets: Ragged
    costs: Array


class EditTable:
    """Edits by the text of their source side."""

    def __init__(self, options: Mapping[str, Iterable[tuple[Sequence[int], float]]]) -> None:
        self._number = {source: index for index, source in enumerate(options)}
        self._longest = max(map(len, options), default=0)
        self._links = lru_cache(maxsize=1 << 16)(self._prefixes)
        rows = [sorted(each, key=lambda option: option[1]) for each in options.values()]
        self.edits = Edits(
            bounds_of(list(map(len, rows))),
            ragged([target for row in rows for target, _ in row]),
            np.array([cost for row in rows for _, cost in row], np.float64),
        )

    def _prefixes(self, window: str) -> Array:
        """Rows of the size and the number of every stretch with which `window` begins."""
        stretches = (window[:size] for size in range(len(window) + 1))
        rows = [(len(text), self._number[text]) for text in stretches if text in self._number]
        return np.array(rows, np.int64).reshape(-1, 2)

    def lattice(self, source: str) -> Ragged:
        """For each position, rows of the size and the number of every stretch that begins there."""
        links = [self._links(source[at : at + self._longest]) for at in range(len(source) + 1)]
        bounds = np.array([0, *accumulate(map(len, links))], np.int64)
        return Ragged(np.concatenate(links), bounds)


class _Beams(NamedTuple):
    nodes: Array
    ranks: Array
    sizes: Array
    lowest: Array


@kernel
def _prune(beams: _Beams, position: int, width: int, margin: float) -> None:
    nodes, ranks, size = beams.nodes[position], beams.ranks[position], beams.sizes[position]
    kept = survivors(nodes[:size], ranks[:size], width, margin)
    old_nodes, old_ranks = nodes[:size].copy(), ranks[:size].copy()
    for place in range(len(kept)):
        nodes[place], ranks[place] = old_nodes[kept[place]], old_ranks[kept[place]]
    beams.sizes[position] = len(kept)


@no_alloc_kernel
def _follow(
    trie: Trie,
    edits: Edits,
    beams: _Beams,
    start: int,
    place: int,
    end: int,
    source: int,
    margin: float,
) -> None:
    origin, rank = beams.nodes[start, place], beams.ranks[start, place]
    for edit in range(edits.of_source[source], edits.of_source[source + 1]):
        if rank + edits.costs[edit] > beams.lowest[end] + margin:
            break
        node = origin
        for index in range(edits.targets.bounds[edit], edits.targets.bounds[edit + 1]):
            bit = 1 << edits.targets.items[index]
            if not trie.mask[node] & bit:
                node = -1
                break
            node = trie.first[node] + count_bits(trie.mask[node] & (bit - 1))
        if node >= 0:
            reached = rank - trie.best[origin] + edits.costs[edit] + trie.best[node]
            if reached <= beams.lowest[end] + margin:
                beams.nodes[end, beams.sizes[end]], beams.ranks[end, beams.sizes[end]] = (
                    node,
                    reached,
                )
                beams.lowest[end] = min(beams.lowest[end], reached)
                beams.sizes[end] += 1


@kernel
def search(
    trie: Trie, edits: Edits, lattice: Ragged, start: int, width: int, margin: float
) -> tuple[Array, Array, Array]:
    """The words that the source from `start` on may begin with: their ends, numbers and costs.

    A cost is that of the best edits and of the word. Edits with no source side are never made
    twice in a row.
    """
    positions, most_edits = len(lattice.bounds) - 1, 0
    for link in range(len(lattice.items)):
        source = lattice.items[link, 1]
        most_edits = max(most_edits, edits.of_source[source + 1] - edits.of_source[source])
    shape = positions, _WAITING * width + (width + 1) * most_edits
    beams = _Beams(
        np.empty(shape, np.int64),
        np.empty(shape),
        np.full(positions, 0),
        np.full(positions, np.inf),
    )
    beams.nodes[start, 0], beams.ranks[start, 0], beams.sizes[start] = 0, trie.best[0], 1
    beams.lowest[start] = trie.best[0]
    ends, words = np.empty(positions * width, np.int64), np.empty(positions * width, np.int64)
    costs, found = np.empty(positions * width), 0
    for position in range(start, positions):
        _prune(beams, position, width, margin)
        for link in range(lattice.bounds[position], lattice.bounds[position + 1]):
            end, source = position + lattice.items[link, 0], lattice.items[link, 1]
            for place in range(beams.sizes[position]):
                if end > position and beams.sizes[end] >= _WAITING * width:
                    _prune(beams, end, width, margin)
                _follow(trie, edits, beams, position, place, end, source, margin)
            if end == position:
                _prune(beams, position, width, margin)
        for place in range(beams.sizes[position] if position > start else 0):
            node = beams.nodes[position, place]
            if trie.word[node] >= 0:
                ends[found], words[found] = position, trie.word[node]
                costs[found] = (
                    beams.ranks[position, place] - trie.best[node] + trie.costs[trie.word[node]]
                )
                found += 1
    return ends[:found], words[:found], costs[:found]


def best_sequences(
    size: int,
    pieces_from: Callable[[int], Iterable[tuple[int, float, Item]]],
    keep: int,
    margin: float = np.inf,
) -> list[tuple[float, tuple[Item, ...]]]:
    """The cheapest ways to cover positions 0 to `size` with pieces, each an end, cost and item.

    Once there is a way, no piece is asked for where the cost so far is `margin` above it.
    """
    paths: list[list[tuple[float, tuple[Item, ...]]]] = [[(0.0, ())], *([] for _ in range(size))]
    for start in range(size):
        here = nsmallest(keep, paths[start], key=lambda path: path[0])
        if here and here[0][0] < min((cost for cost, _ in paths[size]), default=np.inf) + margin:
            for end, price, item in pieces_from(start):
                paths[end] += [(cost + price, (*items, item)) for cost, items in here]
    return nsmallest(keep, paths[size], key=lambda path: path[0])


def cheapest_by_end(
    ends: Array, words: Array, costs: Array, keep: int
) -> list[tuple[int, float, int]]:
    """The hits of `search` as pieces, with the `keep` cheapest for each end."""
    order = lowest_per_owner(ends, costs, keep)
    return list(
        zip(ends[order].tolist(), costs[order].tolist(), words[order].tolist(), strict=True)
    )
