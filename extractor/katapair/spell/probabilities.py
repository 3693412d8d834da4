"""From the evidence on a word's candidate spellings to their probabilities."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from katapair.arrays import Array, lowest_per_owner
from katapair.models.classifier import Classifier, probability
from katapair.models.records import unpack
from katapair.models.store import load_arrays
from katapair.shipped import shipped
from katapair.spell.ranking import CandidateTable, Columns

_PAIRS_ALONE = {
    "joint": -0.08, "backward": -0.04, "left": -0.24, "right": -0.26, "context": -0.17,
    "letters": -0.12, "length": 0.2, "strays": -1.0,
}  # fmt: skip
_PAIRS_ALONE_COVER = 0.76
"""For a user's model: weights, and how often any candidate is right, on held-out names."""
_COMPARED = ("zipf", "source", "loan", "listed_name")
_OF_THE_BEST = ("known", "listed", "zipf", "channel_per_mora", "heard", "common", "loan")


@dataclass(frozen=True)
class Weights:
    ranking: Classifier
    """Scores whose softmax ranks a word's candidates."""
    cover: Classifier
    """The odds that any of them is right."""


@cache
def shipped_weights() -> Weights:
    return unpack(Weights, load_arrays(shipped("ranking.npz")))


def ranking_evidence(found: CandidateTable, names: bool) -> Columns:
    owners, starts = found.owners, found.of_word[:-1]
    behind = {
        f"{name}_behind": np.maximum.reduceat(found.columns[name], starts)[owners]
        - found.columns[name]
        for name in _COMPARED
    }
    context = {name: column[owners] for name, column in found.word_features.items()}
    return found.columns | behind | context | {"names": np.full(len(owners), names)}


def softmax(scores: Array, of_word: Array) -> Array:
    starts, sizes = of_word[:-1], np.diff(of_word)
    shares = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes))
    result: Array = shares / np.repeat(np.add.reduceat(shares, starts), sizes)
    return result


def cover_evidence(found: CandidateTable, shares: Array) -> Columns:
    best = lowest_per_owner(found.owners, -shares, 1)
    of_best = {f"best_{name}": found.columns[name][best] for name in _OF_THE_BEST}
    return found.word_features | of_best | {"best_share": shares[best]}


def probabilities(
    found: CandidateTable, weights: Weights | None, names: bool, boost: Array
) -> Array:
    """`boost` is added to each candidate's score. With no `weights`, the model is a user's."""
    if weights is None:
        scores = sum(weight * found.columns[name] for name, weight in _PAIRS_ALONE.items())
        return _PAIRS_ALONE_COVER * softmax(scores + boost, found.of_word)
    shares = softmax(weights.ranking.odds(ranking_evidence(found, names)) + boost, found.of_word)
    cover = probability(weights.cover.odds(cover_evidence(found, shares)))
    result: Array = shares * cover[found.owners]
    return result
