"""The tables that each side of a batch has: its mentions, and their uses.

A mention is one occurrence of a word. A use is all of a word's mentions in one passage. A table's
columns have one item per row, and a column of row numbers is typed by the table that it indexes.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self, TypeAlias

import numpy as np

from katapair.arrays import Array, NumberPairs, Ragged, bounds_of
from katapair.match.links import Sentences
from katapair.text.joined import JoinedTexts

Offsets: TypeAlias = Array
PassageIds: TypeAlias = Array
SentenceIds: TypeAlias = Array
MentionIds: TypeAlias = Array
UseIds: TypeAlias = Array
WordIds: TypeAlias = Array
"""Rows of `Words` on the Japanese side, and of `Terms` on the target side."""
Flags: TypeAlias = Array


@dataclass(frozen=True)
class Mentions:
    """One row for each occurrence of a word."""

    start: Offsets
    end: Offsets
    sentence: SentenceIds
    use: UseIds

    def __len__(self) -> int:
        return len(self.use)


@dataclass(frozen=True)
class Uses:
    """One row for each word of each passage, sorted by passage and then by word."""

    passage: PassageIds
    word: WordIds
    mentions: Ragged

    def __len__(self) -> int:
        return len(self.word)

    @cached_property
    def counts(self) -> Array:
        """The number of mentions."""
        return self.mentions.sizes

    def by_passage(self, uses: UseIds, passages: int) -> Ragged:
        """Arrange sorted uses as one row per passage."""
        return Ragged(uses, bounds_of(np.bincount(self.passage[uses], minlength=passages)))


def group_mentions(passage: PassageIds, word: WordIds) -> tuple[Uses, UseIds]:
    """Give the uses that mentions make, and the use of each mention."""
    keys = NumberPairs.of(passage, word).keys
    order = np.argsort(keys, kind="stable")
    opens = np.diff(keys[order], prepend=-1) != 0
    use = np.empty(len(word), np.int64)
    use[order] = np.cumsum(opens) - 1
    pairs = NumberPairs(keys[order[opens]])
    mentions = Ragged(order, np.append(np.flatnonzero(opens), len(word)))
    return Uses(pairs.first, pairs.second, mentions), use


@dataclass(frozen=True)
class Side:
    """The texts of one language, and where its words occur in them."""

    texts: JoinedTexts
    sentences: Sentences
    mentions: Mentions
    uses: Uses

    def in_passages(self, sentences: Sentences) -> Self:
        """Give the side with the same sentences in other passages."""
        if len(sentences.of_passage) == len(self.sentences.of_passage):
            return self
        passage, word = sentences.passage[self.mentions.sentence], self.uses.word[self.mentions.use]
        uses, use = group_mentions(passage, word)
        return replace(
            self, sentences=sentences, uses=uses, mentions=replace(self.mentions, use=use)
        )

    @cached_property
    def use_sentences(self) -> Ragged:
        """For each use, the sentence of each of its mentions."""
        mentions = self.uses.mentions
        return Ragged(self.mentions.sentence[mentions.items], mentions.bounds)

    def in_order_of(self, values: Array) -> NumberPairs:
        """Pair each mention's use with its value, in the order of `Uses.mentions`."""
        return NumberPairs.of(self.uses.mentions.owners, values[self.uses.mentions.items])

    @cached_property
    def edges(self) -> tuple[NumberPairs, NumberPairs]:
        """The starts and the ends, as `in_order_of` gives them."""
        return self.in_order_of(self.mentions.start), self.in_order_of(self.mentions.end)

    def share(self, flags: Flags) -> Array:
        """Give, for each use, the share of its mentions that are flagged."""
        shares: Array = np.bincount(self.mentions.use, flags, len(self.uses)) / self.uses.counts
        return shares
