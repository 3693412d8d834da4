"""Comparable forms of Latin-script words."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from katapair.arrays import Ragged, bounds_of

LETTERS = 26

_PLAIN = str.maketrans(
    {"œ": "oe", "æ": "ae", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i", "ħ": "h"}
)
_TIDY = str.maketrans(
    dict.fromkeys("\u00ad\u200b\u200c\u200d\u2060\ufeff", "")
    | dict.fromkeys("’ʼ‘`´", "'")
    | dict.fromkeys("‐‑", "-")
)
_NOT_LETTER = re.compile("[^a-z]+")
_WORD = re.compile(r"[^\W\d_]+")


def tidy(text: str) -> str:
    """A word as it is shown: composed, with plain apostrophes, hyphens and spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_TIDY))
    return " ".join(text.split())


@lru_cache(maxsize=1 << 17)
def fold(text: str) -> str:
    """Only the letters a to z: no case, accents, spaces or punctuation."""
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN)
    return _NOT_LETTER.sub("", text.lower())


def without_plural(word: str, endings: Sequence[str] = ("s", "x"), shortest: int = 3) -> str:
    """Strip the first of the `endings` that leaves at least `shortest` letters."""
    for ending in endings:
        if word.endswith(ending) and len(word) >= len(ending) + shortest:
            return word.removesuffix(ending)
    return word


def words_of(text: str) -> list[str]:
    """Split a gloss or list entry into its runs of letters."""
    return _WORD.findall(tidy(text))


def is_latin(text: str) -> bool:
    """Whether there are letters, all of them Latin."""
    letters = text if text.isalpha() else "".join(words_of(text))
    return bool(letters) and (letters.isascii() or all(map(fold, letters)))


def encode(folded: Sequence[str]) -> Ragged:
    """Folded words as rows of numbers from 0 (a) to 25 (z), for the kernels."""
    letters = np.frombuffer("".join(folded).encode("ascii"), np.uint8) - np.uint8(ord("a"))
    return Ragged(letters, bounds_of(list(map(len, folded))))
