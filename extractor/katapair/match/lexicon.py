"""Lexicons: what Japanese words may stand for, by the shipped dictionaries or the user's."""

import gzip
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from katapair.corpus.files import StrPath, display, read_bytes
from katapair.errors import InputError
from katapair.output import replacing_bytes
from katapair.rules.entries import WordPair
from katapair.shipped import shipped
from katapair.text.kana import DOT, normalize, variant_key

FORMAT = 1
_TITLE = "# katapair lexicon, format "
_VARIANT_TRUST = 0.6


class Source(StrEnum):
    """How a gloss is known. The values are those in the files."""

    SOUND = "s"
    NAME = "n"
    MEANING = "m"
    BRIDGED = "b"
    """Reached through a third language."""
    DERIVED = "d"
    """The gloss of a derived word, such as ドイツ人 for ドイツ."""
    NATIVE = "j"
    """The meaning of a Japanese word that reads the same."""
    USUAL = "c"
    """The usual name of a place or language, by CLDR."""
    ATTESTED = "t"
    """Put for the word by the translators of software."""
    USER = "u"


BY_SOUND = (Source.SOUND, Source.NAME)


class Gloss(NamedTuple):
    """One translation of a word, with a weight from 0 to 1."""

    target: str
    source: Source
    weight: float
    exact: bool = True
    """False if it is listed under another spelling of the katakana."""


class Lexicon:
    """Sorted lines that are searched in place, since parsing them all would slow every start."""

    def __init__(self, lines: list[bytes]) -> None:
        self._lines = lines

    def __eq__(self, other: object) -> bool:
        """By content, so that a worker's caches outlast the copy that comes with each task."""
        return isinstance(other, Lexicon) and self._lines == other._lines

    def __hash__(self) -> int:
        return len(self._lines)

    @classmethod
    def of(cls, entries: Mapping[str, Iterable[Gloss]]) -> "Lexicon":
        """Make a lexicon from each word's glosses."""
        lines = []
        for word, glosses in entries.items():
            key = variant_key(word)
            cells = (f"{g.source}{min(9, int(g.weight * 10))}{g.target}" for g in glosses)
            lines.append("\t".join([key, "" if word == key else word, *cells]).encode())
        return cls(sorted(lines))

    @classmethod
    def of_pairs(cls, pairs: Iterable[WordPair]) -> "Lexicon":
        """Make a lexicon from the user's pairs."""
        entries: dict[str, list[Gloss]] = {}
        for katakana, target in pairs:
            gloss = Gloss(" ".join(target.split()), Source.USER, 1.0)
            entries.setdefault(normalize(katakana).replace(DOT, ""), []).append(gloss)
        return cls.of(entries)

    def _rows(self, katakana: str) -> Iterator[list[str]]:
        start = variant_key(katakana).encode() + b"\t"
        index = bisect_left(self._lines, start)
        while index < len(self._lines) and self._lines[index].startswith(start):
            yield self._lines[index].decode().split("\t")
            index += 1

    def glosses(self, katakana: str) -> list[Gloss]:
        """Give the glosses of a word and, with less weight, of its other spellings."""
        found = []
        for key, word, *cells in self._rows(katakana):
            exact = (word or key) == katakana
            trust = 0.1 if exact else 0.1 * _VARIANT_TRUST
            found += [
                Gloss(cell[2:], _SOURCES[cell[0]], trust * (int(cell[1]) + 0.5), exact)
                for cell in cells
            ]
        return found

    def every_gloss(self) -> Iterator[Gloss]:
        """Give the glosses of all the words."""
        for line in self._lines:
            key, word, *_ = line.decode().split("\t")
            yield from (gloss for gloss in self.glosses(word or key) if gloss.exact)

    def __contains__(self, katakana: str) -> bool:
        return any((row[1] or row[0]) == katakana for row in self._rows(katakana))

    def to_bytes(self) -> bytes:
        """Give the lexicon as its file holds it, uncompressed."""
        return b"\n".join([f"{_TITLE}{FORMAT}".encode(), *self._lines, b""])

    def save(self, path: StrPath) -> None:
        """Write the lexicon to a gzip file."""
        with replacing_bytes(path) as file:
            file.write(gzip.compress(self.to_bytes(), mtime=0))

    @classmethod
    def load(cls, path: StrPath) -> "Lexicon":
        """Read a file that `save` wrote."""
        title, *lines = read_bytes(path).splitlines()
        if title.decode() != f"{_TITLE}{FORMAT}":
            raise InputError(f"{display(path)}: not a lexicon of format {FORMAT}")
        return cls(lines)


_SOURCES = {source.value: source for source in Source}


@cache
def shipped_lexicon(lang: str) -> Lexicon:
    """Load the katakana lexicon of a target language."""
    return Lexicon.load(shipped(f"lexicon-{lang}.tsv.gz"))


@cache
def kanji_lexicon(lang: str) -> Lexicon:
    """Load a target language's translations of common words that hold kanji."""
    return Lexicon.load(shipped(f"kanji-{lang}.tsv.gz"))
