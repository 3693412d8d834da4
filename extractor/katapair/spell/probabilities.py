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

_COMPARED = ("zipf", "source", "loan", "listed_name", "usual", "meaning")
_OF_THE_BEST = ("known", "listed", "zipf", "channel_per_mora", "heard", "common", "loan")


@dataclass(frozen=True)
class RankingWeights:
    """How the speller weighs its features."""

    ranking: Classifier
    """Scores whose softmax ranks a word's candidates."""
    as_name: Classifier
    """The same where the word may be known to be a name."""
    cover: Classifier
    """The odds that any of them is right."""


@cache
def shipped_ranking(own_model: bool) -> RankingWeights:
    """Load the weights for the shipped model, or those for any model of a user's."""
    return unpack(
        RankingWeights, load_arrays(shipped("own-model.npz" if own_model else "ranking.npz"))
    )


def ranking_evidence(found: CandidateTable, names: bool) -> Columns:
    """Give the features by which candidates are ranked."""
    owners, starts = found.owners, found.of_word[:-1]
    behind = {
        f"{name}_behind": np.maximum.reduceat(found.columns[name], starts)[owners]
        - found.columns[name]
        for name in _COMPARED
        if name in found.columns
    }
    context = {name: column[owners] for name, column in found.word_features.items()}
    return found.columns | behind | context | {"names": np.full(len(owners), names)}


def softmax(scores: Array, of_word: Array) -> Array:
    """Turn each word's scores into shares."""
    starts, sizes = of_word[:-1], np.diff(of_word)
    shares = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes))
    result: Array = shares / np.repeat(np.add.reduceat(shares, starts), sizes)
    return result


def cover_evidence(found: CandidateTable, shares: Array) -> Columns:
    """Give the features that tell whether any of a word's candidates is right."""
    best = lowest_per_owner(found.owners, -shares, 1)
    of_best = {
        f"best_{name}": found.columns[name][best] for name in _OF_THE_BEST if name in found.columns
    }
    return found.word_features | of_best | {"best_share": shares[best]}


def probabilities(
    found: CandidateTable, weights: RankingWeights, names: bool, boost: Array
) -> Array:
    """Give each candidate's probability. `boost` is added to its score."""
    ranking = weights.as_name if names else weights.ranking
    shares = softmax(ranking.odds(ranking_evidence(found, names)) + boost, found.of_word)
    cover = probability(weights.cover.odds(cover_evidence(found, shares)))
    result: Array = shares * cover[found.owners]
    return result
