"""How alike the articles of two piles are, as bags of target words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array

from katapair.align.translator import Translations
from katapair.align.words import key_of
from katapair.arrays import Array, Numbering, NumberPairs, bounds_of, lowest_per_owner
from katapair.text.language import Language

Matrix = Any

CANDIDATES = 12
_TELLING_WORDS, _COMMONEST = 80, 3000
"""An article is looked up by this many words, of those that are in at most that many articles."""
_ROWS_AT_ONCE, _PAIRS_AT_ONCE = 500, 4000
_DOUBT = 3.0
"""Added to each side's weight, so that one common word alone proves nothing."""
_SMALL_PILE = 3
"""That a pile of about this size lacks a word does not show that it could not answer it."""
_SHOWN_ANCHORS = 6


class Bag(NamedTuple):
    """An article's words with their counts, and its length."""

    counts: Mapping[str, float]
    size: float


def matrix_of(rows: Sequence[Mapping[int, float]], columns: int) -> Matrix:
    """Make a sparse matrix from each row's cells."""
    values = np.array([value for row in rows for value in row.values()], np.float64)
    places = np.array([column for row in rows for column in row], np.int64)
    return csr_array((values, places, bounds_of(list(map(len, rows)))), (len(rows), columns))


def _scaled_rows(matrix: Matrix, factors: Array) -> Matrix:
    return csr_array(diags_array(factors) @ matrix)


def _unit_rows(matrix: Matrix) -> Matrix:
    return _scaled_rows(matrix, (matrix.power(2).sum(axis=1) + _DOUBT) ** -0.5)


def _strongest(matrix: Matrix, keep: int) -> Matrix:
    cells = matrix.tocoo()
    kept = lowest_per_owner(cells.row, -cells.data, keep)
    return csr_array((cells.data[kept], (cells.row[kept], cells.col[kept])), matrix.shape)


def _nearest(rows: Matrix, others: Matrix) -> tuple[Array, Array]:
    """Give each row its likeliest other rows, through an inverted index of the telling words."""
    index = csr_array(others.T)
    index = _scaled_rows(index, 1.0 * (np.diff(index.indptr) <= _COMMONEST))
    index.eliminate_zeros()
    queries, found = _strongest(rows, _TELLING_WORDS), []
    for first in range(0, rows.shape[0], _ROWS_AT_ONCE):
        scores = queries[first : first + _ROWS_AT_ONCE] @ index
        for row in range(scores.shape[0]):
            span = slice(*scores.indptr[row : row + 2])
            best = np.argsort(-scores.data[span], kind="stable")[:CANDIDATES]
            found += [(first + row, other) for other in scores.indices[span][best].tolist()]
    near, far = np.array(found, np.int64).reshape(-1, 2).T
    return near, far


