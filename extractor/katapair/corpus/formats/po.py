"""gettext catalogues."""

import re
from collections.abc import Iterator
from typing import Any

from katapair.corpus.formats.base import OWN, SOURCE, Format, Unit
from katapair.corpus.input import InputFile
from katapair.text.language import primary_code

_SIGNATURE = re.compile(r'(?:#.*\s+)*+msgid ""\s+msgstr ""')
_MAGIC = (b"\xde\x12\x04\x95", b"\x95\x04\x12\xde")


def _units(catalogue: Any) -> Iterator[Unit]:
    """Fuzzy and obsolete translations are left out, as gettext leaves them."""
    own = primary_code(catalogue.metadata.get("Language", OWN))
    source = primary_code(catalogue.metadata.get("X-Source-Language", SOURCE))
    for number, entry in enumerate(catalogue, 1):
        if entry.msgid and not entry.obsolete:
            is_fuzzy = "fuzzy" in entry.flags
            answer = "" if is_fuzzy else entry.msgstr or entry.msgstr_plural.get(0, "")
            texts = {source: [entry.msgid]} | ({own: [answer]} if answer else {})
            line = getattr(entry, "linenum", None) or number
            yield Unit(line, texts, f"{entry.msgctxt or ''}\x04{entry.msgid}")


def read(file: InputFile) -> Iterator[Unit]:
    """Read each message of a PO file."""
    import polib

    yield from _units(polib.pofile(file.read_text() + "\n", encoding="utf-8"))


def read_compiled(file: InputFile) -> Iterator[Unit]:
    """Read each message of an MO file, numbered from 1."""
    import polib

    yield from _units(polib.mofile(file.read_bytes()))


FORMAT = Format("PO", (".po",), lambda file: _SIGNATURE.match(file.start()), units=read)
COMPILED = Format("MO", (".mo", ".gmo"), lambda f: f.head[:4] in _MAGIC, units=read_compiled)
