"""Compiling kernels with numba: cached where that works, and free of the GIL."""

import contextlib
import logging
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.extending import intrinsic

from katapair.arrays import Array

Function = TypeVar("Function", bound=Callable[..., Any])

log = logging.getLogger("katapair")


@cache
def _announce() -> None:
    log.info("compiling kernels for this machine; later runs reuse them where they can be cached")


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """A cache whose damage costs a compilation, not the run."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            # numba's own method first imports the whole compiler, half a second's work.
            rtsys.initialize(target_context)
            compiled = self._load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file can raise anything
            compiled = None
            with contextlib.suppress(OSError):
                self.flush()
        if compiled is None:
            _announce()
        return compiled

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(sig, data)


def _compile(function: Function, **options: Any) -> Function:
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    dispatcher = numba.njit(**options)(function)
    # numba would compile a kernel afresh for each constant that another kernel calls it with.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, kws: template(
        tuple(map(numba.types.unliteral, args)), kws
    )
    with contextlib.suppress(RuntimeError, OSError):  # no folder is writable
        dispatcher._cache = _ForgivingCache(function)
    return cast(Function, dispatcher)


def kernel(function: Function) -> Function:
    return _compile(function)


def helper(function: Function) -> Function:
    """A kernel for inner loops that allocates nothing, so needs no reference counting."""
    return _compile(function, _nrt=False)


def vector_kernel(function: Function) -> Function:
    """A kernel whose sums may be reordered, so that they use vector instructions."""
    return _compile(function, fastmath={"reassoc", "contract", "nsz"})


@intrinsic  # type: ignore[untyped-decorator]
def _population(_: Any, bits: Any) -> Any:
    return bits(bits), lambda _context, builder, _signature, values: builder.ctpop(values[0])


count_bits = cast(Callable[[Any], int], _population)
"""For kernels only: the number of bits that are set, by the processor's own instruction."""


@helper
def insert_ranked(scores: Array, items: Array, score: float, item: int) -> None:
    """Put an item in a list that is kept best first, in place of its last."""
    slot = len(scores) - 1
    while slot > 0 and score > scores[slot - 1]:
        scores[slot], items[slot] = scores[slot - 1], items[slot - 1]
        slot -= 1
    scores[slot], items[slot] = score, item
