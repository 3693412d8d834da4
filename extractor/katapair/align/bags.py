"""Reading a pile into bags of words, which are all that is kept of its texts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from katapair.align.words import japanese_words, target_words
from katapair.arrays import Array, Numbering, NumberPairs, Ragged, bounds_of, maxima, spread
from katapair.corpus.article import Failure
from katapair.corpus.piles import Document
from katapair.corpus.scripts import JAPANESE, is_in_language
from katapair.errors import InputError, OnSkip, stop
from katapair.text.joined import JoinedTexts
from katapair.text.language import language
from katapair.text.radicals import with_kanji
from katapair.workers import Progress, Workers, chunks, no_progress

_TEXTS_A_TASK = 100
_LEAST_SIZE = 50
"""Added to each length, so that the ratio of two very short texts stays modest."""


@dataclass(frozen=True)
class Bags:
    """The distinct words of each of some articles."""

    words: list[str]
    cells: Ragged
    """The numbers of each article's words."""
    counts: Array
    places: Array
    """For each cell, how often the word occurs, and how far through the text it first does."""
    sizes: Array
    """Each article's weighted length."""

    def __len__(self) -> int:
        return len(self.sizes)

    @classmethod
    def of_texts(cls, texts: Sequence[str], lang: str, japanese: bool) -> "Bags":
        """Count the words of Japanese texts, or of texts in the target language."""
        joined = JoinedTexts.of(list(map(with_kanji, texts)) if japanese else texts)
        found = japanese_words(joined, lang) if japanese else target_words(joined, language(lang))
        owner = joined.owner(found.start)
        cells, cell = NumberPairs.of(owner, found.form).numbered()
        place = (found.start - joined.bounds[owner]) / np.diff(joined.bounds)[owner]
        return cls(
            found.forms,
            cells.rows(len(texts)),
            np.bincount(cell).astype(np.float32),
            -maxima(cell, -place, len(cells.keys), -1.0).astype(np.float32),
            joined.weighted_lengths(joined.bounds) + _LEAST_SIZE,
        )

    @classmethod
    def joined(cls, parts: Iterable["Bags"]) -> "Bags":
        """Put the articles of several parts end to end, under one list of words."""
        words: Numbering[str] = Numbering()
        columns = [[np.zeros(0, kind)] for kind in ("i4", "i8", "f4", "f4", "f8")]
        for part in parts:
            items = words.of(part.words).astype(np.int32)[part.cells.items]
            values = items, part.cells.sizes, part.counts, part.places, part.sizes
            for column, value in zip(columns, values, strict=True):
                column.append(value)
        items, lengths, counts, places, sizes = (np.concatenate(columns.pop(0)) for _ in range(5))
        return cls(list(words), Ragged(items, bounds_of(lengths)), counts, places, sizes)

    def take(self, rows: Array) -> "Bags":
        """Give the chosen articles, in that order."""
        cells = spread(self.cells.bounds[rows], self.cells.sizes[rows])
        chosen = self.cells.take(rows), self.counts[cells], self.places[cells], self.sizes[rows]
        return Bags(self.words, *chosen)


class Pile(NamedTuple):
    """The articles of one language that could be read."""

    documents: list[Document]
    bags: Bags


def _load(document: Document, lang: str, japanese: bool) -> str | Failure:
    try:
        text = document.load()
    except InputError as error:
        return Failure(str(error))
    if is_in_language(text, JAPANESE if japanese else lang):
        return text
    name = "Japanese" if japanese else language(lang).name
    return Failure(f"{document.place}: its text is not {name}")


def _read(
    lang: str, japanese: bool, documents: Sequence[Document]
) -> tuple[list[Failure | None], list[Bags]]:
    loaded = [_load(document, lang, japanese) for document in documents]
    texts = [each for each in loaded if isinstance(each, str)]
    failures = [each if isinstance(each, Failure) else None for each in loaded]
    return failures, [Bags.of_texts(texts, lang, japanese)] if texts else []


def read_pile(
    documents: Sequence[Document],
    lang: str,
    japanese: bool,
    jobs: int = 1,
    on_skip: OnSkip = stop,
    progress: Progress = no_progress,
) -> Pile:
    """Count the words of each article. One that is unreadable or in another language is skipped."""
    read, failures = partial(_read, lang, japanese), list[Failure | None]()

    def parts(workers: Workers) -> Iterable[Bags]:
        for failed, bags in workers.map(read, chunks(documents, _TEXTS_A_TASK)):
            for failure in filter(None, failed):
                on_skip(InputError(failure.message))
            failures.extend(failed)
            progress(f"reading {'Japanese' if japanese else language(lang).name}", len(failed))
            yield from bags

    with Workers(jobs, partial(Bags.of_texts, ["ホテルの部屋"], lang, japanese)) as workers:
        bags = Bags.joined(parts(workers))
    return Pile([each for each, bad in zip(documents, failures, strict=True) if not bad], bags)
