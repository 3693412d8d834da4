"""Stopping promptly and cleanly on SIGTERM, Ctrl-C and the loss of the terminal.

A signal's handler raises an exception, and unwinding removes half-written files. But Python drops
an exception that is raised in a finaliser, in a callback from C or in a hook around fork. So the
signal is also noted, and raised again until the run has ended.
"""

import contextlib
import signal
import sys
from collections.abc import Iterator
from typing import Any


def _existing(*names: str) -> list[int]:
    """Windows lacks some signals."""
    return [getattr(signal, name) for name in names if hasattr(signal, name)]


STOP_SIGNALS = _existing("SIGINT", "SIGTERM", "SIGHUP")
_HANDLED = STOP_SIGNALS + _existing("SIGALRM")
_REPEAT_SECONDS = 0.2
_received: list[int] = []


class Stopped(BaseException):
    """The process was told to stop."""

    @property
    def status(self) -> int:
        """The exit status that shells use for the signal."""
        return 128 + int(self.args[0])


def check_stop() -> None:
    """Raise `Stopped` if a signal has come."""
    if _received:
        raise Stopped(_received[0])


def _on_signal(number: int, _frame: object) -> None:
    _received.append(number)
    error = sys.exception()
    while error and not isinstance(error, Stopped):
        error = error.__context__
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_REAL, _REPEAT_SECONDS)
    if error is None:  # otherwise the clean-up is under way, and must not be cut short
        check_stop()


def _report_unless_stopped(unraisable: Any) -> None:
    if not isinstance(unraisable.exc_value, Stopped):
        sys.__unraisablehook__(unraisable)


def handle_stops() -> None:
    """Install the handlers. Only the command does this, never the library."""
    for number in _HANDLED:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _on_signal)
    sys.unraisablehook = _report_unless_stopped


def ignore_stops() -> None:
    """Let a run that has ended leave in peace."""
    for number in _HANDLED:
        signal.signal(number, signal.SIG_IGN)


@contextlib.contextmanager
def stops_deferred() -> Iterator[None]:
    """Hold the signals back during a step that must not be left half done."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
