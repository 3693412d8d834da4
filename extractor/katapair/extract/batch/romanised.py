"""The terms of a batch that romanise its words in kanji or hiragana."""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, NumberPairs
from katapair.extract.batch.phrases import Shape
from katapair.extract.batch.reading import Batch
from katapair.extract.batch.tables import WordIds
from katapair.match.readings import ReadingIndex


class Romanisation(NamedTuple):
    """The columns of `ReadingMatch`, which are 0 where a term is no reading of the word."""

    is_read: Array
    log_prob: Array
    log_odds: Array
    known: Array
    is_name: Array
    suffix: Array


class Romanised(NamedTuple):
    """Sorted pairs of a word and a term that spells it."""

    pairs: NumberPairs
    table: Array
    """A row of `Romanisation` for each, and last for any other."""

    def of(self, words: WordIds, terms: WordIds) -> Romanisation:
        """Give the columns for some pairs."""
        return Romanisation(*self.table[self.pairs.find(words, terms)].T)


def find_romanised(batch: Batch, lang: str) -> Romanised:
    """Try the readings of each word that is not katakana against all the batch's terms."""
    words, terms, rows = batch.ja.words, batch.target.terms, []
    if others := np.flatnonzero(~words.is_katakana).tolist():
        tried = np.flatnonzero(~terms.is_stop & (terms.shape & int(Shape.PLAIN) > 0)).tolist()
        index = ReadingIndex((terms.texts[term].title() for term in tried), lang)
        rows = sorted(
            (word, tried[match.target], 1, *match[1:])
            for word in others
            for match in index.matches(words.texts[word])
        )
    table = np.array([*rows, (0,) * (2 + len(Romanisation._fields))], float)
    return Romanised(NumberPairs.of(*table[:-1, :2].T.astype(np.int64)), table[:, 2:])
