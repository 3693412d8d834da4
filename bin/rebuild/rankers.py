"""Fitting the small networks that weigh evidence."""

import warnings
from collections.abc import Mapping

import numpy as np
from scipy.optimize import minimize
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

from katapair.arrays import Array, bounds_of
from katapair.models.classifier import Classifier
from katapair.spell.probabilities import softmax

Layers = tuple[Array, Array, Array]
"""Weights into the hidden units, their biases, and weights out of them."""


class _Inputs:
    def __init__(self, evidence: Mapping[str, Array]) -> None:
        self.names = list(evidence)
        self.raw = np.stack(list(evidence.values()), axis=1).astype(np.float32)
        self.centre, self.scale = self.raw.mean(axis=0), np.maximum(self.raw.std(axis=0), 0.25)
        self.rows = (self.raw - self.centre) / self.scale

    def judge(self, members: list[Layers], offset: float) -> Classifier:
        """Several networks averaged into one, which takes the evidence as it comes."""
        first, bias, second = (np.concatenate(layer) for layer in zip(*members, strict=True))
        first = first / self.scale
        weights = first, bias - first @ self.centre, second / len(members)
        limits = self.raw.min(axis=0), self.raw.max(axis=0)
        return Classifier(
            self.names, *limits, *(np.ascontiguousarray(w, np.float32) for w in weights), offset
        )


def fit_judge(
    evidence: Mapping[str, Array], truth: Array, units: int, members: int, penalty: float
) -> Classifier:
    """A classifier of single rows."""
    inputs = _Inputs(evidence)
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        networks = [
            MLPClassifier(
                (units,), alpha=penalty, batch_size=512, learning_rate_init=0.003,
                max_iter=max(12, 600_000 // len(truth)), random_state=seed,
            ).fit(inputs.rows, truth)
            for seed in range(members)
        ]  # fmt: skip
    layers = [(n.coefs_[0].T, n.intercepts_[0], n.coefs_[1][:, 0]) for n in networks]
    return inputs.judge(layers, float(np.mean([n.intercepts_[1][0] for n in networks])))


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
    # The linear part becomes two more units, since x = max(x, 0) - max(-x, 0).
    first = np.vstack([first.reshape(width, units).T, direct, -direct])
    return first, np.append(bias, [0, 0]), np.append(second, [1, -1])


def fit_ranker(
    evidence: Mapping[str, Array],
    right: Array,
    sizes: Array,
    units: int,
    members: int,
    penalty: float,
) -> Classifier:
    """Scores whose softmax over each list of `sizes` rows falls on the right rows."""
    inputs = _Inputs(evidence)
    layers = [
        _fit_ranking(inputs.rows, right, bounds_of(sizes), units, penalty, s)
        for s in range(members)
    ]
    return inputs.judge(layers, 0.0)
