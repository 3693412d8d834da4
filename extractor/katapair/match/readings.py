"""Finding the targets that romanise a Japanese word: 安倍 and Abe, 温泉 and onsen.

A word has too many readings to list them. So its pieces, each with its ranked readings, are walked
together with a trie of the targets, and a reading is dropped as soon as no target begins with it.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from functools import cache
from itertools import product
from typing import NamedTuple

from katapair.match.reading_table import (
    LONGEST_LISTED,
    Known,
    Reading,
    Readings,
    kanji_readings,
    listed_readings,
    standard_form,
)
from katapair.text.kana import SMALL
from katapair.text.language import language
from katapair.text.latin import fold
from katapair.text.suffixes import split_suffix, suffix_readings, translated_suffixes
from katapair.text.syllables import joined_keys, lengthening, reading_key, spelling_keys

_JOIN_COST = 0.7
"""For each further piece of a word, so that a listed reading beats the same one composed."""
_REVERSAL_COST = 0.7
"""A full name is turned round about every other time."""
_DROP_COST = 1.0
"""A suffix is dropped about one time in three."""
_FALSE_SUFFIX_COST = 3.0
"""More for dropping the end of what MeCab takes for one word, as 山 of 岡山."""
_LETTER_SURPRISE = 1.7
"""Minus the log probability of a letter in a random key: about 5.5 letters are as likely."""
_MOST_WORDS = 5
"""In a target; Minamoto no Yoritomo has three."""
_LONGEST_KEY = 48
"""Letters in a target. The trie grows with the square of this, and real names stay below it."""

_PIECE = re.compile(f"[ァ-ヴ][{SMALL}]?|.")
_TARGET_WORD = re.compile(r"[^\s\-‐‑–.]+")
_NOTHING_READ = Reading(0.0, Known.MECAB, False)


class Suffix(IntEnum):
    """What a target does with a suffix such as 市."""

    NONE = 0
    """It spells the whole word, with any suffix: Hamamatsu-shi."""
    TRANSLATED = 1
    DROPPED = 2


class ReadingMatch(NamedTuple):
    """A target that romanises a word."""

    target: int
    """Its place in the list of targets."""
    log_prob: float
    """Of this reading of the word, and of this way to write it."""
    odds: float
    """The log odds against chance, which are higher for a longer reading."""
    known: Known
    """How the least sure piece of the reading is known."""
    is_name: bool
    """Whether a piece is listed, with this reading, as a name."""
    suffix: Suffix


class _Spelling(NamedTuple):
    """One way to take a target as romaji."""

    target: int
    log_prob: float
    translates: set[str] | None
    """The suffixes that another of its words translates, if one was set aside."""


def _phrase_keys(words: Sequence[str]) -> Iterator[tuple[str, float]]:
    """Give the keys of words in their order, and with the last or the first at the other end."""
    orders = {tuple(words): 0.0}
    if len(words) > 1 and all(word[0].isupper() for word in (words[0], words[-1])):
        turned = (words[-1], *words[:-1]), (*words[1:], words[0])
        orders = dict.fromkeys(turned, -_REVERSAL_COST) | orders
    for order, log_prob in orders.items():
        for choice in product(*(spelling_keys(word).items() for word in order)):
            key = ""
            for piece, _ in choice:
                key = joined_keys(key, piece)
            yield key, log_prob + sum(spelling for _, spelling in choice)


@cache
def _kana_readings(mora: str) -> Readings:
    return {reading_key(mora): _NOTHING_READ}


def _pieces(word: str, start: int) -> Iterator[tuple[int, Readings]]:
    """Give the pieces of a word that begin at a place, by where they end."""
    piece = _PIECE.findall(word, start, start + 2)[0]
    is_kana = "ァ" <= piece[0] <= "ヴ"
    yield (
        start + len(piece),
        _kana_readings(piece) if is_kana else kanji_readings(piece, start == 0),
    )
    shortest = 1 if len(word) == 1 else 2
    for end in range(start + shortest, min(len(word), start + LONGEST_LISTED) + 1):
        yield end, listed_readings(word[start:end])


class ReadingIndex:
    """Target words or phrases, arranged to find those that romanise a Japanese word."""

    def __init__(self, targets: Iterable[str], lang: str) -> None:
        """Index targets as they are written. `lang` tells which words translate suffixes."""
        self._lang = lang
        self._spellings: dict[str, list[_Spelling]] = defaultdict(list)
        self._steps: dict[str, dict[str, str]] = defaultdict(dict)
        """The trie: from the start of a key, by each piece that may follow, to a longer start."""
        self._last_steps: dict[str, dict[str, str]] = defaultdict(dict)
        """Those of its steps that end a key."""
        for number, target in enumerate(targets):
            for words, translates in self._parses(target):
                for key, log_prob in _phrase_keys(words):
                    if len(key) <= _LONGEST_KEY:
                        self._spellings[key].append(_Spelling(number, log_prob, translates))
        for key in self._spellings:
            self._add_steps(key)

    def _parses(self, target: str) -> Iterator[tuple[list[str], set[str] | None]]:
        """Give a target's words, and those that remain beside a suffix's translation."""
        words = _TARGET_WORD.findall(target)
        if not 0 < len(words) <= _MOST_WORDS:
            return
        yield words, None
        if len(words) > 1:
            suffixes, links = translated_suffixes(self._lang), language(self._lang).link_words
            if translates := suffixes.get(fold(words[-1])):
                yield words[:-1], translates
            if translates := suffixes.get(fold(words[0])):
                rest = re.split("[ '’]", " ".join(words[1:]), maxsplit=1)
                has_link = len(rest) > 1 and rest[0] in links
                yield (rest[1].split() if has_link else words[1:]), translates

    def _add_steps(self, key: str) -> None:
        cuts = [0, *(n + 1 for n, letter in enumerate(key) if letter in "aeiounq")]
        starts = [key[:cut] for cut in cuts]
        for number, start in enumerate(starts):
            steps, vowels = self._steps[start], lengthening(start)
            for longer in starts[number:]:
                steps[piece := longer[len(start) :]] = longer
                for vowel in vowels:
                    steps[vowel + piece] = longer
            for vowel in ("", *vowels):
                self._last_steps[start][vowel + key[len(start) :]] = key

    def _walk(self, word: str, may_go_on: bool) -> Readings:
        """Give the likeliest way to read a word as each key, or each start of one."""
        reached: list[Readings] = [{"": _NOTHING_READ}, *({} for _ in word)]
        for start in range(len(word)):
            if not reached[start]:
                continue
            is_kana = "ァ" <= word[start] <= "ヴ" and "ァ" <= word[start - 1] <= "ヴ"
            cost = _JOIN_COST if start and not is_kana else 0.0
            for end, readings in _pieces(word, start):
                found = reached[end]
                trie = self._steps if may_go_on or end < len(word) else self._last_steps
                for key, before in reached[start].items() if readings else ():
                    steps = trie[key]
                    for piece in steps.keys() & readings.keys():
                        log_prob, known, is_name = readings[piece]
                        way = Reading(
                            before.log_prob + log_prob - cost,
                            min(known, before.known),
                            is_name or before.is_name,
                        )
                        if (longer := steps[piece]) not in found or way > found[longer]:
                            found[longer] = way
        return reached[-1]

    def _ways(self, word: str) -> Iterator[tuple[str, Reading, str, bool]]:
        """Give keys and their readings, with the word's suffix and whether the key spells it."""
        stem, suffix = split_suffix(word)
        for key, reading in self._walk(standard_form(word), may_go_on=False).items():
            yield key, reading, suffix, True
        if suffix:
            endings = list(map(reading_key, suffix_readings(suffix)))
            for key, reading in self._walk(standard_form(stem), may_go_on=True).items():
                yield key, reading, suffix, False
                for ending in endings:
                    kept = reading._replace(log_prob=reading.log_prob - _JOIN_COST)
                    yield joined_keys(key, ending), kept, suffix, True

    def matches(self, word: str) -> list[ReadingMatch]:
        """Give the targets that romanise a word in kanji, kana or both, the likeliest first."""
        found = []
        for key, (log_prob, known, is_name), suffix, is_whole in self._ways(word):
            for target, spelling, translates in self._spellings.get(key, ()):
                if translates is not None and suffix not in translates:
                    continue
                fate = Suffix.TRANSLATED if translates else Suffix.NONE
                if not (is_whole or translates):
                    fate, spelling = Suffix.DROPPED, spelling - _drop_cost(word)
                odds = log_prob + spelling + _LETTER_SURPRISE * len(key)
                found.append(ReadingMatch(target, log_prob + spelling, odds, known, is_name, fate))
        found.sort(key=lambda match: (-match.odds, match))
        best: dict[int, ReadingMatch] = {}
        for match in found:
            best.setdefault(match.target, match)
        return list(best.values())


def _drop_cost(word: str) -> float:
    readings = listed_readings(standard_form(word)).values()
    return _DROP_COST + _FALSE_SUFFIX_COST * any(each.known == Known.MECAB for each in readings)
