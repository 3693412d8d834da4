"""Compiling kernels with numba: cached where that works, and free of the GIL.

This file leans on numba's internals, which is why setup.cfg bounds numba's version.
"""

import contextlib
import hashlib
import logging
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.extending import intrinsic

from katapair.arrays import Array
from katapair.errors import KatapairError

Function = TypeVar("Function", bound=Callable[..., Any])

log = logging.getLogger("katapair")

_PACKAGE = Path(__file__).parent
_IMPORT = re.compile(rb"^from katapair\.([\w.]+) import (\([^)]*\)|.*)", re.M)
_CONSTANT = re.compile(rb"\b[A-Z][A-Z_]+\b")

if numba.config.DISABLE_JIT:  # type: ignore[attr-defined,unused-ignore]
    raise KatapairError("katapair's kernels cannot run uncompiled; unset NUMBA_DISABLE_JIT")


@cache
def sources_digest() -> str:
    """Digest every file that holds kernels, and those from which they take constants.

    A kernel has the code of all that it calls compiled into it, so its own file is not enough.
    """
    texts = {path: path.read_bytes() for path in _PACKAGE.rglob("*.py")}
    files = {path for path, text in texts.items() if b"from katapair.compiled import" in text}
    files |= {
        _PACKAGE / f"{module.decode().replace('.', '/')}.py"
        for path in files
        for module, names in _IMPORT.findall(texts[path])
        if _CONSTANT.search(names) or module in (b"arrays", b"compiled")
    }
    return hashlib.sha256(b"\0".join(texts.get(path, b"") for path in sorted(files))).hexdigest()


@cache
def _announce() -> None:
    log.info("compiling kernels for this machine; later runs reuse them where they can be cached")


class _KernelCache(FunctionCache):  # type: ignore[misc]
    """A cache that any change to the kernels empties, and whose damage costs only a compilation."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file._source_stamp = self._cache_file._source_stamp, sources_digest()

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
        dispatcher._cache = _KernelCache(function)
    return cast(Function, dispatcher)


def kernel(function: Function) -> Function:
    """Compile a function of numbers and arrays."""
    return _compile(function)


def no_alloc_kernel(function: Function) -> Function:
    """Compile a function that allocates nothing, so that its loops count no references."""
    return _compile(function, _nrt=False)


def vector_kernel(function: Function) -> Function:
    """Compile a function whose sums may be reordered, so that they use vector instructions."""
    return _compile(function, fastmath={"reassoc", "contract", "nsz"})


@intrinsic  # type: ignore[untyped-decorator]
def _population(_: Any, bits: Any) -> Any:
    return bits(bits), lambda _context, builder, _signature, values: builder.ctpop(values[0])


count_bits = cast(Callable[[Any], int], _population)
"""For kernels only: the number of bits that are set, by the processor's own instruction."""


@no_alloc_kernel
def insert_ranked(scores: Array, items: Array, score: float, item: int) -> None:
    """Put an item in a list that is kept best first, in place of its last."""
    slot = len(scores) - 1
    while slot > 0 and score > scores[slot - 1]:
        scores[slot], items[slot] = scores[slot - 1], items[slot - 1]
        slot -= 1
    scores[slot], items[slot] = score, item
