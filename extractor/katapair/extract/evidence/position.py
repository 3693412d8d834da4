"""Evidence from position."""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Ragged, pick
from katapair.compiled import no_alloc_kernel
from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context
from katapair.match.links import Links

_FAR = 20.0


class _Columns(NamedTuple):
    """The features that come from following the links, with one item per candidate."""

    distance: Array
    mean_distance: Array
    ja_share: Array
    target_share: Array
    shared_anchors: Array
    best_anchors: Array
    anchor_share: Array


@no_alloc_kernel
def _distance(sentences: Array, first: int, last: int) -> float:
    """Give how far the nearest of the sorted sentences is from those from `first` to `last`."""
    low, high = 0, len(sentences)
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if sentences[middle] < first else (low, middle)
    after = max(0, sentences[low] - last) if low < len(sentences) else _FAR
    return float(min(after, first - sentences[low - 1] if low else _FAR, _FAR))


@no_alloc_kernel
def _measure(
    ja: Ragged, target: Ragged, uses: Array, own_votes: Array, links: Links, found: _Columns
) -> None:
    """Fill the columns for each pair of uses. A pair's own votes do not vouch for it."""
    for row in range(len(uses)):
        word_sentences = ja.items[ja.bounds[uses[row, 0]] : ja.bounds[uses[row, 0] + 1]]
        term_sentences = target.items[target.bounds[uses[row, 1]] : target.bounds[uses[row, 1] + 1]]
        nearest, hits, count = _FAR, 0, len(word_sentences)
        for sentence in word_sentences:
            distance = _distance(term_sentences, links.first[sentence], links.last[sentence])
            nearest, hits = min(nearest, distance), hits + (distance == 0)
            shared = best = 0.0
            for place in range(links.voted.bounds[sentence], links.voted.bounds[sentence + 1]):
                other = links.voted.items[place]
                holds = _distance(term_sentences, other, other) == 0
                weight = links.votes[place] - holds * own_votes[row]
                shared, best = max(shared, holds * weight), max(best, weight)
            found.mean_distance[row] += np.log1p(distance) / count
            found.shared_anchors[row] = max(found.shared_anchors[row], min(shared, 2.0))
            found.best_anchors[row] = max(found.best_anchors[row], min(best, 2.0))
            found.anchor_share[row] += (shared + 0.05) / (best + 0.1) / count
        found.distance[row], found.ja_share[row] = np.log1p(nearest), hits / count
        found.target_share[row] = min(1.0, hits / len(term_sentences))


class Position:
    """Whether the term stands in the sentence that answers the word's."""

    name = "position"
    stage = "article"
    needs = ()
    features = {
        "distance": "log of the fewest sentences between the term and a linked sentence",
        "mean_distance": "the mean of that over the word's mentions",
        "ja_share": "the share of the word's mentions whose linked sentence holds the term",
        "target_share": "those mentions over the term's",
        "shared_anchors": "the most other anchors that a sentence of each has in common",
        "best_anchors": "the most that a sentence of the word's shares with any sentence",
        "anchor_share": "the mean ratio of those two over the word's mentions",
        "fit": "how well the article's linked sentences agree in length",
        "agreement": "the share of the article's anchors that its links honour",
    }

    def measure(self, context: Context, candidates: Candidates) -> Features:
        """Follow the links from each of the word's mentions."""
        batch, links = context.batch, context.links
        uses = candidates.word_use, candidates.term_use
        own_votes = pick(context.own_vote_weights, context.own_votes.find(*uses))
        found = _Columns(*np.zeros((len(_Columns._fields), len(candidates))))
        sentences = batch.ja.use_sentences, batch.target.use_sentences
        _measure(*sentences, np.stack(uses, axis=1), own_votes, links, found)
        return found._asdict() | {
            "fit": links.fit[candidates.passage],
            "agreement": links.agreement[candidates.passage],
        }
