"""A table with one article to a row, all in one language, as a crawl leaves it.

The table is read once, and its texts are copied end to end into a scratch file. So any article can
be read later, by any worker, whatever the table's format and compression.
"""

import html
import logging
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from katapair.corpus.columns import Column
from katapair.corpus.dates import date_in_name, is_ambiguous, is_month_first, parse_date
from katapair.corpus.folders import Files
from katapair.corpus.formats import delimited, format_of
from katapair.corpus.input import InputFile
from katapair.corpus.stored import StoredText
from katapair.corpus.tables import Grid, read_grids
from katapair.corpus.trees import Member
from katapair.errors import InputError

log = logging.getLogger("katapair")

# Each is matched with the end of a column's name, in lower case and with _ between words.
_TEXT = r"text|texte|texto|testo|body|contents?|contenu|article|本文|内容|記事|テキスト"
_TITLE = r"title|headline|titre|titel|titulo|título|titolo|タイトル|見出し|題名"
_ID = r"^_?(?:id|doc|(?:doc|document|article|page)_?id|uu?id|guid|identifiant)"
_URL = r"url|uri|link|lien"
_FILE_NAME = r"^(?:name|key|slug|path|file|file_?name)"
_DATE = re.compile(r"date|time|publi|created|datum|fecha|日")
_PUBLISHED = re.compile(r"pub|公開|配信")
_LATER = re.compile(r"crawl|download|fetch|scrap|retriev|modif|updat|取得|更新")
_MARKUP = re.compile(r"\s*<[!a-z].*</(?:p|div|body|li|h\d)>", re.I | re.S)

_MOST_BAD_ROWS = 10_000
"""Past this many the file is something else, and more warnings would not help."""
_NEARLY_ALL = 0.8
"""The share of a column's cells that tells what it holds; real columns have strays."""


@dataclass(frozen=True)
class RowText(StoredText):
    """One row's text, which lies in a scratch file from `start` on."""

    start: int = 0

    def open(self) -> InputFile:
        """Open the text as if it were a file."""
        if self.data is not None:
            return super().open()
        with Path(self.path).open("rb") as file:
            file.seek(self.start)
            return InputFile(self.name, file.read(self.size), iter(()), self.japanese, "utf-8")


class _Columns(NamedTuple):
    text: Column
    title: Column | None
    date: Column | None
    id: Column | None
    url: Column | None


def _heading(column: Column) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|[ -]", "_", column.name.strip()).lower()


def _called(columns: list[Column], ending: str) -> list[Column]:
    return [column for column in columns if re.search(f"(?:{ending})$", _heading(column))]


def _names_rows(column: Column) -> bool:
    """A site's address or a category's id is the same in many rows."""
    return 2 * len(set(column.cells)) > len(column.cells)


def _date_column(columns: list[Column]) -> Column | None:
    """Take the day of publication before that of the crawl. A bare number needs a date's name."""
    found = [
        column
        for column in columns
        if _DATE.search(_heading(column))
        or column.share(lambda cell: cell[0].isdigit() and not cell.isdigit()) > _NEARLY_ALL
        if column.share(lambda cell: parse_date(cell) or parse_date(cell, True)) > 1 / 2
    ]
    return min(
        found,
        key=lambda c: (bool(_LATER.search(_heading(c))), not _PUBLISHED.search(_heading(c))),
        default=None,
    )


def _choose_columns(grid: Grid, text_field: str = "", id_field: str = "") -> _Columns:
    """Choose by the columns' names, and where those say nothing by what they hold."""
    filled = [column for column in grid.columns if column.cells]
    addresses = [c for c in filled if c.share(re.compile(r"https?://\S+$").match) > _NEARLY_ALL]
    prose = [c for c in filled if c not in addresses and (c.is_japanese or c.is_latin)]
    titles = _called(filled, _TITLE)
    bodies = _called(prose, _TEXT) or [column for column in prose if column not in titles]
    plain = [column for column in bodies if column.share(_MARKUP.match) < _NEARLY_ALL]
    if text_field:
        text = grid.given([text_field])[0]
    elif bodies:
        text = max(_called(plain, _TEXT) or bodies, key=lambda column: column.text_size)
    else:
        raise InputError(f"{grid.name}: no column holds the articles' text; choose with --fields")
    others = [column for column in filled if column is not text]
    date = _date_column([column for column in others if column not in (*addresses, *titles)])
    urls = [*filter(_names_rows, _called(others, _URL) + addresses)]
    ids = _called(others, _ID) or ([] if urls else _called(others, _FILE_NAME))
    if not (ids or urls or text.name):  # with no header, an id comes first
        ids = [column for column in others[:1] if column is not date and column not in prose]
    ids = grid.given([id_field]) if id_field else [*filter(_names_rows, ids)]
    title = next((column for column in titles if column is not text), None)
    return _Columns(text, title, date, next(iter(ids), None), next(iter(urls), None))


