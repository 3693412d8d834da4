"""Rule tables: each unit's spellings, most frequent first, stored as TSV."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from katapair.corpus.encoding import read_text
from katapair.corpus.files import StrPath, display
from katapair.corpus.input import InputFile
from katapair.corpus.numbers import parse_count
from katapair.corpus.tables import parse_table
from katapair.errors import InputError
from katapair.output import replacing
from katapair.shipped import shipped
from katapair.text.kana import morae, normalize
from katapair.text.language import language
from katapair.text.latin import fold, is_latin
from katapair.text.romaji import hepburn

FORMAT = 1
SILENT = "_"
"""How a table writes the spelling that has no letters."""
_TITLE = "# katapair rule table, format {}"
_VERSION = re.compile(r"katapair rule table\W+format (\d+)", re.I)
_COLUMNS = ("unit", "spelling", "count")
_SPELLING = re.compile(r"[\w\u0300-\u036f '’-]+")
_UNIT = re.compile("[ァ-ヴー]+")


@dataclass(frozen=True)
class Rule:
    """One spelling of a mora, and how often it was seen."""

    spelling: str
    count: int


@dataclass(frozen=True)
class RuleTable:
    """For each mora, its spellings in rank order."""

    rules: Mapping[str, tuple[Rule, ...]]

    def spellings(self, unit: str, use_hepburn: bool = True) -> tuple[str, ...]:
        """Give a mora's spellings. One that the table lacks gets Hepburn's, or none."""
        if unit in self.rules:
            return tuple(rule.spelling for rule in self.rules[unit])
        return (hepburn(unit),) if use_hepburn else ()

    def to_tsv(self) -> str:
        """Give the table as its file holds it."""
        lines = [_TITLE.format(FORMAT), "\t".join(_COLUMNS)]
        for unit in sorted(self.rules):
            for rule in self.rules[unit]:
                lines.append(f"{unit}\t{rule.spelling or SILENT}\t{rule.count}")
        return "\n".join(lines) + "\n"

    def save(self, path: StrPath) -> None:
        """Write the table."""
        with replacing(path) as file:
            file.write(self.to_tsv())

    @property
    def digest(self) -> str:
        """A short hash of the table."""
        return hashlib.sha256(self.to_tsv().encode()).hexdigest()[:8]


def ranked(counts: Mapping[str, Mapping[str, int]]) -> RuleTable:
    """Rank by count; equal counts keep their order."""
    return RuleTable(
        {
            unit: tuple(sorted((Rule(*item) for item in found.items()), key=lambda r: -r.count))
            for unit, found in counts.items()
        }
    )


def read_rules(path: StrPath, encoding: str | None = None) -> RuleTable:
    """Read a table as `RuleTable.save` wrote it, or as an editor or spreadsheet left it."""
    text, name = read_text(path, encoding), display(path)
    if (version := _VERSION.search(text[:2000])) and int(version[1]) > FORMAT:
        raise InputError(f"{name}: rule table format {version[1]} needs a newer katapair")
    table = parse_table(InputFile.of_text(text, name), _COLUMNS[:2], positional=_COLUMNS)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for row in table.rows:
        unit, spelling = normalize(row.cells["unit"]), row.cells["spelling"]
        if unit.startswith("#"):
            continue
        if not _UNIT.fullmatch(unit) or len(morae(unit)) != 1:
            raise table.error(row, f"the unit {row.cells['unit']!r} is not one katakana mora")
        if spelling not in ("", SILENT) and not (
            is_latin(spelling) and _SPELLING.fullmatch(spelling)
        ):
            raise table.error(row, f"the spelling {spelling!r} is not letters or {SILENT}")
        count = parse_count(row.cells.get("count") or "1")
        if count is None:
            raise table.error(row, f"the count {row.cells['count']!r} is not a whole number")
        counts[unit][fold(spelling)] += count
    if not counts:
        raise InputError(f"{name}: no rules")
    return ranked(counts)


@cache
def shipped_rules(lang: str) -> RuleTable:
    """The table that comes with katapair for a target language."""
    return read_rules(shipped(f"rules-{language(lang).rules}.tsv"))
