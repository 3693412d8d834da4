"""Training classifiers by Adam (Kingma and Ba 2015)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array
from katapair.models.classifier import Classifier, Layers, probability

_BATCH, _STEPS, _RATE = 512, 4000, 0.006


class Recipe(NamedTuple):
    """The size of a classifier, which is the average of `members` networks, and its L2 penalty."""

    units: int
    members: int
    decay: float


@dataclass(frozen=True)
class Inputs:
    """Named features in standard units."""

    names: list[str]
    raw: Array
    centre: Array
    scale: Array

    @classmethod
    def of(cls, features: Mapping[str, Array]) -> "Inputs":
        """Stack and measure the columns."""
        raw = np.stack(list(features.values()), axis=1).astype(np.float32)
        return cls(list(features), raw, raw.mean(axis=0), np.maximum(raw.std(axis=0), 0.25))

    @property
    def rows(self) -> Array:
        """One row for each example."""
        rows: Array = (self.raw - self.centre) / self.scale
        return rows

    def classifier(self, members: list[Layers], offset: float) -> Classifier:
        """Average several networks into one, which takes the features as they come."""
        first, bias, second = (np.concatenate(layer) for layer in zip(*members, strict=True))
        first = first / self.scale
        layers = first, bias - first @ self.centre, second / len(members)
        low, high = self.raw.min(axis=0), self.raw.max(axis=0)
        first, bias, second = (np.ascontiguousarray(layer, np.float32) for layer in layers)
        return Classifier(self.names, low, high, first, bias, second, offset)


def backpropagate(
    rows: Array, layers: Layers, slope_of: Callable[[Array], Array]
) -> tuple[Array, Layers]:
    """Give the slopes of a loss at the outputs and the weights of networks that stand side by side.

    The layers have the shapes (features, all units), (all units) and (networks, units of each).
    `slope_of` gives the loss's slope from the outputs, which have a column for each network.
    """
    first, bias, second = layers
    hidden = np.maximum(rows @ first + bias, 0).reshape(len(rows), *second.shape)
    error = slope_of(np.einsum("bmu,mu->bm", hidden, second))
    inner = (error[:, :, None] * second * (hidden > 0)).reshape(len(rows), -1)
    return error, (rows.T @ inner, inner.sum(axis=0), np.einsum("bm,bmu->mu", error, hidden))


def _log_loss_slope(truth: Array, offset: Array, outputs: Array) -> Array:
    slope: Array = (probability(outputs + offset) - truth) / np.float32(len(truth))
    return slope


def train_classifier(
    features: Mapping[str, Array], truth: Array, weights: Array, recipe: Recipe
) -> Classifier:
    """Minimise the weighted log loss. The members learn side by side, each by its own loss."""
    inputs, rng = Inputs.of(features), np.random.default_rng(0)
    rows, (units, members, decay) = inputs.rows, recipe
    first: Array = rng.normal(0, 0.1, (rows.shape[1], members * units))
    second: Array = rng.normal(0, 0.3, (members, units))
    state = [
        x.astype(np.float32) for x in (first, np.zeros(members * units), second, np.zeros(members))
    ]
    means, squares = ([np.zeros_like(part) for part in state] for _ in range(2))
    draws = rng.choice(len(rows), (_STEPS, _BATCH), p=weights / weights.sum())
    for step, chosen in enumerate(draws, 1):
        first, bias, second, offset = state
        slope_of = partial(_log_loss_slope, truth[chosen, None], offset)
        error, slopes = backpropagate(rows[chosen], (first, bias, second), slope_of)
        penalised = slopes[0] + decay * first, slopes[1], slopes[2] + decay * second, error.sum(0)
        rate = _RATE * (1 - step / _STEPS) * (1 - 0.99**step) ** 0.5 / (1 - 0.9**step)
        for part, mean, square, slope in zip(state, means, squares, penalised, strict=True):
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope * slope - square)
            part -= rate * mean / (np.sqrt(square) + 1e-8)
            part *= np.abs(part) > 1e-12  # denormal numbers would slow every later step
    first, bias, second, offset = state
    return inputs.classifier([(first.T, bias, second.ravel() / members)], float(offset.mean()))
