"""Running one function over a stream of tasks: in this process, or on local cores.

Workers are plain processes with a pipe each. With no threads and no shared locks, any of them can
be killed at any moment and nothing is left waiting.
"""

import contextlib
import gc
import multiprocessing
import os
import pickle
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from itertools import chain, islice
from multiprocessing.connection import Connection, wait
from typing import IO, Any, Protocol, Self, TypeVar

from katapair.errors import KatapairError
from katapair.signals import STOP_SIGNALS, check_stop, stops_deferred

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
Progress = Callable[[str, int], None]
"""Told the name of a stage and how many more items it has finished."""

_AHEAD = 2
"""Outcomes that may wait for an earlier one, for each worker."""
_POLL_SECONDS = 0.2
_CAN_FORK = sys.platform == "linux"
_IDLE_JOBS = ContextVar("idle_jobs", default=1)
_DIED = "a worker died, perhaps for lack of memory; try --jobs 1"


def no_progress(stage: str, items: int) -> None:
    """Ignore progress."""


@contextlib.contextmanager
def idling(jobs: int) -> Iterator[None]:
    """Let the reader of a long document use this many cores, as no worker is busy."""
    token = _IDLE_JOBS.set(jobs)
    try:
        yield
    finally:
        _IDLE_JOBS.reset(token)


def idle_jobs() -> int:
    """Give the cores that are idle. A worker has only its own."""
    return 1 if multiprocessing.current_process().daemon else _IDLE_JOBS.get()


def chunks(items: Iterable[Task], size: int) -> Iterator[list[Task]]:
    """Cut a stream into lists."""
    iterator = iter(items)
    while chunk := list(islice(iterator, size)):
        yield chunk


class Mapper(Protocol):
    """Local workers or a cluster."""

    def map(self, function: Callable[[Task], Outcome], tasks: Iterable[Task]) -> Iterator[Outcome]:
        """Give the outcomes in the order of the tasks, of which only a few are held at once."""


def _leave_with_parent() -> None:
    parent = multiprocessing.parent_process()
    while parent and os.getppid() == parent.pid and not wait([parent.sentinel], 1):
        pass
    os._exit(1)


def _become_worker() -> None:
    """Leave the terminal's signals to the parent, and end when it does."""
    gc.freeze()  # a collection would copy every page that is shared with the parent
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL if number == signal.SIGTERM else signal.SIG_IGN)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
    threading.Thread(target=_leave_with_parent, daemon=True).start()


def _serve(pipe: Connection, first_function: Callable[[Any], Any]) -> None:
    """Answer each task with its outcome or its error."""
    _become_worker()
    with contextlib.suppress(EOFError, OSError):
        while True:
            function, task = pipe.recv()
            try:
                answer: tuple[Any, Exception | None] = (function or first_function)(task), None
            except Exception as error:
                answer = None, error
            pipe.send(answer)
    os._exit(0)


def _store_outcomes(function: Callable[[Any], Any], tasks: Sequence[Any], file: IO[bytes]) -> None:
    _become_worker()
    with contextlib.suppress(Exception):  # the task is done again, where its error is reported
        for task in tasks:
            file.write(pickle.dumps(function(task)))
            file.flush()
    os._exit(0)


@contextlib.contextmanager
def head_start(
    function: Callable[[Task], Outcome], tasks: Sequence[Task]
) -> Iterator[Callable[[], list[Outcome]]]:
    """Set another core to work on tasks. Yields what stops it and gives the outcomes so far."""
    if not (_CAN_FORK and tasks):
        yield list
        return
    with tempfile.TemporaryFile() as file:
        context, arguments = multiprocessing.get_context("fork"), (function, tasks, file)
        process = context.Process(target=_store_outcomes, args=arguments, daemon=True)

        def stop() -> None:
            with stops_deferred():
                if process.pid:
                    process.kill()
                    process.join()

        def outcomes() -> list[Outcome]:
            stop()
            file.seek(0)
            found = []
            with contextlib.suppress(EOFError, pickle.UnpicklingError):  # the last may be cut short
                while True:
                    found.append(pickle.load(file))
            return found

        try:
            with stops_deferred():
                process.start()
            yield outcomes
        finally:
            stop()


class Workers:
    """Local processes, which start when there are two tasks and end with the `with` block.

    `warm_up` runs here before they start, so that forked workers share what it loads.
    """

    def __init__(self, jobs: int = 1, warm_up: Callable[[], object] = lambda: None) -> None:
        if jobs < 1:
            raise KatapairError("jobs must be at least 1")
        self._jobs, self._warm_up = jobs, warm_up
        self._processes: dict[Connection, Any] = {}
        self._first_function: Callable[[Any], Any] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with stops_deferred():
            for process in self._processes.values():
                process.kill()
            while self._processes:
                pipe, process = self._processes.popitem()
                process.join()
                pipe.close()

    def start(self, function: Callable[[Any], Any]) -> None:
        """Start the processes. They get `function` once, so it may carry large arguments."""
        self._warm_up()
        self._first_function = function
        context: Any = multiprocessing.get_context("fork" if _CAN_FORK else "spawn")
        for _ in range(self._jobs):
            with stops_deferred():
                near, far = context.Pipe()
                process = context.Process(target=_serve, args=(far, function), daemon=True)
                process.start()
                self._processes[near] = process
                far.close()

    def map(self, function: Callable[[Task], Outcome], tasks: Iterable[Task]) -> Iterator[Outcome]:
        """Give the outcomes in the order of the tasks, of which only a few are held at once."""
        tasks = iter(tasks)
        with idling(self._jobs):
            first = list(islice(tasks, 2))
        if self._jobs == 1 or len(first) < 2:
            for task in chain(first, tasks):
                check_stop()
                with idling(self._jobs):
                    outcome = function(task)
                yield outcome
            return
        if not self._processes:
            self.start(function)
        sent = None if function is self._first_function else function
        yield from self._share_out((sent, task) for task in chain(first, tasks))

    def _share_out(self, messages: Iterator[Any]) -> Iterator[Any]:
        busy: dict[Any, int] = {}
        done: dict[int, Any] = {}
        given = taken = 0
        following = next(messages, None)
        while following or taken < given:
            check_stop()
            for pipe in self._processes:
                if following and pipe not in busy and given < taken + _AHEAD * self._jobs:
                    _exchange(pipe.send, following)
                    busy[pipe], given, following = given, given + 1, next(messages, None)
            for ready in wait(busy, 0 if taken in done else _POLL_SECONDS):
                done[busy.pop(ready)] = _exchange(ready.recv)  # type: ignore[union-attr]
            if taken in done and (
                len(busy) == self._jobs or not following or given >= taken + _AHEAD * self._jobs
            ):
                outcome, error = done.pop(taken)
                if error:
                    raise error
                taken += 1
                yield outcome


def _exchange(method: Callable[..., Any], *message: Any) -> Any:
    try:
        return method(*message)
    except (EOFError, OSError):
        raise KatapairError(_DIED) from None
