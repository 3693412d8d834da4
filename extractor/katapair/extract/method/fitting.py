"""Fitting the shipped networks to labelled articles, stage by stage."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array
from katapair.corpus.article import Article
from katapair.extract.batch.reading import CorpusCounts, count_batch, read_batch
from katapair.extract.candidates import Candidates
from katapair.extract.context import Context, build_context
from katapair.extract.method.find import contenders
from katapair.extract.method.propose import propose
from katapair.extract.method.shortlist import link_by_anchors, shortlist
from katapair.extract.method.stages import feature_names, gather, score
from katapair.extract.settings import Settings
from katapair.extract.weights import Networks
from katapair.models.classifier import Classifier
from katapair.models.training import Recipe, train_classifier

WRONG, RIGHT, BY_SOUND, BY_MEANING, UNKNOWN = 0, 1, 2, 3, -1
"""Verdicts. `RIGHT` does not say of which kind the pair is."""
Labeller = Callable[[str, str, str], int]
"""From a doc, a katakana word and a term to a verdict."""
HeldOut = Callable[[str, str], bool]
"""Whether a doc's katakana word is kept out of the fit."""

_RECIPES = {
    "words": Recipe(units=16, members=3, decay=1e-3),
    "article": Recipe(units=16, members=4, decay=1.5e-3),
    "rivals": Recipe(units=16, members=5, decay=2e-3),
    "sound": Recipe(units=8, members=1, decay=1e-3),
}


@dataclass(frozen=True)
class Examples:
    """A batch with the verdict on each proposed candidate."""

    context: Context
    proposed: Candidates
    """Its only feature is `verdict`."""
    pairs: Candidates
    pair: Array
    """The distinct pairs with their features, and each candidate's row among them."""
    weight: float


class _Stage(NamedTuple):
    """Examples, part way through the method."""

    context: Context
    candidates: Candidates
    weights: Array
    """For each katakana use, how much it counts. With 0 it is held out."""


def examples_of(
    corpus: Iterable[Sequence[Article]], settings: Settings, label: Labeller, weight: float = 1.0
) -> Iterator[Examples]:
    """Propose the candidates of a corpus, given as batches, and label them."""
    batches = [read_batch(articles, settings) for articles in corpus]
    counts = list(map(count_batch, batches))
    total = CorpusCounts.total(lambda: counts)
    for batch, own in zip(batches, counts, strict=True):
        context = build_context(batch, total.about(own), settings)
        proposed = propose(context, settings)
        rows = np.stack([proposed.passage, proposed.word, proposed.term], axis=1).tolist()
        words, terms = batch.ja.words.texts, batch.target.terms.texts
        verdicts = np.array([label(batch.docs[a], words[w], terms[t]) for a, w, t in rows], np.int8)
        pairs, pair = proposed.distinct_pairs()
        labelled = proposed.with_features({"verdict": verdicts})
        yield Examples(context, labelled, gather("words", context, pairs), pair, weight)


def _use_weights(examples: Examples, held_out: HeldOut) -> Array:
    batch, ja = examples.context.batch, examples.context.batch.ja
    uses = zip(ja.uses.passage.tolist(), ja.uses.word.tolist(), strict=True)
    is_out = [held_out(batch.docs[article], batch.ja.words.texts[word]) for article, word in uses]
    return np.where(is_out, 0.0, examples.weight)


def _rows(
    stages: Sequence[_Stage], names: Sequence[str]
) -> tuple[Mapping[str, Array], Array, Array]:
    """Stack the features, verdicts and weights of the candidates that are not held out."""
    parts = [each.candidates.only(each.weights[each.candidates.word_use] > 0) for each in stages]
    features = {
        name: np.concatenate([p.features[name] for p in parts]) for name in (*names, "verdict")
    }
    weights = [each.weights[part.word_use] for each, part in zip(stages, parts, strict=True)]
    return features, features.pop("verdict"), np.concatenate(weights)


def _fit(name: str, stages: Sequence[_Stage], names: Sequence[str]) -> Classifier:
    features, verdicts, weights = _rows(stages, names)
    known = verdicts >= BY_SOUND if name == "sound" else verdicts != UNKNOWN
    truth = verdicts == BY_SOUND if name == "sound" else verdicts != WRONG
    columns = {feature: column[known] for feature, column in features.items()}
    return train_classifier(columns, truth[known], weights[known], _RECIPES[name])


def fit_stages(
    examples: Sequence[Examples],
    held_out: HeldOut = lambda doc, word: False,
    without: tuple[str, ...] = (),
) -> tuple[Networks, list[tuple[Context, Candidates]]]:
    """Take the examples through the steps of `find_pairs`, fitting each classifier on the way.

    Words that are `held_out` teach nothing, and nor do features whose names begin as in
    `without`. Also returns each batch's candidates as the new networks score them.
    """

    def fit(name: str, stages: Sequence[_Stage], names: Sequence[str]) -> Classifier:
        return _fit(name, stages, [n for n in names if not n.startswith(without)])

    counted = [_use_weights(each, held_out) for each in examples]
    stages = [
        _Stage(
            each.context, each.proposed.with_features(each.pairs.only(each.pair).features), weights
        )
        for each, weights in zip(examples, counted, strict=True)
    ]
    words = fit("words", stages, feature_names("words"))

    stages = []
    for each, weights in zip(examples, counted, strict=True):
        candidates = shortlist(each.context, each.proposed, score(words, each.pairs), each.pair)
        context = link_by_anchors(each.context, candidates)
        stages.append(_Stage(context, gather("article", context, candidates), weights))
    article = fit("article", stages, feature_names("article"))

    stages = [
        _Stage(context, gather("rivals", context, contenders(score(article, candidates))), weights)
        for context, candidates, weights in stages
    ]
    rivals = fit("rivals", stages, feature_names("rivals"))
    of_form = [name for name in feature_names("words") if name.startswith(("channel", "cognates"))]
    scored = [(each.context, score(rivals, each.candidates)) for each in stages]
    return Networks(words, article, rivals, fit("sound", stages, of_form)), scored
