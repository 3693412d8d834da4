"""Small neural classifiers over named features."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from katapair.arrays import Array

_BLOCK = 256
"""Rows go in blocks of one size, so that no row's rounding depends on how many come with it."""


def probability(odds: Array) -> Array:
    """Turn log odds into probabilities."""
    result: Array = 1 / (1 + np.exp(-np.clip(odds, -30, 30)))
    return result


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
        blocks = -(-count // _BLOCK)
        columns = np.zeros((len(self.names), blocks * _BLOCK), np.float32)
        for index, name in enumerate(self.names):
            column = columns[index, :count]
            np.minimum(features[name], self.high[index], out=column)
            np.maximum(column, self.low[index], out=column)
        odds, hidden = np.empty(columns.shape[1]), np.empty((_BLOCK, len(self.bias)), np.float32)
        for top in range(0, count, _BLOCK):
            np.matmul(columns[:, top : top + _BLOCK].T, self.first.T, out=hidden)
            hidden += self.bias
            odds[top : top + _BLOCK] = np.maximum(hidden, 0, out=hidden) @ self.second
        return odds[:count] + self.offset
