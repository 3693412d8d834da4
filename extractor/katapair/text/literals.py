"""Literals: the numbers and Latin-script strings, which both languages write alike."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from katapair.text.joined import JoinedTexts, Token, Tokens

_LETTERS = "A-Za-zÀ-ÖØ-öø-ſ\u0300-\u036f\u00adＡ-Ｚａ-ｚ"
_DIGITS = "0-9０-９"
_THOUSANDS = rf"[,.\u00a0\u202f](?=[{_DIGITS}]{{3}}(?![{_DIGITS}]))"
_SPACED_THOUSANDS = re.compile(r" (?=[0-9]{3}(?![0-9]))(?<=[0-9] )")
_LITERAL = re.compile(
    rf"[{_DIGITS}]+(?:{_THOUSANDS}[{_DIGITS}]+)*(?:[.,][{_DIGITS}]+)?|[{_LETTERS}]{{2,}}"
)
_DROPPED = re.compile(f"{_THOUSANDS}|\u00ad")
_IS_GAP = np.ones(ord("ｚ") + 2, bool)
_IS_GAP[[*b",.\xa0\xad", 0x202F, *range(0x300, 0x370)]] = False
for _range in ("09", "AZ", "az", "Àſ", "０９", "ＡＺ", "ａｚ"):
    _IS_GAP[ord(_range[0]) : ord(_range[1]) + 1] = False


def _plain(literal: str) -> str:
    text = unicodedata.normalize("NFKC", _DROPPED.sub("", literal))
    return text.lower().replace(",", ".").replace("œ", "oe")


@lru_cache(maxsize=1 << 17)
def _split(chunk: str) -> Sequence[Token]:
    if chunk.isascii() and chunk.isalpha():
        return ((0, len(chunk), chunk.lower()),) * (len(chunk) > 1)
    return [(*match.span(), _plain(match[0])) for match in _LITERAL.finditer(chunk)]


def find_literals(texts: JoinedTexts) -> Tokens:
    """Find the literals, in lower case. Numbers get a decimal point and no thousands separators."""
    text, spaced = _SPACED_THOUSANDS.subn("\u00a0", texts.text)
    texts = JoinedTexts(text, texts.bounds) if spaced else texts
    return texts.tokenize(_IS_GAP, lambda chunks: list(map(_split, chunks)))
