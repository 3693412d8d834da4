"""Suffixes of names, which a translator translates, keeps or drops: 浜松市, Hamamatsu City.

They are data, in languages/suffixes.tsv, with a column of translations for each language.
"""

import csv
from collections import defaultdict
from functools import cache
from pathlib import Path

from katapair.text.latin import fold

_FILE = Path(__file__).parent / "languages" / "suffixes.tsv"
_LONGEST = 3
"""Characters in a suffix, as in ちゃん."""


@cache
def _suffixes() -> dict[str, dict[str, str]]:
    with _FILE.open(encoding="utf-8", newline="") as file:
        return {row["suffix"]: row for row in csv.DictReader(file, delimiter="\t")}


def split_suffix(word: str) -> tuple[str, str]:
    """Split the longest suffix off a word: 浜松 and 市. The suffix is empty if there is none."""
    for cut in range(max(1, len(word) - _LONGEST), len(word)):
        if word[cut:] in _suffixes():
            return word[:cut], word[cut:]
    return word, ""


def suffix_readings(suffix: str) -> list[str]:
    """Give the ways in which a suffix is read, in katakana."""
    return _suffixes()[suffix]["readings"].split()


@cache
def translated_suffixes(lang: str) -> dict[str, set[str]]:
    """Map each folded word of a language that translates suffixes to those suffixes."""
    found = defaultdict(set)
    for suffix, row in _suffixes().items():
        for word in row.get(lang, "").split():
            found[fold(word)].add(suffix)
    return dict(found)
