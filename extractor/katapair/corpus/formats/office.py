"""Word documents, PowerPoint's slides, and OpenDocument texts and slides.

Namespaces are ignored, since Strict Open XML has its own.
"""

import posixpath
from collections.abc import Collection, Iterator
from urllib.parse import unquote
from xml.etree.ElementTree import Element, fromstring

from katapair.corpus import limits
from katapair.corpus.files import ZIP_SIGNATURE
from katapair.corpus.formats.base import Format
from katapair.corpus.formats.xml_units import root_of
from katapair.corpus.input import InputFile

_MARKS = {"p": "\n", "h": "\n", "br": "\n", "line-break": "\n", "tab": " ", "s": " "}
_WORD_MARKS = {"p": "\n", "br": "\n", "cr": "\n", "tab": " ", "noBreakHyphen": "-"}
_WORD_UNSEEN = ("del", "moveFrom", "rt", "Fallback", "pPr")
_ODF_UNSEEN = frozenset(
    """tracked-changes annotation ruby-text note-citation number title desc binary-data forms
    script hidden-text hidden-paragraph page-number table-of-content alphabetical-index
    illustration-index table-index object""".split()  # noqa: SIM905
)
_ODF_ASIDES = ("note-body", "text-box")
"""They stand inside a sentence, and are read after its paragraph."""
_ODF_TYPE = b"mimetypeapplication/vnd.oasis.opendocument."
_ON_EVERY_SLIDE = ("dt", "ftr", "hdr", "sldNum", "date-time", "footer", "header", "page-number")


def _name(qualified: str) -> str:
    return qualified.rpartition("}")[2]


class _Package:
    """The XML parts of a zip file, which share one limit."""

    def __init__(self, file: InputFile) -> None:
        self.file, self.archive = file, file.read_zip()[0]
        self.names = set(self.archive.namelist())
        self._bytes = self._tags = 0

    def data(self, name: str) -> bytes:
        if name not in self.names:
            raise self.file.error(f"damaged, or not what its ending says: it has no {name}")
        self._bytes += self.archive.getinfo(name).file_size
        if self._bytes > (limit := 2 * limits.ARTICLE_BYTES):
            raise self.file.error(f"its XML is over the limit of {limit // limits.MB} MB")
        return self.archive.read(name)

    def part(self, name: str) -> Element:
        data = self.data(name)
        self._tags += data.count(b"<")
        return _parsed(self.file, data, self._tags)

    def links(self, name: str) -> dict[str, tuple[str, str]]:
        """Give the kind and the name of each part that a part refers to, by the id of its link."""
        folder, base = posixpath.split(name)
        listing, found = posixpath.join(folder, "_rels", f"{base}.rels"), {}
        for link in self.part(listing) if listing in self.names else ():
            path = posixpath.normpath(posixpath.join("/", folder, unquote(link.get("Target", ""))))
            if path[1:] in self.names:
                found[link.get("Id", "")] = posixpath.basename(link.get("Type", "")), path[1:]
        return found


def _parsed(file: InputFile, xml: bytes | str, tags: int) -> Element:
    if tags > 2 * limits.TAGS:
        raise file.error(f"more than the limit of {2 * limits.TAGS:,} tags")
    if "<!ENTITY" in xml if isinstance(xml, str) else b"<!ENTITY" in xml.replace(b"\0", b""):
        raise file.error("its XML declares entities, which are never expanded")
    return fromstring(xml)


def _lines(text: str) -> str:
    return "\n".join(" ".join(words) for words in map(str.split, text.split("\n")) if words)


def _has(element: Element, attribute: str, values: Collection[str]) -> bool:
    return any(value in values and _name(name) == attribute for name, value in element.items())


