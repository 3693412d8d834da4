"""Score `katapair sentences` on articles that are parallel line by line.

f1 is over links between lines, with a fifth of the lines dropped from each side. false_links is
the share of Japanese lines that get a link when every article has the wrong partner. A row links
every line that it holds or is a part of, so lines may be cut into sentences or joined.
"""

import random
import tempfile
import unicodedata
from pathlib import Path

from scoring.common import Figures, katapair_rows

DROPPED = 0.2
Lines = dict[int, str]  # by their number in the whole article
Articles = dict[str, tuple[Lines, Lines]]


def letters(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKC", text).casefold() if c.isalnum())


def touched(cell: str, lines: Lines) -> set[int]:
    """Give the lines that a cell holds whole, and for each remainder the line that holds it."""
    rest, found = letters(cell), set()
    for number, line in sorted(lines.items(), key=lambda item: -len(item[1])):
        if (key := letters(line)) and key in rest:
            rest = rest.replace(key, " ", 1)
            found.add(number)
    for piece in rest.split():
        found.update([number for number, line in lines.items() if piece in letters(line)][:1])
    return found


def links(articles: Articles, lang: str) -> set[tuple[str, int, int]]:
    with tempfile.TemporaryDirectory() as scratch:
        folders = Path(scratch, "ja"), Path(scratch, lang)
        for side, folder in enumerate(folders):
            folder.mkdir()
            for doc, sides in articles.items():
                (folder / f"{doc}.txt").write_text("\n".join(sides[side].values()) + "\n", "utf-8")
        rows = katapair_rows("sentences", Path(scratch), lang)
    return {
        (row["doc"], ja, target)
        for row in rows
        for ja in touched(row["ja"], articles[row["doc"]][0])
        for target in touched(row["target"], articles[row["doc"]][1])
    }


def read(root: Path, lang: str) -> Articles:
    def lines(side: str, name: str) -> Lines:
        return dict(enumerate((root / side / name).read_text("utf-8").rstrip("\n").split("\n")))

    return {
        path.stem: (lines("ja", path.name), lines(lang, path.name))
        for path in sorted((root / "ja").iterdir())
    }


def thinned(articles: Articles) -> Articles:
    rng = random.Random(1)

    def thin(lines: Lines) -> Lines:
        return {number: line for number, line in lines.items() if rng.random() >= DROPPED} or lines

    return {doc: (thin(ja), thin(target)) for doc, (ja, target) in articles.items()}


def score(root: Path, lang: str) -> Figures:
    whole = read(root, lang)
    thin = thinned(whole)
    gold = {
        (doc, number, number)
        for doc, (ja, target) in thin.items()
        for number in ja
        if number in target
    }
    found = links(thin, lang)
    docs = list(whole)
    mismatched = {
        doc: (whole[doc][0], whole[docs[place - len(docs) // 2]][1])
        for place, doc in enumerate(docs)
    }
    false = {(doc, ja) for doc, ja, _ in links(mismatched, lang)}
    return {
        "precision": len(found & gold) / max(1, len(found)),
        "recall": len(found & gold) / len(gold),
        "f1": 2 * len(found & gold) / (len(found) + len(gold)),
        "false_links": len(false) / sum(len(ja) for ja, _ in whole.values()),
    }
