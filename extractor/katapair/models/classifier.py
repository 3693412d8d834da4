"""Small neural classifiers over named features."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from katapair.arrays import Array

Layers = tuple[Array, Array, Array]
"""Weights into the hidden units, their biases, and weights out of them."""

_BLOCK = 256
"""Rows go in blocks of one size, so that no row's rounding depends on how many come with it."""
_STRIP = 8 * _BLOCK
"""So many rows are laid out at once, which the processor's cache holds."""


def probability(odds: Array) -> Array:
    """Turn log odds into probabilities."""
    result: Array = 1 / (1 + np.exp(-np.clip(odds, -30, 30)))
    return result


def linear_units(weights: Array, bias: float = 0.0) -> Layers:
    """Write a linear function as two rectified units, since x = max(x, 0) - max(-x, 0)."""
    return np.stack([weights, -weights]), np.array([bias, -bias]), np.array([1.0, -1.0])


@dataclass(frozen=True)
class Classifier:
    """A network with one hidden layer. Features are held to the range seen in training."""

    names: list[str]
    low: Array
    high: Array
    first: Array
    bias: Array
    second: Array
    offset: float

    def odds(self, features: Mapping[str, Array]) -> Array:
        """Give the log odds of each row."""
        count = len(features[self.names[0]])
        columns = np.zeros((len(self.names), min(count + _BLOCK, _STRIP)), np.float32)
        odds, hidden = np.empty(count + _BLOCK), np.empty((_BLOCK, len(self.bias)), np.float32)
        for start in range(0, count, _STRIP):
            strip = columns[:, : min(_STRIP, count - start)]
            np.stack([features[name][start : start + _STRIP] for name in self.names], out=strip)
            np.maximum(
                np.minimum(strip, self.high[:, None], out=strip), self.low[:, None], out=strip
            )
            for top in range(0, strip.shape[1], _BLOCK):
                np.matmul(columns[:, top : top + _BLOCK].T, self.first.T, out=hidden)
                hidden += self.bias
                odds[start + top :][:_BLOCK] = np.maximum(hidden, 0, out=hidden) @ self.second
        return odds[:count] + self.offset
