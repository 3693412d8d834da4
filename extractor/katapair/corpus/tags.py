"""A quick pass over HTML whose tags nest as they are written, as those of generated pages do.

Building trees would take a quarter of an extraction's time. A page that needs a parser's judgement
is declined and left to lxml, which is also this kernel's reference.
"""

import html
from functools import reduce

import numpy as np

from katapair.arrays import Array
from katapair.compiled import helper
from katapair.corpus.limits import MARKUP_DEPTH

BLOCKS = """address article aside blockquote br button caption dd details div dl dt fieldset
    figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr label legend li main nav ol option p
    pre section summary table td th tr ul"""
UNSEEN = "head title script style template noscript iframe rt rp svg"

_BLOCK, _UNSEEN, _VOID, _RAW, _PRE, _HEAD, _OF_HEAD, _ODD, _CLOSED = (1 << n for n in range(9))
_NAMES = {
    _BLOCK: BLOCKS,
    _UNSEEN: UNSEEN,
    _VOID: "area base br col hr img input link meta param",
    _RAW: "script style title iframe",
    _PRE: "pre",
    _HEAD: "head",
    _OF_HEAD: "base link meta noscript script style title",
    _ODD: "textarea xmp plaintext noembed noframes frameset",
}
_OPEN, _CLOSE, _SLASH, _BANG, _DASH, _EQUALS, _SPACE, _NEWLINE = b"<>/!-= \n"
_SINGLE, _DOUBLE, _QUESTION, _A, _Z = b"'\"?az"
_LOWER = 32
_MIX, _KEY_MASK = 131, (1 << 55) - 1
_DECLINED = -1


def _key(name: str) -> int:
    return reduce(lambda key, byte: (key * _MIX + byte) & _KEY_MASK, name.encode(), 0)


_HIDDEN, _STYLE = _key("hidden"), _key("style")
_NONE, _DDEN = int.from_bytes(b"none"), int.from_bytes(b"dden")
"""The last four letters of the style values that may hide an element."""
_KNOWN = sorted({name for names in _NAMES.values() for name in names.split()}, key=_key)
_KEYS = np.array(list(map(_key, _KNOWN)))
_ROLES = np.array([sum(r for r in _NAMES if name in _NAMES[r].split()) for name in _KNOWN])


@helper
def _name(page: Array, place: int) -> tuple[int, int]:
    """The key of the name that begins here, and its end."""
    key = 0
    while place < len(page) and page[place] > _SPACE:
        if page[place] == _CLOSE or page[place] == _SLASH or page[place] == _EQUALS:
            break
        key, place = (key * _MIX + (page[place] | _LOWER)) & _KEY_MASK, place + 1
    return key, place


@helper
def _role(key: int) -> int:
    low, high = 0, len(_KEYS) - 1
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if _KEYS[middle] < key else (low, middle)
    return int(_ROLES[low]) if _KEYS[low] == key else 0


@helper
def _attributes(page: Array, place: int) -> tuple[int, int]:
    """The roles that a tag's attributes add, and the place after the tag."""
    role = name = 0
    while place < len(page) - 1 and page[place] != _CLOSE:
        if page[place] == _EQUALS:
            quote, window, place = page[place + 1], 0, place + 2
            role |= _ODD * (quote != _DOUBLE and quote != _SINGLE)
            while place < len(page) and page[place] != quote:
                if name == _STYLE:
                    window = (window << 8 | page[place] | _LOWER) & 0xFFFF_FFFF
                    role |= _ODD * (window in (_NONE, _DDEN))
                place += 1
            place += 1
        elif page[place] <= _SPACE or page[place] == _SLASH:
            role |= _CLOSED * (page[place] == _SLASH and page[place + 1] == _CLOSE)
            place += 1
        else:
            name, place = _name(page, place)
            role |= _UNSEEN * (name == _HIDDEN)
    return role | _ODD * (place >= len(page) or page[place] != _CLOSE), place + 1


@helper
def _past_comment(page: Array, place: int) -> int:
    """The place after the comment or declaration that begins here."""
    is_comment = page[place + 2] == _DASH
    while place < len(page):
        place += 1
        if page[place - 1] == _CLOSE and (
            not is_comment or (page[place - 2] == _DASH and page[place - 3] == _DASH)
        ):
            return place
    return _DECLINED


@helper
def _append(text: Array, size: int, byte: int) -> int:
    """White space between words becomes one space, or one line feed if it holds any."""
    if byte <= _SPACE and text[size - 1] <= _SPACE:
        text[size - 1] = min(text[size - 1], byte)
        return size
    text[size] = byte
    return size + 1


@helper
def _scan(page: Array, text: Array, keys: Array, roles: Array) -> int:
    """`keys` and `roles` are the stack of open elements. Returns the size of the text."""
    place, size, depth, text[0], roles[0] = 0, 1, 0, _NEWLINE, 0
    while 0 <= place < len(page):
        byte, inside = int(page[place]), roles[depth]
        if byte != _OPEN or place + 3 > len(page):
            if inside & _HEAD and byte > _SPACE:
                return _DECLINED
            if not inside & _UNSEEN:
                breaks = byte == _NEWLINE and inside & _PRE
                size = _append(text, size, byte if breaks else max(byte, _SPACE))
            place += 1
            continue
        ends = page[place + 1] == _SLASH
        if inside & _RAW and not (ends and _name(page, place + 2)[0] == keys[depth]):
            place += 1
        elif page[place + 1] == _BANG or page[place + 1] == _QUESTION:
            place = _past_comment(page, place)
        elif _A <= page[place + 1 + ends] | _LOWER <= _Z:
            key, after = _name(page, place + 1 + ends)
            role, place = _attributes(page, after)
            role |= _role(key)
            if role & _ODD or depth + 4 > len(keys) or (ends and key != keys[depth]):
                return _DECLINED
            if inside & _HEAD and not (ends or role & _OF_HEAD):
                return _DECLINED
            if role & _BLOCK and not (role | inside) & _UNSEEN:
                size = _append(text, size, _NEWLINE)
            if ends:
                depth -= 1
            elif not role & (_VOID | _CLOSED):
                depth += 1
                keys[depth], roles[depth] = key, role | inside & (_UNSEEN | _PRE)
        else:
            return _DECLINED
    return size if place >= 0 and depth == 0 else _DECLINED


def _spelled_out(line: str) -> str:
    if line.isprintable() and "&" not in line:
        return line
    return " ".join(html.unescape(line).split())


def well_nested_text(page: bytes) -> str | None:
    """The visible text of a UTF-8 page, or None if the page is declined."""
    text = np.empty(len(page) + 1, np.uint8)
    size = _scan(np.frombuffer(page, np.uint8), text, *np.zeros((2, MARKUP_DEPTH), np.int64))
    if size == _DECLINED:
        return None
    lines = text[:size].tobytes().decode().strip().split("\n")
    return "\n".join(filter(None, map(_spelled_out, lines)))
