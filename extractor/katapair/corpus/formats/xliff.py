"""XLIFF 1.2 and 2.x translation jobs."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from katapair.corpus.formats.base import OWN, SOURCE, Format, Unit
from katapair.corpus.formats.xml_units import has_root, language_of, read_elements, running_text
from katapair.corpus.input import InputFile
from katapair.text.language import primary_code
from katapair.text.latin import is_latin

_CODES = ("bpt", "ept", "it", "ph", "x", "bx", "ex", "sc", "ec", "cp", "del")
_DELETION = re.compile(r"(?:.*[-:])?del(?:eted|ete|etion)?")
"""Each tool has its own type of mark, such as x-sdl-deleted."""
_DONE = ("translated", "reviewed", "signed-off", "final")
_NAME_WORDS = 2
"""So short a text may well be the same in both languages, as New York is."""


class _Segment(NamedTuple):
    source: Element | None
    target: Element | None
    state: str | None = None
    """XLIFF 2 has it on the segment, and 1.2 on the target."""


def _drop_deletions(unit: Element) -> None:
    """Empty the marks of tracked deletions."""
    for mark in unit.iter("mrk"):
        types = (value for name, value in mark.items() if name.endswith("type"))
        if any(map(_DELETION.fullmatch, types)):
            mark.text = None
            del mark[:]


def _segments(unit: Element) -> list[_Segment]:
    """Give the source and target of each segment. Suggestions and notes are left out."""
    target = unit.find("target")
    state = None if target is None else target.get("state")
    marked = unit.findall("seg-source//mrk[@mtype='seg']")
    answers = {mark.get("mid"): mark for mark in unit.iterfind("target//mrk[@mtype='seg']")}
    if marked and answers:
        return [_Segment(mark, answers.get(mark.get("mid")), state) for mark in marked]
    parts = [
        _Segment(part.find("source"), part.find("target"), part.get("state"))
        for part in unit.iterfind("segment")
    ]
    return parts or [_Segment(unit.find("source"), target, state)]


def _is_translation(source: str, target: str, state: str | None) -> bool:
    """Tools fill a new target with a copy of its source, which translates nothing."""
    if target != source:
        return bool(target) and state != "needs-translation"
    return is_latin(source) and (state in _DONE if state else len(source.split()) <= _NAME_WORDS)


def read(file: InputFile) -> Iterator[Unit]:
    """Read each segment. Two jobs are joined by source text or, with no target, by id."""
    source_code, target_code, part = SOURCE, OWN, ""
    parts: set[str] = set()
    for line, element in read_elements(file, ["trans-unit", "unit"], ["xliff", "file"]):
        get = element.get
        if element.tag in ("xliff", "file"):
            source_code = primary_code(get("source-language") or get("srcLang") or source_code)
            target_code = primary_code(get("target-language") or get("trgLang") or target_code)
            part = get("original") or get("id") or element.tag
            parts.add(part := f"{part} {len(parts)}" if part in parts else part)
            continue
        _drop_deletions(element)
        for number, (source, target, state) in enumerate(_segments(element)):
            text, answer = running_text(source, _CODES), running_text(target, _CODES)
            texts = {source_code: [text]} if text else {}
            if target is not None and _is_translation(text, answer, state):
                texts[language_of(target, target_code)] = [answer]
            if answer:
                yield Unit(line, texts, text)
            else:
                yield Unit(line, texts, f"{get('id', text)} {number}", part)


FORMAT = Format(
    "XLIFF",
    (".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff"),
    lambda file: has_root(file, "xliff"),
    units=read,
)
