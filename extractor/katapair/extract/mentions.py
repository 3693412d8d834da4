"""Where words occur in a batch of articles."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from katapair.arrays import Array, Ragged, bounds_of
from katapair.text.sheet import Sheet


@dataclass(frozen=True)
class Mentions:
    """A mention is one occurrence of a word; a use is all of a word's mentions in one article.

    Uses are numbered by article and then by word.
    """

    start: Array
    end: Array
    use: Array
    """These three have one item per mention."""
    of_use: Ragged
    article: Array
    word: Array
    """These three have one item per use."""

    @classmethod
    def of(cls, sheet: Sheet, word: Array, start: Array, end: Array) -> "Mentions":
        keys = sheet.owner(start) << 32 | word
        order = np.argsort(keys, kind="stable")
        opens = np.diff(keys[order], prepend=-1) != 0
        use = np.empty(len(word), np.int64)
        use[order] = np.cumsum(opens) - 1
        firsts = keys[order[opens]]
        of_use = Ragged(order, np.append(np.flatnonzero(opens), len(word)))
        return cls(start, end, use, of_use, firsts >> 32, firsts & 0xFFFF_FFFF)

    @cached_property
    def counts(self) -> Array:
        return self.of_use.sizes

    def per_use(self, values: Array) -> Ragged:
        return Ragged(values[self.of_use.items], self.of_use.bounds)

    def share(self, flags: Array) -> Array:
        """For each use, the share of its mentions that are flagged."""
        shares: Array = np.bincount(self.use, flags, len(self.word)) / self.counts
        return shares

    def by_article(self, uses: Array, articles: int) -> Ragged:
        """Sorted uses, as one row per article."""
        return Ragged(uses, bounds_of(np.bincount(self.article[uses], minlength=articles)))
