"""What a page shows beside its text: running heads, page numbers and tables of contents."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, takewhile
from statistics import median
from typing import NamedTuple

from katapair.corpus.formats.pdf.lines import Line

_EDGE_ROWS = 3
"""The most rows that a running head or foot has."""
_SET_OFF = 1.7
"""The least distance from its baseline to the text's, in ems. Lines of text are nearer."""
_WIDER = 1.2
"""That distance against the page's usual one, as the rows of a table also stand far apart."""
_HEADING_SIZE = 1.2
"""Against the size of the text. Slides repeat their titles, which are still no running heads."""
_LEAST_ENTRIES = 2
"""On a page of contents."""
_MOST_ROWS_OF_ENTRY = 3
"""A long title is wrapped, and only its last row has a number."""
_NUMBER = r"\d{1,4}|\b(?=[ivx])x{0,3}(?:ix|iv|v?i{0,3})\b"
_ANY_NUMBER = re.compile(_NUMBER)
_PAGE_NUMBER = re.compile(
    rf"\W*(?:p(?:age|\.) ?)?(?:{_NUMBER})(?: ?(?:/|of|sur) ?\d+)?(?: ?(?:ページ|頁))?\W*", re.I
)
_LEADER = re.compile(r"(?:[.．・·…‥_] ?){4,}+|[…‥]{2,}+(?= ?\d)")
_ENTRY = re.compile(rf"(.*?)(?<!\d)({_NUMBER})")
_NOT_TITLE = re.compile(r"^[A-Z] |[\W\d_]+")


class _Row(NamedTuple):
    page: int
    lines: list[Line]

    @property
    def text(self) -> str:
        return " ".join(line.plain for line in self.lines)


def usual_size(pages: list[list[Line]]) -> float:
    """Give the size in which most of the text is set."""
    sizes = Counter[float]()
    for page in pages:
        for line in page:
            sizes[round(line.size, 1)] += len(line.text)
    return max(sizes, key=sizes.__getitem__, default=0)


def _rows(number: int, page: list[Line]) -> list[_Row]:
    rows: list[_Row] = []
    for line in sorted(page, key=lambda line: (line.turn, line.base)):
        if not (rows and line.is_level_with(rows[-1].lines[0])):
            rows.append(_Row(number, []))
        rows[-1].lines.append(line)
    for row in rows:
        row.lines.sort(key=lambda line: line.left)
    return rows


def _set_off(rows: list[_Row]) -> list[_Row]:
    """Give the first rows, up to the last wide gap that follows one of them."""
    gaps = [abs(b.lines[0].base - a.lines[0].base) for a, b in pairwise(rows)]
    usual = median(gaps) if len(gaps) > 2 * _EDGE_ROWS else 0
    for count in range(min(_EDGE_ROWS, len(rows)), 0, -1):
        if count == len(rows):
            return rows
        size, next_size = (row.lines[0].size for row in rows[count - 1 : count + 1])
        if gaps[count - 1] > max(_SET_OFF * size, _WIDER * usual * min(1, size / next_size)):
            return rows[:count]
    return []


def _signs(row: _Row) -> set[str | int]:
    """Give what a running head shares with others: its words, or its number less the page's."""
    numbers = re.findall(r"^\d{1,4}\b|\b\d{1,4}$", row.text)
    words = {_ANY_NUMBER.sub("0", line.text) for line in row.lines} - {"0"}
    return {*words, *(int(number) - row.page for number in numbers)}


def _running_heads(pages: list[list[_Row]], size: float) -> Iterator[_Row]:
    """Find the rows at the edges, at a height where most pages repeat themselves."""
    bands: dict[tuple[int, int], list[_Row]] = defaultdict(list)
    edges: list[list[_Row]] = []
    for rows in pages:
        for turn in {row.lines[0].turn for row in rows}:
            turned = [row for row in rows if row.lines[0].turn == turn]
            edges += [turned, turned[::-1]]
        for row in rows:
            bands[row.lines[0].turn, round(row.lines[0].base)].append(row)
    set_off = {id(row) for edge in edges for row in _set_off(edge)}
    running = set[int]()
    for band in bands.values():
        rows = [row for row in band if id(row) in set_off]
        rows = [row for row in rows if row.lines[0].size < _HEADING_SIZE * size]
        signs = Counter(sign for row in rows for sign in _signs(row))
        if 2 * sum(any(signs[sign] > 1 for sign in _signs(row)) for row in rows) > len(band):
            running.update(map(id, rows), (id(row) for row in band if _signs(row) & signs.keys()))
    if all(id(row) in running for rows in pages for row in rows):  # pages of a line or two
        running.clear()
    for edge in edges:
        is_number = id(edge[0]) in set_off and _PAGE_NUMBER.fullmatch(edge[0].text)
        yield from edge[:1] if is_number else ()
        rest = edge[bool(is_number) : _EDGE_ROWS]
        yield from takewhile(lambda row: id(row) in running, rest)


def _title(text: str) -> str:
    return _NOT_TITLE.sub("", text).lower()


def _contents(rows: list[_Row], titles: dict[str, bool], pages: int) -> list[_Row]:
    """Find a page's entries: dots or a heading, then a page number, which is no menu's price.

    `titles` tells of each line of the document whether it is set as a heading.
    """
    entries, numbers, recurring = [], [], 0
    for place, row in enumerate(rows):
        entry = _ENTRY.fullmatch(row.text) if row.text[-1:] in "0123456789ivx" else None
        if entry and (
            _LEADER.search(entry[1][-12:]) or (len(row.lines) > 1 and titles.get(_title(entry[1])))
        ):
            entries.append(place)
            recurring += _title(entry[1]) in titles
            numbers.append(int(entry[2]) if entry[2].isdigit() else 0)
    falls = sum(a > b for a, b in pairwise(numbers))
    if len(entries) < _LEAST_ENTRIES or falls > len(entries) / 10:
        return []
    if max(numbers) > pages and 2 * recurring < len(entries):
        return []
    spans = (range(a, b) for a, b in pairwise(entries) if b - a <= _MOST_ROWS_OF_ENTRY)
    return [rows[place] for place in {*entries}.union(*spans)]


def without_furniture(pages: list[list[Line]]) -> list[list[Line]]:
    """Keep the lines of the text itself, without the dots that lead to a number."""
    size = usual_size(pages)
    rows = [_rows(number, page) for number, page in enumerate(pages)]
    dropped = {id(line) for row in _running_heads(rows, size) for line in row.lines}
    lines = sorted((line for page in pages for line in page), key=lambda line: line.size)
    titles = {
        title: line.size > _HEADING_SIZE * size
        for line in lines
        if not _LEADER.search(line.text) and (title := _title(line.plain))
    }
    for page in rows:
        kept = [row for row in page if id(row.lines[0]) not in dropped]
        dropped.update(
            id(line) for row in _contents(kept, titles, len(pages)) for line in row.lines
        )
    return [
        [
            replace(line, text=_LEADER.sub(" ", line.text)) if _LEADER.search(line.text) else line
            for line in page
            if id(line) not in dropped
        ]
        for page in pages
    ]
