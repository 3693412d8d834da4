"""YAML locale files, as Rails, Symfony and Hugo have them."""

import re
from collections.abc import Iterator
from typing import Any

from katapair.corpus import limits
from katapair.corpus.formats.base import OWN, Format, Unit
from katapair.corpus.formats.json_files import messages
from katapair.corpus.input import InputFile
from katapair.text.language import JAPANESE_CODES, LANGUAGES, primary_code

_LOCALE = re.compile(r"[a-z]{2,3}(?:[_-][A-Za-z0-9]{2,8})*")
_NO_TEXT = re.compile(r"~|null|true|false|[-+\d._]*|:\w+", re.I)
"""Values that are not quoted and are no message: constants, numbers and Ruby's symbols."""
_SIGNATURE = re.compile(
    rf"%YAML |(?:#.*\s+|---\s+)*+(?:{'|'.join(['ja', *LANGUAGES])})(?:[_-]\w+)?:\s*\n +\S+:\s"
)


def _documents(file: InputFile) -> list[Any]:
    """Build from the parser's events, so that no alias is expanded and `no` stays a word."""
    import yaml

    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    opened: list[list[Any]] = [[]]
    for count, event in enumerate(yaml.parse(file.read_text(limits.PARSED_MARKUP_BYTES), loader)):
        if count > limits.TAGS:
            raise file.error(f"more than the limit of {limits.TAGS:,} keys and values")
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append([])
            if len(opened) > limits.MARKUP_DEPTH:
                raise RecursionError
        elif isinstance(event, yaml.SequenceEndEvent):
            items = opened.pop()
            opened[-1].append(items)
        elif isinstance(event, yaml.MappingEndEvent):
            items = opened.pop()
            opened[-1].append(dict(zip(map(str, items[::2]), items[1::2], strict=True)))
        elif isinstance(event, yaml.ScalarEvent):
            is_constant = not event.style and _NO_TEXT.fullmatch(event.value)
            opened[-1].append(event.value.encode() if is_constant else event.value)
        elif isinstance(event, yaml.AliasEvent):
            opened[-1].append(None)
    return opened[0]


def _by_language(document: Any) -> dict[str, Any]:
    """Rails puts all messages under the code of their language."""
    codes = list(document) if isinstance(document, dict) else []
    is_known = any(primary_code(code) in (*JAPANESE_CODES, *LANGUAGES) for code in codes)
    return document if is_known and all(map(_LOCALE.fullmatch, codes)) else {OWN: document}


def read(file: InputFile) -> Iterator[Unit]:
    """Read each message under its path of keys, numbered from 1."""
    found: dict[str, dict[str, list[str]]] = {}
    for document in _documents(file):
        for code, tree in _by_language(document).items():
            for key, text in messages(tree):
                if text.strip():
                    found.setdefault(key, {}).setdefault(primary_code(code), []).append(text)
    yield from (Unit(number, texts, key) for number, (key, texts) in enumerate(found.items(), 1))


FORMAT = Format(
    "YAML",
    (".yml", ".yaml"),
    lambda file: _SIGNATURE.match(file.start()),
    units=read,
    monolingual=True,
)
