"""gettext catalogues.

PO is read by msgfmt's grammar, in which line breaks mean nothing. polib reads it line by line, and
so refuses files that gettext accepts.
"""

import codecs
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from katapair.corpus.formats.base import OWN, SOURCE, Format, Unit
from katapair.corpus.input import InputFile
from katapair.text.language import primary_code

_SIGNATURE = re.compile(r'(?:#.*\s+)*+msgid\s*""\s*msgstr\s*"')
_MAGIC = (b"\xde\x12\x04\x95", b"\x95\x04\x12\xde")
_STRING = re.compile(r'"((?:[^"\\\n]++|\\.)*+)"')
_TOKEN = re.compile(
    r"(?P<comment>#.*)"
    r"|(?P<keyword>domain|msgctxt|msgid_plural|msgid|msgstr)\s*(?:\[\s*(?P<form>\d+)\s*\])?"
    rf"(?P<strings>(?:\s*{_STRING.pattern})++)|[^\s\0\x1a]"
)
_ESCAPES = re.compile(r"""(?:\\(?:[abfnrtv"\\]|[0-3]?[0-7]{1,2}|x[0-9a-fA-F]{2}))+""")
_HEADER_FIELD = re.compile(r"^([\w-]+):[ \t]*(.*)", re.M)


class _Message(NamedTuple):
    line: int
    context: str
    source: str
    answer: str


def _unescaped(escapes: re.Match[str]) -> str:
    """Escapes stand for bytes, of which several may make one character."""
    text = codecs.decode(escapes[0], "unicode_escape")
    try:
        return text.encode("latin-1").decode()
    except UnicodeError:
        return text


def _messages(file: InputFile) -> Iterator[_Message]:
    """Fuzzy and obsolete translations are left out, as gettext leaves them."""
    text = file.read_text().replace("\\\n", "")
    fields: dict[str, str] = {}
    line, begun, counted, is_fuzzy = 1, 1, 0, False
    for token in _TOKEN.finditer(text):
        line, counted = line + text.count("\n", counted, token.start()), token.start()
        if comment := token["comment"]:
            is_fuzzy |= comment.startswith(("#,", "#!")) and "fuzzy" in re.split(r"[\s,!]", comment)
            is_fuzzy &= not comment.startswith("#~")  # the flag was an obsolete message's
        elif not (keyword := token["keyword"]):
            raise file.error("not valid PO (a keyword and its quoted text are expected)", line)
        elif not int(token["form"] or 0):
            begun = begun if fields else line
            strings = "".join(_STRING.findall(token["strings"]))
            fields[keyword] = _ESCAPES.sub(_unescaped, strings)
            if keyword == "msgstr" and "msgid" in fields:
                answer = "" if is_fuzzy and fields["msgid"] else fields["msgstr"]
                yield _Message(begun, fields.get("msgctxt", ""), fields["msgid"], answer)
                fields, is_fuzzy = {}, False


def _units(messages: Iterable[_Message], header: dict[str, str]) -> Iterator[Unit]:
    """The message with no id is the header, which may name the languages."""
    for line, context, text, answer in messages:
        if not text:
            header = header | dict(_HEADER_FIELD.findall(answer))
            continue
        texts = {primary_code(header.get("X-Source-Language") or SOURCE): [text]}
        if answer:
            texts[primary_code(header.get("Language", OWN))] = [answer]
        yield Unit(line, texts, f"{context}\x04{text}")


def read(file: InputFile) -> Iterator[Unit]:
    """Read each message of a PO file."""
    return _units(_messages(file), {})


def read_compiled(file: InputFile) -> Iterator[Unit]:
    """Read each message of an MO file, numbered from 1."""
    import polib

    catalogue = polib.mofile(file.read_bytes())
    messages = (
        _Message(
            n, entry.msgctxt or "", entry.msgid, entry.msgstr or entry.msgstr_plural.get(0, "")
        )
        for n, entry in enumerate(catalogue, 1)
    )
    yield from _units(messages, catalogue.metadata)


FORMAT = Format("PO", (".po",), lambda file: _SIGNATURE.match(file.start()), units=read)
COMPILED = Format("MO", (".mo", ".gmo"), lambda f: f.head[:4] in _MAGIC, units=read_compiled)
