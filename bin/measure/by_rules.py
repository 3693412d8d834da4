"""The accuracy of the rule methods, and Figure 1 of Tsuji, Daille and Kageura (2002)."""

from statistics import mean, stdev
from typing import Any

from katapair import Curve, build_rules, evaluate_pairs, extract_pairs, plot_curves
from katapair.match.dice import PAPER_CAP
from measure.parts import IMAGES, Places, Rows
from rebuild.tables import own_pairs
from rebuild.weights import labelled

_NEWS = ("articles fr", "articles en", "loose fr", "loose en")
_SHOWN = ("best_f1_sound", "best_f1_all", "recall_all_at_p80", "peak_precision")
_PAPERS_PAIRS = 512
_SAMPLES = 10
_LEAST_SCORE = 0.7
"""`tsuji` gives every pair of an article, and under this score nearly all are wrong."""


def _curve(places: Places, name: str, **options: Any) -> Curve:
    corpus = labelled(places.data, name)
    pairs = extract_pairs(corpus.articles, lang=corpus.lang, threshold=_LEAST_SCORE, **options)
    return evaluate_pairs(pairs, corpus.gold)


def by_rules(places: Places) -> Rows:
    """Measure the two rule methods as they ship."""
    yield "text", "method", *_SHOWN
    runs = [(name, method, PAPER_CAP) for method in ("dice", "tsuji") for name in _NEWS]
    for name, method, cap in [*runs, ("loose fr", "tsuji", None)]:
        figures = _curve(places, name, method=method, cap=cap).summary()
        yield name, method if cap else f"{method}, no cap", *map(figures.get, _SHOWN)


def figure_1(places: Places) -> Rows:
    """Compare French with English rules, by the mean and deviation over samples."""
    yield "rules", *_SHOWN, "samples with a recall of 0.20 at 80% precision"
    drawn = {}
    for lang, label in (("fr", "French"), ("en", "English")):
        pairs = own_pairs(lang)
        tables = (build_rules(pairs, sample=_PAPERS_PAIRS, seed=n).table for n in range(_SAMPLES))
        curves = [_curve(places, "loose fr", method="tsuji", rules=table) for table in tables]
        columns = [[curve.summary()[name] for curve in curves] for name in _SHOWN]
        cells = (f"{mean(column):.3f} ± {stdev(column):.3f}" for column in columns)
        yield label, *cells, sum(recall >= 0.2 for recall in columns[2])
        drawn[f"{label} rules, {_PAPERS_PAIRS} pairs"] = curves[0]
    drawn["shipped French table"] = _curve(places, "loose fr", method="tsuji")
    plot_curves(drawn, IMAGES / "rules.svg")
