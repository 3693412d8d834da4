"""Reading EDICT, FreeDict and plain pair lists as they come."""

import logging
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from katapair.corpus.files import StrPath, display, read_bytes
from katapair.corpus.tables import Table, parse_table, read_text
from katapair.errors import InputError
from katapair.text.kana import MAX_WORD, as_katakana
from katapair.text.latin import is_latin, tidy

log = logging.getLogger("katapair")

WordPair = tuple[str, str]
REJECTED = "none"
"""In a `kind` column, marks a row that is not a pair."""

_EDICT_LINE = re.compile(r"([^\s\[/][^\t\[/]*?) (?:\[([^\]]*)\] )?/(.*/)?\s*")
_SOURCE_WORD = re.compile(r"\(([a-z]{3}|wasei): ?([^()]*)\)")
_TAGS = re.compile(r"\(([\w,-]+)\)")
_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}|<[^<>]*>")
_PRONUNCIATION = re.compile(r" /[^/]*/")
_SENSE_NUMBER = re.compile(r"^\d+\. | \d+\.$")
_NOTE = re.compile(
    r"\s*Note: (abbreviation|word usually written using kana alone|colloquialism|slang|"
    r"onomatopoeic or mimetic word|obsolete term|obscure term|archaism|.*)"
)
_JAPANESE = re.compile("[ぁ-ヺ一-鿿]")
_DICTD_ENDINGS = (".index", ".dict.dz", ".dict")
_BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"


class Entry(NamedTuple):
    headwords: list[str]
    glosses: list[str]
    readings: tuple[str, ...] = ()
    tags: frozenset[str] = frozenset()
    sources: tuple[WordPair, ...] = ()
    """The language and spelling of the word that was borrowed, where the entry names them."""


def _unbracketed(text: str) -> str:
    for _ in range(8):  # inner brackets go first; real entries nest three deep
        text, count = _BRACKETED.subn(" ", text)
        if not count:
            break
    return text


def _items(text: str, separators: str) -> list[str]:
    items = (" ".join(item.split()) for item in re.split(separators, _unbracketed(text)))
    return [item for item in items if item]


def parse_edict_line(line: str) -> Entry | None:
    """One line of EDICT, EDICT2 or ENAMDICT; None if it is no entry or has no gloss."""
    match = _EDICT_LINE.fullmatch(line)
    if not match or not match[3]:
        return None
    body = match[3]
    glosses = [gloss for gloss in _items(body, "/") if not gloss.startswith("EntL")]
    if not glosses:
        return None
    return Entry(
        _items(match[1], ";"),
        glosses,
        tuple(_items(match[2], ";")) if match[2] else (),
        frozenset(",".join(_TAGS.findall(body)).split(",")),
        tuple((code, word.strip()) for code, word in _SOURCE_WORD.findall(body)),
    )


def parse_freedict_entry(text: str) -> Entry | None:
    head, *body = text.strip("\n").split("\n")
    headwords = _items(_PRONUNCIATION.sub("", head), ", ")
    if _JAPANESE.search(head):  # made from JMdict: every line is a gloss or in brackets
        lines = [_NOTE.sub("", line) for line in body]
    else:  # made from Wiktionary: definitions stand between the lines of translations
        lines = body[:1] + [line for line in body[1:] if _SENSE_NUMBER.match(line)]
    glosses = [gloss for line in lines for gloss in _items(_SENSE_NUMBER.sub("", line), "[,;、]")]
    return Entry(headwords, glosses) if headwords and glosses else None


def _dictd_stem(path: StrPath) -> str | None:
    name = display(path)
    ending = next((ending for ending in _DICTD_ENDINGS if name.endswith(ending)), None)
    if ending == ".dict" and not Path(name.removesuffix(ending) + ".index").exists():
        return None
    return name.removesuffix(ending) if ending else name if Path(name + ".index").exists() else None


def _dictd_number(digits: str) -> int:
    return sum(_BASE64.index(digit) << 6 * place for place, digit in enumerate(reversed(digits)))


def read_freedict(stem: StrPath) -> Iterator[Entry | None]:
    """The entries of `stem.dict.dz`, found through `stem.index`."""
    index, plain = f"{display(stem)}.index", Path(f"{display(stem)}.dict")
    data = read_bytes(plain if plain.exists() else f"{plain}.dz")
    places = set()
    for number, line in enumerate(read_text(index).split("\n"), 1):
        if line and not line.startswith(("00database", "00-database")):
            try:
                _, offset, size = line.split("\t")[:3]
                places.add((_dictd_number(offset), _dictd_number(size)))
            except ValueError:
                raise InputError(f"{index}, line {number}: not a dictd index line") from None
    for start, length in sorted(places):
        yield parse_freedict_entry(data[start : start + length].decode("utf-8", "replace"))


def parse_edict(text: str) -> Iterator[Entry | None]:
    lines = (line for line in text.split("\n") if line.strip())
    return (parse_edict_line(line) for line in lines if not line.startswith("　？？？"))


def _is_edict(text: str) -> bool:
    sample = [line for line in text[:20_000].split("\n") if line.strip()]
    return 2 * sum(bool(_EDICT_LINE.fullmatch(line)) for line in sample) >= len(sample) > 0


def _list_entries(table: Table) -> Iterator[Entry | None]:
    for _, cells in table.rows:
        if cells.get("kind") != REJECTED:
            usable = as_katakana(cells["katakana"]) and is_latin(cells["target"])
            yield Entry([cells["katakana"]], [cells["target"]]) if usable else None


def read_entries(path: StrPath, encoding: str | None = None) -> Iterator[Entry | None]:
    """The entries of a file in any of the forms, with None for each one that cannot be used."""
    if stem := _dictd_stem(path):
        return read_freedict(stem)
    text = read_text(path, encoding)
    if _is_edict(text):
        return parse_edict(text)
    return _list_entries(parse_table(text, display(path), ("katakana", "target")))


def katakana_pairs(entries: Iterable[Entry | None]) -> Iterator[WordPair]:
    """Each katakana word with each Latin-script word of its entry, whichever is the headword."""
    for entry in filter(None, entries):
        words, targets = entry.headwords, entry.glosses
        if words and is_latin(words[0]) and not entry.readings and not any(map(as_katakana, words)):
            words, targets = targets, words
        for word in filter(None, map(as_katakana, words)):
            for target in targets:
                if is_latin(target) and max(len(word), len(target) // 2) <= MAX_WORD:
                    yield word, tidy(target)


def read_pairs(path: StrPath, encoding: str | None = None) -> list[WordPair]:
    """The katakana and target pairs of a TSV or CSV list, EDICT, ENAMDICT or FreeDict file."""
    pairs: list[WordPair] = []
    skipped = 0
    for entry in read_entries(path, encoding):
        skipped += entry is None
        pairs += katakana_pairs([entry])
    if not pairs:
        raise InputError(f"{display(path)}: no pairs of a katakana and a Latin-script word")
    if skipped:
        log.warning("%s: skipped %d entries that hold no pair", display(path), skipped)
    return pairs
