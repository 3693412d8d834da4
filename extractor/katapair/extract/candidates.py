"""The table of candidates: pairs of a Japanese word and a target term of the same passage."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from enum import IntFlag

import numpy as np

from katapair.arrays import Array, NumberPairs
from katapair.extract.batch.reading import Batch
from katapair.extract.batch.tables import PassageIds, UseIds, WordIds

Features = Mapping[str, Array]
"""Named columns of evidence, with one item per candidate."""


class Reason(IntFlag):
    """Why a candidate was proposed."""

    LIKENESS = 1
    LEXICON = 2
    COOCCURRENCE = 4
    ELIMINATION = 8
    READING = 16
    KANJI = 32


@dataclass(frozen=True)
class Candidates:
    """A table with one row per candidate, sorted by `word_use`."""

    passage: PassageIds
    word: WordIds
    term: WordIds
    word_use: UseIds
    term_use: UseIds
    """The word and the term in this passage."""
    reason: Array
    log_odds: Array
    """That the pair is right, by the evidence so far."""
    features: Features = field(default_factory=dict)

    @classmethod
    def of(cls, batch: Batch, word_use: UseIds, term_use: UseIds, reason: Array) -> "Candidates":
        """Make the table for pairs of uses, with even odds."""
        ja, target = batch.ja, batch.target
        columns = ja.uses.passage[word_use], ja.uses.word[word_use], target.uses.word[term_use]
        return cls(*columns, word_use, term_use, reason, np.zeros(len(reason)))

    def __len__(self) -> int:
        return len(self.log_odds)

    def only(self, rows: Array) -> "Candidates":
        """Keep some rows, given by number or by a mask."""
        rows = np.flatnonzero(rows) if rows.dtype == bool else rows
        columns = (getattr(self, column.name)[rows] for column in fields(self)[:-1])
        features = {name: column[rows] for name, column in self.features.items()}
        return Candidates(*columns, features=features)  # type: ignore[misc]

    def with_features(self, features: Features) -> "Candidates":
        """Add columns of evidence, in place of any with the same names."""
        return replace(self, features={**self.features, **features})

    def showing(self, names: Iterable[str]) -> "Candidates":
        """Keep only the features that a reader has declared."""
        return replace(self, features={name: self.features[name] for name in names})

    def distinct_pairs(self) -> tuple["Candidates", Array]:
        """Give one row for each distinct word and term, and the place of each row among those."""
        pairs, place = NumberPairs.of(self.word, self.term).numbered()
        examples = np.empty(len(pairs.keys), np.int64)
        examples[place] = np.arange(len(self))
        return self.only(examples), place
