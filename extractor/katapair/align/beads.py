"""How much likelier each group of sentences is as a translation than as chance, in nats.

A word of a translation has its counterpart on the other side with some probability p. By chance it
has one with a probability q, which is small for a rare word and a short sentence. So a word adds
log(1 - p + p / q) where it finds one, and log(1 - p) where it does not. Lengths add their own odds.
"""

from functools import reduce
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array

SHAPES = ((1, 1), (1, 2), (2, 1), (1, 3), (3, 1))
"""A bead is a group of this many Japanese and this many target sentences."""
_JA_FOUND, _TARGET_FOUND = 0.55, 0.42
"""How often a word of a translation has a counterpart that the lexicons know."""
_JA_SHARE, _TARGET_SHARE = 0.55, 0.45
"""The two sides tell of the same pairs of words, so each counts for about half."""
_OUTSIDE_WORDS = 150.0
"""A word's rate in its article is smoothed with this many words' worth of its rate at large."""
_LENGTH_VARIANCE = 0.035
"""Of the log ratio of the lengths of a long sentence and its translation."""
_SHORT_VARIANCE = 8.0
"""Divided by their lengths, this is added, since headings vary more."""
_CHANCE_VARIANCE = 0.7
"""Of that ratio for any two sentences."""
_ODD_LENGTH = 0.03
"""The share of translations whose length says nothing."""
_LENGTH_RATIO = 1.15
"""About how much longer a translation is than its Japanese, by weighted length."""
_RATIO_WEIGHT = 3.0
"""So many sure pairs of an article count as much as that usual ratio."""
_SURE_ODDS = 3.0
"""By its words alone, a sure pair is twenty times likelier than chance."""
_WIDEST_GAP = 0.6
"""A pair whose log ratio is further off than this is only part of a bead."""
_ACROSS_BREAK = 2.0
"""Translators seldom join sentences that stand in different paragraphs."""


class Side(NamedTuple):
    """The sentences of one side of an article."""

    holds: Array
    """Whether each sentence holds each word."""
    lengths: Array
    ends_line: Array
    """Whether each sentence is the last of its line or paragraph."""
    rates: Array
    """How often, at large, a word of the other side is a counterpart of each word."""
    expected: Array
    """How far each word may be expected to find a counterpart at all, from 0 to 1."""


def _merged(values: Array, size: int, combine: np.ufunc) -> Array:
    """Combine each `size` neighbouring rows."""
    rows = (values[first : len(values) - size + 1 + first] for first in range(size))
    merged: Array = reduce(combine, rows)
    return merged


def _word_odds(
    side: Side, answers: Array, sizes: Array, found: float, shape: tuple[int, int]
) -> Array:
    """Sum one side's words. `answers` is their best trust in each sentence of the other side."""
    rates = ((answers > 0).sum(axis=0) + _OUTSIDE_WORDS * side.rates) / (
        sizes.sum() + _OUTSIDE_WORDS
    )
    trust, missed = _merged(answers, shape[1], np.maximum), 1 - found * side.expected
    group, word = cells = np.nonzero(trust)
    chance = -np.expm1(-_merged(sizes, shape[1], np.add)[group] * rates[word]) + 1e-9
    odds = np.tile(np.log(missed).astype(np.float32), (len(trust), 1))
    odds[cells] = np.log(missed[word] + found * trust[cells] / chance)
    total: Array = _merged(side.holds, shape[0], np.maximum) @ odds.T
    return total.astype(np.float64)


def _length_odds(ja: Array, target: Array) -> Array:
    gap = np.subtract.outer(np.log(ja), np.log(target)) ** 2
    variance = _LENGTH_VARIANCE + _SHORT_VARIANCE / np.add.outer(ja, target)
    odds = (np.log(_CHANCE_VARIANCE / variance) + gap / _CHANCE_VARIANCE - gap / variance) / 2
    mixed: Array = np.log((1 - _ODD_LENGTH) * np.exp(np.minimum(odds, 2)) + _ODD_LENGTH)
    return mixed


def _length_ratio(ja: Array, target: Array, word_odds: Array) -> float:
    """Estimate how much longer this translator writes, from the pairs that words make sure."""
    best = word_odds.argmax(axis=1)
    rows = np.arange(len(ja))
    sure = (word_odds.argmax(axis=0)[best] == rows) & (word_odds[rows, best] > _SURE_ODDS)
    gaps = np.log(target[best] / ja / _LENGTH_RATIO)[sure].clip(-_WIDEST_GAP, _WIDEST_GAP)
    return float(_LENGTH_RATIO * np.exp(gaps.sum() / (len(gaps) + _RATIO_WEIGHT)))


def _inner_breaks(side: Side, size: int) -> Array:
    """Count the line breaks inside each `size` neighbouring sentences."""
    breaks = side.ends_line.astype(int)
    inner: Array = _merged(breaks, size, np.add) - breaks[size - 1 :]
    return inner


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
            found[down, across] = _JA_SHARE * forward + _TARGET_SHARE * backward.T
    scaled = ja.lengths * _length_ratio(ja.lengths, target.lengths, found[1, 1])
    for (down, across), odds in found.items():
        odds += _length_odds(_merged(scaled, down, np.add), _merged(target.lengths, across, np.add))
        odds -= _ACROSS_BREAK * np.add.outer(_inner_breaks(ja, down), _inner_breaks(target, across))
    return found
