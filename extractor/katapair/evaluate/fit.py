"""Fitting the extractor's weights to a user's labels, with figures for before and after."""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from katapair.corpus.article import Article
from katapair.errors import NothingToLearnError
from katapair.evaluate.curve import Curve, evaluate_pairs
from katapair.evaluate.gold import Gold
from katapair.extract.candidates import Candidates
from katapair.extract.context import Context
from katapair.extract.method import fitting
from katapair.extract.method.decide import decide
from katapair.extract.method.find import final_scores, find_pairs
from katapair.extract.method.stages import shipped_weights
from katapair.extract.results.pair import Pair
from katapair.extract.results.pairs import results_of
from katapair.extract.running.corpus import batches
from katapair.extract.settings import Settings, make_settings
from katapair.extract.weights import Weights
from katapair.text.kana import variant_key

FOLDS = 5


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


def pairs_of(
    scored: Iterable[tuple[Context, Candidates]], weights: Weights, settings: Settings
) -> Iterator[Pair]:
    """Decide on the candidates that `fit_stages` has scored."""
    for context, candidates in scored:
        decisions = decide(context.batch, final_scores(context, candidates, weights), settings)
        for result in results_of(context.batch, decisions, settings):
            yield from result.pairs


def _in_fold(fold: int, _doc: str, katakana: str) -> bool:
    """Folds go by word, so that no word is both learned and tested, even with one article."""
    return zlib.crc32(variant_key(katakana).encode()) % FOLDS == fold


def _cross_validated(
    examples: Sequence[fitting.Examples], settings: Settings, start: Weights
) -> Iterator[Pair]:
    for fold in range(FOLDS):
        weights, scored = fitting.fit_stages(examples, start, partial(_in_fold, fold))
        pairs = pairs_of(scored, weights, settings)
        yield from (pair for pair in pairs if _in_fold(fold, pair.doc, pair.katakana))


def fit_weights(
    articles: Iterable[Article], gold: Gold, *, lang: str, weights: Weights | None = None
) -> FittedWeights:
    """Adapt the shipped weights, or the given ones, to labelled articles.

    Gold with docs must label all the pairs of those docs. Gold without, such as the review page's
    download, is taken to speak only of the katakana words that it holds.
    """
    start = weights or shipped_weights()
    settings = replace(make_settings(lang, threshold=0.0), weights=start)
    examples = list(fitting.examples_of(batches(articles), settings, partial(verdict, gold)))
    if not any((each.proposed.features["verdict"] > fitting.WRONG).any() for each in examples):
        raise NothingToLearnError("none of its pairs is found in the corpus; do the docs agree?")
    before = (
        pair
        for each in examples
        for decisions in [find_pairs(each.context.batch, each.context.counts, settings)]
        for result in results_of(each.context.batch, decisions, settings)
        for pair in result.pairs
    )
    curves = [
        evaluate_pairs((pair for pair in pairs if gold.covers(pair.doc, pair.katakana)), gold)
        for pairs in (before, _cross_validated(examples, settings, start))
    ]
    return FittedWeights(fitting.fit_stages(examples, start)[0], *curves)
