"""Finding katakana in running text, however it was typed, without losing its place."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from katapair.text.kana import DASHES, DOTS, LONG, LOOKALIKE_LONGS, MAX_WORD, normalize

_KANA = "ァ-ヴヷ-ヺㇰ-ㇿｦ-ｯｱ-ﾝ"
_MARKS = "\u3099\u309a゛゜ﾞﾟ\u00ad\u200b-\u200d\u2060\ufeff"
_BODY = f"[{_KANA}ーｰヽヾ{_MARKS}]*+"
_RUN = re.compile(
    f"[{_KANA}ぺへ](?:(?<!へ)|[\u309a゜])(?:(?<=[{_KANA}])|(?=[{_KANA}ー])){_BODY}"
    f"(?:(?:[へべぺり][{_MARKS}]?(?=[{_KANA}ー])"
    f"|(?<![ーｰ])(?:[{DASHES}](?![{DASHES}])|[{LOOKALIKE_LONGS}])(?![A-Za-z0-9]))"
    f"{_BODY})*+"
)
_DOUBTFUL = re.compile(f"[へり](?![{_MARKS}])|[{DASHES}](?=.)|[{LOOKALIKE_LONGS}]")
_CLUSTER = re.compile(f".[{_MARKS}]*")
_NEXT_LINE = re.compile(f"\n[ \t\u3000]{{0,16}}+(?=[{_KANA}ーｰ])({_BODY})")
_AS_ONE_WORD = str.maketrans(
    dict.fromkeys(LOOKALIKE_LONGS, LONG) | dict.fromkeys("\n \t\u3000", "\u00ad")
)
NAME_GAP = re.compile(f"[{DOTS} \u3000]?|[{DOTS}][ァ-ヴA-Z][{DOTS}]")
"""What may stand between the words of one name: a dot or space, or a particle or initial."""


class Word(NamedTuple):
    """A katakana word in standard form. Its character `i` begins at `offsets[i]` in the run."""

    word: str
    offsets: tuple[int, ...]


def find_runs(text: str) -> Iterator[re.Match[str]]:
    """Find the stretches of katakana."""
    return _RUN.finditer(text)


def unwrapped_runs(text: str, is_one_word: Callable[[str, str], bool]) -> list[tuple[int, int]]:
    """The runs' spans. One goes on over a line break where its two halves make one word."""
    spans, reached = [], 0
    while run := _RUN.search(text, reached):
        rest = _NEXT_LINE.match(text, reached := run.end())
        if rest and len(run[0]) + len(rest[1]) <= MAX_WORD and is_one_word(run[0], rest[1]):
            reached = rest.end()
        spans.append((run.start(), reached))
    return spans


def _word(raw: str, start: int) -> Word:
    word = normalize(raw)
    if len(word) == len(raw) and not re.search(f"[ヷ-ヺ{_MARKS}]", raw):
        return Word(word, tuple(range(start, start + len(raw) + 1)))
    offsets = [start]
    for cluster in _CLUSTER.finditer(raw):
        size = min(len(word), len(normalize(raw[: cluster.end()])))
        offsets += [start + cluster.end()] * (size + 1 - len(offsets))
    return Word(word, tuple(offsets))


def readings(run: str) -> list[list[Word]]:
    """The run as one word and, if it holds a doubtful character, as the words around it.

    The 一 of アメリカ一, a hyphen or a hiragana へ or り may be real, or typed for ー, ヘ or リ.
    """
    found = [[_word(run.translate(_AS_ONE_WORD), 0)]]
    if _DOUBTFUL.search(run):
        parts, start = [], 0
        for part in _DOUBTFUL.split(run):
            parts.append(_word(part, start))
            start += len(part) + 1
        found.append([part for part in parts if part.word])
    return found
