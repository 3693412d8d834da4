"""A dictionary entry of any format, and the katakana pairs that it holds."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from katapair.text.kana import MAX_WORD, as_katakana
from katapair.text.latin import is_latin, tidy

WordPair = tuple[str, str]
"""A katakana word and a Latin-script word or phrase."""

REJECTED = "none"
"""In a `kind` column, marks a row that is not a pair."""

_JAPANESE = re.compile("[ぁ-ヺ㐀-鿿\U00020000-\U0003134f]")
_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}|<[^<>]*>")


class Decision(NamedTuple):
    """A line of the user's lexicon, or of the review page's download."""

    word: str
    target: str
    kind: str = ""
    term: str = ""
    """What the reviewed glossary has for this target: its dictionary form, or its correction."""

    @property
    def is_rejected(self) -> bool:
        """Whether it says that the two words are no pair."""
        return self.kind == REJECTED


class Sense(NamedTuple):
    """One meaning of an entry, with its translations."""

    glosses: list[str]
    definition: str = ""


class Entry(NamedTuple):
    """The written forms of a word, and its senses."""

    headwords: list[str]
    senses: list[Sense]
    readings: tuple[str, ...] = ()
    tags: frozenset[str] = frozenset()
    sources: tuple[WordPair, ...] = ()
    """The language and spelling of the word that was borrowed, where the entry names them."""
    kind: str = ""
    term: str = ""
    """These two are a pair list's columns, as in a `Decision`."""

    @classmethod
    def of_pair(cls, katakana: str, target: str) -> "Entry":
        """Make an entry with one headword and one gloss."""
        return cls([katakana], [Sense([target])])

    @property
    def glosses(self) -> list[str]:
        """The distinct translations of all senses, in order."""
        return list(dict.fromkeys(gloss for sense in self.senses for gloss in sense.glosses))


def split_items(text: str, separators: str) -> list[str]:
    """Split at a pattern, leaving out whatever stands in brackets."""
    for _ in range(8):  # inner brackets go first; real entries nest three deep
        text, count = _BRACKETED.subn(" ", text)
        if not count:
            break
    items = (" ".join(item.split()) for item in re.split(separators, text))
    return [item for item in items if item]


def as_japanese(text: str) -> str | None:
    """Give the standard form of a word in any Japanese script, or None."""
    word = "".join(unicodedata.normalize("NFKC", text).split())
    return as_katakana(text) or (word if _JAPANESE.search(word) else None)


def katakana_pairs(entries: Iterable[Entry | None], any_script: bool = False) -> Iterator[WordPair]:
    """Pair each katakana headword or reading with each Latin-script word of its entry.

    Where the headword is the Latin-script word, the katakana is sought among the glosses. With
    `any_script`, words in kanji and hiragana count too.
    """
    as_word = as_japanese if any_script else as_katakana
    for entry in filter(None, entries):
        words, targets = [*entry.headwords, *entry.readings], entry.glosses
        if words and is_latin(words[0]) and not any(map(as_word, words)):
            words, targets = targets, words
        for word in dict.fromkeys(filter(None, map(as_word, words))):
            for target in targets:
                if is_latin(target) and max(len(word), len(target) // 2) <= MAX_WORD:
                    yield word, tidy(target)
