"""What the measures share: reading tables, running katapair, F1 and calibration."""

import csv
import io
import subprocess
import sys
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

Row = dict[str, str]
Figures = dict[str, float]
_KATAPAIR = Path(__file__).parents[1] / "katapair"


def _parsed(lines: Iterable[str]) -> list[Row]:
    found = csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)
    # Words of any script stand under `ja`.
    return [{"katakana": row.get("ja", "")} | row for row in found]


def rows(path: Path) -> list[Row]:
    """Read a TSV file with a header."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        return _parsed(file)


def katapair_rows(command: str, folder: Path, lang: str) -> list[Row]:
    """Run a command of this checkout on `folder`/ja and `folder`/`lang`, and read its output."""
    arguments = [_KATAPAIR, command, folder / "ja", folder / lang, "--lang", lang]
    done = subprocess.run(arguments, capture_output=True, encoding="utf-8")
    if done.returncode:
        sys.exit(done.stderr.strip())
    return _parsed(io.StringIO(done.stdout))


def unaccented(text: str) -> str:
    """Give a text in lower case, with no accents."""
    parts = unicodedata.normalize("NFKD", text.casefold())
    return "".join(part for part in parts if not unicodedata.combining(part))


def f1(precision: float, recall: float) -> float:
    """Give the harmonic mean."""
    return 2 * precision * recall / (precision + recall or 1)


def calibration_error(judged: list[tuple[float, bool]]) -> float:
    """Give the mean gap between score and share right, over the bands 0.5-0.6, ..., 0.9-1."""
    gaps: dict[int, float] = defaultdict(float)
    likely = [(value, right) for value, right in judged if value >= 0.5]
    for value, right in likely:
        gaps[min(int(value * 10), 9)] += value - right
    return sum(map(abs, gaps.values())) / max(1, len(likely))
