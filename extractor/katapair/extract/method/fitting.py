"""Fitting the shipped networks to labelled articles, stage by stage."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array
from katapair.corpus.article import Article
from katapair.extract.batch.reading import CorpusCounts, count_batch, read_batch
from katapair.extract.candidates import Candidates
from katapair.extract.context import Context, build_context
from katapair.extract.evidence.source import Stage
from katapair.extract.method.find import contenders
from katapair.extract.method.propose import propose
from katapair.extract.method.shortlist import link_by_anchors, shortlist
from katapair.extract.method.stages import feature_names, gather, score_by
from katapair.extract.settings import Settings
from katapair.extract.weights import Networks, Stages
from katapair.models.classifier import Classifier
from katapair.models.training import Recipe, train_classifier

WRONG, RIGHT, BY_SOUND, BY_MEANING, UNKNOWN = 0, 1, 2, 3, -1
"""Verdicts. `RIGHT` does not say of which kind the pair is."""
Labeller = Callable[[str, str, str], int]
"""From a doc, a word and a term to a verdict."""
HeldOut = Callable[[str, str], bool]
"""Whether a doc's word is kept out of the fit."""

_RECIPES = {
    "words": Recipe(units=16, members=3, decay=1e-3),
    "article": Recipe(units=16, members=4, decay=1.5e-3),
    "rivals": Recipe(units=16, members=5, decay=2e-3),
    "sound": Recipe(units=8, members=1, decay=1e-3),
}
_OTHER_DECAY = 2.5
"""The other words have fewer and noisier labels, so their networks are held in more."""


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
    """For each Japanese use, how much it counts. With 0 it is held out."""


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
        docs = batch.doc_of(proposed.passage)
        rows = zip(docs, proposed.word.tolist(), proposed.term.tolist(), strict=True)
        words, terms = batch.ja.words.texts, batch.target.terms.texts
        verdicts = np.array([label(doc, words[w], terms[t]) for doc, w, t in rows], np.int8)
        pairs, pair = proposed.distinct_pairs()
        labelled = proposed.with_features({"verdict": verdicts})
        yield Examples(context, labelled, gather("words", context, pairs), pair, weight)


def _use_weights(examples: Examples, held_out: HeldOut) -> Array:
    batch, ja = examples.context.batch, examples.context.batch.ja
    uses = zip(batch.doc_of(ja.uses.passage), ja.uses.word.tolist(), strict=True)
    is_out = [held_out(doc, ja.words.texts[word]) for doc, word in uses]
    return np.where(is_out, 0.0, examples.weight)


def _fit(name: str, stages: Sequence[_Stage], names: Sequence[str], katakana: bool) -> Classifier:
    """Fit one network to the candidates of one script that are judged and not held out."""
    parts, weights = [], []
    for context, candidates, of_use in stages:
        verdicts = candidates.features["verdict"]
        kept = verdicts >= BY_SOUND if name == "sound" else verdicts != UNKNOWN
        kept &= context.batch.ja.words.is_katakana[candidates.word] == katakana
        parts.append(candidates.only(kept & (of_use[candidates.word_use] > 0)))
        weights.append(of_use[parts[-1].word_use])
    features = {n: np.concatenate([p.features[n] for p in parts]) for n in (*names, "verdict")}
    verdicts = features.pop("verdict")
    truth = verdicts == BY_SOUND if name == "sound" else verdicts != WRONG
    recipe = _RECIPES[name]._replace(decay=_RECIPES[name].decay * (1 if katakana else _OTHER_DECAY))
    return train_classifier(features, truth, np.concatenate(weights), recipe)


def fit_stages(
    examples: Sequence[Examples],
    held_out: HeldOut = lambda doc, word: False,
    without: tuple[str, ...] = (),
) -> tuple[Networks, list[tuple[Context, Candidates]]]:
    """Take the examples through the steps of `find_pairs`, fitting each classifier on the way.

    Words that are `held_out` teach nothing, and nor do features whose names begin as in
    `without`. Also returns each batch's candidates as the new networks score them.
    """

    def fit(stage: Stage, stages: Sequence[_Stage]) -> tuple[Classifier, Classifier]:
        names = [name for name in feature_names(stage) if not name.startswith(without)]
        katakana = [name for name in names if not name.startswith(("readings.", "kanji."))]
        others = [name for name in names if not name.startswith(("channel.", "cognates.romaji"))]
        return _fit(stage, stages, katakana, True), _fit(stage, stages, others, False)

    counted = [_use_weights(each, held_out) for each in examples]
    words = fit(
        "words",
        [
            _Stage(
                each.context,
                each.proposed.with_features(each.pairs.only(each.pair).features),
                weights,
            )
            for each, weights in zip(examples, counted, strict=True)
        ],
    )

    stages = []
    for each, weights in zip(examples, counted, strict=True):
        pairs = score_by(*words, each.context, each.pairs)
        candidates = shortlist(each.context, each.proposed, pairs, each.pair)
        context = link_by_anchors(each.context, candidates)
        stages.append(_Stage(context, gather("article", context, candidates), weights))
    article = fit("article", stages)

    stages = [
        _Stage(
            context,
            gather("rivals", context, contenders(score_by(*article, context, found))),
            weights,
        )
        for context, found, weights in stages
    ]
    rivals = fit("rivals", stages)
    of_form = [name for name in feature_names("words") if name.startswith(("channel", "cognates"))]
    sound, others = _fit("sound", stages, of_form, True), Stages(words[1], article[1], rivals[1])
    scored = [(context, score_by(*rivals, context, found)) for context, found, _ in stages]
    return Networks(words[0], article[0], rivals[0], sound, others), scored
