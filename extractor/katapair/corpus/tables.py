"""Lists and tables as people save them: any delimiter, title rows, columns in any order."""

import csv
import io
import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from katapair.corpus.encoding import decode
from katapair.corpus.files import StrPath, display, read_bytes
from katapair.errors import InputError
from katapair.text.kana import as_katakana
from katapair.text.latin import is_latin

_DELIMITERS = "\t;,|"
_SAMPLE_ROWS = 200
_NUMBER = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?%?", re.I)
_EXPONENT = re.compile(r"\d(?:[.,]\d+)?[eE]\+[01]?\d", re.ASCII)
_GROUPED = re.compile(r"\d{1,3}(?:([,. '])\d{3})(?:\1\d{3})*")
_GUARD = re.compile(r"^'(?=\s*[-=+@])")
"""What keeps a spreadsheet from running a cell as a formula."""
_ALIASES = {
    "katakana": ("ja", "japanese", "japonais", "kana", "source", "カタカナ", "日本語"),
    "target": (
        *("fr", "en", "de", "es", "french", "english", "german", "spanish"),
        *("français", "anglais", "translation", "英語", "フランス語"),
    ),
}


class Row(NamedTuple):
    line: int
    cells: Mapping[str, str]


@dataclass(frozen=True)
class Table:
    name: str
    columns: tuple[str, ...]
    rows: list[Row]

    def error(self, row: Row, cause: str) -> InputError:
        return InputError(f"{self.name}, line {row.line}: {cause}")


def read_text(path: StrPath, encoding: str | None = None) -> str:
    text = decode(read_bytes(path), display(path), True, encoding)
    if not text.strip():
        raise InputError(f"{display(path)}: empty file")
    return text


def unquote(cell: str) -> str:
    """Spreadsheets quote some TSV cells; other writers leave quotation marks as they are."""
    cell = cell.strip()
    if len(cell) > 1 and cell[0] == cell[-1] == '"' and '"' not in cell[1:-1].replace('""', ""):
        return cell[1:-1].replace('""', '"').strip()
    return cell


def parse_count(text: str) -> int | None:
    """A whole number, with or without thousands separators, or a spreadsheet's `.0` or `E+06`."""
    text = unicodedata.normalize("NFKC", text).strip().removeprefix("+").replace("’", "'")
    if _EXPONENT.fullmatch(text):
        return round(float(text.replace(",", ".")))
    text = re.sub(r"\D", "", text) if _GROUPED.fullmatch(text) else re.sub(r"[.,]0+$", "", text)
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else None


def parse_score(text: str) -> float | None:
    text = unicodedata.normalize("NFKC", text).replace(",", ".").replace("−", "-").strip()
    try:
        value = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        return None
    return value if abs(value) < float("inf") else None


def _json_rows(lines: list[str], name: str) -> Iterator[tuple[int, list[str]]]:
    keys: list[str] = []
    for number, line in enumerate(lines, 1):
        try:
            record = dict(json.loads(line)) if line.strip() else {}
        except (ValueError, TypeError, RecursionError):
            raise InputError(f"{name}, line {number}: not a JSON object") from None
        if record and not keys:
            keys = list(record)
            yield number, keys
        yield number, [str(record.get(key, "")) for key in keys]


def _split(text: str, name: str) -> Iterator[tuple[int, list[str]]]:
    lines = text.split("\n")
    if re.match(r'\s*\{\s*"', text):
        yield from _json_rows(lines, name)
        return
    sample = [line for line in lines[:_SAMPLE_ROWS] if line.strip() and line[0] != "#"]
    held = {mark: sum(mark in line for line in sample) for mark in _DELIMITERS}
    delimiter = next(mark for mark in _DELIMITERS if held[mark] >= 0.8 * max(held.values()))
    if not any(held.values()):  # "katakana word", with spaces between
        yield from enumerate((line.split(None, 1) for line in lines), 1)
    elif delimiter == "\t":
        yield from enumerate(([unquote(cell) for cell in line.split("\t")] for line in lines), 1)
    else:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            for cells in reader:
                if any(cell.count("\n") > 3 for cell in cells):
                    raise csv.Error("a quotation mark is never closed")
                yield reader.line_num, [_GUARD.sub("", cell.strip()) for cell in cells]
        except csv.Error as error:
            raise InputError(f"{name}, line {reader.line_num}: {error}") from None


def _header(cells: Sequence[str], required: Sequence[str]) -> list[str] | None:
    names = [unicodedata.normalize("NFKC", cell).lower().strip() for cell in cells]
    for column in required:
        if column not in names:
            alias = next((name for name in names if name in _ALIASES.get(column, ())), None)
            if alias is None:
                return None
            names[names.index(alias)] = column
    return names


def _guess_pair_columns(rows: Sequence[list[str]], name: str) -> list[str]:
    """With no header: the katakana column, the nearest Latin one, and any numbers after them."""
    katakana = Counter(i for row in rows for i, cell in enumerate(row) if as_katakana(cell))
    if not katakana:
        raise InputError(f"{name}: no column of katakana words")
    first = katakana.most_common(1)[0][0]
    latin = Counter(
        i for row in rows for i, cell in enumerate(row) if is_latin(cell) and i != first
    )
    usual = [i for i in latin if latin[i] * 2 >= max(latin.values())]
    if not usual:
        raise InputError(f"{name}: no column of Latin-script words beside the katakana")
    names = [""] * max(map(len, rows))
    names[first] = "katakana"
    names[min(usual, key=lambda i: (i < first, abs(i - first)))] = "target"
    last = rows[-1]
    for i, cell in enumerate(last):
        if not names[i] and i > first and _NUMBER.fullmatch(cell) and "score" not in names:
            names[i] = "score"
    return names


def parse_table(
    text: str, name: str, required: Sequence[str], positional: Sequence[str] = ()
) -> Table:
    """Rows under the first header that has the `required` columns.

    With no header the columns are `positional` or, for katakana and target, told by their script.
    """
    rows = [(n, cells) for n, cells in _split(text, name) if any(cells)]
    rows = [(n, cells) for n, cells in rows if not cells[0].startswith("# ")]
    if not rows:
        raise InputError(f"{name}: no rows")
    names: Sequence[str] | None = None
    for index, (_, cells) in enumerate(rows[:20]):
        if names := _header(cells, required):
            rows = [row for row in rows[index + 1 :] if row[1] != cells]
            break
    if not names:
        if positional:
            names = positional
        elif set(required) <= {"katakana", "target", "score"}:
            names = _guess_pair_columns([cells for _, cells in rows[:_SAMPLE_ROWS]], name)
        if not names or not set(required) <= set(names):
            raise InputError(f"{name}: no header with the columns {', '.join(required)}")
    blank = dict.fromkeys(names, "")
    filled = [Row(n, blank | dict(zip(names, cells, strict=False))) for n, cells in rows]
    return Table(name, tuple(names), filled)


def read_table(path: StrPath, required: Sequence[str], encoding: str | None = None) -> Table:
    return parse_table(read_text(path, encoding), display(path), required)
