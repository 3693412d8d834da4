"""Word lists: one word, phrase or query a row, with optional counts."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from katapair.corpus.columns import Column, is_heading, target_column
from katapair.corpus.files import StrPath, display
from katapair.corpus.formats import read_lines
from katapair.corpus.input import InputFile
from katapair.corpus.numbers import parse_count, parse_score
from katapair.corpus.scripts import has_kana, is_japanese, swapped_sides
from katapair.corpus.tables import Grid, read_grids
from katapair.errors import InputError, OnSkip, stop
from katapair.text.kana import DOTS, MAX_WORD, as_katakana
from katapair.text.latin import is_latin, tidy
from katapair.text.runs import find_runs, readings

_COUNT_NAMES = ("count", "counts", "frequency", "freq", "occurrences", "fréquence", "頻度")
_DOT = re.compile(f"[{DOTS}]")


def read_entries(path: StrPath, encoding: str | None = None) -> Iterator[tuple[str, str]]:
    """Give the first cell of each line as it comes, with its place for messages."""
    for number, line in enumerate(read_lines(InputFile.open(path, True, encoding)), 1):
        text = line.strip().partition("\t")[0].strip().strip('"')
        if text and not (number == 1 and is_heading(text) and not as_katakana(text)):
            yield f"{display(path)}, line {number}", text


def _is_rank(column: Column) -> bool:
    numbers = [parse_count(cell) or 0 for cell in column.cells]
    steps = {after - before for before, after in pairwise(numbers)}
    return column.name.lower() in ("rank", "rang", "id", "順位") or (
        steps == {1} and numbers[0] < 2 and column.place == 0
    )


def _count_column(grid: Grid) -> Column | None:
    """Take the column named as counts, or else the one of whole numbers that is no rank."""
    found = [c for c in grid.columns if c.share(lambda cell: parse_count(cell) is not None) > 0.5]
    found = [column for column in found if not _is_rank(column)]
    if named := grid.named(*_COUNT_NAMES):
        return named
    if len(found) > 1:  # of several, ranks rise and counts do not
        found = [
            c for c in found if c.cells != sorted(c.cells, key=lambda x: parse_count(x) or 0)
        ] or found
    if len(found) > 1:
        listed = " or ".join(map(str, found))
        raise InputError(
            f"{grid.name}: column {listed} could hold the counts; choose with --fields"
        )
    return found[0] if found else None


def _list_columns(
    grid: Grid, japanese: bool, lang: str | None, fields: Sequence[str]
) -> list[Column]:
    """Choose the column of words and, if there is one, that of their counts."""
    if fields:
        return grid.given(fields)
    texts = [
        c for c in grid.columns if c.cells and c.share(lambda x: parse_score(x) is not None) <= 0.5
    ]
    texts = [column for column in texts if column.share(parse_count) <= 0.5] or grid.columns[:1]
    if japanese:
        words = max(texts, key=lambda c: (c.share(has_kana) > 0, c.name_rank, len(set(c.cells))))
    elif len(texts) > 1 and any(column.is_latin for column in texts):
        words = target_column(texts, lang, grid.name, terms=True)
    else:
        words = texts[0]
    counts = _count_column(grid)
    if sum(bool(column.cells) for column in grid.columns) > 1 + bool(counts):
        grid.announce(words=words, counts=counts)
    return [words, counts] if counts else [words]


def _counted_rows(
    file: InputFile, lang: str | None, fields: Sequence[str]
) -> Iterator[tuple[int, str, int]]:
    def choose(grid: Grid) -> list[Column]:
        return _list_columns(grid, file.japanese, lang, fields)

    for grid, columns in read_grids(file, choose, fields, terms=False):
        # A bare list may open with context or title, which would head no list of words.
        if len(grid.columns) == 1 and not fields and not columns[0].name_rank:
            yield 1, columns[0].name, 1
        # With no counts, a comma may be part of a query.
        is_whole_line = file.japanese and len(columns) == 1 and not fields and not columns[0].name
        for line, cells in grid.rows:
            text, digits, *_ = [*("".join(cells[c.place : c.place + 1]) for c in columns), ""]
            if (count := parse_count(digits or "1")) is None:
                file.on_skip(file.error(f"the count {digits[:20]!r} is not a whole number", line))
            elif text:
                yield line, " ".join(filter(has_kana, cells)) if is_whole_line else text, count


def _katakana_strings(query: str) -> Iterator[str]:
    """A line that is all katakana stays as it was given; of any other, each dotted run is taken."""
    if as_katakana(query):
        yield query
        return
    text, end = "", 0
    for run in find_runs(query):
        parts = [part.word for part in readings(run[0])[-1]]
        if text and _DOT.fullmatch(query, end, run.start()) and parts:
            parts[0] = f"{text}・{parts[0]}"
        else:
            yield text
        yield from parts[:-1]
        text, end = "".join(parts[-1:]), run.end()
    yield text


def read_katakana_list(
    path: StrPath, encoding: str | None = None, on_skip: OnSkip = stop, fields: Sequence[str] = ()
) -> Counter[str]:
    """Read each katakana string with its total count, in the order in which they first come."""
    counts: Counter[str] = Counter()
    first = None
    for number, query, count in _counted_rows(
        InputFile.open(path, True, encoding, on_skip), None, fields
    ):
        first = first or number
        for text in _katakana_strings(query):
            if len(text) > 2 * MAX_WORD or len(as_katakana(text) or "") > MAX_WORD:
                on_skip(
                    InputError(f"{display(path)}, line {number}: more than {MAX_WORD} katakana")
                )
            elif len(text) > 1:
                counts[text] += count
    if not counts:
        raise InputError(
            f"{display(path)}, line {first or 1}: no katakana here or below; "
            "are the sides swapped? The katakana list comes first"
        )
    return counts


def read_target_list(
    path: StrPath,
    encoding: str | None = None,
    on_skip: OnSkip = stop,
    fields: Sequence[str] = (),
    lang: str | None = None,
) -> Counter[str]:
    """Read each Latin-script word or phrase with its total count. Other scripts are left out."""
    counts: Counter[str] = Counter()
    japanese = []
    for number, text, count in _counted_rows(
        InputFile.open(path, False, encoding, on_skip), lang, fields
    ):
        if is_latin(text) and len(text) <= 2 * MAX_WORD:
            counts[tidy(text)] += count
        elif is_japanese(text):
            japanese.append(number)
    if len(japanese) > len(counts):
        raise swapped_sides(f"{display(path)}, line {japanese[0]}")
    if not counts:
        raise InputError(f"{display(path)}, line 1: no Latin-script words")
    return counts
