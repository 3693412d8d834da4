"""The table of candidates: pairs of a katakana word and a target term of the same article."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from enum import IntFlag

import numpy as np

from katapair.arrays import Array, NumberPairs
from katapair.extract.batch.reading import Batch

Features = Mapping[str, Array]
"""Named columns of evidence, with one item per candidate."""


class Reason(IntFlag):
    """Why a candidate was proposed."""

    LIKENESS = 1
    LEXICON = 2
    COOCCURRENCE = 4
    ELIMINATION = 8


@dataclass(frozen=True)
class Candidates:
    """A table with one row per candidate, sorted by `word_use`."""

    article: Array
    word: Array
    """A place in `Batch.katakana.words`."""
    term: Array
    """A place in `Batch.terms.texts`."""
    word_use: Array
    term_use: Array
    """The word and the term in this article; see `Mentions`."""
    reason: Array
    odds: Array
    """The log odds that the pair is right, by the evidence so far."""
    features: Features = field(default_factory=dict)

    @classmethod
    def of(cls, batch: Batch, word_use: Array, term_use: Array, reason: Array) -> "Candidates":
        """Make the table for pairs of uses, with even odds."""
        ja, target = batch.katakana.mentions, batch.terms.mentions
        columns = ja.article[word_use], ja.word[word_use], target.word[term_use]
        return cls(*columns, word_use, term_use, reason, np.zeros(len(reason)))

    def __len__(self) -> int:
        return len(self.odds)

    def only(self, rows: Array) -> "Candidates":
        """Keep some rows, given by number or by a mask."""
        rows = np.flatnonzero(rows) if rows.dtype == bool else rows
        columns = (getattr(self, column.name)[rows] for column in fields(self)[:-1])
        features = {name: column[rows] for name, column in self.features.items()}
        return Candidates(*columns, features=features)  # type: ignore[misc]

    def with_features(self, features: Features) -> "Candidates":
        """Add columns of evidence, in place of any with the same names."""
        return replace(self, features={**self.features, **features})

    def distinct_pairs(self) -> tuple["Candidates", Array]:
        """Give one row for each distinct word and term, and the place of each row among those."""
        pairs, place = NumberPairs.of(self.word, self.term).numbered()
        examples = np.empty(len(pairs.keys), np.int64)
        examples[place] = np.arange(len(self))
        return self.only(examples), place
