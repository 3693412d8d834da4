"""Gold links between articles or between sentences, for the output of `align` and `sentences`."""

import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import product

from katapair.corpus.columns import Column
from katapair.corpus.files import StrPath
from katapair.corpus.folders import doc_name
from katapair.corpus.input import InputFile
from katapair.corpus.tables import Grid, read_grids
from katapair.errors import InputError
from katapair.evaluate.verdicts import Found, Key, Subject, Verdict


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold())) or text


def _touched(cell: str, sentences: Collection[str]) -> list[str]:
    """Give the gold's sentences, which come longest first, that a cell holds or is a part of.

    Text that belongs to none of them stands for itself, and so makes a wrong link.
    """
    rest, found = _letters(cell), []
    if rest in sentences:
        return [rest]
    if holder := next((sentence for sentence in sentences if rest in sentence), None):
        return [holder]
    for sentence in sentences:
        if sentence in rest:
            rest = rest.replace(sentence, " ", 1)
            found.append(sentence)
    return found + [next((s for s in sentences if piece in s), piece) for piece in rest.split()]


class GoldLinks:
    """The right links, given as (doc, ja, target). One with an empty side is no link."""

    def __init__(self, links: Iterable[tuple[str, str, str]], subject: Subject) -> None:
        self.subject = subject
        plain = _letters if subject == "sentences" else doc_name
        given = {(doc, plain(ja), plain(target)): (ja, target) for doc, ja, target in links}
        self.entries: dict[Key, tuple[str, str]] = {k: v for k, v in given.items() if all(v)}
        self.sound_words = self.entries.keys()
        self.by_article = any(key[0] for key in self.entries)
        self._sentences: dict[tuple[str, int], dict[str, None]] = defaultdict(dict)
        for side in (1, 2):
            for key in sorted(given, key=lambda key: -len(key[side])):
                if key[side]:
                    self._sentences[key[0], side][key[side]] = None

    def counts(self, word: str) -> bool:
        """Tell whether a row with this Japanese counts at all."""
        return bool(word)

    def verdict(self, row: Found) -> Verdict:
        """Judge a row. One of sentences links each that it touches on one side to each opposite."""
        doc = row.doc if self.by_article else ""
        if not (row.katakana and row.target):
            return Verdict()
        sides = [
            _touched(cell, self._sentences.get((doc, side), ()))
            if self.subject == "sentences"
            else [doc_name(cell)]
            for side, cell in enumerate((row.katakana, row.target), 1)
        ]
        links = [(doc, *link) for link in product(*sides)]
        right = tuple(link for link in links if link in self.entries)
        return Verdict(right, tuple(link for link in links if link not in right))


def _columns(grid: Grid, subject: Subject, fields: Sequence[str]) -> list[Column | None]:
    """Find the doc, the Japanese and the target: by their names, or else by their order."""
    doc = grid.named("doc")
    others = [column for column in grid.columns if column is not doc and column.cells]
    if not doc and subject == "sentences" and len(others) > 2 and others[1].is_japanese:
        doc, *others = others
    ja = grid.named("ja") or next(iter(others), None)
    target = grid.named("target") or next((column for column in others if column is not ja), None)
    ja, target = grid.given(fields) if fields else (ja, target)
    if not ja or not target or ja is target:
        raise InputError(f"{grid.name}: gold links need the two columns ja and target")
    return [doc if subject == "sentences" else None, ja, target]


def read_gold_links(
    path: StrPath, subject: Subject, encoding: str | None = None, fields: Sequence[str] = ()
) -> GoldLinks:
    """Read a table with the columns `ja` and `target` and, for sentences, perhaps `doc`."""
    file, links = InputFile.open(path, True, encoding), []
    for grid, columns in read_grids(file, lambda grid: _columns(grid, subject, fields), fields):
        for _, cells in grid.rows:
            doc, ja, target = (
                cells[c.place] if c and c.place < len(cells) else "" for c in columns
            )
            links.append((doc, ja, target))
    gold = GoldLinks(links, subject)
    if not gold.entries:
        raise file.error("no gold links")
    return gold
