"""Gold links between articles or between sentences, for the output of `align` and `sentences`."""

import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import product

from katapair.corpus.files import StrPath, display
from katapair.corpus.folders import doc_name
from katapair.corpus.tables import read_table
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


def read_gold_links(
    path: StrPath, subject: Subject, encoding: str | None = None, fields: Sequence[str] = ()
) -> GoldLinks:
    """Read a table with the columns `ja` and `target` and, for sentences, perhaps `doc`."""
    table = read_table(path, ("ja", "target"), encoding, None, fields, ("ja", "target"))
    cells = (row.cells for row in table.rows)
    has_docs = subject == "sentences"
    gold = GoldLinks(((c.get("doc", "") * has_docs, c["ja"], c["target"]) for c in cells), subject)
    if not gold.entries:
        raise InputError(f"{display(path)}: no gold links")
    return gold
