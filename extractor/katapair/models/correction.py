"""A linear correction to a model's log odds, over named features."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from katapair.arrays import Array
from katapair.models.classifier import probability

_PRIOR = 25.0
"""The precision of the Gaussian prior on each slope, in standard units of its feature."""
_LEAST_SPREAD = 0.25
"""A feature that hardly varies is not blown up to a standard unit."""
_LEAST_CURVATURE = 0.02
"""Newton's method would overshoot where the model is sure and wrong."""
_STEPS = 25
"""Of Newton's method. The floor on the curvature makes each a short one."""


@dataclass(frozen=True)
class Correction:
    """A sum of terms, each a slope times how far a feature is from its usual value.

    To drop a term is therefore to hold its feature at that value. A name may come more than once.
    """

    names: list[str]
    slopes: Array
    usual: Array
    low: Array
    high: Array
    """Each feature is held to the range that was seen in fitting."""
    offset: float

    @classmethod
    def none(cls) -> "Correction":
        """Make the correction that changes nothing."""
        return cls([], np.zeros(0), np.zeros(0), np.zeros(0), np.zeros(0), 0.0)

    def log_odds(self, features: Mapping[str, Array]) -> Array:
        """Give what to add to each row. A feature that is not given is held at its usual value."""
        total = np.full(len(next(iter(features.values()))), self.offset)
        for term, name in enumerate(self.names):
            if name in features:
                held = np.clip(features[name].astype(np.float64), self.low[term], self.high[term])
                total += self.slopes[term] * (held - self.usual[term])
        return total

    def renamed(self, names: Mapping[str, str]) -> "Correction":
        """Give the terms new names, and drop those that get none."""
        kept = [term for term, name in enumerate(self.names) if name in names]
        columns = self.slopes[kept], self.usual[kept], self.low[kept], self.high[kept]
        return Correction([names[self.names[term]] for term in kept], *columns, self.offset)

    def times(self, strength: float) -> "Correction":
        """Make the correction weaker or stronger."""
        return replace(self, slopes=strength * self.slopes, offset=strength * self.offset)

    def __add__(self, other: "Correction") -> "Correction":
        return Correction(
            self.names + other.names,
            np.append(self.slopes, other.slopes),
            np.append(self.usual, other.usual),
            np.append(self.low, other.low),
            np.append(self.high, other.high),
            self.offset + other.offset,
        )


def fit_correction(
    features: Mapping[str, Array], log_odds: Array, truth: Array, weights: Array
) -> Correction:
    """Fit a correction to `log_odds`, under a Gaussian prior around none.

    It is logistic regression by Newton's method, with the old log odds as a fixed term. A few
    examples can therefore move the scores only a little.
    """
    if not len(truth):
        return Correction.none()
    raw = np.stack(list(features.values()), axis=1).astype(np.float64)
    centre, scale = raw.mean(axis=0), np.maximum(raw.std(axis=0), _LEAST_SPREAD)
    rows = np.column_stack([(raw - centre) / scale, np.ones(len(raw))])
    change, prior = np.zeros(rows.shape[1]), _PRIOR * np.eye(rows.shape[1])
    for _ in range(_STEPS):
        likely = probability(log_odds + rows @ change)
        doubt = np.maximum(likely * (1 - likely), _LEAST_CURVATURE)
        slope = rows.T @ (weights * (likely - truth)) + prior @ change
        change -= np.linalg.solve((rows.T * weights * doubt) @ rows + prior, slope)
    # The usual value is that among the doubtful rows, since theirs are the scores that can move.
    slopes, usual = change[:-1] / scale, np.average(raw, axis=0, weights=likely * (1 - likely))
    offset = float(change[-1] + slopes @ (usual - centre))
    return Correction(list(features), slopes, usual, raw.min(axis=0), raw.max(axis=0), offset)
