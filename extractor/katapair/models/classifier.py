"""Small neural classifiers over named features."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from katapair.arrays import Array
from katapair.compiled import vector_kernel


def probability(odds: Array) -> Array:
    """Turn log odds into probabilities."""
    result: Array = 1 / (1 + np.exp(-np.clip(odds, -30, 30)))
    return result


@vector_kernel
def _forward(columns: Array, first: Array, bias: Array, second: Array) -> Array:
    """Every row gets the same steps in the same order, whatever rows come with it."""
    odds, hidden = np.zeros(columns.shape[1], np.float32), np.empty(len(bias), np.float32)
    for row in range(len(odds)):
        for unit in range(len(bias)):
            hidden[unit] = bias[unit]
        for column in range(len(columns)):
            value = columns[column, row]
            for unit in range(len(bias) if value else 0):
                hidden[unit] += first[column, unit] * value
        total = np.float32(0)
        for unit in range(len(bias)):
            total += max(hidden[unit], np.float32(0)) * second[unit]
        odds[row] = total
    return odds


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
        rows = np.empty((len(self.names), len(features[self.names[0]])), np.float32)
        for index, name in enumerate(self.names):
            np.clip(features[name], self.low[index], self.high[index], out=rows[index])
        odds = _forward(rows, np.ascontiguousarray(self.first.T), self.bias, self.second)
        return odds.astype(np.float64) + self.offset
