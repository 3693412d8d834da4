"""How much likelier each group of sentences is as a translation than as chance, in nats.

A word of a translation has its counterpart on the other side with some probability p. By chance it
has one with a probability q, which is small for a rare word and a short sentence. So a word adds
log(1 - p + p / q) where it finds one, and log(1 - p) where it does not. Lengths add their own odds.
"""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array

SHAPES = ((1, 1), (1, 2), (2, 1), (1, 3), (3, 1))
"""A bead is a group of this many Japanese and this many target sentences."""
_JA_FOUND, _TARGET_FOUND = 0.6, 0.45
_JA_SHARE, _TARGET_SHARE = 0.55, 0.45
"""The two sides tell of the same pairs of words, so each counts for about half."""
_OUTSIDE_WORDS = 150.0
"""A word's rate in its article is smoothed with this many words' worth of its rate at large."""
_LENGTH_VARIANCE, _SHORT_VARIANCE, _CHANCE_VARIANCE = 0.035, 4.0, 0.7
_ODD_LENGTH = 0.03


class Side(NamedTuple):
    """The sentences of one side of an article."""

    holds: Array
    """Whether each sentence holds each word."""
    lengths: Array
    rates: Array
    """How often, at large, a word of the other side is a counterpart of each word."""
    expected: Array
    """How far each word may be expected to find a counterpart at all, from 0 to 1."""


def _merged(values: Array, size: int, combine: np.ufunc) -> Array:
    """Combine each `size` neighbouring rows."""
    rows = [values[first : len(values) - size + 1 + first] for first in range(size)]
    merged: Array = combine.reduce(rows)
    return merged


def _word_odds(
    side: Side, answers: Array, sizes: Array, found: float, shape: tuple[int, int]
) -> Array:
    """Sum one side's words. `answers` is their best trust in each sentence of the other side."""
    rates = ((answers > 0).sum(axis=0) + _OUTSIDE_WORDS * side.rates) / (
        sizes.sum() + _OUTSIDE_WORDS
    )
    chance = -np.expm1(-_merged(sizes, shape[1], np.add)[:, None] * rates) + 1e-9
    trust = _merged(answers, shape[1], np.maximum)
    odds = np.log(1 - found * side.expected + found * trust / chance)
    total: Array = _merged(side.holds, shape[0], np.maximum) @ odds.T
    return total


def _length_odds(ja: Array, target: Array) -> Array:
    gap = np.subtract.outer(np.log(ja), np.log(target)) ** 2
    variance = _LENGTH_VARIANCE + _SHORT_VARIANCE / np.add.outer(ja, target)
    odds = (np.log(_CHANCE_VARIANCE / variance) + gap / _CHANCE_VARIANCE - gap / variance) / 2
    mixed: Array = np.log((1 - _ODD_LENGTH) * np.exp(np.minimum(odds, 2)) + _ODD_LENGTH)
    return mixed


def bead_odds(ja: Side, target: Side, answers: tuple[Array, Array]) -> dict[tuple[int, int], Array]:
    """Give, for each shape, the log odds of the bead that begins at each two sentences.

    `answers` has, for each side, its words' best trust in each sentence of the other side.
    """
    ja_sizes, target_sizes = (side.holds.sum(axis=1) + 1 for side in (ja, target))
    found = {}
    for down, across in SHAPES:
        if down <= len(ja.lengths) and across <= len(target.lengths):
            forward = _word_odds(ja, answers[0], target_sizes, _JA_FOUND, (down, across))
            backward = _word_odds(target, answers[1], ja_sizes, _TARGET_FOUND, (across, down))
            lengths = _merged(ja.lengths, down, np.add), _merged(target.lengths, across, np.add)
            found[down, across] = (
                _JA_SHARE * forward + _TARGET_SHARE * backward.T + _length_odds(*lengths)
            )
    return found
