"""Fitting the extractor's weights to a user's labels, with figures for before and after.

A review is a biased sample, as the least sure pairs come first. So the correction is also held to
the old scores of the rest of the corpus, and is weakened until it harms neither.
"""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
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
from katapair.extract.results.lemmas import dictionary_form
from katapair.extract.results.pair import Pair
from katapair.extract.results.pairs import results_of
from katapair.extract.running.corpus import batches
from katapair.extract.settings import Settings, Words, make_settings
from katapair.extract.weights import Weights, added
from katapair.models.classifier import probability
from katapair.models.correction import Correction, fit_correction
from katapair.text.kana import variant_key

FOLDS = 5
_UNJUDGED_WEIGHT = 0.05
"""A candidate that nobody judged is held to its old score with this weight."""
_MOST_UNJUDGED = 10_000
"""So many of them stand for all, so that the fit's time follows the labels."""
_STRENGTHS = (1.0, 0.5, 0.25)
"""The shares of a correction that are tried in turn."""
_WORDS_KEPT = 0.97
"""The least share of the words with a pair that must keep one, unless the labels reject it."""
Found = dict[tuple[int, str, str], int]
"""The verdict on each pair of an article's number, a word and a stem."""


@dataclass(frozen=True)
class FittedWeights:
    """New weights, and how the labelled words fare before and after. `after` is cross-validated."""

    weights: Weights
    before: Curve
    after: Curve
    gained: int = 0
    lost: int = 0
    """How many pairs of the whole corpus come and go, at the default threshold."""
    helps: bool = True
    """If not, `weights` score exactly as those that the fit began with."""


def verdict(gold: Gold, doc: str, katakana: str, target: str) -> int:
    """Say what the labels make of a candidate."""
    found = gold.judge(doc, katakana, target)
    if not found:
        return fitting.WRONG if found is None and gold.covers(doc, katakana) else fitting.UNKNOWN
    kind = gold.kind(doc if gold.by_article else "", katakana, target)
    return {None: fitting.RIGHT, "meaning": fitting.BY_MEANING}.get(kind, fitting.BY_SOUND)


def _users_verdict(gold: Gold, doc: str, word: str, term: str, lang: str) -> int:
    """A review shows dictionary forms, and says nothing of the renderings that it did not reach."""
    if not gold.covers(doc, word):
        return fitting.UNKNOWN
    if gold.by_article:
        return verdict(gold, doc, word, term)
    forms = term, dictionary_form(term, lang, word)
    if (found := max(verdict(gold, doc, word, form) for form in forms)) > fitting.WRONG:
        return found
    is_wrong = any(gold.rejects(word, form) for form in forms) if gold.is_review else True
    return found if is_wrong else fitting.UNKNOWN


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
    read = [read_batch(each, settings) for each in batches(articles, settings.words)]
    counts = list(map(count_batch, read))
    total, judge = CorpusCounts.total(lambda: counts), cache(_users_verdict)
    for batch, own in zip(read, counts, strict=True):
        context, found = score_candidates(batch, total.about(own), settings)
        docs = batch.doc_of(found.passage) if gold.by_article else [""] * len(found)
        rows = zip(docs, found.word.tolist(), found.term.tolist(), strict=True)
        words, terms = batch.ja.words.texts, batch.target.terms.texts
        verdicts = [judge(gold, doc, words[w], terms[t], settings.lang) for doc, w, t in rows]
        folds = np.array(list(map(_fold, words)), np.int8)[found.word]
        yield _Judged(context, found, np.array(verdicts, np.int8), folds)


def _corrections(judged: Sequence[_Judged], start: Weights | None) -> list[Correction]:
    """Fit a correction on top of `start` without each fold in turn, and last with them all."""
    verdicts = np.concatenate([each.verdicts for each in judged])
    unjudged = np.count_nonzero(verdicts == fitting.UNKNOWN)
    step = 1 + unjudged // _MOST_UNJUDGED
    kept = [
        (e.verdicts != fitting.UNKNOWN) | (np.arange(len(e.verdicts)) % step == 0) for e in judged
    ]
    parts = [
        corrected(e.candidates.only(rows), start) for e, rows in zip(judged, kept, strict=True)
    ]
    features = {n: np.concatenate([each.features[n] for each in parts]) for n in parts[0].features}
    log_odds = np.concatenate([each.log_odds for each in parts])
    folds = np.concatenate([each.folds for each in judged])[np.concatenate(kept)]
    verdicts = verdicts[np.concatenate(kept)]
    truth = np.where(verdicts == fitting.UNKNOWN, probability(log_odds), verdicts != fitting.WRONG)
    weights = np.where(verdicts == fitting.UNKNOWN, _UNJUDGED_WEIGHT * step, 1)

    def without(fold: int) -> Correction:
        rows = folds != fold
        columns = {name: column[rows] for name, column in features.items()}
        return fit_correction(columns, log_odds[rows], truth[rows], weights[rows])

    return list(map(without, range(FOLDS + 1)))


