"""The ways in which a katakana run may be cut into words. The target text chooses among them."""

from collections.abc import Callable, Iterator
from enum import IntFlag
from functools import lru_cache
from itertools import accumulate, combinations
from typing import NamedTuple

from katapair.match.lexicon import Lexicon, shipped_lexicon
from katapair.match.lookup import look_up
from katapair.text.japanese import analyze
from katapair.text.kana import NEVER_FIRST, SMALL, morae, normalize
from katapair.text.language import SOURCE_LANGUAGE
from katapair.text.runs import Word, readings

_LONGEST_JOIN = 3
"""A piece spans at most this many of MeCab's words, unless it is the whole run."""


class Cut(IntFlag):
    """How a piece came out of its run."""

    WHOLE = 1
    BY_MECAB = 2
    REST_KNOWN = 4
    """What it leaves on either side is made of known words."""
    RUN_UNKNOWN = 8
    """No dictionary lists the whole run."""
    RUN_IS_NAME = 16
    RUN_IN_UNIDIC = 32


class Piece(NamedTuple):
    """A word that a run may hold, with its offsets in the run as typed."""

    word: str
    start: int
    end: int
    cut: int


Splitter = Callable[[str], list[Piece]]


def _in_unidic(word: str) -> bool:
    tokens = analyze(word)
    return len(tokens) == 1 and tokens[0].is_known


def _cuts_cleanly(word: str) -> bool:
    return all(token.is_known and len(morae(token.surface)) > 1 for token in analyze(word))


def _mecab_cuts(word: str) -> list[int]:
    return [0, *accumulate(len(token.surface) for token in analyze(word))]


@lru_cache(maxsize=1 << 14)
def is_one_word(line_end: str, line_start: str) -> bool:
    """Tell whether wrapping broke a word, as in コマン and ド, or fell between two."""
    left, right = normalize(line_end), normalize(line_start)
    if right.startswith((*NEVER_FIRST, *SMALL)):
        return True
    if all(_in_unidic(part) and len(morae(part)) > 2 for part in (left, right)):
        return False
    return _cuts_cleanly(left + right) and len(left) not in _mecab_cuts(left + right)


def _likely_words(run: str, is_listed: Callable[[str], bool]) -> list[Word]:
    """Of the readings of a run with a doubtful character, those that dictionaries know best."""
    found = readings(run)
    if len(found) > 1:

        def familiarity(word: str) -> int:
            return 2 if _in_unidic(word) else is_listed(word) or _cuts_cleanly(word)

        scores = [min((familiarity(part.word) for part in parts), default=0) for parts in found]
        found = [parts for parts, score in zip(found, scores, strict=True) if score == max(scores)]
    return [part for parts in found for part in parts]


def _spans(word: str, is_listed: Callable[[str], bool]) -> Iterator[tuple[int, int, int]]:
    size, cuts = len(word), _mecab_cuts(word)
    places = [p for p in accumulate(map(len, morae(word))) if word[p : p + 1] not in NEVER_FIRST]

    def is_known(part: str) -> bool:
        return not part or (len(morae(part)) > 1 and (is_listed(part) or _cuts_cleanly(part)))

    unknown = not (is_listed(word) or _in_unidic(word))
    spans = {
        (cuts[i], cuts[j]) for i, j in combinations(range(len(cuts)), 2) if j - i <= _LONGEST_JOIN
    }
    is_strange = unknown and not _cuts_cleanly(word)
    for place in places[1:-2]:
        if is_strange or (size > 4 and is_listed(word[:place]) and is_listed(word[place:])):
            spans |= {(0, place), (place, size)}
    is_name = any(
        g.exact and g.target[0].isupper() for g in look_up(word, SOURCE_LANGUAGE).english[:1]
    )
    run = Cut.RUN_UNKNOWN * unknown + Cut.RUN_IN_UNIDIC * _in_unidic(word)
    run += Cut.RUN_IS_NAME * (is_name or any(token.is_name for token in analyze(word)))
    yield 0, size, run + (Cut.WHOLE | Cut.BY_MECAB | Cut.REST_KNOWN)
    for start, end in sorted(spans - {(0, size)}):
        if len(morae(word[start:end])) > 1 and word[start] not in NEVER_FIRST:
            by_mecab = start in cuts and end in cuts
            rest_known = is_known(word[:start]) and is_known(word[end:])
            yield start, end, run + Cut.BY_MECAB * by_mecab + Cut.REST_KNOWN * rest_known


def _noun_spans(word: str, _: Callable[[str], bool]) -> Iterator[tuple[int, int, int]]:
    """MeCab's nouns, as in Tsuji, Daille and Kageura (2002)."""
    tokens, cuts = analyze(word), _mecab_cuts(word)
    for token, start, end in zip(tokens, cuts, cuts[1:], strict=False):
        if token.is_noun:
            yield start, end, Cut.BY_MECAB | Cut.WHOLE * (len(tokens) == 1)


def _nouns_and_run(word: str, is_listed: Callable[[str], bool]) -> Iterator[tuple[int, int, int]]:
    """MeCab also cuts names (マクロン: マクロ, ン), so the whole run competes with its nouns."""
    if len(analyze(word)) > 1:
        yield 0, len(word), Cut.WHOLE
    yield from _noun_spans(word, is_listed)


@lru_cache(maxsize=4)
def splitter(method: str, own_words: Lexicon | None) -> Splitter:
    """Make the function from a run as it was typed to its pieces, sorted by where they end."""
    spans = {"auto": _spans, "dice": _nouns_and_run, "tsuji": _noun_spans}[method]

    @lru_cache(maxsize=1 << 16)
    def is_listed(word: str) -> bool:
        listed = method == "auto" and word in shipped_lexicon(SOURCE_LANGUAGE)
        return listed or (own_words is not None and word in own_words)

    @lru_cache(maxsize=1 << 16)
    def split(run: str) -> list[Piece]:
        pieces = [
            Piece(word[start:end], offsets[start], offsets[end], int(cut))
            for word, offsets in _likely_words(run, is_listed)
            if len(word) > 1 and word[0] not in SMALL + "ッ"
            for start, end, cut in spans(word, is_listed)
            if end - start > 1
        ]
        return sorted(pieces, key=lambda piece: piece.end)

    return split
