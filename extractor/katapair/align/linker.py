"""Linking the sentences of a batch of articles, each link with its probability."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from katapair.align.beads import Side, bead_odds
from katapair.align.paths import bead_probabilities
from katapair.align.piles import Matrix, matrix_of
from katapair.align.translator import Translator
from katapair.align.words import japanese_words, key_of, target_words
from katapair.arrays import Array, Numbering, NumberPairs, Ragged, bounds_of, maxima
from katapair.extract.batch.sentences import sentences_at
from katapair.match.links import Sentences
from katapair.models.vocabulary import shipped_vocabulary
from katapair.text.joined import JoinedTexts
from katapair.text.language import language
from katapair.text.latin import fold

_MOST_CELLS = 250_000
"""An article with more pairs of sentences than this goes in blocks, so that time stays linear."""
_BLOCK = 100
"""Japanese sentences in a block."""
_OVERLAP = 8
"""A block takes in so many more at each end, as context."""
_WINDOW = 350
"""Target sentences among which a block is sought: its own, and room for cuts and additions."""
_COMMONEST = 64
"""A word in more target sentences than this does not help to find a block, and is slow."""
_IN_ORDER = 2.0
"""A block is sought elsewhere than after the last only if so many times more words point there."""
_LEAST_SCORE = 0.01
"""Less likely beads are not worth keeping."""
_UNLISTED_RATE = 2e-6
"""How often a target word that the vocabulary lacks is taken to occur."""
_NUMBER_RATE = 5e-4
"""The same for any one number."""


class Bead(NamedTuple):
    """Some Japanese and some target sentences, and the probability that they go together."""

    ja: range
    target: range
    score: float


@dataclass(frozen=True)
class Tables:
    """A batch's sentences by their words, and the Japanese words by the target's."""

    sentences: list[Sentences]
    ends_line: list[Array]
    ja: Matrix
    target: Matrix
    trust: Matrix
    best_trust: Array
    rates: Array
    """How often each target word occurs at large."""

    @cached_property
    def places(self) -> Ragged:
        """The target sentences that hold each word; none for a common one."""
        by_word = self.target.tocsc()
        sizes = np.diff(by_word.indptr)
        is_rare = sizes <= _COMMONEST
        return Ragged(by_word.indices[np.repeat(is_rare, sizes)], bounds_of(sizes * is_rare))


def _holding(sentences: Sentences, start: Array, word: Array, words: int) -> Matrix:
    cells = NumberPairs.of(sentences.at(start), word).distinct().rows(len(sentences.lengths))
    return csr_array(
        (np.ones(len(cells.items), np.float32), *cells), (len(sentences.lengths), words)
    )


def read_tables(texts: Sequence[JoinedTexts], lang: str) -> Tables:
    """Cut the Japanese and the target texts into sentences, and find their words."""
    every = np.arange(len(texts[0].bounds) - 1)
    sentences = [sentences_at(t, t.line_starts(), t.sentence_starts(every)) for t in texts]
    ja, target = japanese_words(texts[0], lang), target_words(texts[1], language(lang))
    keys: Numbering[str] = Numbering()
    key = keys.of(key_of(form, language(lang)) for form in target.forms)
    translations = Translator(target.forms, lang)(ja.forms)
    # Most of what may be a name is none, and must not make its sentence look longer.
    ja = ja.only(np.array([bool(each) for each in translations], bool)[ja.form])
    zipf = shipped_vocabulary(lang).zipf_of(list(map(fold, target.forms)))
    rates = np.where(
        [form[0].isdigit() for form in target.forms], _NUMBER_RATE, 3 * 10 ** (zipf - 9)
    )
    return Tables(
        sentences,
        [
            np.isin(s.bounds[1:], [*t.line_starts(), len(t.text)])
            for s, t in zip(sentences, texts, strict=True)
        ],
        _holding(sentences[0], ja.start, ja.form, len(ja.forms)),
        _holding(sentences[1], target.start, key[target.form], len(keys)),
        matrix_of(
            [{keys[k]: t for k, t in each.items() if k in keys} for each in translations], len(keys)
        ),
        np.array([max(each.values(), default=0.0) for each in translations]),
        maxima(key, rates, len(keys), _UNLISTED_RATE),
    )


def _best_trust(holds: Array, trust: Matrix) -> Array:
    """Give each row of `trust` its best among the words that each sentence `holds`."""
    sentence, word = np.nonzero(holds)
    cells = csr_array(trust.T)[word].tocoo()
    size = len(holds), trust.shape[0]
    places = np.ravel_multi_index((sentence[cells.row], cells.col), size)
    return maxima(places, cells.data, size[0] * size[1], 0.0).astype(np.float32).reshape(size)


def _beads(tables: Tables, rows: range, columns: range) -> Iterator[Bead]:
    """Score the beads of some Japanese and some target sentences."""
    ja, target = tables.ja[rows.start : rows.stop], tables.target[columns.start : columns.stop]
    words, keys = np.unique(ja.indices), np.unique(target.indices)
    trust = tables.trust[words][:, keys]
    ja_holds, target_holds = ja[:, words].toarray(), target[:, keys].toarray()
    rates = tables.rates[keys]
    sides = (
        Side(
            ja_holds,
            tables.sentences[0].lengths[rows],
            tables.ends_line[0][rows],
            (trust > 0) @ rates,
            tables.best_trust[words],
        ),
        Side(
            target_holds,
            tables.sentences[1].lengths[columns],
            tables.ends_line[1][columns],
            2 * rates,
            np.ones(len(keys)),
        ),
    )
    answers = _best_trust(target_holds, trust), _best_trust(ja_holds, trust.T)
    for (down, across), scores in bead_probabilities(bead_odds(*sides, answers)).items():
        for i, j in np.argwhere(scores >= _LEAST_SCORE).tolist():
            yield Bead(rows[i : i + down], columns[j : j + across], min(1.0, float(scores[i, j])))


def _window(tables: Tables, rows: range, columns: range, expected: int) -> range:
    """Find the stretch of a long target in which a block's rarer words have their counterparts."""
    wanted = (tables.ja[rows.start : rows.stop] @ tables.trust).tocoo()
    keys, key = np.unique(wanted.col, return_inverse=True)
    weights = np.minimum(np.bincount(key, wanted.data), 3) / np.maximum(
        tables.places.sizes[keys], 3
    )
    found = tables.places.take(keys)
    is_inside = (columns.start <= found.items) & (found.items < columns.stop)
    order = np.argsort(found.items[is_inside], kind="stable")
    places = found.items[is_inside][order]
    sums = np.append(0, np.cumsum(weights[found.owners[is_inside][order]]))
    starts = np.append(expected, places)
    votes = (
        sums[np.searchsorted(places, starts + len(rows))] - sums[np.searchsorted(places, starts)]
    )
    start = starts[np.argmax(votes * np.where(abs(starts - expected) < _BLOCK, _IN_ORDER, 1))]
    first = min(start - columns.start - (_WINDOW - len(rows)) // 2, len(columns) - _WINDOW)
    return columns[max(0, first) :][:_WINDOW]


def _scored_beads(tables: Tables, rows: range, columns: range) -> Iterator[Bead]:
    """Score the beads of an article, a long one block by block."""
    if len(rows) * len(columns) <= _MOST_CELLS:
        yield from _beads(tables, rows, columns)
        return
    expected = columns.start
    for first in range(0, len(rows), _BLOCK):
        block = rows[max(0, first - _OVERLAP) : first + _BLOCK + _OVERLAP]
        found = _beads(tables, block, _window(tables, block, columns, expected))
        own = [bead for bead in found if bead.ja.start in rows[first : first + _BLOCK]]
        expected += _BLOCK
        if sure := [bead.target.start - bead.ja.start for bead in own if bead.score > 1 / 2]:
            expected = rows[first] + _BLOCK - _OVERLAP + int(np.median(sure))
        yield from own


def link_article(tables: Tables, article: int) -> list[Bead]:
    """Take an article's beads, best first, while their sentences are free.

    A bead's score is that of its weakest link, summed over all the beads that hold the link.
    """
    rows, columns = (range(*side.of_passage[article : article + 2]) for side in tables.sentences)
    scores = {(ja, target): score for ja, target, score in _scored_beads(tables, rows, columns)}
    support: dict[tuple[int, int], float] = defaultdict(float)
    for (ja, target), score in scores.items():
        for link in product(ja, target):
            support[link] += score
    chosen, ja_taken, target_taken = [], set[int](), set[int]()
    for ja, target in sorted(scores, key=lambda bead: -scores[bead]):
        if ja_taken.isdisjoint(ja) and target_taken.isdisjoint(target):
            ja_taken.update(ja)
            target_taken.update(target)
            chosen.append(
                Bead(ja, target, min(1.0, *(support[link] for link in product(ja, target))))
            )
    return sorted(chosen, key=lambda bead: bead.ja.start)
