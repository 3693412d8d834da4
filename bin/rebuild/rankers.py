"""Fitting the small networks that rank a word's spellings."""

from collections.abc import Mapping

import numpy as np
from scipy.optimize import minimize

from katapair.arrays import Array, bounds_of
from katapair.models.classifier import Classifier, Layers, linear_units
from katapair.models.training import Inputs
from katapair.spell.probabilities import softmax


def _fit_ranking(
    rows: Array, right: Array, bounds: Array, units: int, penalty: float, seed: int
) -> Layers:
    width = rows.shape[1]
    cuts = np.cumsum([width, width * units, units])
    penalties = np.repeat([0.5, penalty, 0.1, penalty], [width, width * units, units, units])

    def objective(flat: Array) -> tuple[float, Array]:
        direct, first, bias, second = np.split(flat.astype(np.float32), cuts)
        hidden = np.maximum(rows @ first.reshape(width, units) + bias, 0)
        shares = softmax((rows @ direct + hidden @ second).astype(np.float64), bounds) + 1e-200
        good = np.add.reduceat(shares * right, bounds[:-1])
        pull = (shares - shares * right / np.repeat(good, np.diff(bounds))).astype(np.float32)
        inner = pull[:, None] * second * (hidden > 0)
        slopes = np.concatenate(
            [pull @ rows, (rows.T @ inner).ravel(), inner.sum(axis=0), pull @ hidden]
        )
        return penalties @ flat**2 - np.log(good).sum(), slopes + 2 * penalties * flat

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
