"""Intervals and paired tests, by resampling articles."""

from collections.abc import Iterator, Sequence

import numpy as np

from katapair.arrays import Array
from katapair.evaluate.tally import Tally, figures_of

RESAMPLES = 1000
"""As in sacreBLEU."""
SEED = 12345
"""As in sacreBLEU."""
_TAILS = (2.5, 97.5)
"""The percentiles that enclose 95%."""


def _weights(tally: Tally, units: Sequence[str], seed: int) -> Iterator[Array]:
    """Draw as many of `units` as there are, and give how often each of the tally's was drawn."""
    places = {unit: place for place, unit in enumerate(sorted(units))}
    own, rng = np.array([places[unit] for unit in tally.units]), np.random.default_rng(seed)
    for _ in range(RESAMPLES):
        yield np.bincount(rng.integers(len(units), size=len(units)), minlength=len(units))[own]


def _resampled(tally: Tally, units: Sequence[str], threshold: float, seed: int) -> dict[str, Array]:
    samples = [
        figures_of(rates, threshold) | {"calibration_error": error}
        for rates, error in map(tally.measure, _weights(tally, units, seed))
    ]
    return {name: np.array([sample[name] for sample in samples]) for name in samples[0]}


def intervals(tally: Tally, threshold: float, seed: int) -> dict[str, tuple[float, float]]:
    """Give each figure's 95% interval."""
    resampled = _resampled(tally, tally.units, threshold, seed)
    ends = {name: np.percentile(values, _TAILS).tolist() for name, values in resampled.items()}
    return {name: (round(low, 4), round(high, 4)) for name, (low, high) in ends.items()}


def p_values(tally: Tally, baseline: Tally, threshold: float, seed: int) -> dict[str, float]:
    """Give each figure's chance of so great a difference, were the two runs equally good.

    Both are scored on the same draws, whose differences are centred on zero to stand for that case.
    """
    units = list({*tally.units, *baseline.units})
    ours, theirs = (_resampled(each, units, threshold, seed) for each in (tally, baseline))
    whole = (each.measure(np.ones(len(each.units))) for each in (tally, baseline))
    seen = [figures_of(rates, threshold) | {"calibration_error": error} for rates, error in whole]
    found = {}
    for name in ours:
        differences = ours[name] - theirs[name]
        by_chance = np.abs(differences - differences.mean())
        as_great = np.count_nonzero(by_chance >= abs(seen[0][name] - seen[1][name]))
        found[name] = round((int(as_great) + 1) / (RESAMPLES + 1), 4)
    return found


def band(tally: Tally, recalls: Array, seed: int) -> Array:
    """Give the lower and the upper end of the precision's 95% interval, at each of `recalls`."""
    precisions = []
    for rates, _ in map(tally.measure, _weights(tally, tally.units, seed)):
        # Until a draw finds something it has no precision to speak of.
        first = np.argmax(rates.recall_all > 0)
        precisions.append(np.interp(recalls, rates.recall_all[first:], rates.precision[first:]))
    ends: Array = np.percentile(precisions, _TAILS, axis=0)
    return ends
