"""The stretches of several target words that one katakana word may stand for."""

from collections.abc import Iterable, Iterator, Sequence
from enum import IntFlag
from functools import cache
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, distinct, find
from katapair.corpus.encoding import read_text
from katapair.match.cooccurrence import keys_of
from katapair.shipped import shipped
from katapair.text.joined import JoinedTexts, Tokens
from katapair.text.language import Language

LONGEST_PHRASE, _LONGEST_NAME = 4, 3
_HYPHENS = [ord(mark) for mark in "-‐‑"]
_SPACES = [ord(mark) for mark in " \u00a0\u202f\u2009"]
_MIX = 2_000_003


class Shape(IntFlag):
    """Why a stretch of words is a term."""

    PLAIN = 1
    """One word, a hyphenated one, one with its opener, or a name."""
    LISTED = 2
    """A lexicon lists it for one of the batch's katakana words."""
    EXPRESSION = 4
    """A fixed expression of the language, such as mot de passe."""


class Phrases(NamedTuple):
    """Phrases of one size, by their first tokens."""

    size: int
    first: Array
    shape: Array


def window_keys(numbers: Array, firsts: Array, size: int) -> Array:
    """Hash the `size` numbers that begin at each of `firsts`."""
    keys = numbers[firsts]
    for offset in range(1, size):
        keys = keys * _MIX + numbers[firsts + offset]
    return keys


def _keys_of_phrases(phrases: Iterable[str]) -> tuple[Array, Array]:
    """Give the sorted keys of the first stems, and those of the whole phrases."""
    rows, keys = [phrase.split() for phrase in phrases], []
    for size in range(2, LONGEST_PHRASE + 1):
        stems = keys_of([stem for row in rows if len(row) == size for stem in row])
        keys.append(window_keys(stems, np.arange(0, len(stems), size), size))
    return distinct(keys_of([row[0] for row in rows])), distinct(np.concatenate(keys))


@cache
def _usual_stems(lang: Language) -> dict[str, str]:
    """Map the stem of each form of a fixed expression to that of its dictionary form."""
    _title, *lines = read_text(shipped(f"expressions-{lang.code}.txt.gz")).splitlines()
    return {key: usual or key for key, _, usual in (line.partition("\t") for line in lines)}


@cache
def _expressions(lang: Language) -> tuple[Array, Array]:
    return _keys_of_phrases(_usual_stems(lang))


def term_stem(text: str, lang: Language) -> str:
    """Stem a term. The forms of an expression get one stem: prend en charge, pris en charge."""
    stem = lang.stem(text)
    return _usual_stems(lang).get(stem, stem) if " " in stem else stem


def find_phrases(
    texts: JoinedTexts, tokens: Tokens, stems: Sequence[str], lang: Language, listed: Iterable[str]
) -> Iterator[Phrases]:
    """Find names, hyphenated words, fixed expressions and the `listed` phrases of stems.

    None ends with a function word. One begins with a function word only if that is part of a name
    (Le Havre), of a hyphenated word (en-tête) or of a listed term (en ligne).
    """
    words, form = [form.lower() for form in tokens.forms], tokens.form
    is_capital = np.array([form[0].isupper() for form in tokens.forms], bool)
    is_function = np.array(list(map(lang.is_function_word, words)), bool)
    is_link = np.array([word.rstrip("'") in lang.link_words for word in words], bool)
    is_article = np.array([word in lang.name_articles for word in words], bool)
    is_preposition = np.array([word in lang.link_words for word in words], bool) & ~is_article
    is_name, stem_keys = is_capital & ~is_function, keys_of(stems)

    gap, between = tokens.start[1:] - tokens.end[:-1], texts.codes[tokens.end[:-1]]
    hyphen = np.append((gap == 1) & np.isin(between, _HYPHENS), False)
    joined = np.append((gap == 0) | ((gap == 1) & np.isin(between, _SPACES)), False) | hyphen
    known = {Shape.LISTED: _keys_of_phrases(listed), Shape.EXPRESSION: _expressions(lang)}
    opens = {flag: find(firsts, stem_keys) >= 0 for flag, (firsts, _) in known.items()}
    is_opener = np.array([word in lang.openers for word in words], bool)
    may_open = is_capital | is_opener | opens[Shape.LISTED] | opens[Shape.EXPRESSION]
    opening, stem_key = np.flatnonzero(joined & (may_open[form] | hyphen)), stem_keys[form]
    for size in range(2, LONGEST_PHRASE + 1):
        opening = opening[joined[opening + size - 2]]
        first = opening[~is_function[form[opening + size - 1]]]
        head, inner, tail = form[first], form[first + size - 2], form[first + size - 1]
        opens_name = is_article[head] & is_capital[head] & is_name[tail]
        plain = (is_name[head] | (opens_name & joined[first - 1])) & is_name[tail]
        plain &= (is_name | is_link)[inner] | (size == 2)
        plain |= (hyphen[first] & hyphen[first + size - 2]) | (is_opener[head] & (size == 2))
        shape = int(Shape.PLAIN) * (plain & (size <= _LONGEST_NAME))
        may_begin = ~is_function[head] | opens_name | is_preposition[head]
        for flag, (_, wanted) in known.items():
            tried = np.flatnonzero(may_begin & opens[flag][head])
            shape[tried[find(wanted, window_keys(stem_key, first[tried], size)) >= 0]] += int(flag)
        yield Phrases(size, first[shape > 0], shape[shape > 0])
