"""The accuracy of `extract` on the labelled texts."""

import random
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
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
from katapair.extract.evidence import SOURCES
from katapair.extract.method import find
from katapair.extract.method.decide import decide
from katapair.extract.method.fitting import fit_stages
from katapair.extract.results.pairs import results_of
from katapair.extract.settings import DEFAULT_THRESHOLDS, make_settings
from katapair.extract.weights import Networks
from measure.parts import IMAGES, Places, Rows
from rebuild.weights import CORPORA, LABELS, examples, labelled

Found = dict[str, list[Pair]]
_FOLDS, _SAMPLE = 4, 100
_KINDS = ("news", "texts/wiki", "texts/software", "texts/fiction")
_BINS = (0, 0.1, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99, 1.01)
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


def _unseen(
    data: Path, is_out: Callable[[str], bool], without: tuple[str, ...] = ()
) -> tuple[Found, Networks]:
    """Fit without some docs, and give their pairs."""
    parts = [(name, n, each) for name in CORPORA for n, each in enumerate(examples(data, name))]
    networks, scored = fit_stages([p[2] for p in parts], lambda doc, _: is_out(doc), without)
    found = {}
    for (name, number, _), (context, candidates) in zip(parts, scored, strict=True):
        if number == 0:
            batch, settings = context.batch, make_settings(CORPORA[name][1], threshold=0)
            decisions = decide(batch, find.final_scores(context, candidates, networks), settings)
            results = results_of(batch, decisions, settings)
            found[name] = [pair for each in results for pair in each.pairs if is_out(pair.doc)]
    return found, networks


def _joined(parts: Sequence[Found]) -> Found:
    return {name: [pair for part in parts for pair in part[name]] for name in CORPORA}


@cache
def cross_validated(data: Path, count: int = _FOLDS, without: tuple[str, ...] = ()) -> Found:
    """Give every article's pairs, by weights that were fitted without it."""
    folds = _folds(data)
    return _joined(
        [_unseen(data, lambda doc, k=k: folds[doc] % count == k, without)[0] for k in range(count)]
    )


def _figures(curve: Curve) -> tuple[float, ...]:
    usual, swept = curve.at(DEFAULT_THRESHOLDS["auto"]), curve.summary()
    best = (swept[name] for name in ("best_f1_sound", "best_f1_all", "calibration_error"))
    return usual.precision, usual.f1_sound, *best


def _table(data: Path, found: Found) -> Rows:
    yield _HEADER
    for name, pairs in found.items():
        yield name, *_figures(evaluate_pairs(pairs, labelled(data, name).gold))


def auto(places: Places) -> Rows:
    """Cross-validate by article."""
    return _table(places.data, cross_validated(places.data))


def left_out(places: Places) -> Rows:
    """Leave each set out of the fit. The four news sets hold the same stories, and go together."""
    sets = dict.fromkeys("news" if f.startswith("news") else f for f, _, _ in CORPORA.values())
    parts = [_unseen(places.data, lambda doc, s=s: doc.startswith(s))[0] for s in sets]
    return _table(places.data, _joined(parts))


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
        start = _unseen(places.data, lambda doc, k=kind: doc.startswith(k))[1]
        with mock.patch.object(find, "shipped_networks", return_value=start):
            fitted = fit_weights(corpus.articles, corpus.gold, lang=corpus.lang)
        yield name, len(corpus.labels), "before", *_figures(fitted.before)
        yield "", "", "after", *_figures(fitted.after)


def evidence(places: Places) -> Rows:
    """Give the change in best F1 over all words when the weights are fitted without one source."""

    def best(*without: str) -> np.ndarray:
        found = cross_validated(places.data, 2, without)
        curves = (evaluate_pairs(found[name], labelled(places.data, name).gold) for name in CORPORA)
        return np.array([curve.best.f1_all for curve in curves])

    yield "without", *CORPORA
    for source in SOURCES:
        yield source.name, *(f"{change:+.3f}" for change in best(f"{source.name}.") - best())


def reliability(places: Places) -> Rows:
    """Compare cross-validated scores with the share of the pairs that are right."""
    judged = [
        (pair.score, labelled(places.data, name).gold.judge(pair.doc, pair.katakana, pair.target))
        for name, pairs in cross_validated(places.data).items()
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
