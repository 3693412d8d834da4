"""The columns of each kind of result."""

from collections.abc import Iterable

from katapair.export.formats import Listing, Row
from katapair.extract.glossary import GlossaryEntry
from katapair.extract.pair import Pair

_SHARED = ("doc", "katakana", "target", "score", "kind")


def _pair_row(pair: Pair) -> Row:
    return {
        "doc": pair.doc,
        "katakana": pair.katakana,
        "target": pair.target,
        "score": pair.score,
        "kind": pair.kind,
        "ja_span": pair.ja_span,
        "target_span": pair.target_span,
    }


def pair_listing(pairs: Iterable[Pair], lang: str) -> Listing:
    """The spans are in JSONL only."""
    return Listing(_SHARED, map(_pair_row, pairs), lang)


def _entry_row(entry: GlossaryEntry) -> Row:
    return {
        "katakana": entry.katakana,
        "target": entry.target,
        "score": entry.score,
        "kind": entry.example.kind,
        "articles": entry.articles,
        "variants": entry.variants,
        "doc": entry.example.doc,
        "ja_example": entry.example.ja_context,
        "target_example": entry.example.target_context,
    }


def glossary_listing(entries: Iterable[GlossaryEntry], lang: str) -> Listing:
    columns = (*_SHARED[1:], "articles", "variants", "doc", "ja_example", "target_example")
    return Listing(columns, map(_entry_row, entries), lang)


def record_listing(records: Iterable[object], columns: tuple[str, ...], lang: str = "") -> Listing:
    """Each record's attributes of those names."""
    rows = ({name: getattr(record, name) for name in columns} for record in records)
    return Listing(columns, rows, lang)
