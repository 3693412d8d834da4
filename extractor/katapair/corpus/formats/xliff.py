"""XLIFF 1.2 and 2.x translation jobs."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from katapair.corpus.formats.base import OWN, SOURCE, Format, Unit
from katapair.corpus.formats.xml_units import has_root, language_of, read_elements, running_text
from katapair.corpus.input import InputFile
from katapair.text.language import primary_code

_CODES = ("bpt", "ept", "it", "ph", "x", "bx", "ex", "sc", "ec", "cp")


def _segments(unit: Element) -> list[tuple[Element | None, Element | None]]:
    """Give the source and target of each segment. Suggestions and notes are left out."""
    target = unit.find("target")
    marked = unit.findall("seg-source//mrk[@mtype='seg']")
    answers = {mark.get("mid"): mark for mark in unit.iterfind("target//mrk[@mtype='seg']")}
    if marked and answers:
        return [(mark, answers.get(mark.get("mid"))) for mark in marked]
    parts = [(part.find("source"), part.find("target")) for part in unit.iterfind("segment")]
    return parts or [(unit.find("source"), target)]


def read(file: InputFile) -> Iterator[Unit]:
    """Read each segment. Two jobs are joined by source text or, with no target, by id."""
    source_code, target_code = SOURCE, OWN
    for line, element in read_elements(file, ["trans-unit", "unit"], ["xliff", "file"]):
        if element.tag in ("xliff", "file"):
            get = element.get
            source_code = primary_code(get("source-language") or get("srcLang") or source_code)
            target_code = primary_code(get("target-language") or get("trgLang") or target_code)
            continue
        for source, target in _segments(element):
            key, answer = running_text(source, _CODES), running_text(target, _CODES)
            texts = {source_code: [key]} if key else {}
            if target is not None and answer and target.get("state") != "needs-translation":
                texts[language_of(target, target_code)] = [answer]
            yield Unit(line, texts, key if answer else element.get("id", key))


FORMAT = Format(
    "XLIFF",
    (".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff"),
    lambda file: has_root(file, "xliff"),
    units=read,
)
