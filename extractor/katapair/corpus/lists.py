"""Word lists: one word, phrase or query a line, with optional counts."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from katapair.corpus.article import is_japanese, swapped_sides
from katapair.corpus.encoding import read_lines
from katapair.corpus.files import StrPath, display
from katapair.corpus.tables import parse_count, unquote
from katapair.errors import InputError, OnSkip, stop
from katapair.text.kana import DOTS, MAX_WORD, as_katakana
from katapair.text.latin import is_latin, tidy
from katapair.text.runs import find_runs, readings

HEADINGS = ("katakana", "target", "word", "words", "query", "count", "frequency", "freq")
_SAMPLE = 200
_NUMBERISH = re.compile(r"[-+]?\d[\d.,' \u00a0\u202f]*(?:[eE]\+\d+)?")
_DOT = re.compile(f"[{DOTS}]")


def read_entries(path: StrPath, encoding: str | None = None) -> Iterator[tuple[str, str]]:
    """The first cell of each line that is not empty or a heading, with its place for messages."""
    for number, line in enumerate(read_lines(path, True, encoding), 1):
        text = unquote(line.strip().partition("\t")[0])
        if text and not (number == 1 and text.lower() in HEADINGS):
            yield f"{display(path)}, line {number}", text


def _layout(sample: list[str]) -> tuple[str | None, bool]:
    """The mark before or after a count, if most lines have one, and whether counts come first."""
    for mark in "\t;, ":
        rows = [line.strip(mark).split(mark) for line in sample]
        for place in (-1, 0):
            counted = sum(
                len(row) > 1 and bool(_NUMBERISH.fullmatch(unquote(row[place]))) for row in rows
            )
            if counted > (0.9 if mark == " " else 0.5) * (len(rows) - (len(rows) > 3)):
                return mark, place == 0
    return ("\t" if any("\t" in line.strip() for line in sample) else None), False


def _counted_lines(
    path: StrPath, japanese: bool, encoding: str | None, on_skip: OnSkip
) -> Iterator[tuple[int, str, int]]:
    name = display(path)
    lines = (
        (n, line.strip())
        for n, line in enumerate(read_lines(path, japanese, encoding), 1)
        if line.strip()
    )
    sample = list(islice(lines, _SAMPLE))
    if not sample:
        raise InputError(f"{name}, line 1: empty list")
    mark, count_first = _layout([line for _, line in sample])
    for number, line in chain(sample, lines):
        text, digits = line, ""
        if mark and mark in (line := line.strip(mark)):
            digits, text = line.split(mark, 1) if count_first else line.rsplit(mark, 1)[::-1]
        text, digits = unquote(text), unquote(digits)
        count = parse_count(digits or "1")
        if number <= sample[:3][-1][0] and count is None and digits.lower() in HEADINGS:
            continue
        if count is None:
            on_skip(
                InputError(
                    f"{name}, line {number}: the count {digits[:20]!r} is not a whole number"
                )
            )
        else:
            yield number, text, count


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
    path: StrPath, encoding: str | None = None, on_skip: OnSkip = stop
) -> Counter[str]:
    """Each katakana string with its total count, in the order in which they first come."""
    counts: Counter[str] = Counter()
    first = None
    for number, query, count in _counted_lines(path, True, encoding, on_skip):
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
    path: StrPath, encoding: str | None = None, on_skip: OnSkip = stop
) -> Counter[str]:
    """Each Latin-script word or phrase with its total count. Other scripts are left out."""
    counts: Counter[str] = Counter()
    japanese = []
    for number, text, count in _counted_lines(path, False, encoding, on_skip):
        if is_latin(text) and len(text) <= 2 * MAX_WORD:
            counts[tidy(text)] += count
        elif is_japanese(text):
            japanese.append(number)
    if len(japanese) > len(counts):
        raise swapped_sides(f"{display(path)}, line {japanese[0]}")
    if not counts:
        raise InputError(f"{display(path)}, line 1: no Latin-script words")
    return counts
