"""The one exception family. Every message is a single line fit to show a user."""

from collections.abc import Callable


class KatapairError(Exception):
    """Anything that katapair refuses or cannot do."""


class InputError(KatapairError):
    """A file that cannot be used. The message names it and the cause."""


class NothingToLearnError(KatapairError):
    """None of the given pairs can be learned from."""


OnSkip = Callable[[InputError], None]
"""Told of each bad file or line. The work goes on without it, unless this raises."""


def stop(error: InputError) -> None:
    """Raise the error. This is the `OnSkip` that skips nothing."""
    raise error


def ignore(error: InputError) -> None:
    """Say nothing. This is the `OnSkip` for a look ahead at what will be read again."""


def missing_extra(feature: str, extra: str) -> KatapairError:
    """Make the error that says how to install an extra."""
    return KatapairError(
        f"{feature} needs the '{extra}' extra: in katapair's folder, run pip install '.[{extra}]'"
    )
