"""Two piles in common terms: each article as the keys of target words, which have weights."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array

from katapair.align.bags import Bags
from katapair.align.translator import Translations
from katapair.align.words import key_of
from katapair.arrays import Array, Numbering, Ragged, bounds_of, maxima
from katapair.models.vocabulary import shipped_vocabulary
from katapair.text.language import Language
from katapair.text.latin import fold

Matrix = Any

_ROWS_AT_ONCE = 250
"""A Japanese word has several translations, so a whole pile in keys would take much memory."""
_SMALL_PILE = 3
"""That a pile of about this size lacks a word does not show that it could not answer it."""
_LIKING = 0.3
"""A translation is preferred by this power of the number of target articles that use it."""
_SURE_TRUST = 0.8
"""A word whose best translation has this trust counts in full."""
_COMMON_ZIPF = 7.0
"""The Zipf frequency of a word that says nothing."""
_RAREST_ZIPF = 2.0
"""Rarer words, and those that the vocabulary lacks, count as this."""
_NUMBER_ZIPF = 6.5
"""Less one for each digit, this is about how common a number is."""
_SHOWN_ANCHORS = 6


class Keyed(NamedTuple):
    """Articles as sorted keys, with the count and the first place of each."""

    cells: Ragged
    counts: Array
    places: Array


def matrix_of(rows: Sequence[Mapping[int, float]], columns: int) -> Matrix:
    """Make a sparse matrix from each row's cells."""
    values = np.array([value for row in rows for value in row.values()], np.float64)
    places = np.array([column for row in rows for column in row], np.int64)
    return csr_array((values, places, bounds_of(list(map(len, rows)))), (len(rows), columns))


class Side(NamedTuple):
    """One pile, and how each of its words is shared among the keys."""

    bags: Bags
    shares: Matrix

    def keyed(self, rows: Array) -> Keyed:
        """Put some articles into keys. Words that share a key give it their mean place."""
        bags = self.bags.take(rows)
        # One product carries both sums, as the two parts of complex numbers.
        values = bags.counts * (1 + 1j * bags.places)
        found = csr_array((values, *bags.cells), (len(rows), len(bags.words))) @ self.shares
        found.sort_indices()
        counts = found.data.real
        cells = Ragged(found.indices, found.indptr)
        return Keyed(cells, counts, found.data.imag / counts)

    def blocks(self) -> Iterator[tuple[int, Keyed]]:
        """Give all its articles in blocks, each with the number of its first."""
        for first in range(0, len(self.bags), _ROWS_AT_ONCE):
            yield first, self.keyed(np.arange(first, min(first + _ROWS_AT_ONCE, len(self.bags))))

    def spread(self) -> Array:
        """Give the share of its articles that hold each key."""
        total = np.zeros(self.shares.shape[1])
        for _, block in self.blocks():
            total += np.bincount(block.cells.items, np.minimum(block.counts, 1), len(total))
        return total / len(self.bags)


def _surprise(words: Sequence[str], lang: Language) -> Array:
    zipf = shipped_vocabulary(lang.code).zipf_of(list(map(fold, words)))
    digits = np.array([len(word) * word[0].isdigit() for word in words])
    zipf = np.where(digits > 0, _NUMBER_ZIPF - digits, zipf)
    surprise: Array = _COMMON_ZIPF - np.clip(zipf, _RAREST_ZIPF, _COMMON_ZIPF - 1)
    return surprise


@dataclass(frozen=True)
class Piles:
    """Both piles, and what is known of each key."""

    ja: Side
    target: Side
    claims: Matrix
    """For each Japanese word, its trust in each key."""
    weight: Array
    """Its rarity in the piles, lessened where one pile could hardly answer the other."""
    surprise: Array
    """Its rarity in the language at large, which does not depend on the piles."""
    is_anchor: Array
    """The share of its Japanese count that is from katakana and literals."""
    shown: list[str]
    """A target word that has it."""

    @classmethod
    def of(
        cls, ja: Bags, target: Bags, translations: Iterable[Translations], lang: Language
    ) -> "Piles":
        """Number the target's keys and weigh them. `translations` are those of `ja.words`."""
        keys: Numbering[str] = Numbering()
        key = keys.of(key_of(word, lang) for word in target.words)
        count, every = len(keys), np.arange(len(key) + 1)
        right = Side(target, csr_array((np.ones(len(key)), key, every), (len(key), count)))
        spread = right.spread()
        claims = matrix_of(
            [{keys[k]: t for k, t in each.items() if k in keys} for each in translations], count
        )
        # Of a word's translations, those that the other pile uses are the likelier.
        liked = claims @ diags_array(spread**_LIKING)
        best = np.minimum(1.0, claims.max(axis=1).toarray().ravel() / _SURE_TRUST)
        left = Side(ja, csr_array(diags_array(best / (liked.sum(axis=1) + 1e-12)) @ liked))

        # A word that the lexicon lacks, or English left in a Japanese page, counts against no pair.
        ja_spread = left.spread()
        articles, commoner = max(len(ja), len(target)), np.maximum(spread, ja_spread)
        rarity = np.log((articles + 2) / np.clip(commoner * articles, 1, articles))
        answerable = np.sqrt(np.minimum(spread, ja_spread) / (commoner + 1e-12))
        totals = np.bincount(ja.cells.items, ja.counts, len(ja.words))
        from_anchors = (totals * np.array([word[0] < "一" for word in ja.words])) @ left.shares
        shown = [target.words[word] for word in np.unique(key, return_index=True)[1].tolist()]
        return cls(
            ja=left,
            target=right,
            claims=claims,
            weight=rarity * np.maximum(answerable, _SMALL_PILE / (articles + _SMALL_PILE)),
            surprise=-maxima(key, -_surprise(target.words, lang), count, -_COMMON_ZIPF),
            is_anchor=from_anchors / (totals @ left.shares + 1e-12),
            shown=shown,
        )

    def shared_anchors(self, ja: int, target: int) -> tuple[str, ...]:
        """Name the most telling words that two articles share."""
        bags, keys = self.ja.bags, self.target.shares.indices[self.target.bags.cells.row(target)]
        words = bags.cells.row(ja)
        claims = self.claims[words].tocoo()
        counts = Ragged(bags.counts, bags.cells.bounds).row(ja)[claims.row]
        worth = claims.data * self.weight[claims.col] * np.sqrt(counts) * np.isin(claims.col, keys)
        found: dict[int, int] = {}
        for cell in np.argsort(-worth, kind="stable")[: np.count_nonzero(worth)].tolist():
            if len(found) < _SHOWN_ANCHORS and claims.col[cell] not in found.values():
                found.setdefault(words[claims.row[cell]], claims.col[cell])
        named = ((bags.words[word], self.shown[key]) for word, key in found.items())
        return tuple(f"{word}={key}" if word > "ぁ" else word for word, key in named)
