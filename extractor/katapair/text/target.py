"""The words of Latin-script text, by spaCy's tokeniser."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from katapair.arrays import Array, Numbering, Ragged, bounds_of
from katapair.errors import KatapairError
from katapair.text.language import Language
from katapair.text.latin import is_latin, tidy
from katapair.text.sheet import Sheet

MAX_WORD = 64
"""Longer strings of letters are not words, and are passed over."""

_APOSTROPHE = "['’ʼ‘`´]"
_INSIDE = "\u0300-\u036f\u00ad\u200b-\u200d\u2060"
_LETTER = rf"(?:[^\W\d_]|[{_INSIDE}])"
# spaCy is quadratic on long runs of punctuation, so it is given only what lies between them.
_STRETCH = re.compile(rf"{_LETTER}++(?:{_APOSTROPHE}{_LETTER}++)*+")
_IS_GAP = np.array(
    [
        mark.isspace() or (mark.isascii() and not mark.isalpha() and mark not in "'`")
        for mark in map(chr, range(0x3002))
    ]
)
_NOUNS = ("NOUN", "PROPN")
_TAGGED_PIECE = re.compile(r"(?s:.{1,10000}(?:\n|\Z)|.{1,10000}\s|.{1,10000})")
Token = tuple[int, int, str]


@dataclass(frozen=True)
class Tokens:
    """The words of a sheet in order. `form` indexes `forms`, the distinct words as written."""

    start: Array
    end: Array
    form: Array
    forms: list[str]


@cache
def _affixes(lang: Language) -> tuple[re.Pattern[str], re.Pattern[str]]:
    def any_of(words: list[str]) -> str:
        return f"(?i:{'|'.join(words)})" if words else "(?!)"

    elision, clitic = any_of(lang.elisions) + _APOSTROPHE, _APOSTROPHE + any_of(lang.clitics)
    return re.compile(f"^{elision}"), re.compile(f"{clitic}$")


@cache
def _tokenizer(lang: Language) -> Any:
    # spaCy's own French rules take four seconds to load, and plain affix rules do as well here.
    from spacy.tokenizer import Tokenizer
    from spacy.vocab import Vocab

    prefix, suffix = _affixes(lang)
    return Tokenizer(Vocab(), prefix_search=prefix.search, suffix_search=suffix.search)


def _parts(stretch: str, lang: Language) -> list[tuple[int, str]]:
    """Importing spaCy takes a second, so a word with one affix at most is cut without it."""
    prefix, suffix = (affix.search(stretch) for affix in _affixes(lang))
    cut = prefix.end() if prefix else suffix.start() if suffix else 0
    stem = stretch[cut:] if prefix else stretch[:cut]
    if (prefix and suffix) or any(affix.search(stem) for affix in _affixes(lang)):
        return [(token.idx, token.text) for token in _tokenizer(lang)(stretch)]
    return [(0, stretch[:cut]), (cut, stretch[cut:])] if cut else [(0, stretch)]


@cache
def _splitter(lang: Language) -> Callable[[str], Sequence[Token]]:
    def split_stretch(text: str) -> list[Token]:
        parts = [(0, text)] if text.isalpha() else _parts(text, lang)
        tokens = ((start, start + len(part), tidy(part)) for start, part in parts)
        return [t for t in tokens if len(t[2]) <= MAX_WORD and t[2][:1] != "'" and is_latin(t[2])]

    @lru_cache(maxsize=1 << 17)
    def split(chunk: str) -> Sequence[Token]:
        if chunk.isascii() and chunk.isalpha() and len(chunk) <= MAX_WORD:
            return ((0, len(chunk), chunk),)
        return [
            (match.start() + start, match.start() + end, form)
            for match in _STRETCH.finditer(chunk)
            if len(match[0]) <= 2 * MAX_WORD
            for start, end, form in split_stretch(match[0])
        ]

    return split


def tokenize(sheet: Sheet, lang: Language) -> Tokens:
    """An elided word keeps its apostrophe (l'); a possessive ending is dropped.

    Each distinct stretch between spaces and ASCII marks is tokenised once.
    """
    chunk_start, chunk, chunks = sheet.chunks(_IS_GAP)
    forms: Numbering[str] = Numbering()
    split = list(map(_splitter(lang), chunks))
    rows = [(start, end, forms[form]) for tokens in split for start, end, form in tokens]
    table = np.array(rows, np.int64).reshape(-1, 3)
    found = Ragged(table, bounds_of(list(map(len, split)))).take(chunk)
    base = chunk_start[found.owners]
    start, end, form = found.items.T
    return Tokens(base + start, base + end, form.copy(), list(forms))


@cache
def pos_pipeline(name: str) -> Any:
    import spacy

    try:
        pipeline = spacy.load(name, exclude=["parser", "ner", "lemmatizer"])
    except (OSError, ValueError):
        raise KatapairError(
            f"{name}: no such spaCy pipeline; install it with: python -m spacy download {name}"
        ) from None
    if not {"tagger", "morphologizer", "attribute_ruler"} & set(pipeline.pipe_names):
        raise KatapairError(f"{name}: this spaCy pipeline does not tag parts of speech")
    return pipeline


def noun_mask(sheet: Sheet, offsets: Array, pipeline_name: str) -> Array:
    """Whether a trained pipeline takes the character at each offset for part of a noun."""
    bounds: Sequence[int] = sheet.bounds.tolist()
    pieces = [
        piece for span in pairwise(bounds) for piece in _TAGGED_PIECE.finditer(sheet.text, *span)
    ]
    is_noun = np.zeros(len(sheet.text), bool)
    tagged = pos_pipeline(pipeline_name).pipe((piece[0] for piece in pieces), batch_size=8)
    for piece, doc in zip(pieces, tagged, strict=True):
        for token in doc:
            start = piece.start() + token.idx
            is_noun[start : start + len(token)] = token.pos_ in _NOUNS
    return is_noun[offsets]
