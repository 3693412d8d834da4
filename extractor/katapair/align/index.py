"""An inverted index of the target articles' anchors, and the likeness of two articles."""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Ragged, group
from katapair.compiled import insert_ranked, kernel

CANDIDATES = 20
_DOUBT = 1.0
"""Added to each side's weight, so that one common anchor alone proves nothing."""
_POSTINGS = 2000
"""An article's anchors are looked up, rarest first, until this many entries have been read."""


class Bags(NamedTuple):
    """Each article's anchors, with how often each occurs."""

    anchors: Ragged
    counts: Array


class Claims(NamedTuple):
    """For each item of a Japanese article, the target anchors that it may stand for."""

    anchors: Ragged
    trust: Array


@kernel
def _candidates(
    ours: Bags, claims: Claims, postings: Ragged, rarity: Array, weight: Array, norms: Array
) -> Array:
    found = np.full((len(ours.anchors.bounds) - 1, CANDIDATES), -1)
    totals, seen, best = np.zeros(len(norms)), np.full(len(norms) + 1, 0), np.zeros(CANDIDATES)
    for article in range(len(found)):
        count = read = 0
        for item in ours.anchors.items[
            ours.anchors.bounds[article] : ours.anchors.bounds[article + 1]
        ]:
            for claim in range(claims.anchors.bounds[item], claims.anchors.bounds[item + 1]):
                anchor = claims.anchors.items[claim]
                first = postings.bounds[anchor]
                end = min(postings.bounds[anchor + 1], first + _POSTINGS - read)
                read += end - first
                for other in postings.items[first:end]:
                    seen[count] = other
                    count += totals[other] == 0
                    totals[other] += claims.trust[claim] * min(rarity[anchor], weight[item]) + 1e-9
        best[:] = 0.0
        for other in seen[:count]:
            score, totals[other] = totals[other] / norms[other], 0.0
            if score > best[-1]:
                insert_ranked(best, found[article], score, other)
    return found


def find_candidates(
    ours: Bags, claims: Claims, theirs: Bags, rarity: Array, weight: Array
) -> Array:
    """For each Japanese article a few target articles, or -1. Its items must come rarest first."""
    owners = theirs.anchors.owners
    postings = group(theirs.anchors.items, owners, len(rarity))
    mass = np.bincount(owners, rarity[theirs.anchors.items], len(theirs.anchors.sizes))
    return _candidates(ours, claims, postings, rarity, weight, (mass + np.median(mass) + 1) ** 0.35)


@kernel
def coverage(
    ours: Bags, claims: Claims, theirs: Bags, our_weight: Array, their_weight: Array, pairs: Array
) -> Array:
    """For each pair of articles, the weighted share of each side that the other accounts for."""
    shares = np.zeros((len(pairs), 2))
    present, answered = np.zeros(len(their_weight)), np.zeros(len(their_weight))
    for index in range(len(pairs)):
        first, end = (
            theirs.anchors.bounds[pairs[index, 1]],
            theirs.anchors.bounds[pairs[index, 1] + 1],
        )
        for place in range(first, end):
            present[theirs.anchors.items[place]] = theirs.counts[place]
        found, total = 0.0, _DOUBT
        for place in range(
            ours.anchors.bounds[pairs[index, 0]], ours.anchors.bounds[pairs[index, 0] + 1]
        ):
            item, count, best = ours.anchors.items[place], ours.counts[place], 0.0
            for claim in range(claims.anchors.bounds[item], claims.anchors.bounds[item + 1]):
                anchor = claims.anchors.items[claim]
                shared = claims.trust[claim] * min(count, present[anchor])
                best, answered[anchor] = max(best, shared), max(answered[anchor], shared)
            found, total = found + our_weight[item] * best, total + our_weight[item] * count
        shares[index, 0] = found / total
        found, total = 0.0, _DOUBT
        for place in range(first, end):
            anchor = theirs.anchors.items[place]
            found += their_weight[anchor] * answered[anchor]
            total += their_weight[anchor] * present[anchor]
            present[anchor] = answered[anchor] = 0.0
        shares[index, 1] = found / total
    return shares
