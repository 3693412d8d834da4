"""The accuracy of `extract` on the labelled news."""

from functools import cache
from pathlib import Path

import numpy as np

from katapair import (
    Curve,
    Gold,
    Pair,
    evaluate_pairs,
    extract_pairs,
    plot_curves,
    read_corpus,
    read_gold,
)
from katapair.evaluate.plot import new_axes, save_axes
from katapair.extract.settings import DEFAULT_THRESHOLDS
from katapair.match.dice import PAPER_CAP
from katapair.rules.table import shipped_rules
from measure.parts import IMAGES, Places, Rows
from rebuild import scorer

_SETS = ("articles fr", "articles en", "loose fr", "loose en")
_FOLDS = 3
_SOURCES = {
    "transliteration model": ("channel.",),
    "Dice": ("dice.",),
    "lexicons": ("lexicon.", "cognates.source", "cognates.spelling", "cognates.gloss"),
    "cognates": ("cognates.",),
    "co-occurrence": ("cooccurrence.",),
    "position": ("position.",),
    "rivals": ("rivals.",),
}
_BINS = (0, 0.1, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99, 1.01)


@cache
def _gold(data: Path, name: str) -> Gold:
    folder, lang = name.split()
    return read_gold(data / "news" / folder / f"gold-{lang}.tsv")


def _dice(data: Path, name: str, table: str, cap: int | None) -> Curve:
    folder, lang = name.split()
    articles = read_corpus(data / "news" / folder / "ja", data / "news" / folder / lang, lang=lang)
    rules = shipped_rules(table)
    pairs = extract_pairs(articles, lang=lang, method="dice", threshold=0, rules=rules, cap=cap)
    return evaluate_pairs(pairs, _gold(data, name))


def dice(places: Places) -> Rows:
    """With Figure 1 of Tsuji, Daille and Kageura (2002)."""
    yield "text", "rules", "best F1, sound", "best F1, all", "recall of all at 80% precision"
    for name in _SETS:
        lang, curves = name.split()[1], {}
        for table in ("fr", "en") if name == "loose fr" else (lang,):
            for cap in (PAPER_CAP, None) if name == "loose fr" else (PAPER_CAP,):
                label = f"{table}, {'capped' if cap else 'no cap'}"
                curves[label] = _dice(places.data, name, table, cap)
                figures = curves[label].summary()
                shown = ("best_f1_sound", "best_f1_all", "recall_all_at_p80")
                yield name, label, *map(figures.get, shown)
        if len(curves) > 1:
            plot_curves(curves, IMAGES / "rules.svg")


@cache
def _lessons(data: Path) -> list[scorer.Lesson]:
    return list(scorer.lessons(data / "news"))


@cache
def _unseen(data: Path, without: tuple[str, ...] = ()) -> dict[str, list[Pair]]:
    return scorer.cross_validate(_lessons(data), _FOLDS, lambda n: not n.startswith(without))


def auto(places: Places) -> Rows:
    yield "text", "precision", "F1, sound", "best F1, sound", "best F1, all"
    for name in _SETS:
        pairs, gold = _unseen(places.data)[name], _gold(places.data, name)
        kept = [pair for pair in pairs if pair.score >= DEFAULT_THRESHOLDS["auto"]]
        usual, swept = (evaluate_pairs(each, gold).summary() for each in (kept, pairs))
        yield (
            name,
            usual["precision"],
            usual["f1_sound"],
            swept["best_f1_sound"],
            swept["best_f1_all"],
        )


def evidence(places: Places) -> Rows:
    """Best F1 over all words, with the weights fitted again without one source."""
    yield "without", *_SETS
    for source, columns in {"nothing": (), **_SOURCES}.items():
        found = _unseen(places.data, columns)
        curves = (evaluate_pairs(found[name], _gold(places.data, name)) for name in _SETS)
        yield source, *(curve.best.f1_all for curve in curves)


def reliability(places: Places) -> Rows:
    judged = [
        (pair.score, _gold(places.data, name).judge(pair.doc, pair.katakana, pair.target))
        for name in _SETS
        for pair in _unseen(places.data)[name]
    ]
    scores, right = np.array([(s, bool(words)) for s, words in judged if words or words is None]).T
    bins = np.digitize(scores, _BINS) - 1
    counts = np.bincount(bins)
    means, shares = np.bincount(bins, scores) / counts, np.bincount(bins, right) / counts
    axes = new_axes("Score", "Share of the pairs that are right")
    axes.plot([0, 1], [0, 1], ":", color="grey")
    axes.errorbar(means, shares, 2 * np.sqrt(shares * (1 - shares) / counts), fmt="o-", capsize=3)
    save_axes(axes, IMAGES / "reliability.svg")
    yield "mean score", *means
    yield "right", *shares
    yield "pairs", *counts
