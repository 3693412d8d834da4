"""The ways in which a katakana run may be cut into words. The target text chooses among them."""

from collections.abc import Callable, Iterator
from enum import IntFlag
from functools import lru_cache
from itertools import accumulate, combinations
from typing import NamedTuple

from katapair.match.lexicon import Lexicon, shipped_lexicon
from katapair.text.japanese import analyze
from katapair.text.kana import NEVER_FIRST, SMALL, morae, normalize
from katapair.text.language import SOURCE_LANGUAGE
from katapair.text.runs import Stretch, readings

_LONGEST_JOIN = 3
"""A piece spans at most this many of MeCab's words, unless it is the whole run."""


class Cut(IntFlag):
    WHOLE = 1
    BY_MECAB = 2
    REST_KNOWN = 4
    """What it leaves on either side is made of known words."""
    RUN_UNKNOWN = 8
    """No dictionary lists the whole run."""


class Piece(NamedTuple):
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
    """Whether wrapping broke a word, as in コマン and ド, or fell between two."""
    left, right = normalize(line_end), normalize(line_start)
    if right.startswith((*NEVER_FIRST, *SMALL)):
        return True
    if all(_in_unidic(part) and len(morae(part)) > 2 for part in (left, right)):
        return False
    return _cuts_cleanly(left + right) and len(left) not in _mecab_cuts(left + right)


def _likely_stretches(run: str, is_listed: Callable[[str], bool]) -> list[Stretch]:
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
    yield 0, size, Cut.WHOLE | Cut.BY_MECAB | Cut.REST_KNOWN | Cut.RUN_UNKNOWN * unknown
    for start, end in sorted(spans - {(0, size)}):
        if len(morae(word[start:end])) > 1 and word[start] not in NEVER_FIRST:
            by_mecab = start in cuts and end in cuts
            rest_known = is_known(word[:start]) and is_known(word[end:])
            cut = Cut.BY_MECAB * by_mecab + Cut.REST_KNOWN * rest_known + Cut.RUN_UNKNOWN * unknown
            yield start, end, cut


def _noun_spans(word: str, _: Callable[[str], bool]) -> Iterator[tuple[int, int, int]]:
    """MeCab's nouns. It also cuts names (マクロン: マクロ, ン), so the whole run competes too."""
    tokens, cuts = analyze(word), _mecab_cuts(word)
    if len(tokens) > 1:
        yield 0, len(word), Cut.WHOLE
    for token, start, end in zip(tokens, cuts, cuts[1:], strict=False):
        if token.is_noun:
            yield start, end, Cut.BY_MECAB | Cut.WHOLE * (len(tokens) == 1)


@lru_cache(maxsize=4)
def splitter(method: str, own_words: Lexicon | None) -> Splitter:
    """From a run as it was typed to its pieces, sorted by where they end."""
    spans = _noun_spans if method == "dice" else _spans

    @lru_cache(maxsize=1 << 16)
    def is_listed(word: str) -> bool:
        listed = method != "dice" and word in shipped_lexicon(SOURCE_LANGUAGE)
        return listed or (own_words is not None and word in own_words)

    @lru_cache(maxsize=1 << 16)
    def split(run: str) -> list[Piece]:
        pieces = [
            Piece(word[start:end], offsets[start], offsets[end], int(cut))
            for word, offsets in _likely_stretches(run, is_listed)
            if len(word) > 1 and word[0] not in SMALL + "ッ"
            for start, end, cut in spans(word, is_listed)
            if end - start > 1
        ]
        return sorted(pieces, key=lambda piece: piece.end)

    return split
