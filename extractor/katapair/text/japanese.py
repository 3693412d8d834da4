"""Japanese through MeCab and UniDic."""

import re
import threading
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

PIECE = 2000
"""MeCab crashes on very long input, so text is tagged in pieces of at most this many characters."""

_PIECES = re.compile(rf"[^\s\0]{{1,{PIECE}}}(?:(?<=[。、])|(?![^\s\0]))|[^\s\0]{{1,{PIECE}}}")
_NATIVE_ORIGINS = ("和", "漢")
_HYBRID = "混"
_LEMMA, _BASE, _ORIGIN = 7, 10, 12
_local = threading.local()


class Token(NamedTuple):
    """A word as MeCab cuts it, with what UniDic knows of it."""

    surface: str
    is_noun: bool
    is_known: bool
    is_name: bool
    is_person: bool
    is_native: bool
    lemma: str
    base: str
    """Its uninflected form, spelled as the text spells it."""
    source: str
    """The foreign spelling that UniDic gives for a loanword, as in the lemma ホテル-hotel."""


def _tagger() -> Any:
    """One tagger per thread: it is not thread-safe, and leaks when dropped."""
    if not hasattr(_local, "tagger"):
        import fugashi
        import unidic_lite

        # Named outright, or an installed but empty `unidic` package would be preferred.
        folder = Path(unidic_lite.DICDIR)
        options = f'-r "{(folder / "mecabrc").as_posix()}" -d "{folder.as_posix()}"'
        _local.tagger = fugashi.GenericTagger(options)
    return _local.tagger


def _is_native(origin: str, lemma: str) -> bool:
    """A hybrid such as 駄目 is native too, unless its lemma keeps a borrowed part in katakana."""
    return origin in _NATIVE_ORIGINS or (origin == _HYBRID and not re.search("[ァ-ヴ]", lemma))


def _token(node: Any) -> Token:
    fields = node.feature_raw.split(",", _ORIGIN + 1)
    known = len(fields) > _ORIGIN
    lemma, _, source = (fields[_LEMMA] if known else node.surface).partition("-")
    source = unicodedata.normalize("NFKC", source).partition("(")[0]
    return Token(
        surface=node.surface,
        is_noun=fields[0] == "名詞",
        is_known=known,
        is_name=fields[1] == "固有名詞",
        is_person=fields[2] == "人名",
        is_native=known and _is_native(fields[_ORIGIN], lemma),
        lemma=lemma,
        base=fields[_BASE] if known else node.surface,
        source=source if source[:1].isascii() else "",
    )


def tokenize(text: str) -> Iterator[Token]:
    """The words of a text of any length. Spaces and NULs, at which MeCab may stop, are left out."""
    for piece in _PIECES.findall(text):
        yield from list(map(_token, _tagger()(piece)))  # the next parse overwrites the nodes


def parts_of_speech(text: str) -> list[tuple[str, tuple[str, ...]]]:
    """Give each word of a short text with UniDic's tags for it, more quickly than `tokenize`."""
    return [(node.surface, tuple(node.feature_raw.split(",", 3)[:3])) for node in _tagger()(text)]


@lru_cache(maxsize=1 << 16)
def analyze(word: str) -> tuple[Token, ...]:
    """How MeCab cuts a katakana run that stands where a noun would."""
    tokens = tuple(map(_token, _tagger()(f"「{word[:PIECE]}」の")[1:-2]))
    return tokens if "".join(token.surface for token in tokens) == word else tuple(tokenize(word))
