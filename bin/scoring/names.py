"""Score the words that the target spells by their reading: 安倍 and Abe, 温泉 and onsen.

Recall is over each article's romanised words, and a row of any kind may find one. Precision is
over the rows of kind `sound` that are not all katakana. A row is right if labelled pairs make it
up, but for two Japanese characters and one target word: 浜松市 and Hamamatsu City.
"""

import re
import unicodedata
from collections import defaultdict
from pathlib import Path

from scoring.common import Figures, f1, rows, unaccented


def words(target: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]{2,}", unaccented(target))) - {"no", "of", "the"}


def score(output: Path, gold_file: Path, show_errors: bool = False) -> Figures:
    gold: dict[str, list[tuple[str, set[str]]]] = defaultdict(list)
    every = set()
    for row in rows(gold_file):
        gold[row["doc"]].append((row["katakana"], words(row["target"])))
        if row["kind"] == "sound":
            every |= {(row["doc"], word) for word in words(row["target"])}
    found, wrong = set(), 0
    for row in rows(output):
        doc, ja, target = (
            row["doc"],
            unicodedata.normalize("NFKC", row["katakana"]),
            words(row["target"]),
        )
        if re.fullmatch("[ァ-ヿ]+", ja):
            continue
        parts = [(word, spelled) for word, spelled in gold[doc] if word in ja and spelled <= target]
        rest, spelled = ja, {each for _, some in parts for each in some}
        for word, _ in sorted(parts, key=lambda part: -len(part[0])):
            rest = rest.replace(word, "")
        if parts and len(rest) <= 2 and len(target - spelled) <= 1:
            found |= {(doc, word) for word in spelled} & every
        elif row["kind"] == "sound":
            wrong += 1
            if show_errors:
                print("wrong", doc, ja, row["target"], row["score"], sep="\t")
    if show_errors:
        for doc, word in sorted(every - found):
            print("missed", doc, word, sep="\t")
    precision, recall = len(found) / max(1, len(found) + wrong), len(found) / len(every)
    figures = {"precision": precision, "recall": recall, "f1": f1(precision, recall)}
    return figures | {"words": len(every)}