def is_target_crawl(file: InputFile) -> bool:
    """Tell whether a file is a table of articles with no Japanese.

    Where its format may also be a document or a catalogue, it needs a title, a date or a URL.
    """
    kind = format_of(file)
    try:
        grid, columns = next(read_grids(file, _choose_columns, terms=False, kind=kind))
    except InputError:
        return False
    if any(column.is_japanese for column in grid.columns):
        return False
    return not (kind.text or kind.units) or any((columns.title, columns.date, columns.url))


def _whole_text(title: str, body: str) -> str:
    """Put the title first, unless the text has it. Markup is marked so that it is read as HTML."""
    if _MARKUP.match(body):
        heading = "" if re.search("<h1", body, re.I) else f"<h1>{html.escape(title)}</h1>"
        return f"<!DOCTYPE html>{heading}{body}"
    has_title = not title or body.partition("\n")[0].split() == title.split()
    return body if has_title else f"{title}\n\n{body}"


def _rows(file: InputFile, text_field: str, id_field: str) -> Iterator[tuple[Member, str]]:
    """Give each row as a member that has no place yet, with its text."""
    grids = read_grids(
        file,
        lambda grid: _choose_columns(grid, text_field, id_field),
        [*filter(None, (text_field, id_field))],
        terms=False,
        kind=format_of(file, delimited.FORMAT),
    )
    for grid, columns in grids:
        if len(grid.columns) == 1 and not (grid.records or columns.text.name):
            raise file.error("not a folder of articles, nor a table with one in each row")
        named_by = columns.id or columns.url
        grid.announce(name=named_by, title=columns.title, date=columns.date, text=columns.text)
        month_first = is_month_first(columns.date.cells if columns.date else ())
        if columns.date and is_ambiguous(columns.date.cells):
            log.warning("%s: its dates are read day first; to be sure, write YYYY-MM-DD", grid.name)
        odd_dates = 0
        for line, cells in grid.rows:
            if not any(cells):
                continue
            body, title, when, key, url = (
                cells[c.place].strip() if c and c.place < len(cells) else "" for c in columns
            )
            name = " ".join((key or url).split()) or str(line)
            date = parse_date(when, month_first) or date_in_name(url or name)
            odd_dates += bool(when and not date)
            member = Member(name, f"{grid.name}, line {line}", "", 0, date=date)
            yield member, body and _whole_text(title, body)
        if odd_dates:
            log.warning(
                "%s: %d of its dates cannot be read, and count as none", grid.name, odd_dates
            )


def unpack_crawl(file: InputFile, scratch: Path, text_field: str = "", id_field: str = "") -> Files:
    """Copy a table's articles to a scratch file, and give them by their ids or URLs."""
    found: Files = {}
    path, bad = str(scratch), 0
    with scratch.open("wb") as copy:
        for member, text in _rows(file, text_field, id_field):
            if text and member.relative not in found:
                start, size = copy.tell(), copy.write(text.encode("utf-8", "replace"))
                found[member.relative] = member._replace(path=path, size=size, start=start)
                continue
            if (bad := bad + 1) > max(_MOST_BAD_ROWS, len(found)):
                raise file.error("most of its rows have no text, or an earlier row's name")
            cause = f"an earlier row has the name {member.relative!r}" if text else "no text"
            file.on_skip(InputError(f"{member.name}: {cause}"))
    if not found:
        raise file.error("no articles")
    return found