def _odf_text(element: Element, asides: list[str]) -> str:
    tag = _name(element.tag)
    is_hidden = _has(element, "display", ["none"]) or _has(element, "class", _ON_EVERY_SLIDE)
    if tag in _ODF_UNSEEN or is_hidden or tag.endswith("-decl"):
        return ""
    own = [] if tag in ("p", "h") else asides
    parts = [(element.text or "").replace("\n", " ")]
    for child in element:
        text = _odf_text(child, own)
        (own if _name(child.tag) in _ODF_ASIDES else parts).append(text)
        parts.append((child.tail or "").replace("\n", " "))
    if tag in ("p", "h", "page", "text"):
        parts += own
        own.clear()
    mark = _MARKS.get(tag, "")
    return mark + "".join(parts) + mark


def read_opendocument(file: InputFile) -> str:
    """Read the body, zipped or flat, one paragraph to a line."""
    if root_of(file):
        text = file.read_text(2 * limits.ARTICLE_BYTES).lstrip()
        root = _parsed(file, text, text.count("<"))
    else:
        package, manifest = _Package(file), "META-INF/manifest.xml"
        if manifest in package.names and b"encryption-data" in package.data(manifest):
            raise file.error("an encrypted OpenDocument file; save it without its password")
        root = package.part("content.xml")
    return _lines("".join(_odf_text(body, []) for body in root.iterfind("{*}body")))


def _word_text(element: Element) -> str:
    tag = _name(element.tag)
    if tag == "t":
        return element.text or ""
    mark = _WORD_MARKS.get(tag, "")
    return "" if tag in _WORD_UNSEEN else mark + "".join(map(_word_text, element)) + mark


def read_word(file: InputFile) -> str:
    """Read the body and then the notes, one paragraph to a line."""
    package = _Package(file)
    main = dict(package.links("").values()).get("officeDocument", "word/document.xml")
    linked = dict(package.links(main).values())
    notes = [linked.get(kind, f"word/{kind}.xml") for kind in ("footnotes", "endnotes")]
    parts = [main, *filter(package.names.__contains__, notes)]
    text = "".join(_word_text(package.part(name)) for name in parts)
    return "\n".join(line for line in text.split("\n") if line.strip())


def _slide_text(element: Element) -> str:
    tag = _name(element.tag)
    if tag == "t":
        return element.text or ""
    role = element.find("{*}nvSpPr/{*}nvPr/{*}ph") if tag == "sp" else None
    if tag in ("fld", "Fallback", "pPr") or (
        role is not None and _has(role, "type", _ON_EVERY_SLIDE)
    ):
        return ""
    return "".join(map(_slide_text, element)) + _MARKS.get(tag, "")


def _slide_parts(package: _Package) -> Iterator[str]:
    """Give each slide in the order of the show, and after it its diagrams, charts and notes."""
    links = package.links(main := "ppt/presentation.xml")
    for entry in package.part(main).iterfind("{*}sldIdLst/{*}sldId"):
        for slide in (
            links[link][1] for name, link in entry.items() if "}" in name and link in links
        ):
            yield slide
            linked = package.links(slide).values()
            for wanted in ("diagramData", "chart", "notesSlide"):
                yield from sorted(name for kind, name in linked if kind == wanted)


def read_powerpoint(file: InputFile) -> str:
    """Read the slides, one paragraph to a line."""
    package = _Package(file)
    names = dict.fromkeys(_slide_parts(package))
    return _lines("".join(_slide_text(package.part(name)) for name in names))


def _is_opendocument(file: InputFile) -> bool:
    if root_of(file) == "document":
        return (
            "opendocument.text" in (head := file.head.decode("latin-1"))
            or "opendocument.presentation" in head
        )
    return file.head[30:].startswith((_ODF_TYPE + b"text", _ODF_TYPE + b"presentation"))


WORD = Format(
    "docx",
    (".docx", ".docm"),
    lambda file: file.head.startswith(ZIP_SIGNATURE) and b"word/document.xml" in file.head,
    text=read_word,
)
OPENDOCUMENT = Format(
    "OpenDocument", (".odt", ".odp", ".fodt", ".fodp"), _is_opendocument, text=read_opendocument
)
POWERPOINT = Format(
    "PowerPoint",
    (".pptx", ".pptm", ".ppsx"),
    lambda file: file.head.startswith(ZIP_SIGNATURE) and b"ppt/presentation.xml" in file.head,
    text=read_powerpoint,
)
