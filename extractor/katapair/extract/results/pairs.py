"""Turning a batch's decisions into each article's pairs, with their places and contexts."""

from collections.abc import Iterator, Sequence

import numpy as np

from katapair.arrays import Array
from katapair.corpus.article import Article
from katapair.extract.batch.pieces import Cut
from katapair.extract.batch.reading import Batch
from katapair.extract.method.decide import Decisions
from katapair.extract.results.pair import Pair, Result, Span
from katapair.extract.results.phrases import find_phrase_pairs
from katapair.extract.settings import Settings
from katapair.match.links import Sentences
from katapair.text.joined import JoinedTexts
from katapair.text.latin import tidy

_CONTEXT = 160
"""The most characters of its sentence that are kept on each side of a word."""
Found = Iterator[tuple[int, Pair]]
"""Pairs, each with the number of its article."""


def _places(texts: JoinedTexts, sentences: Sentences, spans: Array) -> list[tuple[Span, str]]:
    """Give each span's offsets in its own text, and its context."""
    start, end = spans
    base, sentence = texts.bounds[texts.owner(start)], sentences.at(start)
    left = np.maximum(sentences.bounds[sentence], start - _CONTEXT)
    right = np.minimum(np.maximum(sentences.bounds[sentence + 1], end), end + _CONTEXT)
    rows = np.stack([start - base, end - base, left, right], axis=1).tolist()
    return [((first, last), texts.text[a:b].strip()) for first, last, a, b in rows]


def _pairs(
    batch: Batch, words: Sequence[str], scores: Array, by_sound: Array, ja: Array, target: Array
) -> Found:
    """Make pairs. `ja` and `target` each hold a row of starts and a row of ends."""
    columns = (
        batch.ja.texts.owner(ja[0]).tolist(),
        words,
        [tidy(batch.target.texts.text[start:end]) for start, end in target.T.tolist()],
        scores.tolist(),
        np.where(by_sound, "sound", "meaning").tolist(),
        _places(batch.ja.texts, batch.ja.sentences, ja),
        _places(batch.target.texts, batch.target.sentences, target),
    )
    for article, word, term, score, kind, left, right in zip(*columns, strict=True):
        spans, contexts = (left[0], right[0]), (left[1], right[1])
        yield article, Pair(batch.docs[article], word, term, score, kind, *spans, *contexts)


def _word_pairs(batch: Batch, decisions: Decisions) -> Found:
    ja, target, scored = batch.ja, batch.target, decisions.scored
    rows, word, term = decisions.rows, decisions.word_mention, decisions.term_mention
    return _pairs(
        batch,
        [batch.ja.words.texts[number] for number in scored.candidates.word[rows].tolist()],
        scored.scores[rows],
        scored.by_sound[rows],
        np.stack([ja.mentions.start[word], ja.mentions.end[word]]),
        np.stack([target.mentions.start[term], target.mentions.end[term]]),
    )


def _phrase_pairs(batch: Batch, decisions: Decisions, settings: Settings) -> Found:
    if found := list(find_phrase_pairs(batch, decisions, settings)):
        words, *columns = zip(*found, strict=True)
        scores, by_sound, ja, target = map(np.array, columns)
        yield from _pairs(batch, words, scores, by_sound, ja.T, target.T)


def _unmatched(batch: Batch, decisions: Decisions) -> Found:
    """Give the whole runs of which no part found a partner, once for each article."""
    ja = batch.ja
    has_partner = decisions.leader[ja.mentions.use] >= 0
    alone = np.bincount(ja.mentions.run, decisions.chosen & has_partner)[ja.mentions.run] == 0
    lonely = np.flatnonzero(alone & ~has_partner & ja.mentions.has(Cut.WHOLE))
    lonely = np.sort(lonely[np.unique(ja.mentions.use[lonely], return_index=True)[1]])
    places = _places(
        batch.ja.texts,
        batch.ja.sentences,
        np.stack([ja.mentions.start[lonely], ja.mentions.end[lonely]]),
    )
    for use, (span, context) in zip(ja.mentions.use[lonely].tolist(), places, strict=True):
        article, word = int(ja.uses.passage[use]), ja.words.texts[ja.uses.word[use]]
        yield article, Pair(batch.docs[article], word, "", 0.0, "guess", span, None, context, "")


def results_of(batch: Batch, decisions: Decisions, settings: Settings) -> list[Result]:
    """Give the result of each article of a batch."""
    results = []
    for number, doc in enumerate(batch.docs):
        ja, target = batch.ja.texts.text_of(number), batch.target.texts.text_of(number)
        results.append(Result([], [], Article(doc, ja, target) if settings.keep_articles else None))
    for article, pair in _word_pairs(batch, decisions):
        results[article].pairs.append(pair)
    if settings.phrases:
        seen = {(n, p.katakana, p.target) for n, result in enumerate(results) for p in result.pairs}
        for article, pair in _phrase_pairs(batch, decisions, settings):
            key = article, pair.katakana, pair.target
            if key not in seen and not settings.rejects(pair.katakana, pair.target):
                seen.add(key)
                results[article].pairs.append(pair)
    for article, pair in _unmatched(batch, decisions) if settings.unmatched else ():
        results[article].unmatched.append(pair)
    return results
