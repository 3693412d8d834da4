"""FreeDict's dictionaries in dictd form: an index of offsets, and entries as plain text.

They come in two layouts. In those made from Wiktionary, lines of translations alternate with
definitions. In those made from JMdict, notes and the borrowed word are glued to the first gloss.
"""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from katapair.corpus.encoding import read_text
from katapair.corpus.files import StrPath, display, read_bytes
from katapair.errors import InputError
from katapair.rules.entries import Entry, Sense, split_items
from katapair.shipped import shipped

SOURCE_WORDS = "source-words.tsv.gz"
_ENDINGS = (".index", ".dict.dz", ".dict")
_BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_PRONUNCIATION = re.compile(r" //?[^/]*//?")
_PART_OF_SPEECH = re.compile(r"<(\w+)[^<>]*>$")
_NUMBERED = re.compile(r"\d+\.(?: |$)")
_NEXT_DEFINITION = re.compile(r" \d+\.$")
_JAPANESE = re.compile("[ぁ-ヺ一-鿿]")
_SEPARATORS = "[,;、]"
_JMDICT_NOTES = """abbreviation|archaism|children's language|colloquialism|derogatory|
familiar language|female term or language|honorific or respectful .sonkeigo. language|
humble .kenjougo. language|idiomatic expression|jocular, humorous term|male slang|
male term or language|manga slang|obscure term|obsolete term|onomatopoeic or mimetic word|
poetical term|polite .teineigo. language|proverb|rare|sensitive|slang|
vulgar expression or word|word usually written using (?:kana|kanji) alone|yojijukugo"""
_NOTE = re.compile(rf"\s*Note: (?:{_JMDICT_NOTES.replace(chr(10), '')}|.*)")
_BEFORE_GENDER = re.compile(r"(?:^|(?<=[}\]] )|(?<=}))[^(){}\[\],]*[^\W\d](?=\([mfn1]\))")
_GLUED_REST = re.compile(r"[^\W\d].{2}|[^\W\d]{2}$")


def _wiktionary_senses(lines: list[str]) -> Iterator[Sense]:
    """A line of translations is followed by each definition that it serves."""
    glosses: list[str] = []
    defined = True
    for number, line in enumerate(lines):
        if number == 0 or _NUMBERED.match(line):
            if not defined:
                yield Sense(glosses)
            text = _NEXT_DEFINITION.sub("", _NUMBERED.sub("", line, count=1))
            glosses, defined = split_items(text, _SEPARATORS), False
        elif not _NEXT_DEFINITION.fullmatch(line):
            defined = True
            yield Sense(glosses, line.strip())
    if not defined:
        yield Sense(glosses)


@cache
def _source_words() -> dict[str, list[str]]:
    """The words that JMdict names as borrowed, by katakana."""
    _title, *lines = read_text(shipped(SOURCE_WORDS)).splitlines()
    return {word: sources for word, *sources in (line.split("\t") for line in lines)}


def _without_sources(text: str, sources: list[str]) -> str:
    """Cut the borrowed words off the front of a sense: glasverre, for ガラス, becomes verre."""
    for source in sources:
        rest = text[len(source) :]
        if text.lower().startswith(source.lower()) and _GLUED_REST.match(rest):
            return _without_sources(rest, [other for other in sources if other != source])
    return text


def _jmdict_senses(lines: list[str], headwords: list[str]) -> list[Sense]:
    """Every line holds glosses, or only remarks in brackets."""
    senses = [Sense([])]
    sources = [source for word in headwords for source in _source_words().get(word, ())]
    for line in lines:
        if number := _NUMBERED.match(line):
            senses.append(Sense([]))
        text = _NOTE.sub("", line[number.end() if number else 0 :])
        glosses = split_items(_BEFORE_GENDER.sub("", text), _SEPARATORS)
        senses[-1].glosses.extend(
            [*(_without_sources(g, sources) for g in glosses[:1]), *glosses[1:]]
        )
    return senses


def parse_freedict_entry(text: str) -> Entry | None:
    """Parse one entry. Returns None if it has no translation."""
    head, *body = text.strip("\n").split("\n")
    headwords = split_items(_PRONUNCIATION.sub("", head), ", ")
    found = _jmdict_senses(body, headwords) if _JAPANESE.search(head) else _wiktionary_senses(body)
    senses = [sense for sense in found if sense.glosses]
    tags = frozenset(_PART_OF_SPEECH.findall(head))
    return Entry(headwords, senses, tags=tags) if headwords and senses else None


def dictd_stem(path: StrPath) -> str | None:
    """Give the path without its ending, if it names either file of a dictd dictionary."""
    name = display(path)
    ending = next((ending for ending in _ENDINGS if name.endswith(ending)), None)
    if ending == ".dict" and not Path(name.removesuffix(ending) + ".index").exists():
        return None
    return name.removesuffix(ending) if ending else name if Path(name + ".index").exists() else None


def _number(digits: str) -> int:
    return sum(_BASE64.index(digit) << 6 * place for place, digit in enumerate(reversed(digits)))


def read_freedict(stem: StrPath) -> Iterator[Entry | None]:
    """Read the entries of `stem.dict.dz`, which are found through `stem.index`."""
    index, plain = f"{display(stem)}.index", Path(f"{display(stem)}.dict")
    data = read_bytes(plain if plain.exists() else f"{plain}.dz")
    places = set()
    for number, line in enumerate(read_text(index).split("\n"), 1):
        if line and not line.startswith(("00database", "00-database")):
            try:
                _, offset, size = line.split("\t")[:3]
                places.add((_number(offset), _number(size)))
            except ValueError:
                raise InputError(f"{index}, line {number}: not a dictd index line") from None
    texts = (data[start : start + size] for start, size in sorted(places))
    return (parse_freedict_entry(text.decode("utf-8", "replace")) for text in texts)