@dataclass(frozen=True)
class Piles:
    """Both piles as counts of the target's keys. Japanese words are shared among translations."""

    ja_words: list[str]
    ja_counts: Matrix
    claims: Matrix
    """For each Japanese word, its trust in each key."""
    ja: Matrix
    target: Matrix
    weight: Array
    is_anchor: Array
    """For each key, the share of its Japanese count that is from katakana and literals."""
    shown: list[str]

    @classmethod
    def of(
        cls,
        ja: Sequence[Bag],
        target: Sequence[Bag],
        translations: Mapping[str, Translations],
        lang: Language,
    ) -> "Piles":
        """Translate the Japanese bags, and weigh each key."""
        keys: Numbering[str] = Numbering()
        written: Numbering[str] = Numbering()
        rows = [{written[word]: n for word, n in bag.counts.items()} for bag in target]
        to_keys = [{keys[key_of(word, lang)]: 1.0} for word in written]
        counts = matrix_of(rows, len(written)) @ matrix_of(to_keys, len(keys))
        shown = {key: word for word, (key,) in reversed(list(zip(written, to_keys, strict=True)))}

        number = {word: place for place, word in enumerate(translations)}
        ja_counts = matrix_of(
            [{number[w]: n for w, n in bag.counts.items()} for bag in ja], len(number)
        )
        present = [
            {keys[k]: t for k, t in each.items() if k in keys} for each in translations.values()
        ]
        claims = matrix_of(present, len(keys))
        # Of a word's translations, those that the other pile uses are the likelier.
        spread = (counts > 0).sum(axis=0) / len(target)
        liked = claims @ diags_array(spread**0.3)
        best = (
            np.minimum(1.0, 1.25 * claims.max(axis=1).toarray().ravel())
            if keys
            else np.zeros(len(number))
        )
        shares = _scaled_rows(liked, best / (liked.sum(axis=1) + 1e-12))
        translated = ja_counts @ shares

        # Rarity, times the share of a key's articles that the other pile can answer at all. So a
        # word that the lexicon lacks, or English left in a Japanese page, is held against no pair.
        ja_spread = translated.minimum(1.0).sum(axis=0) / len(ja)
        articles, commoner = max(len(ja), len(target)), np.maximum(spread, ja_spread)
        rarity = np.log((articles + 2) / np.clip(commoner * articles, 1, articles))
        answerable = np.sqrt(np.minimum(spread, ja_spread) / (commoner + 1e-12))
        weight = rarity * np.maximum(answerable, _SMALL_PILE / (articles + _SMALL_PILE))
        totals = ja_counts.sum(axis=0)
        from_anchors = (totals * np.array([word[0] < "一" for word in number], bool)) @ shares
        is_anchor = from_anchors / (totals @ shares + 1e-12)
        return cls(
            list(number),
            ja_counts,
            claims,
            translated,
            counts,
            weight,
            is_anchor,
            [shown[k] for k in range(len(keys))],
        )

    def _weighted(self, power: float, weight: Array) -> list[Matrix]:
        """Dampen the counts above 1, and weigh them."""
        sides = (side.minimum(side.power(power)) for side in (self.ja, self.target))
        return [csr_array(side @ diags_array(weight)) for side in sides]

    def candidates(self) -> NumberPairs:
        """Give the pairs in which either article is among the other's nearest."""
        ja, target = map(_unit_rows, self._weighted(0.5, self.weight))
        forward, backward = _nearest(ja, target), _nearest(target, ja)[::-1]
        return NumberPairs.of(*map(np.concatenate, zip(forward, backward, strict=True))).distinct()

    def similarities(self, pairs: NumberPairs) -> dict[str, Array]:
        """Measure each pair in several ways, each from 0 to 1."""

        def summed(combine: Any, ja: Matrix, target: Matrix) -> Array:
            parts = (
                NumberPairs(keys)
                for keys in np.array_split(pairs.keys, len(pairs.keys) // _PAIRS_AT_ONCE + 1)
            )
            return np.concatenate(
                [combine(ja[p.first], target[p.second]).sum(axis=1) for p in parts]
            )

        def overlap(weight: Array) -> tuple[Array, Array]:
            ja, target = self._weighted(0.6, weight)
            shared = summed(csr_array.minimum, ja, target)
            return shared / (ja.sum(axis=1) + _DOUBT)[pairs.first], shared / (
                target.sum(axis=1) + _DOUBT
            )[pairs.second]

        of_ja, of_target = overlap(self.weight)
        return {
            "cosine": summed(
                csr_array.multiply, *map(_unit_rows, self._weighted(0.5, self.weight))
            ),
            "subject": summed(
                csr_array.multiply, *map(_unit_rows, self._weighted(1.0, self.weight))
            ),
            "overlap": np.sqrt(of_ja * of_target),
            "contained": np.maximum(of_ja, of_target),
            "anchors": np.sqrt(np.prod(overlap(self.weight * self.is_anchor), axis=0)),
        }

    def shared_anchors(self, ja: int, target: int) -> tuple[str, ...]:
        """Name the most telling words that two articles share."""
        counts = self.target.indices[slice(*self.target.indptr[target : target + 2])]
        present, found = set(counts.tolist()), {}
        words = slice(*self.ja_counts.indptr[ja : ja + 2])
        for word, count in zip(
            self.ja_counts.indices[words].tolist(), self.ja_counts.data[words].tolist(), strict=True
        ):
            span = slice(*self.claims.indptr[word : word + 2])
            claims = zip(
                self.claims.data[span].tolist(), self.claims.indices[span].tolist(), strict=True
            )
            if best := max((claim for claim in claims if claim[1] in present), default=None):
                text = self.ja_words[word]
                found[f"{text}={self.shown[best[1]]}" if text > "ぁ" else text] = (
                    best[0] * self.weight[best[1]] * count**0.5
                )
        return tuple(sorted(found, key=lambda text: -found[text])[:_SHOWN_ANCHORS])
