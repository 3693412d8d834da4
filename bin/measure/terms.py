"""The accuracy of glossaries and of `--words all`, by the scripts of bin/scoring."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from katapair import Pair, build_glossary, extract_pairs, read_corpus
from katapair.export.formats import WRITERS, Listing
from katapair.export.rows import glossary_listing, pair_listing
from katapair.extract.settings import DEFAULT_THRESHOLDS, OTHER_THRESHOLD
from katapair.text.compounds import KATAKANA
from measure.parts import Places, Rows
from rebuild.terms import BOOK, LABELS, NAMES
from scoring import glossary, names, terms
from scoring.common import Figures

_FORMS = {
    "HTML": ("html/ja", "html/fr"),
    "PDF": ("pdf/ja.pdf", "pdf/fr.pdf"),
    "text": ("txt/ja.txt.gz", "txt/fr.txt.gz"),
}


def _written(listing: Listing, places: Places) -> Path:
    with (path := places.scratch / "rows.tsv").open("w", encoding="utf-8") as file:
        WRITERS["tsv"](listing, file)
    return path


def _of_book(pairs: Iterable[Pair], places: Places) -> Figures:
    entries = build_glossary(sorted(pairs, key=lambda pair: pair.doc), lang="fr")
    return glossary.score(_written(glossary_listing(entries, "fr"), places), LABELS / f"{BOOK}.tsv")


def _at_default(pairs: Iterable[Pair], places: Places) -> Path:
    def is_kept(pair: Pair) -> bool:
        return pair.score >= (
            DEFAULT_THRESHOLDS["auto"] if KATAKANA.fullmatch(pair.ja) else OTHER_THRESHOLD
        )

    rows = pair_listing(filter(is_kept, pairs), "").rows
    named = (row | {"doc": row["doc"].rpartition("/")[2]} for row in rows)
    return _written(Listing(("doc", "katakana", "target", "score", "kind"), named), places)


def scored(found: Mapping[str, list[Pair]], places: Places) -> dict[str, Figures]:
    """Score the pairs of the corpora that are read with all their words."""
    figures = {
        name: terms.score(
            _at_default(found[name], places), places.data / "linked" / f"links-{name[-2:]}.jsonl"
        )
        for name in ("linked en", "linked fr")
    }
    readings = LABELS / NAMES / "readings-en.tsv"
    figures["home-news-en"] = names.score(_at_default(found["home-news-en"], places), readings)
    return figures | {"book": _of_book(found["book"], places)}


def books(places: Places) -> Rows:
    """Make the book's glossary from each of its forms, with the shipped weights."""
    runs = [*((form, "katakana") for form in _FORMS), ("HTML", "all")]
    for number, (form, words) in enumerate(runs):
        articles = read_corpus(*(places.data / BOOK / path for path in _FORMS[form]), lang="fr")
        figures = _of_book(extract_pairs(articles, lang="fr", phrases=True, words=words), places)
        yield from [("form", "words", *figures)] * (number == 0)
        yield form, words, *figures.values()
