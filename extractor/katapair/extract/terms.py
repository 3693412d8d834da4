"""The target side of a batch: its words, and the phrases that one katakana word may stand for."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from katapair.arrays import Array, Numbering, Ragged, distinct, find
from katapair.extract.mentions import Mentions
from katapair.text.language import Language
from katapair.text.latin import encode, fold
from katapair.text.sheet import Sheet, code_points
from katapair.text.target import Tokens, noun_mask, tokenize

LONGEST_PHRASE = 3
_HYPHENS = [ord(mark) for mark in "-‐‑"]
_SPACES = [ord(mark) for mark in " \u00a0\u202f\u2009"]
_MIX = 2_000_003


@dataclass(frozen=True)
class Terms:
    texts: list[str]
    """In lower case, with spaces between the words of a phrase."""
    stems: list[str]
    stem: Array
    is_stop: Array
    is_open: Array
    """False for a phrase that is here only because a lexicon lists it."""
    mentions: Mentions
    capital: Array
    all_capitals: Array
    """These two have one item per mention."""

    @cached_property
    def folded(self) -> list[str]:
        return list(map(fold, self.texts))

    @cached_property
    def letters(self) -> Ragged:
        return encode(self.folded)


def _window_keys(numbers: Array, firsts: Array, size: int) -> Array:
    keys = numbers[firsts]
    for offset in range(1, size):
        keys = keys * _MIX + numbers[firsts + offset]
    return keys


def _phrases(
    sheet: Sheet,
    tokens: Tokens,
    is_name: Array,
    is_link: Array,
    stem: Array,
    listed: list[list[int]],
) -> Iterator[tuple[Array, int, Array]]:
    """First tokens, length and openness of the names, hyphenated words and listed phrases."""
    gap = tokens.start[1:] - tokens.end[:-1]
    between = code_points(sheet.text)[tokens.end[:-1]]
    hyphen = np.append((gap == 1) & np.isin(between, _HYPHENS), False)
    joined = np.append((gap == 0) | ((gap == 1) & np.isin(between, _SPACES)), False) | hyphen
    first = np.flatnonzero(joined)
    for size in range(2, LONGEST_PHRASE + 1):
        first = first[joined[first + size - 2]]
        last = first + size - 1
        is_open = is_name[first] & is_name[last] & (is_name | is_link)[last - 1]
        is_open |= hyphen[first] & hyphen[last - 1]
        rows = np.array([row for row in listed if len(row) == size], np.int64).ravel()
        wanted = distinct(_window_keys(rows, np.arange(0, len(rows), size), size))
        kept = is_open | (find(wanted, _window_keys(stem, first, size)) >= 0)
        yield first[kept], size, is_open[kept]


def read_terms(
    sheet: Sheet, lang: Language, pos_model: str | None, listed_phrases: Iterable[str] | None
) -> Terms:
    """`listed_phrases` are stems with spaces between. With None, only single words are taken."""
    tokens = tokenize(sheet, lang)
    texts: Numbering[str] = Numbering()
    stems: Numbering[str] = Numbering()
    word = texts.of(form.lower() for form in tokens.forms)[tokens.form]
    capital = np.array([form[0].isupper() for form in tokens.forms], bool)[tokens.form]
    shouted = np.array([form.isupper() for form in tokens.forms], bool)[tokens.form]
    words = list(texts)
    is_word = np.array([len(fold(text)) > 1 and text[-1] != "'" for text in words], bool)

    singles = np.flatnonzero(is_word[word])
    firsts, lasts, numbers, opened = [singles], [singles], [word[singles]], [word[singles]]
    if listed_phrases is not None:
        stem = stems.of(map(lang.stem, words))[word]
        is_link = np.array([text.rstrip("'") in lang.link_words for text in words], bool)[word]
        rows = [[stems.get(part, -1) for part in phrase.split()] for phrase in listed_phrases]
        listed = [row for row in rows if -1 not in row]
        for first, size, is_open in _phrases(sheet, tokens, capital, is_link, stem, listed):
            _, example, inverse = np.unique(_window_keys(word, first, size), True, True)
            parts = word[first[example, None] + np.arange(size)].tolist()
            number = texts.of(" ".join(words[part] for part in row) for row in parts)[inverse]
            firsts.append(first)
            lasts.append(first + size - 1)
            numbers.append(number)
            opened.append(number[is_open])
    first, last, number = map(np.concatenate, (firsts, lasts, numbers))
    if pos_model:
        kept = noun_mask(sheet, tokens.start, pos_model)
        first, last, number = (column[kept[first] | kept[last]] for column in (first, last, number))
    stem = stems.of(map(lang.stem, texts))
    return Terms(
        texts=list(texts),
        stems=list(stems),
        stem=stem,
        is_stop=np.array([text in lang.stop_words for text in texts], bool),
        is_open=np.bincount(np.concatenate(opened), minlength=len(texts)) > 0,
        mentions=Mentions.of(sheet, number, tokens.start[first], tokens.end[last]),
        capital=capital[first] & capital[last],
        all_capitals=shouted[first],
    )
