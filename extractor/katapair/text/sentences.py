"""Where one sentence ends and the next begins, in Japanese and in the target languages."""

import re
from collections.abc import Iterator
from functools import cache

from katapair.text.language import LANGUAGES, language

_JAPANESE = "ぁ-ヿ一-鿿々ｦ-ﾟ"
_SPACE = " \u00a0\u202f\u2009"
_STOP = re.compile(
    "[。｡！？．!?.…](?:"
    # A point is Japanese unless it stands in a number or an abbreviation: ３．５, Ｕ．Ｓ．
    f"(?:(?<=[。｡！？])|(?<=[^0-9０-９A-Za-zＡ-Ｚａ-ｚ．]．)(?!．)|(?<=[0-9０-９a-z]．)(?=[{_JAPANESE}])"
    f"|(?<=[{_JAPANESE}][.!?])(?![.A-Za-z0-9]))"
    "[。！？!?]*+(?P<brackets>[」』｣）)】”]*+)[ \u3000]*+(?=.)"
    f'|(?:["”’»“)\\]]|[{_SPACE}]»(?!\\w)|\\[\\d+\\])*+[{_SPACE}]++'
    f'(?=(?:["“‘„»¿¡(\\[]|[«—–][{_SPACE}]*+)*+(?P<word>[A-ZÀ-ÖØ-ÞŒŠŽČŁİŌ0-9]\\w*+[.]?)))'
)
_OPENS_WITH_TO = (
    "と(?:ころ|ても|き|くに|にかく|もかく|もあれ|りあえず|りわけ|なりの|はいえ|は言え|うとう"
    "|つぜん|たん|っさ|っても|んでも|いうの[もは]|いうわけ)"
)
_AFTER_QUOTATION = re.compile(f"(?!{_OPENS_WITH_TO})(?:[とっをがの、，,]|は(?![いじ])|など)")
"""The particles that make what was just said a part of a longer sentence."""
_AFTER_FULL_STOP = re.compile(f"(?!{_OPENS_WITH_TO})(?:っ|と(?:[^ぁ-ん]|い[ういっわ]|の|し[てた]))")
"""Without brackets, と quotes only before a verb or a comma."""
_LABEL = re.compile(r"\s*(?:[^\W\d]+\s?(?=\w+\.\d))?(?:[\d.．]+|[A-Z][\d.]*|[IVX]+)")
"""The number of a heading, an item or a figure, at the start of its line."""
_LAST_WORD = re.compile(r"[\w.]*")
_LOOK_BACK = 20
"""Characters that hold any abbreviation or label."""
_INITIAL_OR_ORDINAL = re.compile(r"(?:\w+\.)*[^\W\d]|\d\d?")
_SHORT = 3
"""Before a number, a word of no more letters is taken for an abbreviation: p. 12, art. 3."""


@cache
def _known_words() -> tuple[frozenset[str], frozenset[str]]:
    """Give the abbreviations and the function words of all languages, as texts mix them."""
    languages = [language(code) for code in LANGUAGES]
    abbreviations = frozenset().union(*(each.abbreviations for each in languages))
    return abbreviations, frozenset().union(
        *(each.stop_words | {*each.elisions} for each in languages)
    )


def _is_label(before: str, is_whole: bool) -> bool:
    _, newline, line = before.rpartition("\n")
    return bool((newline or is_whole) and _LABEL.fullmatch(line))


def _ends_at_point(before: str, following: str) -> bool:
    """Tell a full stop from the point of an abbreviation, by the words on either side."""
    abbreviations, function_words = _known_words()
    backwards = _LAST_WORD.match(before[::-1])
    word = backwards[0][::-1] if backwards else ""
    if word in abbreviations:
        return False
    if following[0].isdigit():
        return not word or (len(word) > _SHORT and "." not in word)
    return not _INITIAL_OR_ORDINAL.fullmatch(word) or following.lower() in function_words


def sentence_starts(text: str, start: int = 0, end: int | None = None) -> Iterator[int]:
    """Give the offsets at which a sentence follows another in the same line."""
    for stop in _STOP.finditer(text, start, len(text) if end is None else end):
        place, after = stop.span()
        first = max(start, place - _LOOK_BACK)
        mark, before = text[place], text[first:place]
        if mark in ".．" and _is_label(before, first == start):
            continue
        if stop["word"]:
            if mark != "." or text[place + 1] in ")”»" or _ends_at_point(before, stop["word"]):
                yield after
        elif stop["brackets"] or mark in "！？!?":
            if not _AFTER_QUOTATION.match(text, after):
                yield after
        elif not _AFTER_FULL_STOP.match(text, after):
            yield after
