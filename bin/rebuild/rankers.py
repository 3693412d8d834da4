"""Fitting the small networks that rank a word's spellings."""

from collections.abc import Mapping

import numpy as np
from scipy.optimize import minimize

from katapair.arrays import Array, bounds_of
from katapair.models.classifier import Classifier, Layers, linear_units
from katapair.models.training import Inputs, backpropagate
from katapair.spell.probabilities import softmax


def _fit_ranking(
    rows: Array, right: Array, bounds: Array, units: int, penalty: float, seed: int
) -> Layers:
    width = rows.shape[1]
    cuts = np.cumsum([width, width * units, units])
    penalties = np.repeat([0.5, penalty, 0.1, penalty], [width, width * units, units, units])

    def objective(flat: Array) -> tuple[float, Array]:
        direct, first, bias, second = np.split(flat.astype(np.float32), cuts)
        loss = penalties @ flat**2

        def slope_of(outputs: Array) -> Array:
            nonlocal loss
            shares = softmax((rows @ direct + outputs[:, 0]).astype(np.float64), bounds) + 1e-200
            good = np.add.reduceat(shares * right, bounds[:-1])
            loss -= np.log(good).sum()
            pull = shares - shares * right / np.repeat(good, np.diff(bounds))
            return pull.astype(np.float32)[:, None]

        error, slopes = backpropagate(
            rows, (first.reshape(width, -1), bias, second[None]), slope_of
        )
        return loss, np.concatenate([error.T @ rows, *slopes], axis=None) + 2 * penalties * flat

    start = np.random.default_rng(seed).normal(0, 0.15, len(penalties))
    start[:width] = 0
    fitted = minimize(objective, start, jac=True, method="L-BFGS-B", options={"maxiter": 120}).x
    direct, first, bias, second = np.split(fitted, cuts)
    layers = zip((first.reshape(width, units).T, bias, second), linear_units(direct), strict=True)
    first, bias, second = map(np.concatenate, layers)
    return first, bias, second


def fit_ranker(
    evidence: Mapping[str, Array],
    right: Array,
    sizes: Array,
    units: int,
    members: int,
    penalty: float,
) -> Classifier:
    """Fit scores whose softmax over each list of `sizes` rows falls on the right rows."""
    inputs = Inputs.of(evidence)
    layers = [
        _fit_ranking(inputs.rows, right, bounds_of(sizes), units, penalty, s)
        for s in range(members)
    ]
    return inputs.classifier(layers, 0.0)
