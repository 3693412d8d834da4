"""The accuracy of `extract` on the labelled texts."""

import random
import zlib
from collections.abc import Iterable
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import numpy as np

from katapair import (
    Curve,
    Pair,
    evaluate_pairs,
    extract_pairs,
    fit_weights,
    read_corpus,
)
from katapair.corpus.tables import read_table
from katapair.evaluate.plot import new_axes, save_axes
from katapair.extract.candidates import Candidates
from katapair.extract.context import Context
from katapair.extract.method import find, overrides
from katapair.extract.method.decide import decide
from katapair.extract.method.fitting import HeldOut, fit_stages
from katapair.extract.results.pairs import results_of
from katapair.extract.settings import DEFAULT_THRESHOLDS, make_settings
from katapair.extract.weights import Networks
from measure import terms
from measure.parts import IMAGES, Places, Rows
from rebuild.terms import BOOK
from rebuild.weights import CORPORA, LABELS, TERMS, all_examples, labelled

Found = dict[str, list[Pair]]
_FOLDS, _SAMPLE = 4, 100
_KINDS = ("news", "texts/wiki", "texts/software", "texts/fiction")
_BINS = (0, 0.1, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99, 1.01)
_LEFT_OUT = (
    ("neighbours", "partners"),
    ("cognates", "usage"),
    ("cooccurrence", "kanji"),
    ("sentences",),
)
"""Sources stand in for each other, so the weakest are also left out together."""
_HEADER = "text", "precision", "F1, sound", "best F1, sound", "best F1, all", "calibration error"


@cache
def _folds(data: Path) -> dict[str, int]:
    """Give each doc's fold. A story is in the fold of the loose segment that holds it."""
    folds = {}
    for name in CORPORA:
        folds |= {a.doc: n % _FOLDS for n, a in enumerate(labelled(data, name).articles)}
    for story in labelled(data, "articles fr").articles:
        opening = story.ja.split("\n")[0]
        segments = labelled(data, "loose fr").articles
        folds[story.doc] = next(folds[each.doc] for each in segments if opening in each.ja)
    return folds


def _fold(data: Path, doc: str, word: str) -> int:
    """The book's labels are for all its chapters, so its folds go by word."""
    if doc in _folds(data):
        return _folds(data)[doc]
    return zlib.crc32((word if doc.startswith(BOOK) else doc).encode()) // 7 % _FOLDS


class _Fit(NamedTuple):
    """Networks, and what they make of each corpus as it is."""

    networks: Networks
    scored: dict[str, tuple[Context, Candidates]]
    is_out: HeldOut

    def unseen(self) -> Found:
        """Give the pairs that were held out: all, or for the book those of its glossary."""
        found = {}
        for name, (context, candidates) in self.scored.items():
            options = {"phrases": True} if name == "book" else {"threshold": 0}
            settings = make_settings(
                context.lang.code, words="all" if name in TERMS else "katakana", **options
            )
            decisions = decide(
                context.batch, find.final_scores(context, candidates, self.networks), settings
            )
            pairs = (
                p for each in results_of(context.batch, decisions, settings) for p in each.pairs
            )
            found[name] = [pair for pair in pairs if self.is_out(pair.doc, pair.katakana)]
        return found


def _fit(data: Path, is_out: HeldOut, without: tuple[str, ...] = ()) -> _Fit:
    parts = [
        (name, n, each)
        for name, found in all_examples(data).items()
        for n, each in enumerate(found)
    ]
    networks, scored = fit_stages([part[2] for part in parts], is_out, without)
    return _Fit(
        networks, {p[0]: each for p, each in zip(parts, scored, strict=True) if p[1] == 0}, is_out
    )


def _joined(fits: Iterable[_Fit]) -> Found:
    parts = [each.unseen() for each in fits]
    return {name: [pair for part in parts for pair in part[name]] for name in parts[0]}


@lru_cache(maxsize=1)
def _fits(data: Path, without: tuple[str, ...] = ()) -> list[_Fit]:
    return [_fit(data, lambda *key, k=k: _fold(data, *key) == k, without) for k in range(_FOLDS)]


def cross_validated(data: Path) -> Found:
    """Give every article's pairs, by weights that were fitted without it."""
    return _joined(_fits(data))


def _figures(curve: Curve) -> tuple[float, ...]:
    usual, swept = curve.at(DEFAULT_THRESHOLDS["auto"]), curve.summary()
    best = (swept[name] for name in ("best_f1_sound", "best_f1_all", "calibration_error"))
    return usual.precision, usual.f1_sound, *best


def _table(data: Path, found: Found) -> Rows:
    yield _HEADER
    for name in CORPORA:
        yield name, *_figures(evaluate_pairs(found[name], labelled(data, name).gold))


def auto(places: Places) -> Rows:
    """Cross-validate by article."""
    return _table(places.data, cross_validated(places.data))


