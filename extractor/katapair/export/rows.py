"""The columns of each kind of result."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from katapair.export.formats import Listing, Row

if TYPE_CHECKING:
    from katapair.extract.results.glossary import GlossaryEntry
    from katapair.extract.results.pair import Pair
    from katapair.mine.edits import EditModel

WORD_COLUMNS = ("katakana", "target", "score")
_SHARED = ("doc", *WORD_COLUMNS, "kind")


def _pair_row(pair: "Pair") -> Row:
    return {
        "doc": pair.doc,
        "katakana": pair.katakana,
        "target": pair.target,
        "score": pair.score,
        "kind": pair.kind,
        "ja_span": pair.ja_span,
        "target_span": pair.target_span,
    }


def pair_listing(pairs: Iterable["Pair"], lang: str) -> Listing:
    """List pairs. The spans are in JSONL only."""
    return Listing(_SHARED, map(_pair_row, pairs), lang)


def entry_summary(entry: "GlossaryEntry") -> Row:
    """Give the columns of an entry that the review page shows too."""
    return {
        "katakana": entry.katakana,
        "target": entry.target,
        "score": entry.score,
        "kind": entry.example.kind,
        "articles": entry.articles,
        "variants": entry.variants,
    }


def _entry_row(entry: "GlossaryEntry") -> Row:
    return {
        **entry_summary(entry),
        "doc": entry.example.doc,
        "ja_example": entry.example.ja_context,
        "target_example": entry.example.target_context,
        "forms": "; ".join(entry.forms),
        "occurrences": entry.occurrences,
    }


def glossary_listing(entries: Iterable["GlossaryEntry"], lang: str) -> Listing:
    """List a glossary."""
    columns = (*_SHARED[1:], "articles", "variants", "doc", "ja_example", "target_example", "forms")
    return Listing((*columns, "occurrences"), map(_entry_row, entries), lang)


def in_any_script(listing: Listing) -> Listing:
    """Name the word's column `ja`, as it no longer holds only katakana."""

    def renamed(name: str) -> str:
        return "ja" if name == "katakana" else name

    rows = ({renamed(name): cell for name, cell in row.items()} for row in listing.rows)
    return Listing(tuple(map(renamed, listing.columns)), rows, listing.lang)


def edit_listing(model: "EditModel") -> Listing:
    """List the edits that change something, commonest first."""
    edits = sorted(
        (e for e in model.probabilities if e[0] != e[1]), key=lambda e: (-model.counts[e], e)
    )
    columns = "target", "romaji", "count", "probability"
    values = ((e[0] or "_", e[1] or "_", model.counts[e], model.probabilities[e]) for e in edits)
    return Listing(columns, (dict(zip(columns, row, strict=True)) for row in values))


def record_listing(
    records: Iterable[object], columns: tuple[str, ...], lang: str = "", more: tuple[str, ...] = ()
) -> Listing:
    """List each record's attributes of those names. `more` are in JSONL only."""
    rows = ({name: getattr(record, name) for name in columns + more} for record in records)
    return Listing(columns, rows, lang)
