"""Reading the output of `extract`, `align` or `sentences`, and telling which it is."""

import re
from dataclasses import replace
from itertools import tee

from katapair.corpus.files import StrPath
from katapair.corpus.input import InputFile
from katapair.corpus.numbers import parse_score
from katapair.corpus.tables import Grid, parse_table, read_grids
from katapair.evaluate.verdicts import FoundRow, Subject

_JAPANESE = re.compile("[ぁ-ヿ一-鿿ｦ-ﾟ]")
_SENTENCE = re.compile("[。！？]|[ぁ-ゖ].*[ぁ-ゖ].{6}")
"""A term has no full stop, and no long run of words with particles among them."""


def _subject_of(grid: Grid) -> Subject:
    """Go by the columns that only one command writes, or else by what `ja` holds."""
    ja = grid.named("ja")
    if not ja or not grid.named("target") or grid.named("katakana", "kind"):
        return "words"
    if grid.named("anchors"):
        return "articles"
    if not ja.cells or ja.share(_SENTENCE.search) > 0.3:
        return "sentences" if ja.cells or grid.named("doc") else "articles"
    return "words" if grid.named("doc") or ja.share(_JAPANESE.search) > 0.5 else "articles"


def read_run(
    path: StrPath, encoding: str | None = None, subject: Subject | None = None
) -> tuple[list[FoundRow], Subject]:
    """Read a run's rows, and say what they pair. With no score column all score 1."""
    file = InputFile.open(path, True, encoding)
    sampled, file = (replace(file, rest=rest) for rest in tee(file.rest))  # a pipe is read once
    subject = subject or next(read_grids(sampled, _subject_of))[1]
    word = "katakana" if subject == "words" else "ja"
    table = parse_table(file, (word, "target"), positional=(word, "target", "score"))
    rows = []
    for row in table.rows:
        cells = row.cells
        if not cells[word] and not cells["target"]:
            continue
        score = parse_score(cells.get("score", "1"))
        if score is None:
            raise table.error(row, f"the score {cells['score']!r} is not a number")
        if cells.get("kind") != "guess":
            rows.append(FoundRow(cells.get("doc", ""), cells[word], cells["target"], score))
    return rows, subject
