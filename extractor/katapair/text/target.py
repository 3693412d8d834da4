"""The words of Latin-script text, by spaCy's tokeniser."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from katapair.arrays import Array
from katapair.errors import KatapairError
from katapair.text.joined import JoinedTexts, Token, Tokens
from katapair.text.language import Language
from katapair.text.latin import is_latin, tidy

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
_ADDRESSES = re.compile(r"https?://\S+"), re.compile(r"www\.\S+")
"""Their words are no part of the text. Two patterns are searched much faster than one."""
_NOUNS = ("NOUN", "PROPN")
_TAGGED_PIECE = re.compile(r"(?s:.{1,10000}(?:\n|\Z)|.{1,10000}\s|.{1,10000})")
_REMEMBERED_CHUNKS = 200_000


class _ChunkTokenizer:
    """Tokenises chunks of text with spaCy, and remembers the answers."""

    def __init__(self, new_tokenizer: Callable[[], Any]) -> None:
        self._new_tokenizer = new_tokenizer  # one that was kept would hoard every word that it saw
        self._known: dict[str, list[Token]] = {}

    def _tokenize(self, chunks: list[str]) -> dict[str, list[Token]]:
        """Hand spaCy the stretches of letters of all the chunks as one text."""
        stretches = [
            (chunk, match.start(), match[0])
            for chunk in chunks
            for match in _STRETCH.finditer(chunk)
            if len(match[0]) <= 2 * MAX_WORD
        ]
        joined = JoinedTexts.of([text for _, _, text in stretches])
        doc = self._new_tokenizer()(joined.text.replace("\n", " "))
        start, size = doc.to_array(["IDX", "LENGTH"]).astype(np.int64).reshape(-1, 2).T
        owner = joined.owner(start)
        found: dict[str, list[Token]] = {chunk: [] for chunk in chunks}
        rows = np.stack([owner, start - joined.bounds[owner], size], axis=1).tolist()
        for number, first, length in rows:
            chunk, offset, text = stretches[number]
            form = tidy(text[first : first + length])
            if len(form) <= MAX_WORD and form[:1] != "'" and is_latin(form):
                found[chunk].append((offset + first, offset + first + length, form))
        return found

    def __call__(self, chunks: list[str]) -> list[list[Token]]:
        known = self._known = self._known if len(self._known) < _REMEMBERED_CHUNKS else {}
        known |= self._tokenize([chunk for chunk in chunks if chunk not in known])
        return list(map(known.__getitem__, chunks))


@cache
def _tokenizer(lang: Language) -> _ChunkTokenizer:
    # spaCy's own French rules take four seconds to load, and plain affix rules do as well here.
    from spacy.tokenizer import Tokenizer
    from spacy.vocab import Vocab

    def any_of(words: list[str]) -> str:
        return f"(?i:{'|'.join(words)})" if words else "(?!)"

    prefix = re.compile(f"^{any_of(lang.elisions)}{_APOSTROPHE}").search
    suffix = re.compile(f"{_APOSTROPHE}{any_of(lang.clitics)}$").search
    return _ChunkTokenizer(lambda: Tokenizer(Vocab(), prefix_search=prefix, suffix_search=suffix))


def tokenize(texts: JoinedTexts, lang: Language) -> Tokens:
    """Find the words. An elided one keeps its apostrophe (l'); a possessive ending is dropped."""
    tokens = texts.tokenize(_IS_GAP, _tokenizer(lang))
    is_word = np.ones(len(tokens.form), bool)
    for opening in _ADDRESSES:
        for address in opening.finditer(texts.text):
            first, end = np.searchsorted(tokens.end, address.span(), "right")
            is_word[first:end] = False
    return Tokens(tokens.start[is_word], tokens.end[is_word], tokens.form[is_word], tokens.forms)


@cache
def pos_pipeline(name: str) -> Any:
    """Load a trained spaCy pipeline that tags parts of speech."""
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


def noun_mask(texts: JoinedTexts, offsets: Array, pipeline_name: str) -> Array:
    """Tell whether a trained pipeline takes the character at each offset for part of a noun."""
    bounds: Sequence[int] = texts.bounds.tolist()
    pieces = [
        piece for span in pairwise(bounds) for piece in _TAGGED_PIECE.finditer(texts.text, *span)
    ]
    is_noun = np.zeros(len(texts.text), bool)
    tagged = pos_pipeline(pipeline_name).pipe((piece[0] for piece in pieces), batch_size=8)
    for piece, doc in zip(pieces, tagged, strict=True):
        for token in doc:
            start = piece.start() + token.idx
            is_noun[start : start + len(token)] = token.pos_ in _NOUNS
    return is_noun[offsets]
