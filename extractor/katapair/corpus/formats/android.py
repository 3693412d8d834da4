"""Android's string resources."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from katapair.corpus.cleaning import without_backslashes
from katapair.corpus.formats.base import OWN, Format, Unit
from katapair.corpus.formats.xml_units import read_elements, root_of
from katapair.corpus.input import InputFile

_REFERENCE = re.compile(r"[@?][*+]?[\w.:/]+")
_QUOTE = re.compile(r'(\\.)|"')


def _marked(element: Element) -> str:
    """What stands in `xliff:g` is a variable, or is not to be translated."""
    inner = (
        (" " if child.tag in ("g", "br") else _marked(child)) + (child.tail or "")
        for child in element
    )
    return (element.text or "") + "".join(inner) + " " * (element.tag in ("li", "p"))


def _message(element: Element) -> str:
    text = _marked(element).strip()
    return "" if _REFERENCE.fullmatch(text) else without_backslashes(_QUOTE.sub(r"\1", text))


def read(file: InputFile) -> Iterator[Unit]:
    """Read each string, plural form and item of an array under its name."""
    for line, element in read_elements(file, ["string", "string-array", "plurals"]):
        if element.get("translatable") == "false":
            continue
        name = f"{element.tag}/{element.get('name')}/{element.get('product', 'default')}"
        items = [element] if element.tag == "string" else element.findall("item")
        # Arrays of different lengths do not go together item by item.
        size = len(items) if element.tag == "string-array" else ""
        for number, item in enumerate(items):
            if text := _message(item):
                yield Unit(line, {OWN: [text]}, f"{name}/{item.get('quantity', number)}/{size}")


FORMAT = Format(
    "Android strings",
    (".xml",),
    lambda file: root_of(file) == "resources",
    units=read,
    monolingual=True,
)
