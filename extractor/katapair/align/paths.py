"""The probability of each bead, summed over all the ways of aligning an article.

It is a hidden Markov model after Vogel, Ney and Tillmann (1996). The Japanese sentences are read in
order, and the state is the next target sentence. Each step leaves a Japanese sentence out, or moves
the state and takes a bead there. A move mostly stays, sometimes skips ahead, and seldom jumps
anywhere, which is how blocks are reordered.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array

Beads = Mapping[tuple[int, int], Array]

_SHAPE_PRIORS = {(1, 1): 0.86, (1, 2): 0.06, (2, 1): 0.07, (1, 3): 0.004, (3, 1): 0.006}
_LONGEST_SKIP = 6
_MOST_ODDS = 60.0


class Relation(NamedTuple):
    """One way in which two articles may be related."""

    prior: float
    left_out: float
    """The probability that a Japanese sentence has no counterpart."""
    skip: float
    jump: float


RELATIONS = (
    Relation(0.4, left_out=0.03, skip=0.03, jump=0.003),  # a close translation
    Relation(0.25, left_out=0.25, skip=0.25, jump=0.02),  # a loose one
    Relation(0.03, left_out=0.1, skip=0.1, jump=0.7),  # one in another order
    Relation(0.02, left_out=0.8, skip=0.2, jump=0.15),  # an excerpt
)
_UNRELATED_PRIOR = 0.3


def _move(states: Array, relation: Relation) -> Array:
    """Spread each state's mass over those that follow it, and over all."""
    skips = (1 - relation.skip) * relation.skip ** np.arange(_LONGEST_SKIP)
    ahead = np.convolve(states, skips)[: len(states)]
    moved: Array = (1 - relation.jump) * ahead + relation.jump * states.sum() / len(states)
    return moved


def _posteriors(ratios: Beads, relation: Relation) -> tuple[float, Beads]:
    """Run forward and backward. Returns the log odds of the relation, and its beads' probabilities.

        forward[i + a, j + b] += move(forward[i])[j] * P(a, b) * ratio[a, b][i, j]
        forward[i + 1, j]     += forward[i, j] * P(left out)

    Each row is kept with a sum of 1, and its logarithmic scale apart.
    """
    rows, columns = ratios[1, 1].shape
    gains = {s: (1 - relation.left_out) * _SHAPE_PRIORS[s] * each for s, each in ratios.items()}
    forward, moved, scale = (
        np.zeros((rows + 1, columns + 1)),
        np.zeros((rows, columns + 1)),
        np.zeros(rows + 1),
    )
    forward[0, 0] = 1.0
    for i in range(1, rows + 1):
        moved[i - 1] = _move(forward[i - 1], relation)
        forward[i] = relation.left_out * forward[i - 1]
        for (down, across), gain in gains.items():
            if down <= i:
                start = moved[i - down, :-across] * np.exp(scale[i - down] - scale[i - 1])
                forward[i, across:] += start * gain[i - down]
        scale[i] = scale[i - 1] + np.log(forward[i].sum())
        forward[i] /= forward[i].sum()

    backward, found = (
        np.ones((rows + 1, columns + 1)),
        {s: np.zeros_like(g) for s, g in gains.items()},
    )
    for i in range(rows - 1, -1, -1):
        taken = np.zeros(columns + 1)
        for (down, across), gain in gains.items():
            if i + down <= rows:
                rest = gain[i] * backward[i + down, across:] * np.exp(scale[i] - scale[i + down])
                taken[:-across] += rest
                found[down, across][i] = moved[i, :-across] * rest
        stays = relation.left_out * backward[i + 1] * np.exp(scale[i] - scale[i + 1])
        backward[i] = stays + _move(taken[::-1], relation)[::-1]
    return float(scale[-1]), found


def bead_probabilities(odds: Beads) -> Beads:
    """Average the beads' probabilities over the relations, and over there being none."""
    ratios = {shape: np.exp(np.clip(each, -_MOST_ODDS, _MOST_ODDS)) for shape, each in odds.items()}
    evidence, found = zip(*(_posteriors(ratios, relation) for relation in RELATIONS), strict=True)
    logs = np.append(evidence, 0.0) + np.log([*(r.prior for r in RELATIONS), _UNRELATED_PRIOR])
    shares = np.exp(logs - np.logaddexp.reduce(logs))
    return {shape: np.tensordot(shares[:-1], [each[shape] for each in found], 1) for shape in odds}
