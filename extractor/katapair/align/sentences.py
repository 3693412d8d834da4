"""Finding the sentences of an article that translate each other."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from katapair.align.beads import Side, bead_odds
from katapair.align.paths import bead_probabilities
from katapair.align.similarity import Matrix, matrix_of
from katapair.align.translator import Translator
from katapair.align.words import japanese_words, key_of, target_words
from katapair.arrays import Array, Numbering, NumberPairs, maxima
from katapair.corpus.article import Article, Failure, Loadable, load_all
from katapair.corpus.source import Corpus
from katapair.errors import InputError, KatapairError, stop
from katapair.extract.batch.sentences import sentences_at
from katapair.extract.running.corpus import batches
from katapair.match.links import Sentences
from katapair.models.vocabulary import shipped_vocabulary
from katapair.text.joined import JoinedTexts
from katapair.text.language import language
from katapair.text.latin import fold
from katapair.workers import Progress, Workers, no_progress

DEFAULT_THRESHOLD = 0.5
_BLOCK, _OVERLAP, _WINDOW = 300, 10, 900
"""A long article goes in blocks of Japanese sentences, each against a window of the target."""
_LEAST_SCORE = 0.01
_LENGTH_RATIO = 1.1
"""About how much longer a translation is than its Japanese, by weighted length."""
_UNLISTED_RATE, _NUMBER_RATE = 2e-6, 5e-4


@dataclass(frozen=True)
class SentencePair:
    """One or more Japanese sentences, their translation, and the probability of that."""

    doc: str
    ja: str
    target: str
    score: float


class _Bead(NamedTuple):
    ja: range
    target: range
    score: float


@dataclass(frozen=True)
class _Tables:
    """A batch's sentences by their words, and the Japanese words by the target's."""

    sentences: list[Sentences]
    ja: Matrix
    target: Matrix
    trust: Matrix
    best_trust: Array
    rates: Array
    """How often each target word occurs at large."""


def _holding(sentences: Sentences, start: Array, word: Array, words: int) -> Matrix:
    cells = NumberPairs.of(sentences.at(start), word).distinct().rows(len(sentences.lengths))
    return csr_array((np.ones(len(cells.items)), *cells), (len(sentences.lengths), words))


def _read(texts: Sequence[JoinedTexts], lang: str) -> _Tables:
    every = np.arange(len(texts[0].bounds) - 1)
    sentences = [sentences_at(t, t.line_starts(), t.sentence_starts(every)) for t in texts]
    ja, target = japanese_words(texts[0], lang), target_words(texts[1], language(lang))
    keys: Numbering[str] = Numbering()
    key = keys.of(key_of(form, language(lang)) for form in target.forms)
    translations = Translator(target.forms, lang)(ja.forms)
    zipf = shipped_vocabulary(lang).zipf_of(list(map(fold, target.forms)))
    rates = np.where(
        [form[0].isdigit() for form in target.forms], _NUMBER_RATE, 3 * 10 ** (zipf - 9)
    )
    return _Tables(
        sentences,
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
    cells, found = trust.tocoo(), np.zeros((trust.shape[0], len(holds)))
    np.maximum.at(found, cells.row, holds.T[cells.col] * cells.data[:, None])
    return found.T


def _beads(tables: _Tables, rows: range, columns: range) -> Iterator[_Bead]:
    """Score the beads of some Japanese and some target sentences."""
    ja, target = tables.ja[rows.start : rows.stop], tables.target[columns.start : columns.stop]
    words, keys = np.unique(ja.indices), np.unique(target.indices)
    trust = tables.trust[words][:, keys]
    ja_holds, target_holds = ja[:, words].toarray(), target[:, keys].toarray()
    rates = tables.rates[keys]
    sides = (
        Side(
            ja_holds,
            _LENGTH_RATIO * tables.sentences[0].lengths[rows],
            (trust > 0) @ rates,
            tables.best_trust[words],
        ),
        Side(target_holds, tables.sentences[1].lengths[columns], 2 * rates, np.ones(len(keys))),
    )
    answers = _best_trust(target_holds, trust), _best_trust(ja_holds, trust.T)
    for (down, across), scores in bead_probabilities(bead_odds(*sides, answers)).items():
        for i, j in np.argwhere(scores >= _LEAST_SCORE).tolist():
            yield _Bead(rows[i : i + down], columns[j : j + across], min(1.0, float(scores[i, j])))


def _window(tables: _Tables, rows: range, columns: range) -> range:
    """Find the stretch of a long target in which a block's rarer words have their counterparts."""
    if len(columns) <= _WINDOW:
        return columns
    target = tables.target[columns.start : columns.stop]
    wanted = np.minimum((tables.ja[rows.start : rows.stop] @ tables.trust).sum(axis=0), 3)
    found = target @ (wanted / np.maximum(target.sum(axis=0), 3))
    middle = int(np.convolve(found, np.ones(_BLOCK), "same").argmax())
    first = min(max(0, middle - _WINDOW // 2), len(columns) - _WINDOW)
    return columns[first : first + _WINDOW]


def _chosen_beads(tables: _Tables, article: int) -> list[_Bead]:
    """Take an article's beads, best first, while their sentences are free.

    A bead's score is that of its weakest link, summed over all the beads that hold the link.
    """
    rows, columns = (range(*side.of_passage[article : article + 2]) for side in tables.sentences)
    scores: dict[tuple[range, range], float] = {}
    for first in range(0, len(rows), _BLOCK):
        block = rows[max(0, first - _OVERLAP) : first + _BLOCK + _OVERLAP]
        for ja, target, score in _beads(tables, block, _window(tables, block, columns)):
            if ja.start in rows[first : first + _BLOCK]:
                scores[ja, target] = score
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
                _Bead(ja, target, min(1.0, *(support[link] for link in product(ja, target))))
            )
    return sorted(chosen, key=lambda bead: bead.ja.start)


def _align_batch(
    lang: str, threshold: float, members: list[Loadable]
) -> list[list[SentencePair] | Failure]:
    loaded = load_all(members)
    articles = [each for each in loaded if isinstance(each, Article)]
    found: list[list[SentencePair] | Failure] = [
        each for each in loaded if isinstance(each, Failure)
    ]
    if not articles:
        return found
    texts = JoinedTexts.of([a.ja for a in articles]), JoinedTexts.of([a.target for a in articles])
    tables = _read(texts, lang)

    def text(side: int, span: range) -> str:
        bounds = tables.sentences[side].bounds
        return " ".join(texts[side].text[bounds[span.start] : bounds[span.stop]].split())

    for number, article in enumerate(articles):
        pairs = (
            SentencePair(article.doc, text(0, ja), text(1, target), round(score, 4))
            for ja, target, score in _chosen_beads(tables, number)
        )
        found.append([p for p in pairs if p.score >= threshold and p.ja and p.target])
    return found


def sentence_pairs(
    articles: Iterable[Article],
    lang: str,
    threshold: float | None,
    jobs: int,
    progress: Progress = no_progress,
) -> Iterator[SentencePair]:
    """Give each article's pairs in turn, in the order of the Japanese."""
    threshold = DEFAULT_THRESHOLD if threshold is None else threshold
    if not 0 <= threshold <= 1:
        raise KatapairError("the threshold must be between 0 and 1")
    align, read = partial(_align_batch, language(lang).code, threshold), 0
    source: Iterable[Loadable] = articles.unloaded() if isinstance(articles, Corpus) else articles
    on_skip = articles.on_skip if isinstance(articles, Corpus) else stop
    with Workers(jobs, partial(align, [Article("", "ホテルの部屋", "Hotel")])) as workers:
        for results in workers.map(align, batches(source)):
            for result in results:
                if isinstance(result, Failure):
                    on_skip(InputError(result.message))
                else:
                    read += 1
                    yield from result
            progress("aligning", len(results))
    if isinstance(articles, Corpus):
        articles.count_read(read)


def align_sentences(
    articles: Iterable[Article], *, lang: str, threshold: float | None = None, jobs: int = 1
) -> Iterator[SentencePair]:
    """Find the groups of sentences that translate each other, as `katapair sentences` does."""
    return sentence_pairs(articles, lang, threshold, jobs)
