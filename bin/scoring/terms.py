"""Score pairs in any script against words that people linked, sentence by sentence.

The pairs have the columns doc, ja (or katakana), target and score. Each line of the links is a
sentence pair: doc, ja, target, their tokens as [start, end, class], and links between tokens.

A pair is right if, in some sentence of its article, the two are linked and no content word of
either is linked only elsewhere. A pair that is right only in another article counts neither way.
Recall is over each article's distinct Japanese nouns that are linked to a content word.
"""

import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from scoring.common import Figures, calibration_error, f1, rows

Sentence = dict[str, Any]
JAPANESE = re.compile("[ぁ-ヿ一-鿿々]+")
KATAKANA = re.compile("[ァ-ヿ]+")


def plain(text: str) -> str:
    """A comparable form of the same length."""
    folded = (
        unicodedata.normalize("NFKC", c).lower()
        for c in text.replace("’", "'").replace("＝", "・").replace("=", "・")
    )
    return "".join(new if len(new) == 1 else old for old, new in zip(text, folded, strict=True))


def covered(pattern: str, sentence: Sentence, side: str) -> Iterator[tuple[range, set[int]]]:
    for match in re.finditer(pattern, sentence[side]):
        tokens = enumerate(sentence[f"{side}_tokens"])
        yield (
            range(*match.span()),
            {n for n, (start, end, _) in tokens if start < match.end() and end > match.start()},
        )


def agree(sentence: Sentence, ja: set[int], target: set[int]) -> bool:
    inside = [(j, t) for j, t in sentence["links"] if j in ja and t in target]
    for column, (side, chosen) in enumerate((("ja", ja), ("target", target))):
        strays = ({link[column] for link in sentence["links"]} & chosen) - {
            link[column] for link in inside
        }
        if any(sentence[f"{side}_tokens"][n][2] != "other" for n in strays):
            return False
    return bool(inside)


def nouns(sentence: Sentence) -> Iterator[tuple[str, range]]:
    linked = {j for j, t in sentence["links"] if sentence["target_tokens"][t][2] != "other"}
    for number, (start, end, kind) in enumerate(sentence["ja_tokens"]):
        if (
            kind == "noun"
            and number in linked
            and JAPANESE.fullmatch(word := sentence["ja"][start:end])
        ):
            yield word, range(start, end)


def right_places(word: str, target: str, sentences: list[Sentence]) -> Iterator[tuple[int, range]]:
    bounded = rf"(?<![^\W\d_]){re.escape(target)}(?![^\W\d_])"
    for number, sentence in enumerate(sentences):
        for span, ja in covered(re.escape(word), sentence, "ja"):
            if any(
                agree(sentence, ja, tokens) for _, tokens in covered(bounded, sentence, "target")
            ):
                yield number, span


def score(output: Path, gold_file: Path, show_errors: bool = False) -> Figures:
    articles: dict[str, list[Sentence]] = defaultdict(list)
    with gold_file.open(encoding="utf-8") as file:
        for sentence in map(json.loads, file):
            articles[sentence["doc"]].append(
                sentence | {side: plain(sentence[side]) for side in ("ja", "target")}
            )
    every = {
        (doc, word)
        for doc, sentences in articles.items()
        for each in sentences
        for word, _ in nouns(each)
    }
    katakana = {unit for unit in every if KATAKANA.fullmatch(unit[1])}
    whole = [sentence for sentences in articles.values() for sentence in sentences]

    found: set[tuple[str, str]] = set()
    marked: dict[tuple[str, int], set[int]] = defaultdict(set)
    judged: list[tuple[float, bool]] = []
    seen: set[tuple[str, str, str]] = set()
    wrong, curve = 0, [(0.0, 0.0)]
    for row in sorted(rows(output), key=lambda row: -float(row["score"])):
        doc, word, target = key = row["doc"], plain(row["katakana"]), plain(row["target"])
        if key in seen:
            continue
        seen.add(key)
        places = list(right_places(word, target, articles[doc]))
        for number, span in places:
            marked[doc, number].update(span)
            for noun, letters in nouns(articles[doc][number]):
                if 2 * len(marked[doc, number].intersection(letters)) > len(letters):
                    found.add((doc, noun))
        if places or not any(
            right_places(word, target, [each for each in whole if word in each["ja"]])
        ):
            judged.append((float(row["score"]), bool(places)))
            wrong += not places
            if show_errors and not places:
                print("wrong", doc, row["katakana"], row["target"], row["score"], sep="\t")
        curve.append((len(found) / max(1, len(found) + wrong), len(found) / len(every)))
    if show_errors:
        for doc, word in sorted(every - found):
            print("missed", doc, word, sep="\t")

    precision, recall = curve[-1]
    figures = {
        "precision": precision,
        "recall": recall,
        "f1": f1(precision, recall),
        "best_f1": max(f1(p, r) for p, r in curve),
        "recall_katakana": len(found & katakana) / max(1, len(katakana)),
        "recall_other": len(found - katakana) / len(every - katakana),
        "calibration_error": calibration_error(judged),
    }
    return figures | {"nouns": len(every), "katakana": len(katakana)}
