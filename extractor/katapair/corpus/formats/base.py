"""What a format is: how it is recognised, and which of three shapes its reader gives."""

import contextlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from katapair.corpus.input import InputFile
from katapair.errors import KatapairError, missing_extra

OWN, SOURCE = "", "source"
"""Stand for the languages of a catalogue's translations and of its ids, where it names none."""


class Unit(NamedTuple):
    """One segment or term in one or more languages."""

    line: int
    texts: Mapping[str, Sequence[str]]
    """By primary language code. A term may have several wordings."""
    key: str | None = None
    """What the same unit is called in a file for another language."""
    part: str = ""
    """The part of the file within which its key is unique, if that is not the whole."""


Row = tuple[int, list[str]]
"""A line number and its cells."""


class RawTable(NamedTuple):
    """One table of a file. Where it holds `records`, the first row names their fields."""

    name: str
    rows: Iterator[Row]
    records: bool = False


@dataclass(frozen=True, eq=False)
class Format:
    """A file format. Libraries are imported inside its readers, so that they load only if used."""

    name: str
    endings: tuple[str, ...]
    recognises: Callable[[InputFile], object] | None = None
    """Whether a file has this format's signature, whatever it is called."""
    text: Callable[[InputFile], str] | None = None
    """Reads a document in one language, one block to a line."""
    units: Callable[[InputFile], Iterator[Unit]] | None = None
    tables: Callable[[InputFile], Iterator[RawTable]] | None = None
    bilingual: bool = False
    """Whether its units always hold both languages."""
    monolingual: bool = False
    """Whether its units hold one language as a rule, so that it is no corpus by itself."""
    extra: str | None = None
    """The extra that installs its library."""

    @contextlib.contextmanager
    def reading(self, file: InputFile) -> Iterator[None]:
        """Turn whatever a library raises into one line that names the file."""
        try:
            yield
        except (KatapairError, MemoryError):
            raise
        except ImportError:
            raise missing_extra(
                f"{file.name}: reading {self.name}", self.extra or "formats"
            ) from None
        except RecursionError:
            raise file.error(f"{self.name} that is nested too deep") from None
        except BaseException as error:
            # Libraries written in Rust panic with an exception of their own that is no Exception.
            if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
                raise
            cause = " ".join(str(error).split())[:120] or type(error).__name__
            raise file.error(f"not valid {self.name} ({cause})") from None
