"""The text of a document: paragraphs joined from lines, and the code that stands in them."""

import re
from itertools import accumulate

OPEN, CLOSE = "\ufdd0", "\ufdd1"
"""Readers put these around code while they work. Unicode reserves them for such use."""

_LINE_OF_CODE = re.compile(r"\S(?:[^\n\u2029]*\S)?")
_MARKED = re.compile(f"{OPEN}([^{OPEN}{CLOSE}]*){CLOSE}")


class Prose(str):
    """A text, one block to a line, that knows the start and end of each stretch of `code` in it."""

    code: tuple[tuple[int, int], ...] = ()

    @classmethod
    def of(cls, marked: str) -> "Prose":
        """Take out the marks that `as_code` has put in."""
        if OPEN not in marked:
            return cls(marked)
        parts = _MARKED.split(marked.replace(CLOSE + OPEN, "").replace(f"{CLOSE} {OPEN}", " "))
        ends = list(accumulate(map(len, parts)))
        prose = cls("".join(parts))
        prose.code = tuple(zip(ends[::2], ends[1::2], strict=False))
        return prose


def unmarked(text: str) -> str:
    """Give a text without its marks of code."""
    return text.replace(OPEN, "").replace(CLOSE, "")


def as_code(text: str) -> str:
    """Mark each line of a text as code, without the spaces around it."""
    return _LINE_OF_CODE.sub(lambda line: OPEN + line[0] + CLOSE, unmarked(text))
