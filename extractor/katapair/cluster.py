"""Running one function over a stream of tasks on a dask cluster."""

import contextlib
import hashlib
import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import katapair
from katapair.errors import KatapairError, missing_extra
from katapair.shipped import shipped
from katapair.signals import check_stop
from katapair.workers import Outcome, Task

CONNECT_SECONDS = 10
PATIENCE_SECONDS = 25
"""How long a cluster may have no workers, or a worker not answer."""
_TASKS_PER_THREAD = 2
_POLL_SECONDS = 0.5
_CONFIG_LOCK = threading.Lock()
_FOREIGN_LOGS = ("bokeh", "tornado", "tornado.application")
# Plain text, since a worker that lacks katapair could not unpickle a function of it.
_ASK_FINGERPRINT = "__import__('katapair.cluster').cluster.fingerprint()"


@cache
def fingerprint() -> str:
    """Give the version, with a digest of the code and of the shipped data."""
    files = [
        *sorted(Path(__file__).parent.rglob("*.py")),
        *sorted(shipped("").rglob("*.[nt]*[zv]")),
    ]
    total = hashlib.sha256(b"".join(path.read_bytes().replace(b"\r", b"") for path in files))
    return f"{katapair.__version__} ({total.hexdigest()[:8]})"


class _Call:
    """A task with its function, sealed so that dask does not search it for its own objects."""

    def __init__(self, function: Callable[[Any], Any], task: Any) -> None:
        self.function, self.task, self.expected = function, task, fingerprint()

    def __call__(self) -> Any:
        if fingerprint() != self.expected:  # a worker that joined after the last check
            raise KatapairError(f"a worker has katapair {fingerprint()}, not {self.expected}")
        return self.function(self.task)


class Cluster:
    """A connection to a scheduler, whose workers are checked as they come and go."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._checked: set[str] = set()
        self._threads, self._last_seen = 0, time.monotonic()

    def watch(self) -> None:
        """Fail if the cluster has long had no workers, or has one with another katapair."""
        check_stop()
        threads = self._client.sync(
            self._client.scheduler.ncores, callback_timeout=PATIENCE_SECONDS
        )
        self._threads = sum(threads.values())
        if threads:
            self._last_seen = time.monotonic()
        elif time.monotonic() - self._last_seen > PATIENCE_SECONDS:
            raise KatapairError(f"{self._address}: the cluster has no workers")
        for worker in sorted(threads.keys() - self._checked):
            found = self._client.run(
                eval, _ASK_FINGERPRINT, {}, workers=[worker], on_error="return",
                callback_timeout=PATIENCE_SECONDS,
            ).get(worker)  # fmt: skip
            if isinstance(found, OSError):  # it has just died, and the scheduler will see to that
                continue
            if found != fingerprint():
                has = (
                    f"katapair {found}"
                    if isinstance(found, str)
                    else "no katapair, or an older one"
                )
                raise KatapairError(
                    f"{self._address}: worker {worker} has {has}; this is {fingerprint()}"
                )
            self._checked.add(worker)

    def _submit(self, call: _Call) -> Any:
        """Tasks are meant to carry their articles, so dask need not warn of their size."""
        import dask.config

        with (
            _CONFIG_LOCK,
            dask.config.set({"distributed.admin.large-graph-warning-threshold": "1TB"}),
        ):
            return self._client.submit(call, pure=False, retries=2)

    def _outcome(self, future: Any) -> Any:
        while True:
            try:
                return future.result(timeout=_POLL_SECONDS)
            except TimeoutError:
                self.watch()
            except Exception:
                self.watch()  # a worker with no katapair is the likelier cause, and says more
                raise

    def map(self, function: Callable[[Task], Outcome], tasks: Iterable[Task]) -> Iterator[Outcome]:
        """Give the outcomes in the order of the tasks, of which only a few are held at once."""
        running: deque[Any] = deque()
        for task in tasks:
            with self._explained():
                self.watch()
                running.append(self._submit(_Call(function, task)))
            while len(running) >= _TASKS_PER_THREAD * max(1, self._threads):
                with self._explained():
                    outcome = self._outcome(running.popleft())
                yield outcome
        while running:
            with self._explained():
                outcome = self._outcome(running.popleft())
            yield outcome

    @contextlib.contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            is_lost = isinstance(error, OSError) or self._client.status != "running"
            if is_lost or type(error).__module__.startswith(("distributed", "concurrent")):
                cause = type(error).__name__
                raise KatapairError(f"{self._address}: the cluster failed ({cause})") from error
            raise


@contextlib.contextmanager
def _logging_kept() -> Iterator[None]:
    """Undo what the import of dask does to the logging of other libraries."""
    before = [
        (log, log.level, log.handlers[:], log.propagate)
        for log in map(logging.getLogger, _FOREIGN_LOGS)
    ]
    yield
    for log, level, handlers, propagate in before:
        log.setLevel(level)
        log.handlers, log.propagate = handlers, propagate


@contextlib.contextmanager
def connect(address: str) -> Iterator[Cluster]:
    """Connect to the scheduler at an address."""
    try:
        with _logging_kept():
            from distributed import Client
    except ImportError:
        raise missing_extra("--scheduler", "cluster") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise KatapairError(f"{address}: no dask scheduler answers there") from None
    try:
        yield Cluster(client, address)
    finally:
        with contextlib.suppress(Exception):
            client.close(timeout=CONNECT_SECONDS)
