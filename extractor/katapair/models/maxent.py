"""Conditional maximum-entropy models with a Gaussian prior.

An event is a row of predicates, one per template. A feature is a predicate with an outcome that it
was seen with. The first template's features are also the outcomes that are possible at all.
"""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, bounds_of
from katapair.compiled import kernel, no_alloc_kernel
from katapair.hashing import find_slot, new_slots
from katapair.models.store import Arrays

UNSEEN_COST = 12.0
_WEIGHT_STEP = 0.05
_ITERATIONS = 120


class Maxent(NamedTuple):
    """Predicates, each with a row of outcomes and their weights."""

    predicates: Array
    bounds: Array
    outcomes: Array
    weights: Array
    slots: Array
    """A hash table of places in `predicates`."""


@no_alloc_kernel
def _fill_slots(model: Maxent) -> None:
    for place, predicate in enumerate(model.predicates):
        model.slots[find_slot(model.slots, model.predicates, predicate)] = place


@no_alloc_kernel
def _distribution(model: Maxent, rows: Array, probabilities: Array) -> None:
    """`probabilities[outcome]` becomes the probability of each possible outcome."""
    possible = model.outcomes[model.bounds[rows[0]] : model.bounds[rows[0] + 1]]
    for outcome in possible:
        probabilities[outcome] = 0.0
    for row in rows:
        for feature in range(model.bounds[row], model.bounds[row + 1]):
            probabilities[model.outcomes[feature]] += model.weights[feature]
    total = 0.0
    for outcome in possible:
        probabilities[outcome] = np.exp(probabilities[outcome])
        total += probabilities[outcome]
    for outcome in possible:
        probabilities[outcome] /= total


@no_alloc_kernel
def outcome_cost(model: Maxent, event: Array, outcome: int, probabilities: Array) -> float:
    """`event` is overwritten, and `probabilities` is left holding the whole distribution."""
    for template in range(len(event)):
        event[template] = model.slots[find_slot(model.slots, model.predicates, event[template])]
        if event[template] < 0:
            if template == 0:
                return UNSEEN_COST
            event[template] = len(model.predicates)  # a row with no features
    probabilities[outcome] = 0.0
    _distribution(model, event, probabilities)
    return float(min(UNSEEN_COST, -np.log(probabilities[outcome] + 1e-30)))


@kernel
def _loss(
    model: Maxent, rows: Array, outcomes: Array, counts: Array, probabilities: Array
) -> tuple[float, Array]:
    loss, gradient = 0.0, np.zeros(len(model.weights))
    for event in range(len(rows)):
        _distribution(model, rows[event], probabilities)
        loss -= counts[event] * np.log(probabilities[outcomes[event]])
        probabilities[outcomes[event]] -= 1.0
        for row in rows[event]:
            for feature in range(model.bounds[row], model.bounds[row + 1]):
                gradient[feature] += counts[event] * probabilities[model.outcomes[feature]]
    return loss, gradient


def _assemble(predicates: Array, sizes: Array, outcomes: Array, weights: Array) -> Maxent:
    slots = new_slots(len(predicates))
    model = Maxent(
        predicates, bounds_of(np.append(sizes, 0)), outcomes.astype(np.int32), weights, slots
    )
    _fill_slots(model)
    return model


def pack_maxent(model: Maxent) -> dict[str, Array]:
    """Give the model as small arrays, with its weights rounded."""
    return {
        "steps": np.diff(model.predicates, prepend=0),
        "sizes": np.diff(model.bounds)[:-1].astype(np.uint16),
        "outcomes": model.outcomes.astype(np.uint16),
        "weights": np.round(model.weights / _WEIGHT_STEP).astype(np.int16),
    }


def unpack_maxent(arrays: Arrays) -> Maxent:
    """Undo `pack_maxent`."""
    weights = arrays["weights"] * _WEIGHT_STEP
    return _assemble(np.cumsum(arrays["steps"]), arrays["sizes"], arrays["outcomes"], weights)


def train_maxent(
    events: Array, outcomes: Array, variance: float, counts: Array | None = None
) -> Maxent:
    """Fit a model to events that each occur `counts` times. Templates must not share predicates."""
    from scipy.optimize import minimize

    counts = np.ones(len(events)) if counts is None else counts
    predicates, rows = np.unique(events, return_inverse=True)
    rows = rows.reshape(events.shape)
    features, feature = np.unique(rows << 16 | outcomes[:, None], return_inverse=True)
    seen = np.bincount(feature.ravel(), np.repeat(counts, events.shape[1]))
    model = _assemble(
        predicates, np.bincount(features >> 16), features & 0xFFFF, np.zeros(len(features))
    )
    mixers = np.random.default_rng(0).integers(1 << 62, size=events.shape[1])
    _, first, same = np.unique(rows @ mixers + outcomes, True, True)
    order = np.argsort(rows[first, 0], kind="stable")
    first, totals = first[order], np.bincount(same, counts)[order]
    rows, outcomes, probabilities = rows[first], outcomes[first], np.zeros(outcomes.max() + 1)
    # Steps in units of each feature's own curvature make L-BFGS converge several times sooner.
    scale = (0.3 * seen + 1 / variance) ** -0.5

    def objective(scaled: Array) -> tuple[float, Array]:
        model.weights[:] = weights = scaled * scale
        loss, gradient = _loss(model, rows, outcomes, totals, probabilities)
        return loss + (weights**2).sum() / (2 * variance), (gradient + weights / variance) * scale

    options = {"maxiter": _ITERATIONS, "ftol": 1e-6, "maxcor": 6}
    fitted = minimize(
        objective, np.zeros(len(features)), jac=True, method="L-BFGS-B", options=options
    )
    return unpack_maxent(pack_maxent(model._replace(weights=fitted.x * scale)))
