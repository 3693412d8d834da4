"""What the commands print: messages, progress and results."""

import contextlib
import logging
import sys
from collections.abc import Callable, Generator, Iterator, Mapping
from itertools import chain, islice
from typing import TYPE_CHECKING, TextIO, TypeVar

from katapair.errors import InputError, KatapairError
from katapair.output import replacing

if TYPE_CHECKING:
    from katapair.export.formats import Listing, Writer

Item = TypeVar("Item")

SKIPPED_STATUS = 3
_WIDEST_CELL = 48
_NOT_TSV = (".json", ".tmx", ".xlsx", ".xls", ".ods", ".xml", ".xlf", ".xliff", ".po", ".parquet")
"""Endings by which another program would expect a format of its own."""


def say(level: str, message: str) -> None:
    """Print one line to stderr."""
    shown = "".join(c if c.isprintable() or c == "\u3000" else repr(c)[1:-1] for c in message)
    print(
        f"katapair: {level}: {shown}" if level else f"katapair: {shown}",
        file=sys.stderr,
        flush=True,
    )


class MessageHandler(logging.Handler):
    """Shows the library's log as the command's messages."""

    def emit(self, record: logging.LogRecord) -> None:
        """Print one record."""
        say("warning" if record.levelno >= logging.WARNING else "", record.getMessage())


class Skips:
    """An `OnSkip` that warns and goes on, or under --strict stops."""

    def __init__(self, strict: bool) -> None:
        self.strict, self.status = strict, 0

    def __call__(self, error: InputError) -> None:
        if self.strict:
            raise KatapairError(str(error))
        say("warning", f"{error} (skipped)")
        self.status = SKIPPED_STATUS


@contextlib.contextmanager
def progress_bars() -> Iterator[Callable[[str, int], None]]:
    """Show one bar per stage on a terminal. A stage's total is what the one before came to."""
    if not sys.stderr.isatty():
        yield lambda stage, items: None
        return
    from rich import progress
    from rich.console import Console

    columns = (
        "{task.description}",
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
    )
    # No refreshing thread: workers are forked, and a fork copies locks but not threads.
    bars = progress.Progress(
        *columns,
        console=Console(stderr=True),
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
    )
    stages: dict[str, progress.TaskID] = {}

    def advance(stage: str, items: int) -> None:
        if stage not in stages:
            total = bars.tasks[-1].completed if stages else None
            stages[stage] = bars.add_task(stage, total=total or None)
            bars.start()
        bars.update(stages[stage], advance=items, refresh=True)

    try:
        yield advance
    finally:
        if stages:
            bars.stop()


def _aligned(listing: "Listing", out: TextIO) -> None:
    from rich.cells import cell_len

    from katapair.export.formats import cell

    rows = ([cell(row[name]) for name in listing.columns] for row in listing.rows)
    table = [
        list(listing.columns),
        *rows,
    ]  # all before the first line, which would tear a progress bar
    widths = [min(_WIDEST_CELL, max(map(cell_len, column))) for column in zip(*table, strict=True)]
    for row in table:
        padded = (
            text + " " * (width - cell_len(text)) for text, width in zip(row, widths, strict=True)
        )
        out.write("  ".join(padded).rstrip() + "\n")


def destination(path: str | None) -> contextlib.AbstractContextManager[TextIO]:
    """Open a file, or with none stdout."""
    return contextlib.nullcontext(sys.stdout) if path in (None, "-") else replacing(str(path))


def writer_for(path: str | None, form: str | None, writers: "Mapping[str, Writer]") -> "Writer":
    """Choose among the `writers` that suit a command's results."""
    from katapair.export.formats import format_of

    if (name := form or format_of(path, writers)) not in writers:
        raise KatapairError(f"{path}: these results are not word pairs, so they cannot be {name}")
    return writers[name]


def write(
    listing: "Listing", path: str | None, form: str | None, writers: "Mapping[str, Writer]"
) -> None:
    """Write to a file or stdout. Nothing is printed if the rows fail before the first one."""
    from katapair.export.formats import Listing

    writer = writer_for(path, form, writers)
    if path and not form and writer is writers["tsv"] and path.lower().endswith(_NOT_TSV):
        say("warning", f"{path}: written as TSV; the formats here are {', '.join(writers)}")
    with destination(path) as out:
        rows = iter(listing.rows)
        rows = chain(list(islice(rows, 1)), rows)
        is_for_eyes = form is None and out is sys.stdout and out.isatty()
        (_aligned if is_for_eyes else writer)(Listing(listing.columns, rows, listing.lang), out)


def tracked(
    produce: Callable[[Callable[[str, int], None]], Iterator[Item]],
) -> Generator[Item, None, None]:
    """Give the items of `produce(progress)`, with bars that are gone when the items end."""
    with progress_bars() as progress:
        yield from produce(progress)
