"""One self-contained HTML page for reviewing a run's pairs."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader

from katapair.corpus.files import StrPath
from katapair.evaluate.curve import evaluate_pairs
from katapair.evaluate.gold import Gold
from katapair.export.rows import entry_summary
from katapair.extract.results.explain import line_up
from katapair.extract.results.glossary import build_glossary, entry_key
from katapair.extract.results.pair import Result
from katapair.extract.settings import Settings
from katapair.output import replacing
from katapair.text.kana import DOT, MAX_WORD

_TEXTS = ("doc", "ja", "target")
_PAGE = Path(__file__).parent / "page"
_SAFE_IN_SCRIPT = {ord(c): f"\\u{ord(c):04x}" for c in "<>&\u2028\u2029"}


def _page_data(results: Sequence[Result], settings: Settings, gold: Gold | None) -> dict[str, Any]:
    shown = [result for result in results if result.pairs and result.article]
    pairs = [pair for result in shown for pair in result.pairs]
    places: dict[object, list[list[Any]]] = defaultdict(list)
    for article, result in enumerate(shown):
        for p in result.pairs:
            places[entry_key(p, settings.lang)].append(
                [article, p.score, p.katakana, p.target, p.ja_span, p.target_span]
            )
    entries = [
        {
            **entry_summary(entry),
            "morae": line_up(entry.katakana.replace(DOT, "")[: 2 * MAX_WORD], entry.target),
            "places": sorted(
                places[entry_key(entry.example, settings.lang)], key=lambda place: -place[1]
            ),
        }
        for entry in build_glossary(pairs, lang=settings.lang)
    ]
    curve = gold and evaluate_pairs((pair for pair in pairs if pair.kind != "guess"), gold)
    return {
        "id": hashlib.sha256(
            repr([(e["katakana"], e["target"]) for e in entries]).encode()
        ).hexdigest()[:16],
        "lang": settings.lang,
        "threshold": settings.threshold,
        "articles": [{name: getattr(each.article, name) for name in _TEXTS} for each in shown],
        "entries": entries,
        "curve": curve
        and [[p.threshold, round(p.precision, 4), round(p.recall_all, 4)] for p in curve.points],
    }


def write_report(
    path: StrPath, results: Sequence[Result], settings: Settings, gold: Gold | None
) -> None:
    """Write the page. Corpus text goes in as escaped JSON, and its script adds it only as text."""
    data = json.dumps(
        _page_data(results, settings, gold), ensure_ascii=False, separators=(",", ":")
    )
    template = Environment(loader=FileSystemLoader(_PAGE), autoescape=True).get_template(
        "report.html"
    )
    page = template.render(
        data=data.translate(_SAFE_IN_SCRIPT), settings=settings, articles=len(results)
    )
    with replacing(path) as file:
        file.write(page)
