"""Excel workbooks."""

import io
import re
import zipfile
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from katapair.corpus import limits
from katapair.corpus.files import ZIP_SIGNATURE
from katapair.corpus.formats.base import Format, RawTable, Row
from katapair.corpus.input import InputFile

_CELL = re.compile(rb"""\br=["']([A-Za-z]{1,9})([0-9]{1,12})["'][^<>]*(?<!/)>""")
_ROW = re.compile(rb"""row r=["']([0-9]{1,12})["'][^<>]*(?<!/)>\s*<(?:\w+:)?c(?![^<>]*\br=)""")
_SPARE_CELLS = 4_000_000
"""The empty cells that a workbook may span, besides ten for each that is filled: 300 MB."""


def _check_extent(file: InputFile, archive: zipfile.ZipFile) -> None:
    """A sheet is held as a full grid, so one far cell could take all the memory."""
    room = _SPARE_CELLS
    for name in archive.namelist():
        data = archive.read(name) if name.endswith(".xml") else b""
        columns, rows = {b"A"}, max(map(int, _ROW.findall(data)), default=0)
        for cell in _CELL.finditer(data):
            columns.add(cell[1].upper())
            rows = max(rows, int(cell[2]))
        last = max(columns, key=lambda column: (len(column), column))
        width = sum((letter & 31) * 26**n for n, letter in enumerate(last[::-1]))
        filled = data.count(b"<c") + data.count(b":c ")
        room -= max(0, rows * width - 10 * filled)
        if room < 0 or max(rows * width, filled) > limits.WORKBOOK_CELLS:
            raise file.error(
                f"a sheet spans more cells than can be held, as far as {last.decode()}{rows}; "
                "delete the rows and columns beyond its table, or save it as CSV"
            )


def _rows(values: list[list[Any]]) -> Iterator[Row]:
    """Of empty rows that follow each other, one is enough."""
    empty = [""] * len(values[0])
    for number, (above, row) in enumerate(pairwise([[], *values]), 1):
        if row != empty or above != empty:
            yield number, [_text(value).replace("\r", "") for value in row]


def _text(value: object) -> str:
    return str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()


def read(file: InputFile) -> Iterator[RawTable]:
    """Read every sheet."""
    from python_calamine import CalamineWorkbook

    archive, data = file.read_zip()
    _check_extent(file, archive)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for name in book.sheet_names:
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        place = f"{file.name}, sheet {name}" if len(book.sheet_names) > 1 else file.name
        if rows:
            yield RawTable(place, _rows(rows))


FORMAT = Format(
    "xlsx",
    (".xlsx", ".xlsm"),
    lambda file: file.head.startswith(ZIP_SIGNATURE) and b"xl/workbook.xml" in file.head,
    tables=read,
    extra="formats",
)
