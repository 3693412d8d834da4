"""Lexicons: what Japanese words may stand for, by the shipped dictionaries or the user's."""

import re
from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from functools import cache, cached_property
from typing import NamedTuple

from katapair.match.lines import SortedLines
from katapair.rules.entries import WordPair
from katapair.shipped import shipped
from katapair.text.kana import DOT, normalize, variant_key

IN_COMPOUNDS = "*"
"""After a kanji, this names the row of the words that its compounds tend to stand for."""
_VARIANT_TRUST = 0.6
"""Spellings that differ only in ー or ッ are mostly one word, but ビル is not ビール."""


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


class Lexicon(SortedLines):
    """Each word's glosses, on a line that begins with what its spellings have in common."""

    TITLE, FORMAT = "lexicon", 1

    @classmethod
    def of(cls, entries: Mapping[str, Iterable[Gloss]]) -> "Lexicon":
        """Make a lexicon from each word's glosses."""
        rows = []
        for word, glosses in entries.items():
            key = variant_key(word)
            cells = (f"{g.source}{min(9, int(g.weight * 10))}{g.target}" for g in glosses)
            rows.append([key, "" if word == key else word, *cells])
        return cls.of_rows(rows)

    @classmethod
    def of_pairs(cls, pairs: Iterable[WordPair]) -> "Lexicon":
        """Make a lexicon from the user's pairs."""
        entries: dict[str, list[Gloss]] = {}
        for katakana, target in pairs:
            gloss = Gloss(" ".join(target.split()), Source.USER, 1.0)
            entries.setdefault(normalize(katakana).replace(DOT, ""), []).append(gloss)
        return cls.of(entries)

    def glosses(self, katakana: str) -> list[Gloss]:
        """Give the glosses of a word and, with less weight, of its other spellings."""
        found = []
        for key, word, *cells in self.rows(variant_key(katakana)):
            exact = (word or key) == katakana
            trust = 0.1 if exact else 0.1 * _VARIANT_TRUST
            found += [
                Gloss(cell[2:], _SOURCES[cell[0]], trust * (int(cell[1]) + 0.5), exact)
                for cell in cells
            ]
        return found

    def every_gloss(self) -> Iterator[Gloss]:
        """Give the glosses of all the words."""
        for key, word, *_ in self.every_row():
            yield from (gloss for gloss in self.glosses(word or key) if gloss.exact)

    @cached_property
    def listed_targets(self) -> frozenset[str]:
        """The single words that a dictionary gives as the meaning of any word."""
        cell = rf"\t[{Source.MEANING}{Source.SOUND}]\d([^\t\n ]+)(?![^\t\n])"
        return frozenset(map(bytes.decode, set(re.findall(cell.encode(), self._data))))

    def __contains__(self, katakana: str) -> bool:
        return any((row[1] or row[0]) == katakana for row in self.rows(variant_key(katakana)))


_SOURCES = {source.value: source for source in Source}


@cache
def shipped_lexicon(lang: str) -> Lexicon:
    """Load the katakana lexicon of a target language."""
    return Lexicon.load(shipped(f"lexicon-{lang}.tsv.gz"))


@cache
def kanji_lexicon(lang: str) -> Lexicon:
    """Load a target language's translations of words that hold kanji."""
    return Lexicon.load(shipped(f"kanji-{lang}.tsv.gz"))
