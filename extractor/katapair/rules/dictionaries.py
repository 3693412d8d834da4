"""Reading dictionaries, term bases and pair lists of any format."""

import logging
from collections.abc import Iterator, Sequence
from typing import Literal

from katapair.corpus import limits
from katapair.corpus.encoding import decode_blocks
from katapair.corpus.files import StrPath, display
from katapair.corpus.formats import delimited, format_of
from katapair.corpus.formats.base import OWN
from katapair.corpus.input import InputFile
from katapair.corpus.scripts import JAPANESE
from katapair.corpus.tables import parse_table
from katapair.corpus.units import language_units
from katapair.errors import InputError
from katapair.rules.edict import is_edict, parse_edict
from katapair.rules.entries import Decision, Entry, Sense, WordPair, katakana_pairs
from katapair.rules.freedict import dictd_stem, read_freedict
from katapair.text.latin import fold, tidy

log = logging.getLogger("katapair")


def _unit_entries(file: InputFile, lang: str | None) -> Iterator[Entry]:
    for unit in language_units(file):
        wanted = (lang, OWN) if lang else unit.texts.keys() - {JAPANESE}
        glosses = [text for code, texts in unit.texts.items() if code in wanted for text in texts]
        yield Entry(list(unit.texts.get(JAPANESE, ())), [Sense(glosses)])


def _list_entries(file: InputFile, lang: str | None, fields: Sequence[str]) -> Iterator[Entry]:
    for _, cells in parse_table(file, ("katakana", "target"), lang, fields).rows:
        entry = Entry.of_pair(cells["katakana"], cells["target"])
        yield entry._replace(kind=fold(cells.get("kind", "")), term=tidy(cells.get("glossary", "")))


def read_entries(
    path: StrPath, encoding: str | None = None, lang: str | None = None, fields: Sequence[str] = ()
) -> Iterator[Entry | None]:
    """Read the entries of a file in any of the forms, with None for each that cannot be parsed."""
    if stem := dictd_stem(path):
        return read_freedict(stem)
    file = InputFile.open(path, True, encoding, lambda error: log.warning("%s (skipped)", error))
    kind = format_of(file, delimited.FORMAT)
    if kind.units and not kind.tables:
        return _unit_entries(file, lang)
    if kind is delimited.FORMAT and is_edict(
        next(decode_blocks([file.head], file.name, True, encoding))
    ):
        return parse_edict(file.read_text(limits.LIST_BYTES))
    return _list_entries(file, lang, fields)


def read_lexicon(
    path: StrPath,
    encoding: str | None = None,
    lang: str | None = None,
    fields: Sequence[str] = (),
    any_script: bool = False,
    advice: str = "",
) -> list[Decision]:
    """Read a file's pairs, rejected ones too. Lines that have a kind may be in any script.

    `advice` ends the message if pairs were left out only for their script.
    """
    found: list[Decision] = []
    skipped, way_out = 0, ""
    for entry in read_entries(path, encoding, lang, fields):
        kind, term = (entry.kind, entry.term) if entry else ("", "")
        pairs = list(katakana_pairs([entry], any_script or bool(kind)))
        skipped += not pairs
        if advice and not (pairs or way_out) and any(katakana_pairs([entry], True)):
            way_out = f"; {advice}"
        found += [Decision(*pair, kind, term) for pair in pairs]
    if not found:
        target = f"a word in {lang}" if lang else "a Latin-script word"
        word = "a Japanese word" if any_script else "a katakana word"
        raise InputError(f"{display(path)}: no pairs of {word} and {target}{way_out}")
    if skipped:
        log.warning("%s: skipped %d entries that hold no pair%s", display(path), skipped, way_out)
    return found


def read_pairs(
    path: StrPath,
    encoding: str | None = None,
    *,
    lang: str | None = None,
    fields: Sequence[str | int] = (),
    rejected: bool = False,
    words: Literal["katakana", "all"] = "katakana",
) -> list[WordPair]:
    """Read the katakana and target pairs of a table, term base or dictionary.

    `lang` chooses among several languages, and `fields` gives the two columns by name or number.
    With `rejected`, it reads instead the rows whose `kind` is `none`. With `words="all"`, it keeps
    the words in kanji and hiragana too.
    """
    lines = read_lexicon(path, encoding, lang, list(map(str, fields)), words == "all")
    pairs = [(line.word, line.target) for line in lines if line.is_rejected == rejected]
    if not (pairs or rejected):
        raise InputError(f"{display(path)}: holds only rejected pairs")
    return pairs
