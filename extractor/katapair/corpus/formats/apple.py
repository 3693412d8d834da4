"""Apple's .strings and .stringsdict files, and Xcode's string catalogues."""

import json
import plistlib
import re
from collections.abc import Iterator
from typing import Any

from katapair.corpus import limits
from katapair.corpus.cleaning import without_backslashes
from katapair.corpus.formats.base import OWN, Format, Unit
from katapair.corpus.formats.xml_units import root_of
from katapair.corpus.input import InputFile
from katapair.text.language import SOURCE_LANGUAGE, primary_code

_GAP = r"(?:\s++|/\*.*?\*/|//[^\n]*+)*+"
_STRING = r'"(?:[^"\\]++|\\.)*+"|[\w.$:/-]++'
_SPACE = re.compile(_GAP, re.S)
_ENTRY = re.compile(rf"({_STRING}){_GAP}(?:={_GAP}({_STRING}){_GAP})?;", re.S)
_SIGNATURE = re.compile(rf'{_GAP}"[^"\n]*" *= *"[^\n]*";', re.S)
_CATALOGUE = re.compile(r'\{\s*"sourceLanguage"\s*:')
_VARIABLE = re.compile(r"%(?:\d+\$)?#@\w+@|%arg\b")
_RULE_KEYS = ("NSStringFormatSpecTypeKey", "NSStringFormatValueTypeKey")
_UNSETTLED = ("new", "needs_review")


def _entries(file: InputFile) -> Iterator[tuple[int, str, str]]:
    text, place, line = file.read_text().rstrip("\x1a\0"), 0, 1
    counted = 0
    while (place := _SPACE.match(text, place).end()) < len(text):  # type: ignore[union-attr]
        line, counted = line + text.count("\n", counted, place), place
        if not (entry := _ENTRY.match(text, place)):
            raise file.error('not an entry of the form "key" = "text";', line)
        key, value = (part[1:-1] if part[:1] == '"' else part for part in entry.groups(""))
        yield line, without_backslashes(key), without_backslashes(value)
        place = entry.end()


def _listed(file: InputFile) -> Iterator[tuple[int, str, str]]:
    """A built app has its strings, and any app its plurals, in a property list."""
    seen = set()  # a binary list may hold itself

    def leaves(value: Any, key: str) -> Iterator[tuple[str, str]]:
        if isinstance(value, str):
            yield key, value
        elif isinstance(value, dict) and id(value) not in seen:
            seen.add(id(value))
            for name, inner in value.items():
                if name not in _RULE_KEYS:
                    yield from leaves(inner, f"{key}\x04{name}" if key else name)

    if file.head.startswith(b"bplist"):
        listed = plistlib.loads(file.read_bytes())
    else:  # decoded already, whatever its declaration says
        text = "<plist" + file.read_text().partition("<plist")[2]
        listed = plistlib.loads(text.encode())
    return ((number, *leaf) for number, leaf in enumerate(leaves(listed, ""), 1))


def read(file: InputFile) -> Iterator[Unit]:
    """Read each text under its key. Of a key that comes twice the last counts, as in the app."""
    is_list = file.head.startswith(b"bplist") or root_of(file) == "plist"
    entries = {key: (line, text) for line, key, text in (_listed if is_list else _entries)(file)}
    for key, (line, text) in entries.items():
        if text := _VARIABLE.sub(" ", text).strip():
            yield Unit(line, {OWN: [text]}, key)


def _wordings(entry: dict[str, Any], path: str = "") -> Iterator[tuple[str, str]]:
    """Give a message's variations. The plural `other` is the one form that Japanese has."""
    for name, inner in entry.items():
        if name == "stringUnit":
            if inner.get("state") not in _UNSETTLED:
                yield path, inner.get("value", "")
        elif isinstance(inner, dict):
            is_plain = name in ("variations", "plural", "device", "other")
            yield from _wordings(inner, path if is_plain else f"{path}/{name}")


def read_catalogue(file: InputFile) -> Iterator[Unit]:
    """Read each message in all its languages, numbered from 1."""
    catalogue = json.loads(file.read_text(limits.ARTICLE_BYTES))
    source = catalogue.get("sourceLanguage", SOURCE_LANGUAGE)
    for number, (key, entry) in enumerate(catalogue["strings"].items(), 1):
        # Where the source language has no text of its own, the key is that text.
        languages = {source: {"stringUnit": {"value": key}}} | entry.get("localizations", {})
        forms: dict[str, dict[str, list[str]]] = {}
        for code, localization in languages.items() if entry.get("shouldTranslate", True) else ():
            for path, value in _wordings(localization):
                if text := _VARIABLE.sub(" ", value).encode("utf-8", "replace").decode().strip():
                    forms.setdefault(path, {}).setdefault(primary_code(code), []).append(text)
        yield from (Unit(number, texts) for texts in forms.values())


STRINGS = Format(
    "Apple strings",
    (".strings", ".stringsdict"),
    lambda file: _SIGNATURE.match(file.start()),
    units=read,
    monolingual=True,
)
CATALOGUE = Format(
    "Xcode string catalogue",
    (".xcstrings",),
    lambda file: _CATALOGUE.match(file.start()),
    units=read_catalogue,
    bilingual=True,
)
