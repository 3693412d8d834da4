"""Excel workbooks."""

import io
import re
import zipfile
from collections.abc import Iterator

from katapair.corpus import limits
from katapair.corpus.files import ZIP_SIGNATURE
from katapair.corpus.formats.base import Format, RawTable
from katapair.corpus.input import InputFile

_CELL = re.compile(rb"""\br=["']([A-Za-z]{1,9})([0-9]{1,12})["'][^<>]*(?<!/)>""")
_ROW = re.compile(rb"""row r=["']([0-9]{1,12})["'][^<>]*(?<!/)>\s*<(?:\w+:)?c(?![^<>]*\br=)""")


def _check_extent(file: InputFile, archive: zipfile.ZipFile) -> None:
    """A sheet is held as a full grid, so one far cell could take all the memory."""
    for name in archive.namelist():
        data = archive.read(name) if name.endswith(".xml") else b""
        columns, rows = {b"A"}, max(map(int, _ROW.findall(data)), default=0)
        for cell in _CELL.finditer(data):
            columns.add(cell[1])
            rows = max(rows, int(cell[2]))
        width = max(sum((c & 31) * 26**n for n, c in enumerate(each[::-1])) for each in columns)
        if max(rows * width, data.count(b"<c")) > limits.WORKBOOK_CELLS:
            raise file.error(f"a sheet spans more than {limits.WORKBOOK_CELLS:,} cells")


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
        cells = ([_text(value).replace("\r", "") for value in row] for row in rows)
        place = f"{file.name}, sheet {name}" if len(book.sheet_names) > 1 else file.name
        if rows:
            yield RawTable(place, enumerate(cells, 1))


FORMAT = Format(
    "xlsx",
    (".xlsx", ".xlsm"),
    lambda file: file.head.startswith(ZIP_SIGNATURE) and b"xl/workbook.xml" in file.head,
    tables=read,
    extra="formats",
)
