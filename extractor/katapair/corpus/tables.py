"""The one table reader, for corpora, glossaries, gold files and word lists of any table format."""

import logging
import re
import sys
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from statistics import mode
from typing import NamedTuple, TypeVar

from katapair.corpus import limits
from katapair.corpus.columns import Column, is_heading, japanese_column, target_column
from katapair.corpus.files import StrPath
from katapair.corpus.formats import delimited, format_of, read_raw_tables
from katapair.corpus.formats.base import Format, RawTable, Row
from katapair.corpus.input import InputFile
from katapair.corpus.numbers import parse_score
from katapair.corpus.scripts import has_kana
from katapair.errors import InputError
from katapair.text.kana import as_katakana

log = logging.getLogger("katapair")

Chosen = TypeVar("Chosen")

_SAMPLE_ROWS, _TITLE_ROWS = 200, 20
_MOST_COLUMNS = 1000
_SEARCHED_BYTES = 32 * limits.MB
"""The memory for rows that wait while an empty column's first cells are sought: about 80,000."""
_NUMBER = r"[-+]?\d[\d.,']*(?:[eE]\+\d+)?%?"
_LONGEST_HEADING = 12
_NUMBERS_AROUND = re.compile(rf"((?:{_NUMBER} +)*+)(.+?)((?: +{_NUMBER})*)")


@dataclass(frozen=True)
class Grid:
    """A table whose header has been found, and whose columns have been sampled."""

    name: str
    columns: list[Column]
    rows: Iterator[Row]
    """Those under the header."""
    records: bool
    width: int
    """How many cells most rows have, filled or not."""

    def named(self, *names: str) -> Column | None:
        """Find the column with the first of these names that occurs."""
        found = (c for name in names for c in self.columns if _plain(c.name) == _plain(name))
        return next(found, None)

    def given(self, fields: Sequence[str]) -> list[Column]:
        """Find the user's columns, by name or by number from 1."""
        found = []
        for field in fields:
            number = int(field) if re.fullmatch("[0-9]{1,6}", field) else 0
            numbered = self.columns[number - 1] if 0 < number <= len(self.columns) else None
            if not (column := self.named(field, f"translation.{field}") or numbered):
                has = ", ".join(map(str, self.columns[:20]))
                raise InputError(f"{self.name}: no column {field!r}; it has {has}")
            if not column.cells:
                raise InputError(f"{self.name}: column {column} is empty")
            found.append(column)
        return found

    def announce(self, **chosen: Column | None) -> None:
        """Say which columns were chosen."""
        told = (f"column {column} as {role}" for role, column in chosen.items() if column)
        log.info("%s: reading %s", self.name, ", ".join(told))


def _plain(name: str) -> str:
    return unicodedata.normalize("NFKC", name).lower().strip()


def _split_at_spaces(sample: list[Row], terms: bool) -> Callable[[str], list[str]] | None:
    """Find how to part a single column: numbers around words, or katakana and then its target."""

    def around(line: str) -> list[str]:
        match = _NUMBERS_AROUND.fullmatch(line[:500])
        return [*match[1].split(), match[2], *match[3].split()] if match else [line]

    lines = [cells[0] for _, cells in sample if any(cells)]
    if any(len(cells) > 1 for _, cells in sample):
        return None
    if sum(len(around(line)) > 1 for line in lines) > 0.9 * (len(lines) - (len(lines) > 3)):
        return lambda line: line.split() if is_heading(line) and line is lines[0] else around(line)
    return (lambda line: line.split(None, 1) or [""]) if terms else None


def _is_data(cell: str, cells_below: Sequence[str]) -> bool:
    """Tell a number, a sentence or the first of a column of katakana words from a heading."""
    if parse_score(cell) is not None or cell.endswith("。"):
        return True
    if has_kana(cell) and (cell in cells_below or len(cell) > _LONGEST_HEADING):
        return True
    is_word = as_katakana(cell) and cell not in ("カタカナ", "カナ")
    return bool(is_word) and 2 * sum(map(bool, map(as_katakana, cells_below))) >= len(cells_below)


def _is_header(cells: list[str], below: list[list[str]]) -> bool:
    """Tell whether half of a row's cells are headings that do not recur, and none is data."""
    filled = {place: cell for place, cell in enumerate(cells) if cell}
    if any(_is_data(c, [row[n] for row in below if n < len(row)]) for n, c in filled.items()):
        return False
    headings = [
        cell
        for cell in filled.values()
        if is_heading(cell) and 2 * sum(cell in row for row in below) <= len(below)
    ]
    return 2 * len(headings) >= len(filled) + (len(filled) == 2 and not below)


def _header_row(sample: list[Row], names: Sequence[str]) -> int | None:
    """Find the row that has the `names`, or else an early one of headings that do not recur."""
    filled = [index for index, (_, cells) in enumerate(sample) if any(cells)]
    for index in filled[:_TITLE_ROWS]:
        if names and set(map(_plain, names)) <= set(map(_plain, sample[index][1])):
            return index
    width = max((sum(map(bool, sample[index][1])) for index in filled), default=0)
    for index in filled[:_TITLE_ROWS]:
        if sum(map(bool, sample[index][1])) >= min(2, width):
            below = [sample[other][1] for other in filled if other > index]
            return index if _is_header(sample[index][1], below) else None
    return None


def _columns(titles: Sequence[str], body: list[list[str]]) -> list[Column]:
    body = [cells for cells in body if sum(map(bool, cells)) > 1] or body  # without title rows
    columns = [Column(place, title, [], len(body)) for place, title in enumerate(titles)]
    return [replace(c, cells=list(filter(None, map(c.cell_of, body)))) for c in columns]


