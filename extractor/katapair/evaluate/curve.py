"""Precision, recall and F1 at every threshold."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

import katapair
from katapair.align import matching, sentences
from katapair.corpus.folders import doc_name
from katapair.errors import KatapairError
from katapair.evaluate import bootstrap
from katapair.evaluate.tally import Rates, Tally, figures_of
from katapair.evaluate.verdicts import Found, FoundRow, Judge, Subject
from katapair.extract.settings import DEFAULT_THRESHOLDS

Value = TypeVar("Value")

_DEFAULT_THRESHOLDS = {
    "words": DEFAULT_THRESHOLDS["auto"],
    "articles": matching.DEFAULT_THRESHOLD,
    "sentences": sentences.DEFAULT_THRESHOLD,
}
_IGNORED = {"words": "case+accents+plurals", "articles": "endings", "sentences": "case+punctuation"}


@dataclass(frozen=True)
class Point:
    """The pairs that score at least `threshold`.

    Recall is over the words with a counterpart by sound, or with any counterpart.
    """

    threshold: float
    precision: float
    recall_sound: float
    recall_all: float
    f1_sound: float
    f1_all: float


@dataclass(frozen=True)
class Curve:
    """The figures of one run at each of its thresholds."""

    points: tuple[Point, ...]
    """From the highest threshold down."""
    words_sound: int
    words_all: int
    signature: str
    calibration_error: float = 0.0
    """Over scores of 0.5 or more, the mean gap to the share that is right, in bands of 0.1."""
    threshold: float = _DEFAULT_THRESHOLDS["words"]
    """Where the figures `*_at_threshold` are taken, and the plot is marked."""
    subject: Subject = "words"
    seed: int = bootstrap.SEED
    tally: Tally | None = field(default=None, repr=False, compare=False)

    @property
    def best(self) -> Point:
        """The point with the best F1 over all words."""
        return max(self.points, key=lambda point: point.f1_all)

    def at(self, threshold: float) -> Point:
        """Give the point of the pairs that score at least `threshold`."""
        reached = (point for point in reversed(self.points) if point.threshold >= threshold)
        return next(reached, Point(threshold, 0.0, 0.0, 0.0, 0.0, 0.0))

    def named(self, figures: Mapping[str, Value]) -> dict[str, Value]:
        """Name figures for the curve's subject. Links have no kinds, and so only one recall."""
        if self.subject == "words":
            return dict(figures)
        return {
            re.sub("_all|_sound", "", n).replace("words", "links"): v for n, v in figures.items()
        }

    def summary(self) -> dict[str, float]:
        """Give the usual figures by name."""
        rates = Rates(*np.array([list(vars(point).values()) for point in self.points]).T)
        figures = figures_of(rates, self.threshold) | {
            "calibration_error": self.calibration_error,
            "best_threshold": self.best.threshold,
            "best_threshold_sound": max(self.points, key=lambda point: point.f1_sound).threshold,
            "words_sound": self.words_sound,
            "words_all": self.words_all,
        }
        return self.named({name: round(value, 4) for name, value in figures.items()})

    def _counts(self) -> Tally:
        if self.tally is None:
            raise KatapairError("only a curve that `evaluate_pairs` made can be resampled")
        return self.tally

    def intervals(self) -> dict[str, tuple[float, float]]:
        """Give the 95% intervals of the summary's figures, by a bootstrap over articles."""
        return self.named(bootstrap.intervals(self._counts(), self.threshold, self.seed))

    def p_values(self, baseline: "Curve") -> dict[str, float]:
        """Test each figure against that of another run on the same gold, by a paired bootstrap."""
        counts = self._counts(), baseline._counts()
        return self.named(bootstrap.p_values(*counts, self.threshold, self.seed))


def _digest(rows: Iterable[object]) -> str:
    return hashlib.sha256(repr(sorted(map(repr, rows))).encode()).hexdigest()[:8]


def evaluate_pairs(
    pairs: Iterable[Found],
    gold: Judge,
    *,
    threshold: float | None = None,
    seed: int = bootstrap.SEED,
) -> Curve:
    """Score pairs at every threshold. Precision is words found over those plus wrong pairs.

    Args:
        pairs: A run, best made with a threshold of 0.
        gold: What `read_gold` gives.
        threshold: The one to report and to mark; by default that of the command which made the run.
        seed: Decides the draws of the bootstrap.
    """
    rows = [FoundRow(pair.doc, pair.katakana, pair.target, pair.score) for pair in pairs]
    rows = sorted((row for row in rows if gold.counts(row.katakana)), key=lambda row: -row.score)
    if gold.by_article and rows and not {key[0] for key in gold.entries} & {r.doc for r in rows}:
        raise KatapairError("the pairs and the gold have no doc in common")
    tally = Tally.of(rows, gold)
    if gold.subject == "articles" and rows:
        names = {doc_name(row.katakana) for row in rows}
        if names.isdisjoint(key[1] for key in gold.entries):
            raise KatapairError("the links and the gold have no Japanese article in common")
    rates, error = tally.measure(np.ones(len(tally.units)))
    threshold = _DEFAULT_THRESHOLDS[gold.subject] if threshold is None else threshold
    parts = {
        "scope": "article" if gold.by_article else "corpus",
        "ignore": _IGNORED[gold.subject],
        "gold": _digest(gold.entries),
        "pairs": _digest(rows),
        "threshold": f"{threshold:g}",
        "resamples": bootstrap.RESAMPLES,
        "over": "articles" if tally.by_article else gold.subject,
        "seed": seed,
        "version": katapair.__version__,
    }
    signature = "|".join(f"{name}:{value}" for name, value in parts.items())
    points = tuple(Point(*values) for values in np.array(rates).T.tolist())
    sizes = len(gold.sound_words), len(gold.entries)
    return Curve(points, *sizes, signature, error, threshold, gold.subject, seed, tally)
