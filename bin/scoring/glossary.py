"""Score a book's glossary on the book's commonest terms.

The labels give each term's main rendering and the other fair ones, in their dictionary forms. A
term's first row is the one with the most `occurrences`, or `articles` if there is no such
column. Over the katakana terms, and over the others:

    first_right   the share whose first row is a fair rendering; case and plural marks do not matter
    first_main    the share whose first row is the main rendering, letter for letter but for case
    precision     the share of all their rows that are fair renderings
"""

import re
from collections import defaultdict
from pathlib import Path

from scoring.common import Figures, rows
from scoring.pairs import words


def score(output: Path, gold_file: Path, show_errors: bool = False) -> Figures:
    found = defaultdict(list)
    for row in sorted(
        rows(output), key=lambda row: -int(row.get("occurrences") or row["articles"])
    ):
        for spelling in {row["katakana"], *re.findall(r"[^\s,;|]+", row["variants"])}:
            found[spelling].append(row["target"].replace("’", "'"))
    marks: dict[str, list[bool]] = defaultdict(list)
    for term in rows(gold_file):
        script = "katakana" if re.fullmatch("[ァ-ヿ]+", term["ja"]) else "other"
        fair = {words(each) for each in (term["main"], *term["others"].split(";"))} - {()}
        targets = found[term["ja"]]
        right = [words(target) in fair for target in targets]
        marks[f"{script}_first_right"].append(right[:1] == [True])
        marks[f"{script}_first_main"].append(
            [each.lower() for each in targets[:1]] == [term["main"].lower()]
        )
        marks[f"{script}_precision"] += right
        if show_errors and not (right and all(right)):
            print(term["ja"], term["main"], "; ".join(targets) or "(no row)", sep="\t")
    return {name: sum(each) / max(1, len(each)) for name, each in marks.items()}
