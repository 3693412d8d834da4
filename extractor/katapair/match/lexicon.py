"""Lexicons: what Japanese words may stand for, by the shipped dictionaries or the user's."""

import gzip
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from functools import cache, cached_property
from typing import NamedTuple

from katapair.corpus.files import StrPath, display, read_bytes
from katapair.errors import InputError
from katapair.output import replacing_bytes
from katapair.rules.entries import WordPair
from katapair.shipped import shipped
from katapair.text.kana import DOT, normalize, variant_key

FORMAT = 1
_TITLE = "# katapair lexicon, format "
_PAGE = 2048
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

    def __init__(self, data: bytes) -> None:
        """`data` is the lines, with a line feed before each and after the last."""
        self._data = data

    def __eq__(self, other: object) -> bool:
        """By content, so that a worker's caches outlast the copy that comes with each task."""
        return isinstance(other, Lexicon) and self._data == other._data

    def __hash__(self) -> int:
        return len(self._data)

    @cached_property
    def _page_starts(self) -> list[bytes]:
        """How the first line after each multiple of `_PAGE` begins."""
        data = self._data
        breaks = (data.find(b"\n", place) for place in range(0, len(data), _PAGE))
        return [data[n : data.find(b"\t", n) + 1] or b"\xff" for n in breaks]

    @classmethod
    def of(cls, entries: Mapping[str, Iterable[Gloss]]) -> "Lexicon":
        """Make a lexicon from each word's glosses."""
        lines = []
        for word, glosses in entries.items():
            key = variant_key(word)
            cells = (f"{g.source}{min(9, int(g.weight * 10))}{g.target}" for g in glosses)
            lines.append("\t".join([key, "" if word == key else word, *cells]).encode())
        return cls(b"\n".join([b"", *sorted(lines), b""]))

    @classmethod
    def of_pairs(cls, pairs: Iterable[WordPair]) -> "Lexicon":
        """Make a lexicon from the user's pairs."""
        entries: dict[str, list[Gloss]] = {}
        for katakana, target in pairs:
            gloss = Gloss(" ".join(target.split()), Source.USER, 1.0)
            entries.setdefault(normalize(katakana).replace(DOT, ""), []).append(gloss)
        return cls.of(entries)

    def _rows(self, katakana: str) -> Iterator[list[str]]:
        data, start = self._data, f"\n{variant_key(katakana)}\t".encode()
        page = max(0, bisect_left(self._page_starts, start) - 1)
        limit = data.index(b"\n", min((page + 1) * _PAGE, len(data) - 1))
        place = data.find(start, page * _PAGE, limit + len(start))
        while place >= 0 and data.startswith(start, place):
            end = data.index(b"\n", place + 1)
            yield data[place + 1 : end].decode().split("\t")
            place = end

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
        for line in self._data.split(b"\n")[1:-1]:
            key, word, *_ = line.decode().split("\t")
            yield from (gloss for gloss in self.glosses(word or key) if gloss.exact)

    def __contains__(self, katakana: str) -> bool:
        return any((row[1] or row[0]) == katakana for row in self._rows(katakana))

    def to_bytes(self) -> bytes:
        """Give the lexicon as its file holds it, uncompressed."""
        return f"{_TITLE}{FORMAT}".encode() + self._data

    def save(self, path: StrPath) -> None:
        """Write the lexicon to a gzip file."""
        with replacing_bytes(path) as file:
            file.write(gzip.compress(self.to_bytes(), mtime=0))

    @classmethod
    def load(cls, path: StrPath) -> "Lexicon":
        """Read a file that `save` wrote."""
        data, title = read_bytes(path), f"{_TITLE}{FORMAT}".encode()
        if not (data.startswith(title + b"\n") and data.endswith(b"\n")):
            raise InputError(f"{display(path)}: not a lexicon of format {FORMAT}")
        return cls(data[len(title) :])


_SOURCES = {source.value: source for source in Source}


@cache
def shipped_lexicon(lang: str) -> Lexicon:
    """Load the katakana lexicon of a target language."""
    return Lexicon.load(shipped(f"lexicon-{lang}.tsv.gz"))


@cache
def kanji_lexicon(lang: str) -> Lexicon:
    """Load a target language's translations of common words that hold kanji."""
    return Lexicon.load(shipped(f"kanji-{lang}.tsv.gz"))
