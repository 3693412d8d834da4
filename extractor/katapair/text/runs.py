"""Finding katakana in running text, however it was typed, without losing its place."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from katapair.text.kana import DASHES, DOTS, LONG, LOOKALIKE_LONGS, normalize

_KANA = "ァ-ヴヷ-ヺㇰ-ㇿｦ-ｯｱ-ﾝ"
_MARKS = "\u3099\u309a゛゜ﾞﾟ\u00ad\u200b-\u200d\u2060\ufeff"
_BODY = f"[{_KANA}ーｰヽヾ{_MARKS}]*+"
_RUN = re.compile(
    f"[{_KANA}ぺへ](?:(?<!へ)|[\u309a゜])(?:(?<=[{_KANA}])|(?=[{_KANA}ー])){_BODY}"
    f"(?:(?:[へべぺ][{_MARKS}]?(?=[{_KANA}ー])"
    f"|(?<![ーｰ])(?:[{DASHES}](?![{DASHES}])|[{LOOKALIKE_LONGS}])(?![A-Za-z0-9]))"
    f"{_BODY})*+"
)
_DOUBTFUL = re.compile(f"へ(?![{_MARKS}])|[{DASHES}](?=.)|[{LOOKALIKE_LONGS}]")
_CLUSTER = re.compile(f".[{_MARKS}]*")
_TO_LONG = str.maketrans(dict.fromkeys(LOOKALIKE_LONGS, LONG))
NAME_GAP = re.compile(f"[{DOTS} \u3000]?|[{DOTS}][ァ-ヴA-Z][{DOTS}]")
"""What may stand between the words of one name: a dot or space, or a particle or initial."""


class Stretch(NamedTuple):
    """A katakana word in standard form. Its character `i` begins at `offsets[i]` in the run."""

    word: str
    offsets: tuple[int, ...]


def find_runs(text: str) -> Iterator[re.Match[str]]:
    return _RUN.finditer(text)


def _stretch(raw: str, start: int) -> Stretch:
    word = normalize(raw)
    if len(word) == len(raw) and not re.search(f"[ヷ-ヺ{_MARKS}]", raw):
        return Stretch(word, tuple(range(start, start + len(raw) + 1)))
    offsets = [start]
    for cluster in _CLUSTER.finditer(raw):
        size = min(len(word), len(normalize(raw[: cluster.end()])))
        offsets += [start + cluster.end()] * (size + 1 - len(offsets))
    return Stretch(word, tuple(offsets))


def readings(run: str) -> list[list[Stretch]]:
    """The run as one word and, if it holds a doubtful character, as the words around it.

    The 一 of アメリカ一, a hyphen or a hiragana へ may be real, or typed for ー or ヘ.
    """
    found = [[_stretch(run.translate(_TO_LONG), 0)]]
    if _DOUBTFUL.search(run):
        parts, start = [], 0
        for part in _DOUBTFUL.split(run):
            parts.append(_stretch(part, start))
            start += len(part) + 1
        found.append([part for part in parts if part.word])
    return found
