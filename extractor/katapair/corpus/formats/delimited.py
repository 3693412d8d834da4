"""TSV, CSV and their like, as programs and spreadsheets write them."""

import re
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from katapair.corpus.files import split_ending
from katapair.corpus.formats import plain
from katapair.corpus.formats.base import Format, RawTable, Row
from katapair.corpus.input import InputFile

_DELIMITERS = ("\t", " ||| ", ";", ",", "|")
_SAMPLE_LINES = 200
_LINES_IN_A_CELL = 300
_QUOTED = r' *"((?:[^"]|"")*+)" *'
_GUARD = re.compile(r"^'(?=\s*[-=+@])")
"""What keeps a spreadsheet from running a cell as a formula."""


def _delimiter(sample: Sequence[str], is_csv: bool) -> str | None:
    """Choose the mark that most lines hold, and outside quotation marks hold equally often."""
    lines = re.sub(r'"[^"\t]*"', '""', "\n".join(sample)).split("\n")
    lines = [line for line in lines if line.strip() and not line.startswith("#")]
    counts = {mark: [line.count(mark) for line in lines if mark in line] for mark in _DELIMITERS}
    if len(counts["\t"]) >= (0.5 if is_csv else 0.2) * len(lines) > 0:
        return "\t"
    steady = {m: max(Counter(found).values(), default=0) for m, found in counts.items()}
    likely = [mark for mark in _DELIMITERS if steady[mark] >= 0.8 * max(steady.values())]
    best = max(likely, key=lambda mark: any(mark in line for line in lines[:1]))
    return best if len(counts[best]) >= 0.5 * len(lines) > 0 else None


def _cells(text: str, mark: str, may_go_on: bool) -> list[str] | None:
    """Split a record. Returns None if it ends inside a quoted cell that `may_go_on`.

    In TSV a quoted cell holds no tab: there, quotation marks are often just part of the text.
    """
    quoted, cells, place = re.compile(f"{_QUOTED}(?={re.escape(mark)}|\\Z)"), [], 0
    while place <= len(text):
        cell = quoted.match(text, place)
        if cell and not (mark == "\t" and mark in cell[1]):
            cells.append(cell[1].replace('""', '"'))
            end = cell.end()
        else:
            end = found if (found := text.find(mark, place)) >= 0 else len(text)
            is_open = re.compile(r' *"(?:[^"]|"")*+\Z').match(text, place)
            if is_open and may_go_on and (mark != "\t" or end == len(text)):
                return None
            if "\n" in text[place:end]:
                return []  # the quotation mark was no opening one after all
            cells.append(text[place:end])
        place = end + len(mark)
    return cells


def _rows(file: InputFile, lines: Iterator[str], mark: str) -> Iterator[Row]:
    """A quoted cell runs over later lines only if it is closed there as a spreadsheet would."""
    ahead: deque[str] = deque()
    number = 0
    while (line := ahead.popleft() if ahead else next(lines, None)) is not None:
        number, more = number + 1, 0
        cells = _cells(line, mark, True) if '"' in line else line.split(mark)
        while cells is None and more < _LINES_IN_A_CELL:
            ahead.extend(islice(lines, more + 1 - len(ahead)) if more == len(ahead) else ())
            if more == len(ahead):
                break
            more += 1
            if '"' in ahead[more - 1] or (mark == "\t" and mark in ahead[more - 1]):
                cells = _cells("\n".join([line, *islice(ahead, more)]), mark, True)
        if not cells:
            cells, more = _cells(line, mark, False) or [], 0
            if mark in ",;":
                file.on_skip(file.error("a quotation mark is never closed", number))
                continue
        yield number, [c.strip() if mark == "\t" else _GUARD.sub("", c.strip()) for c in cells]
        for _ in range(more):
            number += 1
            ahead.popleft()


def read(file: InputFile) -> Iterator[RawTable]:
    """Read the rows. A file with no delimiter has one column."""
    lines = file.lines()
    sample: list[str] = []
    filled = 0
    while filled < _SAMPLE_LINES and (line := next(lines, None)) is not None:
        sample.append(line)
        filled += bool(line.strip())
    if not filled:
        raise file.error("empty file")
    mark = _delimiter(sample, split_ending(file.name)[1] == ".csv") or "\t"
    yield RawTable(file.name, _rows(file, chain(sample, lines), mark))


FORMAT = Format("TSV or CSV", (".tsv", ".csv", ".tab"), text=plain.read, tables=read)
