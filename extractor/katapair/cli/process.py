"""Tuning the process of the `katapair` command. None of it runs when the library is imported."""

import gc
import io
import logging
import os
import sys
from types import ModuleType, SimpleNamespace
from typing import Any, cast


class _MessageFile(io.FileIO):
    """stderr. That nobody reads the messages is no reason to lose the results."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data) or 0
        except OSError:
            return len(data)


def open_streams() -> None:
    """Make stdout and stderr UTF-8, and give any stream that was closed a stand-in.

    Otherwise the next file to be opened would take its number, and be sent its text.
    """
    for number in range(3):
        try:
            os.fstat(number)
        except OSError:
            os.set_inheritable(os.open(os.devnull, os.O_RDWR), True)
    # A closed stdout stays unwritable, so that results never vanish in silence.
    sys.stdin = sys.stdin or io.TextIOWrapper(io.BufferedReader(io.FileIO(0, closefd=False)))
    sys.stdout = sys.stdout or io.TextIOWrapper(io.BufferedReader(io.FileIO(1, closefd=False)))
    if not (sys.stderr and sys.stderr.isatty()):
        sys.stderr = io.TextIOWrapper(_MessageFile(2, "w", closefd=False), line_buffering=True)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(
                encoding="utf-8", errors="backslashreplace", newline="\n", write_through=False
            )


def tune_process() -> None:
    """Set up memory, threads and imports. It must run before numpy and spaCy are imported."""
    # The work makes millions of small objects and almost no cycles.
    gc.set_threshold(1_000_000, 50, 100)
    # Parallel work goes by processes, beside which BLAS threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Large arrays are short-lived and often half empty, so huge pages cost time and memory.
    os.environ.setdefault("NUMPY_MADVISE_HUGEPAGE", "0")
    os.environ.pop("NUMBA_DISABLE_JIT", None)  # it is meant for the user's own code
    # The cause of a cluster's failure is told in one line, in place of dask's tracebacks.
    for name in ("distributed.client", "tornado.application", "tornado.general"):
        logging.getLogger(name).addFilter(lambda record: False)
    # spaCy would import its own command line, and an HTTP client, for the sake of one function.
    sys.modules.setdefault("spacy.cli.info", cast(ModuleType, SimpleNamespace(info=None)))
