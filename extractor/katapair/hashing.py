"""The hash table of the kernels: open addressing over an array of keys that the caller holds."""

import numpy as np

from katapair.arrays import Array
from katapair.compiled import kernel, no_alloc_kernel

EMPTY = -1
MIXER = 0x2545F4914F6CDD1D
"""The multiplier of xorshift* (Vigna 2016), which carries every bit of a key into the high ones."""


@kernel
def new_slots(keys: int) -> Array:
    """Make a table that so many keys fill to under a half. Each slot will hold a key's place."""
    size = 1
    while size <= 2 * keys:
        size *= 2
    return np.full(size, EMPTY, np.int32)


@no_alloc_kernel
def home_slot(key: int, size: int) -> int:
    """Give the first slot to try, of a number that is a power of two."""
    return (key * MIXER >> 32) & (size - 1)


@no_alloc_kernel
def find_slot(slots: Array, keys: Array, key: int) -> int:
    """Give the slot that holds a key's place in `keys`, or else the empty one where it belongs."""
    slot = home_slot(key, len(slots))
    while slots[slot] != EMPTY and keys[slots[slot]] != key:
        slot = (slot + 1) & (len(slots) - 1)
    return slot
