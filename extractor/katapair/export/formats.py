"""Rows of results in the forms that other tools read."""

import csv
import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import PurePath
from typing import Any, TextIO

import katapair

Row = Mapping[str, Any]

_BREAKS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]+")
_FORMULA_STARTS = ("=", "+", "-", "@")
_NO_TERMS = (
    '<termEntry id="t0"><note>No pairs were found.</note>'
    '<langSet xml:lang="ja"><tig><term></term></tig></langSet></termEntry>\n'
)
_ENDINGS = {".ndjson": "jsonl", ".utf8": "omegat", ".dic": "hunalign"}


@dataclass(frozen=True)
class Listing:
    """Rows still to be written, and the language of their `target` column."""

    columns: Sequence[str]
    rows: Iterable[Row]
    lang: str = ""


def cell(value: Any) -> str:
    """Write a value as one line with no tabs or control characters."""
    if isinstance(value, str) and value.isprintable():
        return value
    if isinstance(value, float):
        return f"{value:.4g}" if 0 < value < 0.1 and value != round(value, 4) else f"{value:.4f}"
    if isinstance(value, tuple):
        return " ".join(map(cell, value))
    return "" if value is None else _BREAKS.sub(" ", str(value))


def _tsv(listing: Listing, out: TextIO) -> None:
    out.write("\t".join(listing.columns) + "\n")
    for row in listing.rows:
        out.write("\t".join([cell(row[name]) for name in listing.columns]) + "\n")


def _jsonl(listing: Listing, out: TextIO) -> None:
    for row in listing.rows:
        line = json.dumps(row, ensure_ascii=False)
        out.write(re.sub("[\x85\u2028\u2029]", lambda m: f"\\u{ord(m[0]):04x}", line) + "\n")


def _csv(listing: Listing, out: TextIO) -> None:
    """For spreadsheets: with a byte-order mark, and with no cell that would run as a formula."""
    out.write("\ufeff")
    writer = csv.writer(out)
    writer.writerow(listing.columns)
    for row in listing.rows:
        cells = (cell(row[name]) for name in listing.columns)
        writer.writerow("'" * text.lstrip().startswith(_FORMULA_STARTS) + text for text in cells)


def _terms(listing: Listing) -> Iterator[tuple[str, str, str]]:
    """Each distinct pair once, with a comment."""
    seen, word = set(), "katakana" if "katakana" in listing.columns else "ja"
    for row in listing.rows:
        pair = cell(row[word]), cell(row["target"])
        if (key := (pair[0], pair[1].casefold())) not in seen:
            seen.add(key)
            notes = (
                f"{name} {cell(row[name])}"
                for name in ("score", "kind", "articles", "occurrences")
                if name in row
            )
            yield *pair, ", ".join(notes)


def _certain(listing: Listing) -> Listing:
    """Without guesses, for formats that have no room to mark them."""
    return Listing(
        listing.columns, (r for r in listing.rows if r.get("kind") != "guess"), listing.lang
    )


def _tbx(listing: Listing, out: TextIO) -> None:
    out.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n<martif type="TBX" xml:lang="ja">\n'
        "<martifHeader><fileDesc><sourceDesc><p>katapair</p></sourceDesc></fileDesc></martifHeader>\n"
        "<text><body>\n"
    )
    number = 0
    for number, (katakana, target, comment) in enumerate(_terms(listing), 1):
        out.write(f'<termEntry id="t{number}"><note>{escape(comment)}</note>')
        for code, term in (("ja", katakana), (listing.lang, target)):
            out.write(
                f'<langSet xml:lang="{code}"><tig><term>{escape(term)}</term></tig></langSet>'
            )
        out.write("</termEntry>\n")
    if not number:  # TBX has no empty body, so an entry with an empty term stands in
        out.write(_NO_TERMS)
    out.write("</body></text>\n</martif>\n")


def _omegat(listing: Listing, out: TextIO) -> None:
    out.writelines("\t".join(term) + "\n" for term in _terms(listing))


def _hunalign(listing: Listing, out: TextIO) -> None:
    out.writelines(f"{target} @ {katakana}\n" for katakana, target, _ in _terms(_certain(listing)))


def _bitextor(listing: Listing, out: TextIO) -> None:
    out.write(f"ja\t{listing.lang}\n")
    terms = _terms(_certain(listing))
    out.writelines(f"{katakana}\t{target.lower()}\n" for katakana, target, _ in terms)


def _muse(listing: Listing, out: TextIO) -> None:
    lines = (f"{katakana} {target.lower()}" for katakana, target, _ in _terms(_certain(listing)))
    out.writelines(line + "\n" for line in lines if len(line.split()) == 2)


def _tmx(listing: Listing, out: TextIO) -> None:
    out.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n'
        f'<header creationtool="katapair" creationtoolversion="{katapair.__version__}" '
        'segtype="sentence" o-tmf="katapair" adminlang="en" srclang="ja" datatype="plaintext"/>\n'
        "<body>\n"
    )
    for row in listing.rows:
        out.write("<tu>")
        for name in ("doc", "score"):
            out.write(f'<prop type="x-{name}">{escape(cell(row[name]))}</prop>')
        for code, name in (("ja", "ja"), (listing.lang, "target")):
            out.write(f'<tuv xml:lang="{code}"><seg>{escape(cell(row[name]))}</seg></tuv>')
        out.write("</tu>\n")
    out.write("</body>\n</tmx>\n")


def write_moses(listing: Listing, ja: TextIO, target: TextIO) -> None:
    """Write sentence pairs as two files whose lines answer each other."""
    for row in listing.rows:
        ja.write(cell(row["ja"]) + "\n")
        target.write(cell(row["target"]) + "\n")


Writer = Callable[[Listing, TextIO], None]
TABLE_WRITERS: dict[str, Writer] = {"tsv": _tsv, "jsonl": _jsonl, "csv": _csv}
SENTENCE_WRITERS = TABLE_WRITERS | {"tmx": _tmx}
SENTENCE_FORMATS = (*SENTENCE_WRITERS, "moses")
WRITERS = TABLE_WRITERS | {
    "tbx": _tbx,
    "omegat": _omegat,
    "hunalign": _hunalign,
    "bitextor": _bitextor,
    "muse": _muse,
}


def format_of(path: str | None, writers: Mapping[str, Writer] = WRITERS) -> str:
    """Give the format that a file's ending asks for. Any other ending, .txt too, gets TSV."""
    ending = PurePath(path or "").suffix.lower()
    return _ENDINGS.get(ending) or (ending[1:] if ending[1:] in {*WRITERS, *writers} else "tsv")
