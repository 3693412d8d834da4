"""Fitting the extractor's weights to a user's labels, with figures for before and after."""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array
from katapair.corpus.article import Article
from katapair.errors import NothingToLearnError
from katapair.evaluate.curve import Curve, evaluate_pairs
from katapair.evaluate.gold import Gold
from katapair.extract.batch.reading import CorpusCounts, count_batch, read_batch
from katapair.extract.candidates import Candidates
from katapair.extract.context import Context
from katapair.extract.method import fitting
from katapair.extract.method.find import choose_pairs, score_candidates
from katapair.extract.method.stages import corrected
from katapair.extract.results.pair import Pair
from katapair.extract.results.pairs import results_of
from katapair.extract.running.corpus import batches
from katapair.extract.settings import Settings, make_settings
from katapair.extract.weights import Weights, added
from katapair.models.classifier import probability
from katapair.models.correction import fit_correction
from katapair.text.kana import variant_key

FOLDS = 5
_UNKNOWN_WEIGHT = 0.05
"""A candidate that nobody judged is held to its old score with this weight."""


@dataclass(frozen=True)
class FittedWeights:
    """New weights, and how the labelled words fare before and after. `after` is cross-validated."""

    weights: Weights
    before: Curve
    after: Curve


def verdict(gold: Gold, doc: str, katakana: str, target: str) -> int:
    """Say what the labels make of a candidate."""
    found = gold.judge(doc, katakana, target)
    if not found:
        return fitting.WRONG if found is None and gold.covers(doc, katakana) else fitting.UNKNOWN
    kind = gold.kind(doc if gold.by_article else "", katakana, target)
    return {None: fitting.RIGHT, "meaning": fitting.BY_MEANING}.get(kind, fitting.BY_SOUND)


class _Judged(NamedTuple):
    """A batch's candidates as the shipped model scores them, with each one's verdict and fold."""

    context: Context
    candidates: Candidates
    verdicts: Array
    folds: Array


def _fold(katakana: str) -> int:
    """Folds go by word, so that no word is both learned and tested, even with one article."""
    return zlib.crc32(variant_key(katakana).encode()) % FOLDS


def _judged(articles: Iterable[Article], gold: Gold, settings: Settings) -> Iterator[_Judged]:
    read = [read_batch(each, settings) for each in batches(articles)]
    counts = list(map(count_batch, read))
    total = CorpusCounts.total(lambda: counts)
    for batch, own in zip(read, counts, strict=True):
        context, found = score_candidates(batch, total.about(own), settings)
        rows = np.stack([found.passage, found.word, found.term], axis=1).tolist()
        words, terms = batch.ja.words.texts, batch.target.terms.texts
        verdicts = [verdict(gold, batch.docs[a], words[w], terms[t]) for a, w, t in rows]
        folds = np.array(list(map(_fold, words)), np.int8)[found.word]
        yield _Judged(context, found, np.array(verdicts, np.int8), folds)


def _adapted(judged: Sequence[_Judged], start: Weights | None, held_out: int = -1) -> Weights:
    """Fit a correction on top of `start`, to all the folds but one."""
    parts = [corrected(each.candidates.only(each.folds != held_out), start) for each in judged]
    verdicts = np.concatenate([each.verdicts[each.folds != held_out] for each in judged])
    features = {
        name: np.concatenate([each.features[name] for each in parts]) for name in parts[0].features
    }
    log_odds, is_unknown = np.concatenate([p.log_odds for p in parts]), verdicts == fitting.UNKNOWN
    truth = np.where(is_unknown, probability(log_odds), verdicts != fitting.WRONG)
    weights = np.where(is_unknown, _UNKNOWN_WEIGHT, 1)
    return added(start, fit_correction(features, log_odds, truth, weights))


def _pairs(judged: Sequence[_Judged], settings: Settings) -> Iterator[Pair]:
    for each in judged:
        decisions = choose_pairs(each.context, each.candidates, settings)
        for result in results_of(each.context.batch, decisions, settings):
            yield from result.pairs


def _cross_validated(judged: Sequence[_Judged], settings: Settings) -> Iterator[Pair]:
    for fold in range(FOLDS):
        without = replace(settings, weights=_adapted(judged, settings.weights, fold))
        yield from (pair for pair in _pairs(judged, without) if _fold(pair.katakana) == fold)


def fit_weights(
    articles: Iterable[Article], gold: Gold, *, lang: str, weights: Weights | None = None
) -> FittedWeights:
    """Adapt the shipped weights, or the given ones, to labelled articles.

    Gold with docs must label all the pairs of those docs. Gold without, such as the review page's
    download, is taken to speak only of the katakana words that it holds.
    """
    settings = make_settings(lang, threshold=0.0, weights=weights)
    judged = list(_judged(articles, gold, settings))
    if not any((each.verdicts > fitting.WRONG).any() for each in judged):
        raise NothingToLearnError("none of its pairs is found in the corpus; do the docs agree?")
    curves = [
        evaluate_pairs((pair for pair in pairs if gold.covers(pair.doc, pair.katakana)), gold)
        for pairs in (_pairs(judged, settings), _cross_validated(judged, settings))
    ]
    return FittedWeights(_adapted(judged, weights), *curves)
