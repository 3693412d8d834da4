"""TBX term bases, of 2008 and of 2019."""

import re
from collections import defaultdict
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from katapair.corpus.formats.base import Format, Unit
from katapair.corpus.formats.xml_units import has_root, language_of, read_elements, running_text
from katapair.corpus.input import InputFile

_STATUS_FIELD = re.compile(r"status|normativeAuthorization|^usage$", re.I)
_BAD_STATUS = re.compile(
    r"deprecated|superseded|obsolete|forbidden|rejected|not.?recommended", re.I
)


def _status(group: Element) -> str:
    """Give what a term's notes say of its use. Some tools have a flag for each status."""
    said = []
    for note in group.iter():
        field, value = note.get("type", note.tag), running_text(note)
        if _STATUS_FIELD.search(field):
            said.append(value)
        elif value.lower() == "true":
            said.append(field)
    return " ".join(said)


def _good_terms(section: Element) -> list[str]:
    """Give the terms of one language that may be used, the preferred ones first."""
    terms = [
        (running_text(term), _status(group)) for group in section for term in group.iter("term")
    ]
    terms.sort(key=lambda term: not term[1].lower().startswith("preferred"))
    return [text for text, status in terms if text and not _BAD_STATUS.search(status)]


def read(file: InputFile) -> Iterator[Unit]:
    """Read each concept with its terms."""
    for line, entry in read_elements(file, ["termEntry", "conceptEntry"]):
        texts: dict[str, list[str]] = defaultdict(list)
        for section in [*entry.iter("langSet"), *entry.iter("langSec")]:
            texts[language_of(section)] += _good_terms(section)
        yield Unit(line, {code: terms for code, terms in texts.items() if terms})


FORMAT = Format(
    "TBX", (".tbx",), lambda file: has_root(file, "martif", "tbx"), units=read, bilingual=True
)
