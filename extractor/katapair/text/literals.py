"""Literals: the numbers and Latin-script strings, which both languages write alike."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from katapair.arrays import Array
from katapair.text.joined import JoinedTexts, Token, Tokens

_LETTERS = "A-Za-zÀ-ÖØ-öø-ſ\u0300-\u036f\u00adＡ-Ｚａ-ｚ"
_DIGITS = "0-9０-９"
_THOUSANDS = rf"[,.\u00a0\u202f](?=[{_DIGITS}]{{3}}(?![{_DIGITS}]))"
_SPACED_THOUSANDS = re.compile(r" (?<=[0-9] )(?=[0-9]{3}(?![0-9]))")
_LITERAL = re.compile(
    rf"[{_DIGITS}]+(?:{_THOUSANDS}[{_DIGITS}]+)*(?:[.,][{_DIGITS}]+)?|[{_LETTERS}]{{2,}}"
)
_DROPPED = re.compile(f"{_THOUSANDS}|\u00ad")
_IS_GAP = np.ones(ord("ｚ") + 2, bool)
_IS_GAP[[*b",.\xa0\xad", 0x202F, *range(0x300, 0x370)]] = False
for _range in ("09", "AZ", "az", "Àſ", "０９", "ＡＺ", "ａｚ"):
    _IS_GAP[ord(_range[0]) : ord(_range[1]) + 1] = False
_IS_GAP_OR_LETTER = _IS_GAP.copy()
_IS_GAP_OR_LETTER[np.r_[ord("A") : ord("z") + 1, 0xAD:0x370, ord("Ａ") : ord("ｚ") + 1]] = True


def _plain(literal: str) -> str:
    text = unicodedata.normalize("NFKC", _DROPPED.sub("", literal))
    return text.lower().replace(",", ".").replace("œ", "oe")


@lru_cache(maxsize=1 << 16)
def _split_mixed(chunk: str) -> Sequence[Token]:
    return [(*match.span(), _plain(match[0])) for match in _LITERAL.finditer(chunk)]


def _split(chunk: str) -> Sequence[Token]:
    is_plain = chunk.isascii() and (chunk.isdigit() or (chunk.isalpha() and len(chunk) > 1))
    return ((0, len(chunk), chunk.lower()),) if is_plain else _split_mixed(chunk)


def _find(texts: JoinedTexts, is_gap: Array) -> Tokens:
    text, spaced = _SPACED_THOUSANDS.subn("\u00a0", texts.text)
    texts = JoinedTexts(text, texts.bounds) if spaced else texts
    return texts.tokenize(is_gap, lambda chunks: list(map(_split, chunks)))


def find_literals(texts: JoinedTexts) -> Tokens:
    """Find the literals, in lower case. Numbers get a decimal point and no thousands separators."""
    return _find(texts, _IS_GAP)


def literals_with_words(texts: JoinedTexts, words: Tokens) -> Tokens:
    """Give the literals of texts whose words are known: those, followed by the numbers."""
    numbers = _find(texts, _IS_GAP_OR_LETTER)
    return Tokens(
        np.append(words.start, numbers.start),
        np.append(words.end, numbers.end),
        np.append(words.form, numbers.form + len(words.forms)),
        [form.lower().replace("œ", "oe") for form in words.forms] + numbers.forms,
    )
