"""EPUB books: the chapters in reading order."""

import posixpath
import unicodedata
from collections.abc import Iterator
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from katapair.corpus import limits
from katapair.corpus.encoding import decode
from katapair.corpus.formats.base import Format
from katapair.corpus.formats.html import marked_text
from katapair.corpus.formats.xml_units import read_elements
from katapair.corpus.input import InputFile
from katapair.corpus.prose import Prose
from katapair.corpus.zips import named_members


def _loose(name: str) -> str:
    """Books made on a Mac or on Windows may differ from their own lists in accents and case."""
    return unicodedata.normalize("NFC", name).replace("\\", "/").casefold()


_ENCRYPTION = "META-INF/encryption.xml"
_PAGES = ("html", ".htm", ".xml", ".svg")
"""Books that are free to read encrypt only their fonts."""


def read(file: InputFile) -> str:
    """Follow the package's spine."""
    archive, _ = file.read_zip()
    members = dict(named_members(archive))
    loosely = {_loose(name): info for name, info in members.items()}
    room = limits.ARTICLE_BYTES

    def text_of(member: str) -> str:
        nonlocal room
        if not (info := members.get(member) or loosely.get(_loose(member))):
            raise file.error(f"not valid EPUB (it lacks {member})")
        if (room := room - info.file_size) < 0:
            raise file.error(f"larger than the limit of {limits.ARTICLE_BYTES // limits.MB} MB")
        return decode(archive.read(info), f"{file.name}/{member}", file.japanese)

    def elements(member: str, *tags: str) -> Iterator[Element]:
        part = InputFile.of_text(text_of(member), f"{file.name}/{member}")
        return (element for _, element in read_elements(part, (), tags))

    locked: set[str] = set()
    if _ENCRYPTION in archive.namelist():
        locked = {unquote(each.get("URI", "")) for each in elements(_ENCRYPTION, "CipherReference")}
    if any(name.lower().endswith(_PAGES) for name in locked):
        raise file.error("an encrypted EPUB; ask its publisher for a copy without DRM")

    package = next(elements("META-INF/container.xml", "rootfile")).attrib["full-path"]
    listed = list(elements(package, "item", "itemref"))
    items = {each.get("id"): each for each in listed if each.tag == "item"}
    spine = [items[each.get("idref")] for each in listed if each.tag == "itemref"]
    folder = posixpath.dirname(package)
    paths = (
        posixpath.normpath(posixpath.join(folder, unquote(item.attrib["href"])))
        for item in spine
        if any(kind in item.get("media-type", "html") for kind in ("html", "svg"))
    )
    pages = ("<?xml?>" + text_of(path) for path in paths)
    return Prose.of("\n".join(filter(None, (marked_text(page, file.name) for page in pages))))


FORMAT = Format(
    "EPUB", (".epub",), lambda file: b"mimetypeapplication/epub+zip" in file.head[:100], text=read
)
