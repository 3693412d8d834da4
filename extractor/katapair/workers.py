"""Running one function over a stream of tasks: here, on local cores, or on a dask cluster."""

import contextlib
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from itertools import chain, islice
from multiprocessing.connection import wait
from typing import Any, Self, TypeVar

from katapair.errors import KatapairError, missing_extra

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
Progress = Callable[[str, int], None]
"""Told the name of a stage and how many more items it has finished."""

_TASKS_PER_WORKER = 2
_CONNECT_SECONDS = 10
_WORKER_WAIT_SECONDS = 60


def no_progress(stage: str, items: int) -> None:
    pass


def chunks(items: Iterable[Task], size: int) -> Iterator[list[Task]]:
    iterator = iter(items)
    while chunk := list(islice(iterator, size)):
        yield chunk


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    parent = multiprocessing.parent_process()

    def leave() -> None:
        while parent and os.getppid() == parent.pid and not wait([parent.sentinel], 1):
            pass
        os._exit(1)

    threading.Thread(target=leave, daemon=True).start()


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise missing_extra("--scheduler", "cluster") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise KatapairError(f"{address}: no dask scheduler answers there") from None
    try:
        client.wait_for_workers(1, timeout=_WORKER_WAIT_SECONDS)
    except TimeoutError:
        client.close()
        raise KatapairError(f"{address}: the cluster has no workers") from None
    return client


class Workers:
    """Results come in the order of the tasks, of which only a few are in memory at once."""

    def __init__(self, jobs: int = 1, scheduler: str | None = None) -> None:
        if jobs < 1:
            raise KatapairError("jobs must be at least 1")
        self._jobs = jobs
        self._client = _connect(scheduler) if scheduler else None
        self._pool: ProcessPoolExecutor | None = None
        self._shared: Callable[[Any], Any] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        if self._client:
            self._client.close()
        if self._pool:
            for process in list(self._pool._processes.values()) if error else ():
                process.terminate()
            self._pool.shutdown(cancel_futures=True)

    def _submit(self, function: Callable[[Task], Any], task: Task) -> Any:
        if self._client:
            # Sealed, or dask would take the task apart in search of its own objects.
            return self._client.submit(_call, function, _Sealed(task), pure=False, retries=2)
        if self._pool is None:
            # Forked workers share the models that are already loaded.
            context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
            self._pool = ProcessPoolExecutor(self._jobs, context, _start_worker, (self._shared,))
        return self._pool.submit(_with_shared if function is self._shared else function, task)

    def _width(self) -> int:
        workers = sum(self._client.nthreads().values()) if self._client else self._jobs
        return _TASKS_PER_WORKER * max(1, workers)

    def map(
        self,
        function: Callable[[Task], Outcome],
        tasks: Iterable[Task],
        warm_up: Callable[[], object] = lambda: None,
    ) -> Iterator[Outcome]:
        """`warm_up` runs here before local workers start, so they need not each do its work.

        The first function that they get is sent once, so it may carry large arguments.
        """
        tasks = iter(tasks)
        first = list(islice(tasks, 2))
        if not self._client and (self._jobs == 1 or len(first) < 2):
            yield from map(function, chain(first, tasks))
            return
        if not self._client and not self._pool:
            warm_up()
            self._shared = function
        running: deque[Any] = deque()
        with self._explained():
            for task in chain(first, tasks):
                running.append(self._submit(function, task))
                while len(running) >= self._width():
                    yield running.popleft().result()
            while running:
                yield running.popleft().result()

    @contextlib.contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except BrokenProcessPool:
            raise KatapairError("a worker died, perhaps for lack of memory; try --jobs 1") from None
        except Exception as error:
            if type(error).__module__.startswith("distributed"):
                raise KatapairError(f"the cluster failed: {type(error).__name__}") from error
            raise


_shared: Any = None


def _with_shared(task: Any) -> Any:
    return _shared(task)


def _start_worker(function: Callable[[Any], Any] | None) -> None:
    global _shared
    _shared = function
    _follow_parent()


class _Sealed:
    def __init__(self, task: Any) -> None:
        self.task = task


def _call(function: Callable[[Any], Outcome], sealed: _Sealed) -> Outcome:
    return function(sealed.task)
