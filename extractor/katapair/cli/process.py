"""Tuning the `katapair` process for its work. The library leaves its host's process alone."""

import gc
import os
import sys
from types import ModuleType, SimpleNamespace
from typing import cast


def tune_process() -> None:
    """Set up memory, threads and imports. It must run before numpy and spaCy are imported."""
    # The work makes millions of small objects and almost no cycles.
    gc.set_threshold(1_000_000, 50, 100)
    # Once glibc has freed a block this large, it reuses memory between files and stays quick.
    bytes(4 << 20)
    # Parallel work goes by processes, beside which BLAS threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Large arrays are short-lived and often half empty, so huge pages cost time and memory.
    os.environ.setdefault("NUMPY_MADVISE_HUGEPAGE", "0")
    os.environ.pop("NUMBA_DISABLE_JIT", None)  # it is meant for the user's own code
    # spaCy would import its own command line, and an HTTP client, for the sake of one function.
    sys.modules.setdefault("spacy.cli.info", cast(ModuleType, SimpleNamespace(info=None)))
