"""One self-contained HTML page for reviewing a run's pairs."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader

from katapair.corpus.files import StrPath
from katapair.evaluate.curve import evaluate_pairs
from katapair.evaluate.gold import Gold
from katapair.export.morae import line_ups
from katapair.export.places import places_by_spelling, sentence_links, unpaired_words
from katapair.extract.results.glossary import GlossaryEntry, build_glossary, entry_key
from katapair.extract.results.pair import Result
from katapair.extract.reviewed import Review
from katapair.extract.settings import Settings
from katapair.output import replacing
from katapair.rules.entries import Decision
from katapair.text.language import language
from katapair.text.romaji import hepburn

_PAGE = Path(__file__).parent / "page"
_SAFE_IN_SCRIPT = {ord(c): f"\\u{ord(c):04x}" for c in "<>&\u2028\u2029"}
_KANA = [chr(code) for code in range(ord("ァ"), ord("ヴ") + 1)]


def _lines_about(entry: GlossaryEntry, review: Review, settings: Settings) -> list[Decision]:
    """A rejection that holds is about something else, or the entry would not be here."""
    lines = review.about(entry)
    return [x for x in lines if not (x.is_rejected and settings.rejects(x.word, x.target))]


def _rows(
    results: Sequence[Result], settings: Settings, review: Review, min_count: int
) -> Iterator[tuple[dict[str, Any], list[Decision]]]:
    """Give each entry of the glossary as a row, with the lines of the lexicon that are about it."""
    places = places_by_spelling(results)
    pairs = (pair for result in results for pair in result.pairs)
    entries = list(review.respelled(build_glossary(pairs, lang=settings.lang, min_count=min_count)))
    by_sound = [(e.katakana, e.target) for e in entries if e.example.kind != "meaning"]
    morae = line_ups(by_sound, language(settings.lang))
    for entry in entries:
        lines, is_guess = _lines_about(entry, review, settings), entry.example.kind == "guess"
        written = product((entry.katakana, *entry.variants), entry.forms)
        seen = {pair: places[*pair, is_guess] for pair in written if (*pair, is_guess) in places}
        row = {
            "word": entry.katakana,
            "lexeme": entry_key(entry.example, settings.lang)[0],
            "target": entry.target,
            "kind": entry.example.kind,
            "score": entry.score,
            "count": sum(map(len, seen.values())),
            "articles": entry.articles,
            "spellings": list(seen),
            "aliases": [line[:2] for line in lines if line[:2] not in seen],
            "morae": morae.get((entry.katakana, entry.target), []),
            "places": sorted(chain(*seen.values())),
        }
        yield row, lines


def _digest(items: Iterable[object]) -> str:
    digest = hashlib.sha256()
    for item in items:
        digest.update(json.dumps(item).encode())
    return digest.hexdigest()[:16]


def _page_data(
    results: Sequence[Result], settings: Settings, gold: Gold | None, review: Review, min_count: int
) -> dict[str, Any]:
    shown = [r for r in results if r.article and (r.pairs or r.unmatched)]
    articles = [result.article for result in shown if result.article]
    rows = list(_rows(shown, settings, review, min_count))
    about_rows = {line for _, lines in rows for line in lines}
    # A line with no kind is a dictionary's, and most of those have nothing to do with the text.
    given = [line for line in review.lines if line.kind or line in about_rows]
    found = (pair for result in shown for pair in result.pairs if pair.kind != "guess")
    curve = gold and evaluate_pairs(found, gold)
    lang = language(settings.lang)
    return {
        # Of the texts alone, so that the browser's decisions outlast a run with other options.
        "id": _digest((lang.code, r.article.ja, r.article.target) for r in results if r.article),
        "lang": lang.code,
        "elisions": lang.elisions,
        "clitics": lang.clitics,
        "linkWords": sorted(lang.link_words),
        "romaji": {kana: hepburn(kana) for kana in _KANA},
        "wordColumn": "ja" if settings.words == "all" else "katakana",
        "threshold": min([settings.threshold, *(row["score"] for row, _ in rows)]),
        "articles": [
            {"doc": article.doc, "ja": article.ja, "target": article.target, "links": links}
            for article, links in zip(articles, sentence_links(articles, lang.code), strict=True)
        ],
        "rows": [row for row, _ in rows],
        "unpaired": unpaired_words(shown),
        "given": [line._asdict() | {"head": review.head(line)[:2]} for line in given],
        "givenId": _digest(given),
        "curve": curve
        and [[p.threshold, round(p.precision, 4), round(p.recall_all, 4)] for p in curve.points],
    }


def write_report(
    path: StrPath,
    results: Sequence[Result],
    settings: Settings,
    gold: Gold | None,
    review: Review | None = None,
    min_count: int = 1,
) -> None:
    """Write the page. Corpus text goes in as escaped JSON, and its script adds it only as text."""
    content = _page_data(results, settings, gold, review or Review((), settings.lang), min_count)
    data = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
    template = Environment(loader=FileSystemLoader(_PAGE), autoescape=True).get_template(
        "report.html"
    )
    page = template.render(
        data=data.translate(_SAFE_IN_SCRIPT), settings=settings, articles=len(results)
    )
    with replacing(path) as file:
        file.write(page)
