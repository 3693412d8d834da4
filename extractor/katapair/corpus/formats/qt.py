"""Qt Linguist's translation files."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from katapair.corpus.formats.base import OWN, SOURCE, Format, Unit
from katapair.corpus.formats.html import visible_text
from katapair.corpus.formats.xml_units import read_elements, root_of
from katapair.corpus.input import InputFile
from katapair.text.language import primary_code

_RICH_TEXT = re.compile(r"\s*<(?:!doctype|html|qt)\b", re.I)
_ARGUMENT = re.compile(r"%L?(?:\d\d?|n)")
_SHORTCUT = re.compile(r" ?[(（]&\w[)）]|&(&)|&(?=\w)(?!\w+;)")


def _text(element: Element | None, file: InputFile) -> str:
    """Of several plural forms or lengths, the first is read."""
    if element is None:
        return ""
    if len(element) and element[0].tag in ("numerusform", "lengthvariant"):
        return _text(element[0], file)
    text = " ".join(element.itertext())
    text = visible_text(text, file.name) if _RICH_TEXT.match(text) else _SHORTCUT.sub(r"\1", text)
    return " ".join(_ARGUMENT.sub(" ", text).split())


def read(file: InputFile) -> Iterator[Unit]:
    """Read each message. An unfinished translation is left out, like a fuzzy one of gettext."""
    own, source, context = OWN, SOURCE, ""
    for line, element in read_elements(file, ["message", "name"], ["TS"]):
        if element.tag == "TS":
            own = primary_code(element.get("language") or OWN)
            source = primary_code(element.get("sourcelanguage") or SOURCE)
        elif element.tag == "name":
            context = element.text or ""
        elif (answer := element.find("translation")) is not None:
            if answer.get("type") in ("obsolete", "vanished"):
                continue
            found = {source: _text(element.find("source"), file)}
            if answer.get("type") != "unfinished":
                found[own] = _text(answer, file)
            names = context, element.findtext("source", ""), element.findtext("comment", "")
            texts = {code: [text] for code, text in found.items() if text}
            yield Unit(line, texts, element.get("id") or "\x04".join(names))


FORMAT = Format("Qt Linguist", (".ts",), lambda file: root_of(file) == "TS", units=read)
