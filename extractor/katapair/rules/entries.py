"""A dictionary entry of any format, and the katakana pairs that it holds."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from katapair.text.kana import MAX_WORD, as_katakana
from katapair.text.latin import is_latin, tidy

WordPair = tuple[str, str]
"""A katakana word and a Latin-script word or phrase."""

_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}|<[^<>]*>")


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


def katakana_pairs(entries: Iterable[Entry | None]) -> Iterator[WordPair]:
    """Pair each katakana headword or reading with each Latin-script word of its entry.

    Where the headword is the Latin-script word, the katakana is sought among the glosses.
    """
    for entry in filter(None, entries):
        words, targets = [*entry.headwords, *entry.readings], entry.glosses
        if words and is_latin(words[0]) and not any(map(as_katakana, words)):
            words, targets = targets, words
        for word in dict.fromkeys(filter(None, map(as_katakana, words))):
            for target in targets:
                if is_latin(target) and max(len(word), len(target) // 2) <= MAX_WORD:
                    yield word, tidy(target)
