"""TTML subtitles, also known as DFXP, IMSC and iTT."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from katapair.corpus import limits
from katapair.corpus.formats.base import Format
from katapair.corpus.formats.subtitles import spoken
from katapair.corpus.formats.xml_units import read_elements, root_of
from katapair.corpus.input import InputFile

_READINGS = ("text", "textContainer", "delimiter")


def _is_reading(element: Element, styles: set[str]) -> bool:
    """Tell whether a span or a style is for ruby, by itself or through the `styles` that are."""
    own = (value for name, value in element.items() if name.endswith(":ruby"))
    return next(own, "") in _READINGS or not styles.isdisjoint(element.get("style", "").split())


def _said(element: Element, styles: set[str]) -> Iterator[str]:
    yield (element.text or "").replace("\n", " ")
    for child in element:
        if child.tag == "br":
            yield "\n"
        elif child.tag == "span" and not _is_reading(child, styles):
            yield from _said(child, styles)
        yield (child.tail or "").replace("\n", " ")


def read(file: InputFile) -> str:
    """Read each cue, without its ruby readings."""
    whole = InputFile.of_text(file.read_text(limits.PARSED_MARKUP_BYTES), file.name)
    cues, styles = [], set[str]()
    for _, element in read_elements(whole, ["p"], ["style"]):
        if element.tag == "p":
            cues.append("".join(_said(element, styles)))
        elif _is_reading(element, styles):
            styles.add(element.get("xml:id", ""))
    return spoken(cues)


FORMAT = Format("TTML", (".ttml", ".dfxp", ".itt"), lambda file: root_of(file) == "tt", text=read)
