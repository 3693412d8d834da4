"""The registry of file formats. docs/formats.md is its table."""

from collections.abc import Iterator
from typing import TypeVar

from katapair.corpus.files import split_ending
from katapair.corpus.formats import (
    delimited,
    docx,
    epub,
    html,
    jmdict,
    json_files,
    markdown,
    parquet,
    pdf,
    plain,
    po,
    properties,
    rst,
    subtitles,
    tbx,
    tmx,
    xliff,
    xlsx,
)  # fmt: skip
from katapair.corpus.formats.base import Format, RawTable, Unit
from katapair.corpus.input import InputFile

Item = TypeVar("Item")

FORMATS = [
    plain.FORMAT,
    html.FORMAT,
    markdown.FORMAT,
    rst.FORMAT,
    docx.FORMAT,
    epub.FORMAT,
    pdf.FORMAT,
    subtitles.FORMAT,
    tmx.FORMAT,
    xliff.FORMAT,
    po.FORMAT,
    po.COMPILED,
    json_files.JSON,
    properties.FORMAT,
    tbx.FORMAT,
    jmdict.FORMAT,
    delimited.FORMAT,
    xlsx.FORMAT,
    json_files.JSON_LINES,
    parquet.FORMAT,
]
BY_ENDING = {ending: each for each in FORMATS for ending in each.endings}
_VAGUE = (None, plain.FORMAT, delimited.FORMAT)


def format_of(file: InputFile, default: Format = plain.FORMAT) -> Format:
    """Tell a file's format by its ending or, where that says little, by its signature."""
    named = BY_ENDING.get(split_ending(file.name)[1])
    if named in _VAGUE:
        for each in FORMATS:
            if each.recognises and each.recognises(file):
                return each
    return default if named is None or named is plain.FORMAT else named


def _guarded(kind: Format, file: InputFile, items: Iterator[Item]) -> Iterator[Item]:
    with kind.reading(file):
        yield from items


def read_document(file: InputFile, kind: Format) -> str:
    """Read the text of a file in one language."""
    if not kind.text:
        raise file.error(f"{kind.name} holds both languages; give it alone")
    with kind.reading(file):
        return kind.text(file)


def read_units(file: InputFile, kind: Format) -> Iterator[Unit]:
    """Read the units of a file whose format has them."""
    return _guarded(kind, file, kind.units(file) if kind.units else iter(()))


def read_raw_tables(file: InputFile, kind: Format) -> Iterator[RawTable]:
    """Read the tables of a file."""
    if not kind.tables:
        raise file.error(f"{kind.name} is not a table")
    for table in _guarded(kind, file, kind.tables(file)):
        yield table._replace(rows=_guarded(kind, file, table.rows))
