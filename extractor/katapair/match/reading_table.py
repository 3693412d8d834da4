"""The shipped readings: those that dictionaries list for words, and those of each kanji, ranked."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from katapair.match.lines import SortedLines
from katapair.shipped import shipped
from katapair.text.kana import DOT, LONG, to_katakana

LONGEST_LISTED = 5
"""Characters in a listed word. Longer ones are compounds, which read as their parts do."""
_STEPS_PER_NAT = 2
"""A log probability is stored as a letter from A, for 0, to Z."""
_MARKS = "kwnm", "KWNM"
"""The letter of each `Known`, for a common word and for a name."""
_FIRST, _LATER = "<", ">"
"""After a kanji, these mark its rows for the start of a word and for any other place."""

_PLAIN = str.maketrans("髙﨑𠮷德濵ヵ", "高崎吉徳浜ヶ", f"{DOT}{LONG} \ufe00\U000e0100\U000e0101")
_REPEATED = re.compile("(.)[々ゝヽ]")
_LINKING_KE = re.compile("(?<=[一-鿿])ケ(?=[一-鿿])")


class Known(IntEnum):
    """How a reading is known, from the least sure way to the surest."""

    COMPOSED = 0
    """Put together from the readings of single kanji."""
    WORD = 1
    """Listed by EDICT."""
    NAME = 2
    """Listed by ENAMDICT."""
    MECAB = 3
    """The one that MeCab gives, or written out in kana."""


class Reading(NamedTuple):
    """What is known of one reading of a word or a kanji."""

    log_prob: float
    known: Known
    is_name: bool


Readings = dict[str, Reading]
"""Readings by their keys (see text/syllables.py)."""


def standard_form(word: str) -> str:
    """Write a word as the table does: kana as katakana, 々 spelled out, and no dots or ー."""
    word = to_katakana(unicodedata.normalize("NFKC", word)).translate(_PLAIN)
    return _LINKING_KE.sub("ヶ", _REPEATED.sub(r"\1\1", word))


def _cells(readings: Readings) -> Iterable[str]:
    for key, (log_prob, known, is_name) in sorted(readings.items()):
        steps = min(25, round(-_STEPS_PER_NAT * log_prob))
        yield f"{_MARKS[is_name][known]}{chr(ord('A') + steps)}{key}"


@cache
def _reading(mark: str) -> Reading:
    log_prob = (ord("A") - ord(mark[1])) / _STEPS_PER_NAT
    return Reading(log_prob, Known(_MARKS[0].index(mark[0].lower())), mark[0].isupper())


class ReadingTable(SortedLines):
    """The readings of words and of kanji, which are looked up in `standard_form`."""

    TITLE, FORMAT = "reading table", 1

    @classmethod
    def of(
        cls,
        words: Mapping[str, Readings],
        first: Mapping[str, Readings],
        later: Mapping[str, Readings],
    ) -> "ReadingTable":
        """Make a table from the readings of words, and of kanji at the start of one and later."""
        parts = {"": words, _FIRST: first, _LATER: later}
        return cls.of_rows(
            [word + mark, *_cells(readings)]
            for mark, part in parts.items()
            for word, readings in part.items()
        )

    def _readings(self, key: str) -> Readings:
        return {cell[2:]: _reading(cell[:2]) for row in self.rows(key) for cell in row[1:]}


@cache
def _table() -> ReadingTable:
    return ReadingTable.load(shipped("readings.tsv.gz"))


@lru_cache(maxsize=1 << 15)
def listed_readings(word: str) -> Readings:
    """Give the readings that the dictionaries list for a word in standard form."""
    return _table()._readings(word)


@lru_cache(maxsize=1 << 14)
def kanji_readings(kanji: str, is_first: bool) -> Readings:
    """Give a kanji's readings at the start of a word or later, voiced and doubled ones too."""
    return _table()._readings(kanji + (_FIRST if is_first else _LATER))
