"""The text of a document: paragraphs joined from lines, and the code that stands in them."""

import re
from collections.abc import Iterable
from itertools import accumulate, pairwise

from katapair.text.language import LANGUAGES, language

OPEN, CLOSE = "\ufdd0", "\ufdd1"
"""Readers put these around code while they work. Unicode reserves them for such use."""
HYPHEN = "\ufdd2"
"""Stands for a hyphen at the end of a line, until it is known whether it is the word's own."""
WIDE = "\u2e80-\u9fff\uf900-\ufaff\ufe30-\ufe4f\uff01-\uff60\U00020000-\U0003ffff"
"""The characters of Japanese, which take two columns, and have no spaces between them."""
ENDS_SENTENCE = re.compile(f'[.!?:;…。．！？：][ \u00a0\u202f]?["”’»)」』）]*{CLOSE}?$')
BULLET = re.compile("[-*+•◦▪‣·–—●○■□◆◇・][ \t\u00a0\u3000]+|[•●■◆・](?=\\w)")
NUMBERING = re.compile(r"(?:\(?(?:\d{1,2}|[a-zA-Z])[.)]|\w{1,2}(?:\.\d{1,3})+\.|\[\d+\])\s+")

_NEEDLESS_BREAK = re.compile(
    f"\n(?:(?<=[{WIDE}ｦ-ﾟ]\n)|(?=[{WIDE}ｦ-ﾟ])|(?<=\\w-\n)|(?<=[^ \n]/\n)(?![^\\W\\d]+ |\\())"
)
_FINAL_HYPHEN = re.compile(r"[-‐\u00ad](?<=[^\W\d_].)\n(?=[^\W\d_])")
_BROKEN_ADDRESS = re.compile(
    r"\b(?:https?|ftp):\n?//(?:[!-~]|(?<=[-./#?=_&])\n(?![a-zà-ÿ]+ )(?=[a-z0-9/]))*+"
)
_WORD = re.compile(f"[^\\W\\d_{WIDE}]++(?:[-{HYPHEN}][^\\W\\d_{WIDE}]++)*+")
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


def join_lines(lines: Iterable[str]) -> str:
    """Join the lines of a paragraph. A space comes between words, but not in Japanese."""
    return _NEEDLESS_BREAK.sub("", "\n".join(lines)).replace("\n", " ")


def join_typeset_lines(lines: Iterable[str]) -> str:
    """Join lines that may end inside a word, and leave their hyphens to `settle_hyphens`."""
    text = "\n".join(lines).replace(f"-{CLOSE}\n{OPEN}", "-").replace(f"{CLOSE}\n{OPEN}", "\n")
    if "//" in text:
        text = _BROKEN_ADDRESS.sub(lambda address: re.sub("(?<=/)-\n|\n", "", address[0]), text)
    return join_lines([_FINAL_HYPHEN.sub(HYPHEN, text)])


def settle_hyphens(text: str, hyphenates: bool) -> str:
    """Keep or drop each hyphen that ended a line, by how the text writes its words elsewhere.

    `hyphenates` is what to assume of a text that gives no sign of whether it breaks words.
    """
    if HYPHEN not in text:
        return text
    words = set(_WORD.findall(text))
    whole = {word.lower() for word in words if HYPHEN not in word}
    joints = {joint for word in whole for joint in pairwise(word.split("-"))}
    firsts, lasts = {left for left, _ in joints}, {right for _, right in joints}
    whole |= firsts | lasts
    halves = [word.lower().split(HYPHEN)[:2] for word in words if HYPHEN in word]
    signs = sum(("".join(each) in whole) - (tuple(each) in joints) for each in halves)
    hyphenates = signs > 0 if signs else hyphenates

    def is_own(before: str, after: str) -> bool:
        left, right = before.rpartition("-")[2].lower(), after.partition("-")[0].lower()
        if (left, right) in joints or left + right in whole:
            return (left, right) in joints
        if not hyphenates or before[-1].isupper() != after[0].isupper() or "-" in before + after:
            return True
        if any({f"{left}-", f"-{right}"} & language(code).hyphenated for code in LANGUAGES):
            return True
        return left in whole and right in whole and (left in firsts or right in lasts)

    def settled(word: re.Match[str]) -> str:
        if HYPHEN not in word[0]:
            return word[0]
        parts = word[0].split(HYPHEN)
        return parts[0] + "".join("-" * is_own(*pair) + pair[1] for pair in pairwise(parts))

    return _WORD.sub(settled, text).replace(HYPHEN, "-")