def left_out(places: Places) -> Rows:
    """Leave each set out of the fit. The four news sets hold the same stories, and go together."""
    sets = dict.fromkeys("news" if f.startswith("news") else f for f, _, _ in CORPORA.values())
    fits = (_fit(places.data, lambda doc, _, s=s: doc.startswith(s)) for s in sets)
    return _table(places.data, _joined(fits))


def as_shipped(places: Places) -> Rows:
    """Use the shipped weights, which have seen these labels."""
    corpora = {name: labelled(places.data, name) for name in CORPORA}
    found = {
        n: list(extract_pairs(c.articles, lang=c.lang, threshold=0)) for n, c in corpora.items()
    }
    return _table(places.data, found)


def adapting(places: Places) -> Rows:
    """Run `fit` on a kind of text that the starting weights never saw."""
    yield "text", "labels", "weights", *_HEADER[1:]
    for name in ("wiki-fr", "software-fr", "fiction-fr"):
        kind, corpus = (
            next(k for k in _KINDS if CORPORA[name][0].startswith(k)),
            labelled(places.data, name),
        )
        start = _fit(places.data, lambda doc, _, k=kind: doc.startswith(k)).networks
        with mock.patch.object(find, "shipped_networks", return_value=start):
            fitted = fit_weights(corpus.articles, corpus.gold, lang=corpus.lang)
        yield name, len(corpus.labels), "before", *_figures(fitted.before)
        yield "", "", "after", *_figures(fitted.after)


def all_words(places: Places) -> Rows:
    """Cross-validate `--words all`."""
    yield "text", "measure", "figure"
    for name, figures in terms.scored(cross_validated(places.data), places).items():
        yield from ((name, *each) for each in figures.items())


def _headline(found: Found, places: Places) -> np.ndarray:
    curves = (evaluate_pairs(found[name], labelled(places.data, name).gold) for name in CORPORA)
    *linked, book = terms.scored(found, places).values()
    of_book = (book[f"katakana_{n}"] for n in ("first_main", "precision"))
    return np.array(
        [
            *(c.best.f1_all for c in curves),
            *(each["f1"] for each in linked),
            *of_book,
            book["other_precision"],
        ]
    )


def _by_second_network(fit: _Fit) -> _Fit:
    scored = {
        name: (context, replace(found, log_odds=found.features["rivals.odds"].astype(float)))
        for name, (context, found) in fit.scored.items()
    }
    return fit._replace(scored=scored)


def evidence(places: Places) -> Rows:
    """Give the change in F1, or in the book's precision, without some part of the method."""
    fits = _fits(places.data)
    usual = _headline(_joined(fits), places)

    def row(name: str, fits: Iterable[_Fit]) -> tuple[str, ...]:
        return name, *(f"{change:+.3f}" for change in _headline(_joined(fits), places) - usual)

    yield (
        "without",
        *CORPORA,
        *list(TERMS)[:-1],
        "book, first main",
        "book, katakana",
        "book, others",
    )
    yield row("the third network", map(_by_second_network, fits))
    idle = {
        "ON_SCORES": (),
        "with_whole_expressions": lambda _, candidates: candidates.log_odds,
        "by_habit": lambda _, __, scores: scores,
        "whole_term_claims": lambda *_: 1.0,
    }
    for name, rule in idle.items():
        with mock.patch.object(overrides, name, rule):
            yield row(name, fits)
    for sources in _LEFT_OUT:
        yield row(", ".join(sources), _fits(places.data, tuple(f"{name}." for name in sources)))


def reliability(places: Places) -> Rows:
    """Compare cross-validated scores with the share of the pairs that are right."""
    judged = [
        (pair.score, labelled(places.data, name).gold.judge(pair.doc, pair.katakana, pair.target))
        for name, pairs in cross_validated(places.data).items()
        if name in CORPORA
        for pair in pairs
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


def other_languages(places: Places) -> Rows:
    """Judge a seeded sample of pairs by corpora/labels/samples.tsv, and list those it lacks."""
    rows = read_table(LABELS / "samples.tsv", ("lang", "katakana", "target", "right")).rows
    right = {(c["lang"], c["katakana"], c["target"]): c["right"] == "yes" for _, c in rows}
    folder = places.data / "news" / "articles"
    yield "language", "pairs", f"right, of {_SAMPLE}", "not labelled"
    for lang in ("de", "es", "it"):
        pairs = list(extract_pairs(read_corpus(folder / "ja", folder / lang, lang=lang), lang=lang))
        sample = [(lang, p.katakana, p.target) for p in random.Random(0).sample(pairs, _SAMPLE)]
        unknown = ("=".join(pair[1:]) for pair in sample if pair not in right)
        yield lang, len(pairs), sum(right.get(pair, False) for pair in sample), "; ".join(unknown)
