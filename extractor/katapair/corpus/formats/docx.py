"""Word documents: body, tables, text boxes and notes, without deleted text or ruby readings."""

import re
from xml.etree.ElementTree import Element

from katapair.corpus import limits
from katapair.corpus.encoding import decode
from katapair.corpus.files import ZIP_SIGNATURE
from katapair.corpus.formats.base import Format
from katapair.corpus.formats.xml_units import parse
from katapair.corpus.input import InputFile

_NOTES = re.compile(r"word/(?:foot|end)notes\d*\.xml")
_UNSEEN = ("del", "moveFrom", "rt", "Fallback", "pPr")
_MARKS = {"p": "\n", "br": "\n", "cr": "\n", "tab": " ", "noBreakHyphen": "-"}


def _text(element: Element) -> str:
    if element.tag == "t":
        return element.text or ""
    mark = _MARKS.get(element.tag, "")
    return "" if element.tag in _UNSEEN else mark + "".join(map(_text, element)) + mark


def read(file: InputFile) -> str:
    """Read one paragraph to a line. Namespaces are ignored, since Strict files have their own."""
    archive, _ = file.read_zip()
    parts = {part.filename.replace("\\", "/").lower(): part for part in archive.infolist()}

    def parsed(name: str) -> Element:
        if name not in parts:
            raise file.error(f"not valid docx (it lacks {name})")
        if parts[name].file_size > (limit := 2 * limits.ARTICLE_BYTES):
            raise file.error(f"its XML is over the limit of {limit // limits.MB} MB")
        if (data := archive.read(parts[name])).count(b"<") > 3 * limits.TAGS:
            raise file.error(f"more than the limit of {3 * limits.TAGS:,} tags")
        return parse(decode(data, file.name, file.japanese))

    links = {link.get("Type", "").rpartition("/")[2]: link for link in parsed("_rels/.rels")}
    main = links["officeDocument"].attrib["Target"].lstrip("./").lower()
    notes = sorted(filter(_NOTES.fullmatch, parts), reverse=True)[:2]
    if (body := parsed(main).find("body")) is None:
        raise file.error("not valid docx (it holds no Word document)")
    text = _text(body) + "".join(_text(parsed(name)) for name in notes)
    return "\n".join(line for line in text.split("\n") if line.strip())


FORMAT = Format(
    "docx",
    (".docx", ".docm"),
    lambda file: file.head.startswith(ZIP_SIGNATURE) and b"word/document.xml" in file.head,
    text=read,
)