def _read_on(rows: Iterator[Row], sample: list[Row], lacking: list[Column]) -> list[list[str]]:
    """Find rows that fill columns which were empty so far, as where the first are untranslated.

    All that is read joins the `sample`.
    """
    found: list[list[str]] = []
    size = 0
    while len(found) < _SAMPLE_ROWS and size < _SEARCHED_BYTES and (row := next(rows, None)):
        sample.append(row)
        size += sum(map(sys.getsizeof, [row, row[1], *row[1]]))
        if any(column.cell_of(row[1]) for column in lacking):
            found.append(row[1])
    return found


def _grid(table: RawTable, names: Sequence[str], terms: bool) -> Grid:
    rows = (row for row in table.rows if not (terms and row[1] and row[1][0].startswith("# ")))
    sample: list[Row] = []
    filled = 0
    while filled < _SAMPLE_ROWS and (row := next(rows, None)):
        sample.append(row)
        filled += any(row[1])
    if not table.records and (split := _split_at_spaces(sample, terms)):
        sample = [(line, split(cells[0])) for line, cells in sample]
        rows = ((line, split(" ".join(cells))) for line, cells in rows)
    index = 0 if table.records else _header_row(sample, names)
    header, sample = ([], sample) if index is None else (sample[index][1], sample[index + 1 :])
    body = [cells for _, cells in sample if any(cells)]
    if not body and not header:
        raise InputError(f"{table.name}: no rows")
    width = max(map(len, [header, *body]))
    titles = [*header, *[""] * width][: min(width, _MOST_COLUMNS)]
    columns = _columns(titles, body)
    if lacking := [column for column in columns if column.name_rank and not column.cells]:
        body += _read_on(rows, sample, lacking)
        columns = _columns(titles, body)
    data = (row for row in chain(sample, rows) if row[1] != header)
    return Grid(table.name, columns, data, table.records, mode(map(len, body or [header])))


def read_grids(
    file: InputFile,
    choose: Callable[[Grid], Chosen],
    names: Sequence[str] = (),
    terms: bool = True,
    kind: Format | None = None,
) -> Iterator[tuple[Grid, Chosen]]:
    """Give each table with the columns that `choose` takes from it.

    A table that has no such columns is passed over with a message, unless all are so. `names` are
    expected in the header. `terms` is false for running text, in which "# " opens no remark.
    """
    refusals, usable = [], False
    for table in read_raw_tables(file, kind or format_of(file, delimited.FORMAT)):
        try:
            chosen = choose(grid := _grid(table, [n for n in names if not n.isdigit()], terms))
        except InputError as error:
            if table.name == file.name or "could hold" in str(error):
                raise
            refusals.append(error)
            continue
        usable = True
        yield grid, chosen
    if not usable:
        raise (
            InputError(". ".join(map(str, refusals[:3]))) if refusals else file.error("empty file")
        )
    for refusal in refusals:
        log.warning("%s (passed over)", refusal)


class NamedRow(NamedTuple):
    """A row's cells by the names of their columns."""

    line: int
    cells: Mapping[str, str]


@dataclass(frozen=True)
class Table:
    """A whole table."""

    name: str
    rows: list[NamedRow]

    def error(self, row: NamedRow, cause: str) -> InputError:
        """Make an error that names the file and the line."""
        return InputError(f"{self.name}, line {row.line}: {cause}")


def _pair_columns(grid: Grid, lang: str | None, fields: Sequence[str]) -> dict[str, int]:
    """Choose the katakana and the target, and with no header a score after them."""
    named = grid.named("katakana", "ja"), grid.named("target")
    katakana, target = grid.given(fields[:2]) if fields else named
    if fields or (katakana and target and not katakana.is_latin):
        return {"katakana": katakana.place, "target": target.place}  # type: ignore[union-attr]
    katakana = japanese_column(grid.columns, grid.name, terms=True)
    others = [column for column in grid.columns if column is not katakana]
    target = target_column(others, lang, grid.name, terms=True)
    if sum(bool(column.cells) for column in others) > 1:
        grid.announce(katakana=katakana, target=target)
    numbers = [c for c in others[katakana.place :] if not c.name and c.share(parse_score) > 0.5]
    score = {"score": numbers[0].place} if numbers else {}
    return {"katakana": katakana.place, "target": target.place} | score


def parse_table(
    file: InputFile,
    required: Sequence[str],
    lang: str | None = None,
    fields: Sequence[str] = (),
    positional: Sequence[str] = (),
) -> Table:
    """Read a table that has the `required` columns. `fields` are the user's names for them.

    Katakana and target columns may also be told by what they hold; others may be `positional`.
    """

    def choose(grid: Grid) -> dict[str, int]:
        places = {_plain(column.name): column.place for column in reversed(grid.columns)}
        if tuple(required) == ("katakana", "target"):
            chosen = _pair_columns(grid, lang, fields)
        elif fields:
            chosen = {name: c.place for name, c in zip(required, grid.given(fields), strict=False)}
        else:
            chosen = (
                {} if places.keys() >= set(required) else {n: i for i, n in enumerate(positional)}
            )
        if not (places | chosen).keys() >= set(required):
            raise InputError(f"{grid.name}: no header with the columns {', '.join(required)}")
        return {name: place for name, place in (places | chosen).items() if name}

    rows = [
        NamedRow(line, {name: cells[n] if n < len(cells) else "" for name, n in places.items()})
        for grid, places in read_grids(file, choose, fields or required)
        for line, cells in grid.rows
        if any(cells)
    ]
    return Table(file.name, rows)


def read_table(
    path: StrPath,
    required: Sequence[str],
    encoding: str | None = None,
    lang: str | None = None,
    fields: Sequence[str] = (),
) -> Table:
    """Open a file and `parse_table` it."""
    return parse_table(InputFile.open(path, True, encoding), required, lang, fields)