def _found(judged: Sequence[_Judged], settings: Settings) -> Found:
    found: Found = {}
    first = 0
    for context, candidates, verdicts, _ in judged:
        batch, terms = context.batch, context.batch.target.terms
        rows = choose_pairs(context, candidates, settings).rows
        article, stem = first + batch.article[candidates.passage], terms.stem[candidates.term]
        table = np.stack([article, candidates.word, stem, verdicts], axis=1)[rows].tolist()
        found |= {(a, batch.ja.words.texts[w], terms.stems[s]): mark for a, w, s, mark in table}
        first += len(batch.docs)
    return found


def _does_no_harm(before: Found, after: Found, is_review: bool) -> bool:
    """Tell whether accepted pairs stay, and nearly all the words that had a pair still have one."""
    accepted = {key[1:] for key, mark in before.items() if mark > fitting.WRONG}
    words = {key[1] for key, mark in before.items() if mark != fitting.WRONG}
    if is_review and not accepted <= {key[1:] for key in after}:
        return False
    return len(words & {key[1] for key in after}) >= _WORDS_KEPT * len(words)


def _curve(judged: Sequence[_Judged], gold: Gold, by_fold: Sequence[Settings]) -> Curve:
    """Measure the labelled words, each by the settings of its fold."""

    def pairs(settings: Settings, folds: list[int]) -> Iterator[Pair]:
        for context, candidates, verdicts, _ in judged:
            is_labelled = np.isin(
                candidates.passage, candidates.passage[verdicts != fitting.UNKNOWN]
            )
            if is_labelled.any():
                decisions = choose_pairs(context, candidates.only(is_labelled), settings)
                for result in results_of(context.batch, decisions, settings):
                    yield from (pair for pair in result.pairs if _fold(pair.katakana) in folds)

    def is_judged(pair: Pair) -> bool:
        mark = _users_verdict(gold, pair.doc, pair.katakana, pair.target, by_fold[0].lang)
        return mark != fitting.UNKNOWN

    measured = (
        pair
        for settings in {id(each): each for each in by_fold}.values()
        for pair in pairs(settings, [n for n, each in enumerate(by_fold) if each is settings])
    )
    return evaluate_pairs((pair for pair in measured if is_judged(pair)), gold)


def fit_weights(
    articles: Iterable[Article],
    gold: Gold,
    *,
    lang: str,
    weights: Weights | None = None,
    words: Words = "katakana",
) -> FittedWeights:
    """Adapt the shipped weights, or the given ones, to labelled articles.

    Gold with docs must label all the pairs of those docs. Gold without is taken to speak only of
    the words that it holds; if it rejects some pairs, as a review does, only of its own pairs.
    """
    usual = make_settings(lang, weights=weights, words=words)
    swept = replace(usual, threshold=0, other_threshold=0)
    judged = list(_judged(articles, gold, usual))
    if not any((each.verdicts > fitting.WRONG).any() for each in judged):
        raise NothingToLearnError("none of its pairs is found in the corpus; do the docs agree?")
    *held_out, whole = _corrections(judged, weights)
    old, before = _found(judged, usual), _curve(judged, gold, [swept] * FOLDS)
    for strength in _STRENGTHS:
        fitted = added(weights, whole.times(strength))
        new = _found(judged, replace(usual, weights=fitted))
        if _does_no_harm(old, new, gold.is_review):
            folds = (added(weights, each.times(strength)) for each in held_out)
            after = _curve(judged, gold, [replace(swept, weights=w) for w in folds])
            if after.at(usual.threshold).f1_all > before.at(usual.threshold).f1_all:
                return FittedWeights(
                    fitted, before, after, len(new.keys() - old), len(old.keys() - new)
                )
    return FittedWeights(added(weights, Correction.none()), before, before, helps=False)
