"""The probability of each proposed link, in a pile where any share may have a partner.

A first network judges each link alone. Its verdicts tell how many articles have a partner, and how
alike partners are in this pile. A second network then judges each link in that light.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from katapair.arrays import Array
from katapair.models.classifier import Classifier, probability
from katapair.models.records import unpack
from katapair.models.store import load_arrays
from katapair.shipped import shipped

Features = Mapping[str, Array]

_LEVELS = "combined", "combined_margin", "in_step", "at_large"
"""The features in which a link is compared with the pile's sure ones."""
_TOSS_UP = 0.55
"""The most that a link may score if a rival is as good."""
_LEAD_WORTH = 4.0
"""That limit is gone once the link leads by about a tenth."""


def in_pile(features: Features, odds: Array, articles: int) -> Features:
    """Add what the `odds` of a pile's links say about the pile, which has so many articles."""
    scores = probability(odds)
    partnered = scores.sum()
    found = dict(features)
    found["share"] = np.full(len(odds), np.log((partnered + 0.5) / (articles - partnered + 0.5)))
    # With no sure link there is no level, and every gap shrinks to 0.
    sure = scores**2
    for name in _LEVELS:
        gaps = sure.sum() * features[name] - sure @ features[name]
        found[f"{name}_in_pile"] = gaps / (sure.sum() + 1)
    return found


@dataclass(frozen=True)
class LinkWeights:
    """The two networks."""

    alone: Classifier
    in_pile: Classifier

    def scores(self, features: Features, articles: int) -> Array:
        """Give each link's probability. `articles` is the size of the smaller pile."""
        odds = self.in_pile.odds(in_pile(features, self.alone.odds(features), articles))
        ceiling = _TOSS_UP + _LEAD_WORTH * np.maximum(features["free_lead"], 0)
        scores: Array = np.minimum(probability(odds), ceiling)
        return scores


@cache
def shipped_link_weights() -> LinkWeights:
    """Load the weights that come with the package."""
    return unpack(LinkWeights, load_arrays(shipped("linking.npz")))
