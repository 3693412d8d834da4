"""Score matched articles. Both files have the columns ja and target."""

from pathlib import Path

from scoring.common import Figures, rows


def links(path: Path) -> set[tuple[str, str]]:
    return {(row["ja"], row["target"]) for row in rows(path) if row["target"]}


def score(output: Path, gold_file: Path) -> Figures:
    found, gold = links(output), links(gold_file)
    right = len(found & gold)
    return {
        "precision": right / max(1, len(found)),
        "recall": right / len(gold),
        "f1": 2 * right / (len(found) + len(gold)),
    }
