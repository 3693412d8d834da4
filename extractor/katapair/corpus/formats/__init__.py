"""The registry of file formats. docs/formats.md is its table."""

from collections.abc import Iterator
from typing import TypeVar

from katapair.corpus.files import split_ending
from katapair.corpus.formats import (
    android,
    apple,
    delimited,
    epub,
    foreign,
    html,
    jmdict,
    json_files,
    markdown,
    office,
    parquet,
    pdf,
    plain,
    po,
    properties,
    qt,
    rst,
    subtitles,
    tbx,
    tmx,
    ttml,
    xliff,
    xlsx,
    yaml_files,
)  # fmt: skip
from katapair.corpus.formats.base import Format, RawTable, Unit
from katapair.corpus.input import InputFile
from katapair.corpus.scripts import is_noise

Item = TypeVar("Item")

FORMATS = [
    plain.FORMAT,
    html.FORMAT,
    markdown.FORMAT,
    rst.FORMAT,
    office.WORD,
    office.OPENDOCUMENT,
    office.POWERPOINT,
    epub.FORMAT,
    pdf.FORMAT,
    subtitles.FORMAT,
    ttml.FORMAT,
    tmx.FORMAT,
    xliff.FORMAT,
    po.FORMAT,
    po.COMPILED,
    json_files.JSON,
    properties.FORMAT,
    android.FORMAT,
    apple.STRINGS,
    apple.CATALOGUE,
    qt.FORMAT,
    yaml_files.FORMAT,
    tbx.FORMAT,
    jmdict.FORMAT,
    delimited.FORMAT,
    xlsx.FORMAT,
    json_files.JSON_LINES,
    parquet.FORMAT,
    plain.MTEVAL,
    html.FRAGMENT,
]
BY_ENDING = {ending: each for each in FORMATS for ending in each.endings}
SHARED_ENDINGS = (".xml", ".ts")
"""Many formats have these, so only a file's content tells which it is."""
_VAGUE = (None, plain.FORMAT, delimited.FORMAT)
_IN_LINES = (plain.FORMAT, delimited.FORMAT, html.FRAGMENT)


def format_of(file: InputFile, default: Format = plain.FORMAT) -> Format:
    """Tell a file's format by its ending or, where that says little, by its signature.

    Markup and containers that are not read are refused, with the way out.
    """
    ending = split_ending(file.name)[1]
    named = None if ending in SHARED_ENDINGS else BY_ENDING.get(ending)
    if named and named not in _VAGUE:
        return named
    found = next((each for each in FORMATS if each.recognises and each.recognises(file)), None)
    if found is html.FRAGMENT and (named or default) is delimited.FORMAT:
        return delimited.FORMAT  # a table whose first cell has tags
    # A notebook begins as JSON does, and a template as HTML.
    if found and (ending in SHARED_ENDINGS or not foreign.by_ending(file)):
        return found
    if file.head and (other := foreign.by_content(file) or foreign.by_ending(file)):
        raise file.error(f"{other.name} is not read; {other.way_out}")
    return default if named is None or named is plain.FORMAT else named


def _guarded(kind: Format, file: InputFile, items: Iterator[Item]) -> Iterator[Item]:
    with kind.reading(file):
        yield from items


def read_document(file: InputFile, kind: Format) -> str:
    """Read the text of a file in one language."""
    if not kind.text:
        raise file.error(f"{kind.name} holds both languages; give it alone")
    with kind.reading(file):
        text = kind.text(file)
    if not any(map(str.isalnum, text)):
        raise file.error("holds no text")
    if is_noise(text):
        raise file.error("its text is noise; if it shows well on screen, run OCR on it")
    return text


def read_lines(file: InputFile) -> Iterator[str]:
    """Read one side of a line-parallel corpus. The lines of a document are its paragraphs."""
    kind = format_of(file)
    if kind in _IN_LINES:
        return file.lines()
    if not kind.text:
        raise file.error(f"{kind.name} is not read line by line")
    return iter(read_document(file, kind).split("\n"))


def read_units(file: InputFile, kind: Format) -> Iterator[Unit]:
    """Read the units of a file whose format has them."""
    return _guarded(kind, file, kind.units(file) if kind.units else iter(()))


def read_raw_tables(file: InputFile, kind: Format) -> Iterator[RawTable]:
    """Read the tables of a file."""
    if not kind.tables:
        raise file.error(f"{kind.name} is not a table")
    for table in _guarded(kind, file, kind.tables(file)):
        yield table._replace(rows=_guarded(kind, file, table.rows))
