"""Tables of sorted lines that are searched in place, as parsing them would slow every start."""

import gzip
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import ClassVar, Self

from katapair.corpus.files import StrPath, display, read_bytes
from katapair.errors import InputError
from katapair.output import replacing_bytes

_PAGE = 2048
"""The bytes between the lines that are indexed; a search scans about as many."""


class SortedLines:
    """Rows of tab-separated cells, which are found by their first."""

    TITLE: ClassVar[str]
    FORMAT: ClassVar[int]

    def __init__(self, data: bytes) -> None:
        """`data` is the lines, with a line feed before each and after the last."""
        self._data = data

    def __eq__(self, other: object) -> bool:
        """By content, so that a worker's caches outlast the copy that comes with each task."""
        return isinstance(other, SortedLines) and self._data == other._data

    def __hash__(self) -> int:
        return len(self._data)

    @classmethod
    def of_rows(cls, rows: Iterable[Sequence[str]]) -> Self:
        """Make a table from rows of at least two cells, in any order."""
        return cls(b"\n".join([b"", *sorted("\t".join(row).encode() for row in rows), b""]))

    @cached_property
    def _page_starts(self) -> list[bytes]:
        """How the first line after each multiple of `_PAGE` begins."""
        data = self._data
        breaks = (data.find(b"\n", place) for place in range(0, len(data), _PAGE))
        return [data[n : data.find(b"\t", n) + 1] or b"\xff" for n in breaks]

    def rows(self, key: str) -> Iterator[list[str]]:
        """Give the rows whose first cell is `key`."""
        data, start = self._data, f"\n{key}\t".encode()
        page = max(0, bisect_left(self._page_starts, start) - 1)
        limit = data.index(b"\n", min((page + 1) * _PAGE, len(data) - 1))
        place = data.find(start, page * _PAGE, limit + len(start))
        while place >= 0 and data.startswith(start, place):
            end = data.index(b"\n", place + 1)
            yield data[place + 1 : end].decode().split("\t")
            place = end

    def every_row(self) -> Iterator[list[str]]:
        """Give all the rows, in order."""
        return (line.decode().split("\t") for line in self._data.split(b"\n")[1:-1])

    @classmethod
    def _heading(cls) -> bytes:
        return f"# katapair {cls.TITLE}, format {cls.FORMAT}".encode()

    def to_bytes(self) -> bytes:
        """Give the table as its file holds it, uncompressed."""
        return self._heading() + self._data

    def save(self, path: StrPath) -> None:
        """Write the table to a gzip file."""
        with replacing_bytes(path) as file:
            file.write(gzip.compress(self.to_bytes(), mtime=0))

    @classmethod
    def load(cls, path: StrPath) -> Self:
        """Read a file that `save` wrote."""
        data, heading = read_bytes(path), cls._heading()
        if not (data.startswith(heading + b"\n") and data.endswith(b"\n")):
            raise InputError(f"{display(path)}: not a {cls.TITLE} of format {cls.FORMAT}")
        return cls(data[len(heading) :])
