"""Precision, recall and F1 at every threshold."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple, Protocol

import katapair
from katapair.corpus.files import StrPath
from katapair.corpus.numbers import parse_score
from katapair.corpus.tables import read_table
from katapair.errors import KatapairError
from katapair.evaluate.gold import Bag, Gold, bag_of, bare_word


class Found(Protocol):
    """Anything that has the four columns of a pair."""

    @property
    def doc(self) -> str: ...
    @property
    def katakana(self) -> str: ...
    @property
    def target(self) -> str: ...
    @property
    def score(self) -> float: ...


class FoundRow(NamedTuple):
    """A pair as a file gives it."""

    doc: str
    katakana: str
    target: str
    score: float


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

    @property
    def best(self) -> Point:
        """The point with the best F1 over all words."""
        return max(self.points, key=lambda point: point.f1_all)

    def at(self, threshold: float) -> Point:
        """Give the point of the pairs that score at least `threshold`."""
        reached = (point for point in reversed(self.points) if point.threshold >= threshold)
        return next(reached, Point(threshold, 0.0, 0.0, 0.0, 0.0, 0.0))

    def summary(self) -> dict[str, float]:
        """Give the usual figures by name."""
        last = self.points[-1]
        best_sound = max(self.points, key=lambda point: point.f1_sound)

        def recall_at(precision: float, name: str) -> float:
            return max(
                (getattr(p, name) for p in self.points if p.precision >= precision), default=0.0
            )

        figures = {
            "precision": last.precision,
            "recall_sound": last.recall_sound,
            "recall_all": last.recall_all,
            "f1_sound": last.f1_sound,
            "best_f1_sound": best_sound.f1_sound,
            "best_f1_all": self.best.f1_all,
            "best_threshold": self.best.threshold,
            "best_threshold_sound": best_sound.threshold,
            "recall_sound_at_p98": recall_at(0.98, "recall_sound"),
            "recall_all_at_p95": recall_at(0.95, "recall_all"),
            "recall_all_at_p80": recall_at(0.80, "recall_all"),
            "words_sound": self.words_sound,
            "words_all": self.words_all,
            "calibration_error": self.calibration_error,
        }
        return {name: round(value, 4) for name, value in figures.items()}


def _f1(precision: float, recall: float) -> float:
    return 2 * precision * recall / (precision + recall) if precision + recall else 0.0


def _digest(rows: Iterable[object]) -> str:
    return hashlib.sha256(repr(sorted(map(repr, rows))).encode()).hexdigest()[:8]


def evaluate_pairs(pairs: Iterable[Found], gold: Gold) -> Curve:
    """Score pairs at every threshold. Precision is words found over those plus wrong pairs."""
    rows = [FoundRow(p.doc, bare_word(p.katakana), p.target, p.score) for p in pairs]
    rows = sorted((row for row in rows if gold.counts(row.katakana)), key=lambda row: -row.score)
    if gold.by_article and rows and not {doc for doc, _ in gold.words} & {row.doc for row in rows}:
        raise KatapairError("the pairs and the gold have no doc in common")
    found: set[tuple[str, str]] = set()
    wrong: set[tuple[str, str, Bag]] = set()
    by_sound, points, likely, gaps = 0, [], 0, [0.0] * 10
    for score, tied in groupby(rows, lambda row: row.score):
        for row in tied:
            doc = row.doc if gold.by_article else ""
            words = gold.judge(doc, row.katakana, row.target)
            if words is None:
                wrong.add((doc, row.katakana, bag_of(row.target)))
            if score >= 0.5 and words != ():
                likely += 1
                gaps[min(int(score * 10), 9)] += score - bool(words)
            new = ({(doc, word) for word in words or ()} & gold.words) - found
            found |= new
            by_sound += len(new & gold.sound_words)
        precision = len(found) / max(1, len(found) + len(wrong))
        recalls = by_sound / max(1, len(gold.sound_words)), len(found) / max(1, len(gold.words))
        points.append(Point(score, precision, *recalls, *(_f1(precision, r) for r in recalls)))
    parts = {
        "scope": "article" if gold.by_article else "corpus",
        "ignore": "case+accents+plurals",
        "gold": _digest(gold.words),
        "pairs": _digest(rows),
        "version": katapair.__version__,
    }
    signature = "|".join(f"{name}:{value}" for name, value in parts.items())
    nothing = Point(1.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    sizes, error = (len(gold.sound_words), len(gold.words)), sum(map(abs, gaps)) / max(1, likely)
    return Curve(tuple(points or [nothing]), *sizes, signature, error)


def read_found(path: StrPath, encoding: str | None = None) -> list[FoundRow]:
    """Read pairs as `extract` writes them. With no score column all score 1."""
    table = read_table(path, ("katakana", "target"), encoding)
    rows = []
    for row in table.rows:
        cells = row.cells
        if not cells["katakana"] and not cells["target"]:
            continue
        score = parse_score(cells.get("score", "1"))
        if score is None:
            raise table.error(row, f"the score {cells['score']!r} is not a number")
        if cells.get("kind") != "guess":
            rows.append(FoundRow(cells.get("doc", ""), cells["katakana"], cells["target"], score))
    return rows
