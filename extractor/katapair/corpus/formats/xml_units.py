"""Streaming the units of an XML file, so that one bad unit loses only itself.

Each unit is parsed apart from the file, so DTDs and entities are never fetched or expanded.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from html.entities import html5
from itertools import chain
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from katapair.corpus import limits
from katapair.corpus.input import InputFile
from katapair.text.language import primary_code

_AMPERSAND = re.compile(r"<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?:#x[0-9a-fA-F]+;|#[0-9]+;|[\w.-]+;)?", re.S)
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_PREFIX = r"(?:[\w.-]{1,40}:)?"
_ROOT_END = re.compile(rf"</{_PREFIX}[\w-]+\s*>\s*(?:<!--.*-->\s*)?\x1a?\Z", re.S)
_ROOT = re.compile(
    rf"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>[]*+(?:\[.*?\]\s*)?>)*+<{_PREFIX}([A-Za-z_][\w.-]*+)[\s/>]",
    re.S,
)
_LONGEST_TAG = 20_000
_MOST_BAD_UNITS = 10_000


def _repaired(match: re.Match[str]) -> str:
    """Escape a bare ampersand, spell out HTML's entities, and drop those of a DTD."""
    text = match[0]
    if text.startswith("&#"):
        code = int(text[3:-1][:9], 16) if text[2] == "x" else int(text[2:-1][:9])
        return (
            text
            if 32 <= code < 0xD800 or 0xE000 <= code < 0xFFFE or 0xFFFF < code < 0x110000
            else " "
        )
    if text.startswith("&"):
        return "".join(f"&#{ord(c)};" for c in html5.get(text[1:], "")) if text[1:] else "&amp;"
    return text


def _parse(text: str) -> Element:
    """Parse with no namespaces, so that a prefix need not be declared."""
    builder, parser = TreeBuilder(), expat.ParserCreate("utf-8")
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler, parser.buffer_text = builder.data, True
    parser.Parse(
        _AMPERSAND.sub(_repaired, _CONTROL.sub(" ", text)).encode("utf-8", "replace"), True
    )
    root = builder.close()
    for element in root.iter():
        element.tag = element.tag.rpartition(":")[2]
    level = [root]
    for _ in range(limits.MARKUP_DEPTH):
        if not (level := [child for element in level for child in element]):
            return root
    raise RecursionError


def _pieces(
    file: InputFile, units: Sequence[str], tags: Sequence[str]
) -> Iterator[tuple[int, str]]:
    """Give the text of each unit, and of the start tags that are asked for, with its line."""
    names = "|".join([*units, *tags])
    opening = re.compile(rf"<!--|<({_PREFIX}({names}))(?:\s[^<>]*+|/)?>")
    text, line = "", 1
    for block in chain(file.text_blocks(), [None]):
        text, done, counted = text + (block or ""), 0, 0
        while found := opening.search(text, done):
            if found[2] in tags or found[0].endswith("/>"):
                end = found.end()
            else:  # a unit whose end tag is missing stops where the next begins
                name = re.escape(found[1] or "")
                closing = rf"</{name}\s*>|(?=<{name}[\s>])" if name else "-->"
                ending = re.compile(closing).search(text, found.end())
                if not ending:
                    break
                end = ending.end()
            line, counted, done = (
                line + text.count("\n", counted, found.start()),
                found.start(),
                end,
            )
            if end - found.start() > limits.UNIT_CHARACTERS:
                break
            if found[1]:
                piece = text[found.start() : end]
                yield line, piece[:-1].removesuffix("/") + "/>" if found[2] in tags else piece
        done = found.start() if found else max(done, len(text) - _LONGEST_TAG)
        line, text = line + text.count("\n", counted, done), text[done:]
        if found and len(text) > limits.UNIT_CHARACTERS:
            raise file.error(f"a unit is longer than {limits.UNIT_CHARACTERS:,} characters", line)
    if units and (found or not _ROOT_END.search(text)):
        file.on_skip(file.error("not well-formed: the file ends too early", line))


def read_elements(
    file: InputFile, units: Sequence[str], tags: Sequence[str] = ()
) -> Iterator[tuple[int, Element]]:
    """Give each element named in `units` whole, and of those in `tags` only the attributes."""
    bad = 0
    for line, text in _pieces(file, units, tags):
        try:
            yield line, _parse(text)
        except RecursionError:
            raise file.error(f"nested more than {limits.MARKUP_DEPTH} deep", line) from None
        except expat.ExpatError as error:
            if (bad := bad + 1) > _MOST_BAD_UNITS:
                raise file.error(
                    f"more than {_MOST_BAD_UNITS:,} units are not well-formed"
                ) from None
            cause = f"a unit is not well-formed ({expat.ErrorString(error.code)})"
            file.on_skip(file.error(cause, line + error.lineno - 1))


def language_of(element: Element, default: str = "") -> str:
    """Give an element's primary language code."""
    return primary_code(element.get("xml:lang") or element.get("lang") or default)


def running_text(element: Element | None, codes: Collection[str] = ()) -> str:
    """Give an element's text. Of the inline `codes` only `sub` elements are text.

    A code that stands alone, such as a line break or a variable, parts the words around it.
    """

    def parts(node: Element) -> Iterator[str]:
        yield node.text or ""
        for child in node:
            if child.tag not in codes:
                yield from parts(child)
            elif child.tag in ("ph", "x", "ut") or child.find("sub") is not None:
                yield " " + "".join("".join(parts(sub)) + " " for sub in child.findall("sub"))
            yield child.tail or ""

    return "" if element is None else " ".join("".join(parts(element)).split())


def root_of(file: InputFile) -> str:
    """Give the name of the first element, if the file begins as XML does."""
    if not file.start().startswith("<"):
        return ""
    root = _ROOT.match(file.start(_LONGEST_TAG))
    return root[1] if root else ""


def has_root(file: InputFile, *names: str) -> bool:
    """Tell whether the file is XML whose root or document type has one of these names."""
    pattern = rf"<(?:!DOCTYPE\s+|{_PREFIX})(?:{'|'.join(names)})[\s>\[]"
    return file.start().startswith("<") and bool(re.search(pattern, file.start()))
