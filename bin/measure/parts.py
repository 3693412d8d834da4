"""What bin/benchmark and bin/figures share: choosing parts, and printing Markdown tables."""

import argparse
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
IMAGES = ROOT / "docs" / "img"
Rows = Iterator[Sequence[object]]
"""A table, with its header first."""


@dataclass(frozen=True)
class Places:
    data: Path
    pages: Path
    scratch: Path


def _print_table(rows: Iterable[Sequence[object]]) -> None:
    for number, row in enumerate(rows):
        cells = (f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("| " + " | ".join(cells) + " |", flush=True)
        if number == 0:
            print("|---" * len(row) + "|")


def run_parts(description: str | None, parts: Sequence[Callable[[Places], Rows]]) -> None:
    named = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(named)}; all by default")
    parser.add_argument("--data", type=Path, required=True, help="the evaluation data")
    parser.add_argument(
        "--pages",
        type=Path,
        default="/usr/share/libreoffice/help",
        help="the folder with LibreOffice's help in ja/ and fr/",
    )
    args = parser.parse_args()
    if unknown := set(args.parts) - set(named):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    for name in args.parts or named:
        print(f"\n## {name}\n")
        with tempfile.TemporaryDirectory() as scratch:
            _print_table(named[name](Places(args.data, args.pages, Path(scratch))))
