"""Translation memories. Entities and DTDs are never fetched or expanded."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from lxml import etree

from katapair.corpus.segments import Segment
from katapair.errors import InputError
from katapair.text.language import JAPANESE_CODES, Language, primary_code

_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_DECLARATION = re.compile(r"^\s*<\?xml[^>]*\?>")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]|&#x0*1?[0-8bcef];|&#x0*1[9ad];", re.I)


def _text(element: Any) -> str:
    """Only `hi` holds running text; `bpt`, `ept`, `ph`, `it` and `ut` hold codes."""
    parts = [element.text or ""]
    for child in element:
        if isinstance(child.tag, str) and etree.QName(child).localname == "hi":
            parts.append(_text(child))
        parts.append(child.tail or "")
    return "".join(parts)


def _units(texts: Iterable[str], name: str) -> Iterator[Any]:
    parser = etree.XMLPullParser(
        tag="{*}tu", resolve_entities=False, load_dtd=False, no_network=True, encoding="utf-8"
    )
    try:
        for text in texts:
            # The text is decoded already, so a declared encoding would only mislead the parser.
            parser.feed(_CONTROL.sub(" ", _DECLARATION.sub("", text)).encode())
            for _, unit in parser.read_events():
                yield unit
                unit.clear()
                while unit.getprevious() is not None:
                    del unit.getparent()[0]
        parser.close()
    except etree.XMLSyntaxError as error:
        raise InputError(f"{name}: not well-formed TMX: {' '.join(error.msg.split())}") from None


def tmx_segments(texts: Iterable[str], name: str, lang: Language) -> Iterator[Segment]:
    seen: set[str] = set()
    found = False
    for number, unit in enumerate(_units(texts, name), 1):
        sides = {}
        for variant in unit.iterfind("{*}tuv"):
            code = primary_code(variant.get(_XML_LANG) or variant.get("lang") or "")
            sides[code] = " ".join("".join(map(_text, variant.iterfind("{*}seg"))).split())
        seen.update(sides)
        ja, target = (
            next((sides[code] for code in codes if code in sides), None)
            for codes in (JAPANESE_CODES, lang.codes)
        )
        if ja and target:
            found = True
            yield Segment(number, ja, target)
    if not found:
        present = ", ".join(sorted(seen)) or "no translation units"
        raise InputError(f"{name}: no unit in both ja and {lang.code}; it has {present}")
