"""Score restored spellings or mined pairs against a list of accepted spellings.

Both files have a header. The output has katakana (as in the gold), target and score; the gold
has katakana and target, where an empty target marks a word that has no foreign source.
"""

import unicodedata
from collections import defaultdict
from itertools import groupby
from pathlib import Path

from scoring.common import Figures, rows

MINING_PRECISION = 0.975


def letters(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if c.isalpha())


def score(output: Path, gold_file: Path) -> Figures:
    gold = defaultdict(set)
    for row in rows(gold_file):
        gold[row["katakana"]].add(letters(row["target"]))
    ranked = defaultdict(list)
    for row in sorted(rows(output), key=lambda row: -float(row["score"] or "-inf")):
        target = letters(row["target"])
        if row["katakana"] in gold and target:
            ranked[row["katakana"]].append((float(row["score"]), target in gold[row["katakana"]]))

    loans = sum(any(targets) for targets in gold.values())
    figures = {
        f"top{n}": sum(any(right for _, right in guesses[:n]) for guesses in ranked.values())
        / loans
        for n in (1, 3, 10)
    }
    kept = correct = best = 0
    firsts = sorted((guesses[0] for guesses in ranked.values()), reverse=True)
    for _, tied in groupby(firsts, key=lambda guess: guess[0]):
        for _, right in tied:
            kept, correct = kept + 1, correct + right
        if correct >= MINING_PRECISION * kept:
            best = kept
    figures["yield_at_p975"] = best / len(gold)
    figures["precision"] = correct / max(1, kept)
    figures["yield"] = kept / len(gold)
    return figures | {"words": len(gold)}
