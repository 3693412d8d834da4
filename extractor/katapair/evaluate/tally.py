"""A run's counts by threshold and by article, and the figures that follow from them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Numbering
from katapair.evaluate.verdicts import Found, Judge, Key

_LIKELY = 0.5
"""Calibration is judged from this score up, as nobody acts on lower ones."""
_BANDS = 10
"""Calibration is judged in bands of a tenth."""


class Count(IntEnum):
    """What is counted. The first three count a thing once, at its highest score."""

    FOUND = 0
    FOUND_BY_SOUND = 1
    WRONG = 2
    RIGHT_ROWS = 3
    WRONG_ROWS = 4


class Rates(NamedTuple):
    """The columns of a curve, from the highest threshold down."""

    threshold: Array
    precision: Array
    recall_sound: Array
    recall_all: Array
    f1_sound: Array
    f1_all: Array


def _f1(precision: Array, recall: Array) -> Array:
    f1: Array = 2 * precision * recall / np.maximum(precision + recall, 1e-300)
    return f1


def figures_of(rates: Rates, threshold: float) -> dict[str, float]:
    """Sum up a curve: as a whole, at its best, at set precisions and at a threshold."""
    precision, reached = rates.precision, np.count_nonzero(rates.threshold >= threshold)

    def recall_at(least: float, recall: Array) -> float:
        return float(recall[precision >= least].max(initial=0))

    def at_threshold(column: Array) -> float:
        return float(column[reached - 1]) if reached else 0.0

    figures = {
        "precision": precision[-1],
        "recall_sound": rates.recall_sound[-1],
        "recall_all": rates.recall_all[-1],
        "f1_sound": rates.f1_sound[-1],
        "best_f1_sound": rates.f1_sound.max(),
        "best_f1_all": rates.f1_all.max(),
        "recall_sound_at_p98": recall_at(0.98, rates.recall_sound),
        "recall_all_at_p95": recall_at(0.95, rates.recall_all),
        "recall_all_at_p80": recall_at(0.80, rates.recall_all),
        "average_precision": (np.diff(rates.recall_all, prepend=0) * precision).sum(),
        "peak_precision": precision.max(),
        "precision_at_threshold": at_threshold(precision),
        "recall_all_at_threshold": at_threshold(rates.recall_all),
        "f1_all_at_threshold": at_threshold(rates.f1_all),
    }
    return {name: float(value) for name, value in figures.items()}


@dataclass(frozen=True)
class Tally:
    """Counts that can be summed with any weight for each unit, which is how they are resampled.

    The unit is the article. Where the gold has only one, or names none, it is the Japanese word.
    """

    thresholds: Array
    units: list[str]
    by_article: bool
    cell: Array
    """For each entry, what it counts and at which threshold, as one index."""
    unit: Array
    size: Array
    gold_sizes: Array
    """For each unit, how many things there are to find: by sound, and in all."""

    @classmethod
    def of(cls, rows: Sequence[Found], gold: Judge) -> "Tally":
        """Judge rows that are sorted from the highest score down."""
        by_article = len({key[0] for key in gold.entries}) > 1
        column = 0 if by_article else 1
        units: Numbering[str] = Numbering()
        everything = units.of(sorted(key[column] for key in gold.entries))
        by_sound = units.of(key[column] for key in gold.sound_words)
        scores, step = np.unique([-row.score for row in rows] or [-1.0], return_inverse=True)
        counted = [
            (count * len(scores) + step[number], units[key[column]])
            for number, count, key in _counted(rows, gold)
        ]
        cells, owners = np.array(counted, np.int64).reshape(-1, 2).T
        keys, size = np.unique(cells * len(units) + owners, return_counts=True)
        sizes = np.stack([np.bincount(x, minlength=len(units)) for x in (by_sound, everything)])
        cell, unit = np.divmod(keys, max(1, len(units)))
        return cls(0.0 - scores, list(units), by_article, cell, unit, size, sizes)

    def measure(self, weights: Array) -> tuple[Rates, float]:
        """Give the curve and the calibration error, with each unit counted by its weight."""
        steps = len(self.thresholds)
        counts = np.bincount(self.cell, self.size * weights[self.unit], len(Count) * steps)
        *new, right_rows, wrong_rows = counts.reshape(len(Count), steps)
        found, by_sound, wrong = np.cumsum(new, axis=1)
        words_sound, words_all = np.maximum(1, self.gold_sizes @ weights)
        precision = found / np.maximum(1, found + wrong)
        recalls = by_sound / words_sound, found / words_all
        rates = Rates(self.thresholds, precision, *recalls, *(_f1(precision, r) for r in recalls))

        likely, rows = self.thresholds >= _LIKELY, right_rows + wrong_rows
        band = np.minimum(self.thresholds[likely] * _BANDS, _BANDS - 1).astype(int)
        gaps = np.bincount(band, (self.thresholds * rows - right_rows)[likely])
        return rates, float(np.abs(gaps).sum() / max(1, rows[likely].sum()))


def _counted(rows: Sequence[Found], gold: Judge) -> Iterable[tuple[int, Count, Key]]:
    """Give each thing to count, with the number of the row that brings it."""
    seen: set[Key] = set()
    for number, row in enumerate(rows):
        right, wrong = gold.verdict(row)
        if wrong or right:
            yield number, Count.WRONG_ROWS if wrong else Count.RIGHT_ROWS, (wrong or right)[0]
        for key in (*right, *wrong):
            if key not in seen:
                seen.add(key)
                yield number, Count.WRONG if key in wrong else Count.FOUND, key
                if key in gold.sound_words:
                    yield number, Count.FOUND_BY_SOUND, key
