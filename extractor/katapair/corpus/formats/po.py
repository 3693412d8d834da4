"""gettext catalogues."""

import re
from collections.abc import Iterator

from katapair.corpus.formats.base import OWN, SOURCE, Format, Unit
from katapair.corpus.input import InputFile
from katapair.text.language import primary_code

_SIGNATURE = re.compile(r'(?:#.*\s+)*+msgid ""\s+msgstr ""')


def read(file: InputFile) -> Iterator[Unit]:
    """Read each message. Fuzzy and obsolete translations are left out, as gettext leaves them."""
    import polib

    catalogue = polib.pofile(file.read_text() + "\n", encoding="utf-8")
    own = primary_code(catalogue.metadata.get("Language", OWN))
    source = primary_code(catalogue.metadata.get("X-Source-Language", SOURCE))
    for entry in catalogue:
        if entry.msgid and not entry.obsolete:
            answer = "" if entry.fuzzy else entry.msgstr or entry.msgstr_plural.get(0, "")
            texts = {source: [entry.msgid]} | ({own: [answer]} if answer else {})
            yield Unit(entry.linenum or 1, texts, f"{entry.msgctxt or ''}\x04{entry.msgid}")


FORMAT = Format("PO", (".po",), lambda file: _SIGNATURE.match(file.start()), units=read)
