"""Where words occur in a batch of articles."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from katapair.arrays import Array, NumberPairs, Ragged, bounds_of
from katapair.match.links import Sentences


@dataclass(frozen=True)
class Mentions:
    """The mentions and uses of one side's words.

    A mention is one occurrence of a word. A use is all of a word's mentions in one article; uses
    are numbered by article and then by word.
    """

    start: Array
    end: Array
    sentence: Array
    use: Array
    """These four have one item per mention."""
    of_use: Ragged
    article: Array
    word: Array
    """These three have one item per use."""

    @classmethod
    def of(cls, sentences: Sentences, word: Array, start: Array, end: Array) -> "Mentions":
        """Group mentions into uses."""
        sentence = sentences.at(start)
        keys = NumberPairs.of(sentences.article[sentence], word).keys
        order = np.argsort(keys, kind="stable")
        opens = np.diff(keys[order], prepend=-1) != 0
        use = np.empty(len(word), np.int64)
        use[order] = np.cumsum(opens) - 1
        uses = NumberPairs(keys[order[opens]])
        of_use = Ragged(order, np.append(np.flatnonzero(opens), len(word)))
        return cls(start, end, sentence, use, of_use, uses.first, uses.second)

    @cached_property
    def counts(self) -> Array:
        """The number of mentions of each use."""
        return self.of_use.sizes

    @cached_property
    def sentences(self) -> Ragged:
        """For each use, the sentence of each of its mentions."""
        return Ragged(self.sentence[self.of_use.items], self.of_use.bounds)

    def in_order_of(self, values: Array) -> NumberPairs:
        """Pair each mention's use with its value, in the order of `of_use`, which sorts offsets."""
        return NumberPairs.of(self.of_use.owners, values[self.of_use.items])

    @cached_property
    def edges(self) -> tuple[NumberPairs, NumberPairs]:
        """The starts and the ends, as `in_order_of` gives them."""
        return self.in_order_of(self.start), self.in_order_of(self.end)

    def share(self, flags: Array) -> Array:
        """Give, for each use, the share of its mentions that are flagged."""
        shares: Array = np.bincount(self.use, flags, len(self.word)) / self.counts
        return shares

    def by_article(self, uses: Array, articles: int) -> Ragged:
        """Arrange sorted uses as one row per article."""
        return Ragged(uses, bounds_of(np.bincount(self.article[uses], minlength=articles)))
