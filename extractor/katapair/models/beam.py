"""The pruning step that every beam search here shares."""

import numpy as np

from katapair.arrays import Array
from katapair.compiled import kernel, no_alloc_kernel
from katapair.hashing import EMPTY, find_slot, new_slots


@no_alloc_kernel
def _sift(heap: Array, size: int, place: int, ranks: Array) -> None:
    item = heap[place]
    while 2 * place + 1 < size:
        child = 2 * place + 1
        child += child + 1 < size and ranks[heap[child + 1]] < ranks[heap[child]]
        if ranks[heap[child]] >= ranks[item]:
            break
        heap[place], place = heap[child], child
    heap[place] = item


@kernel
def survivors(keys: Array, ranks: Array, width: int, margin: float) -> Array:
    """The places of the lowest ranks, best first: one per key, within `margin` of the best."""
    limit = np.inf
    for rank in ranks:
        limit = min(limit, rank + margin)
    heap, size = np.empty(len(ranks), np.int64), 0
    for place in range(len(ranks)):
        heap[size] = place
        size += ranks[place] <= limit
    for place in range(size // 2 - 1, -1, -1):
        _sift(heap, size, place, ranks)
    seen, kept, count = new_slots(min(width, size)), np.empty(min(width, size), np.int64), 0
    while size and count < width:
        best, size = heap[0], size - 1
        heap[0] = heap[size]
        _sift(heap, size, 0, ranks)
        slot = find_slot(seen, keys, keys[best])
        if seen[slot] == EMPTY:
            seen[slot] = kept[count] = best
            count += 1
    return kept[:count]


@no_alloc_kernel
def extend_key(key: int, letters: Array) -> int:
    """A hash of the letters so far, by which paths that spell the same are merged."""
    for letter in letters:
        key = key * 1_000_003 + letter + 1
    return key
