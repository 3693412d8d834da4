"""EDICT, EDICT2 and ENAMDICT: lines of the form `KANJI [KANA] /(tags) (1) gloss/gloss/(P)/`."""

import re
from collections.abc import Iterator

from katapair.rules.entries import Entry, Sense, split_items

_LINE = re.compile(r"([^\s\[/][^\t\[/]*?) (?:\[([^\]]*)\] )?/(.*/)?\s*")
_TITLE = "　？？？"
_SOURCE_NOTE = re.compile(r"\(((?:[a-z]{3}|wasei):[^()]*)\)")
_SOURCE_WORD = re.compile(r"([a-z]{3}|wasei): ?((?:(?!, [a-z]{3}:).)*)")
_TAGS = re.compile(r"\(([\w,-]+)\)")
_NEXT_SENSE = re.compile(r"/(?=(?:\([\w,-]+\) ){0,4}\(\d\d?\) )")
_LONGEST_LINE = 20_000


def parse_edict_line(line: str) -> Entry | None:
    """Parse one line. Returns None if it is no entry or has no gloss."""
    match = _LINE.fullmatch(line) if len(line) < _LONGEST_LINE else None
    if not match or not (body := match[3]):
        return None
    parts = (split_items(part, "/") for part in _NEXT_SENSE.split(body))
    senses = [Sense([item for item in part if not item.startswith("EntL")]) for part in parts]
    if not (senses := [sense for sense in senses if sense.glosses]):
        return None
    sources = (found for note in _SOURCE_NOTE.findall(body) for found in _SOURCE_WORD.findall(note))
    return Entry(
        split_items(match[1], ";"),
        senses,
        tuple(split_items(match[2], ";")) if match[2] else (),
        frozenset(",".join(_TAGS.findall(body)).split(",")),
        tuple((code, word.strip()) for code, word in sources),
    )


def parse_edict(text: str) -> Iterator[Entry | None]:
    """Parse every line but the title."""
    lines = (line for line in text.split("\n") if line.strip())
    return (parse_edict_line(line) for line in lines if not line.startswith(_TITLE))


def is_edict(text: str) -> bool:
    """Tell whether most of the first lines are entries."""
    sample = [line for line in text[:_LONGEST_LINE].split("\n") if line.strip()]
    return 2 * sum(bool(_LINE.fullmatch(line)) for line in sample) >= len(sample) > 0
