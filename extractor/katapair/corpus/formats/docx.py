"""Word documents: body, tables, text boxes and notes, without deleted text or ruby readings."""

import io
from typing import Any

from katapair.corpus import limits
from katapair.corpus.files import ZIP_SIGNATURE
from katapair.corpus.formats.base import Format
from katapair.corpus.input import InputFile

_NOTES = ("word/footnotes.xml", "word/endnotes.xml")
_UNSEEN = ("del", "moveFrom", "rt", "Fallback", "pPr")
_MARKS = {"p": "\n", "br": "\n", "cr": "\n", "tab": " ", "noBreakHyphen": "-"}


def _text(element: Any) -> str:
    tag = str(element.tag).rpartition("}")[2]
    if tag == "t":
        return element.text or ""
    mark = _MARKS.get(tag, "")
    return "" if tag in _UNSEEN else mark + "".join(map(_text, element)) + mark


def read(file: InputFile) -> str:
    """Read one paragraph to a line."""
    from docx import Document
    from docx.oxml.parser import parse_xml

    archive, data = file.read_zip()
    parts = [part for part in archive.infolist() if part.filename.endswith((".xml", ".rels"))]
    if sum(part.file_size for part in parts) > 2 * limits.ARTICLE_BYTES:
        raise file.error(f"its XML is over the limit of {2 * limits.ARTICLE_BYTES // limits.MB} MB")
    if sum(archive.read(part).count(b"<") for part in parts) > 3 * limits.TAGS:
        raise file.error(f"more than the limit of {3 * limits.TAGS:,} tags")
    notes = (parse_xml(archive.read(name)) for name in _NOTES if name in archive.namelist())
    text = "".join(map(_text, [Document(io.BytesIO(data)).element.body, *notes]))
    return "\n".join(line for line in text.split("\n") if line.strip())


FORMAT = Format(
    "docx",
    (".docx",),
    lambda file: file.head.startswith(ZIP_SIGNATURE) and b"word/document.xml" in file.head,
    text=read,
    extra="formats",
)
