"""Turning a batch's decisions into each article's pairs, with their places and contexts."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, NumberPairs
from katapair.corpus.article import Article
from katapair.extract.batch.phrases import term_stem
from katapair.extract.batch.pieces import Cut
from katapair.extract.batch.reading import Batch
from katapair.extract.batch.tables import MentionIds, Mentions
from katapair.extract.method.decide import Decisions
from katapair.extract.results.pair import Kind, Pair, Result, Span
from katapair.extract.results.phrases import find_phrase_pairs
from katapair.extract.settings import Settings
from katapair.match.links import Sentences
from katapair.text.joined import JoinedTexts
from katapair.text.language import language
from katapair.text.latin import tidy

_CONTEXT = 160
"""The most characters of its sentence that are kept on each side of a word."""


class _Found(NamedTuple):
    """A pair in one passage, with offsets in the batch."""

    word: str
    key: str
    """The pairs of one word and one key are one pair of their article."""
    score: float
    by_sound: bool
    example: tuple[Span, Span]
    mentions: list[tuple[Span, Span]]


def _places(texts: JoinedTexts, sentences: Sentences, spans: Array) -> list[tuple[Span, str]]:
    """Give each span's offsets in its own text, and its context."""
    start, end = spans
    base, sentence = texts.bounds[texts.owner(start)], sentences.at(start)
    left = np.maximum(sentences.bounds[sentence], start - _CONTEXT)
    right = np.minimum(np.maximum(sentences.bounds[sentence + 1], end), end + _CONTEXT)
    rows = np.stack([start - base, end - base, left, right], axis=1).tolist()
    return [((first, last), texts.text[a:b].strip()) for first, last, a, b in rows]


def _spans(mentions: Mentions, chosen: MentionIds) -> list[Span]:
    return list(zip(mentions.start[chosen].tolist(), mentions.end[chosen].tolist(), strict=True))


def _word_pairs(batch: Batch, decisions: Decisions, settings: Settings) -> Iterator[_Found]:
    ja, target, scored, rows = batch.ja, batch.target, decisions.scored, decisions.rows
    paired, mentions = np.flatnonzero(decisions.answer >= 0), defaultdict(list)
    spans = _spans(ja.mentions, paired), _spans(target.mentions, decisions.answer[paired])
    for row, left, right in zip(decisions.partner[paired].tolist(), *spans, strict=True):
        mentions[row].append((left, right))
    terms = target.terms
    by_stem = settings.method == "auto" and not settings.all_pairs
    columns = (
        rows.tolist(),
        scored.candidates.word[rows].tolist(),
        scored.candidates.term[rows].tolist(),
        scored.scores[rows].tolist(),
        scored.by_sound[rows].tolist(),
        _spans(ja.mentions, decisions.word_mention),
        _spans(target.mentions, decisions.term_mention),
    )
    for row, word, term, score, by_sound, *both in zip(*columns, strict=True):
        key = terms.stems[terms.stem[term]] if by_stem else terms.texts[term]
        example = both[0], both[1]
        yield _Found(
            ja.words.texts[word], key, score, by_sound, example, mentions[row] or [example]
        )


def _phrase_pairs(batch: Batch, decisions: Decisions, settings: Settings) -> Iterator[_Found]:
    lang = language(settings.lang)
    for word, score, by_sound, ja, target in find_phrase_pairs(batch, decisions, settings):
        if not settings.rejects(word, text := batch.target.texts.text[slice(*target)]):
            yield _Found(word, term_stem(text, lang), score, by_sound, (ja, target), [(ja, target)])


def _merged(batch: Batch, found: Iterable[_Found]) -> list[_Found]:
    """Make one pair of those that an article's passages share. The surest gives the example."""
    merged: dict[tuple[int, str, str], _Found] = {}
    bounds = batch.ja.texts.bounds.tolist()
    for each in found:
        key = bisect_right(bounds, each.example[0][0]), each.word, each.key
        if known := merged.get(key):
            known.mentions.extend(each.mentions)
            each = (each if each.score > known.score else known)._replace(mentions=known.mentions)
        merged[key] = each
    return list(merged.values())


@lru_cache(maxsize=1 << 12)
def _counted(forms: tuple[str, ...]) -> tuple[tuple[str, int], ...]:
    return tuple(Counter(forms).most_common())


def _add_pairs(results: list[Result], batch: Batch, found: list[_Found]) -> None:
    ja, target, text, shown = batch.ja, batch.target, batch.target.texts.text, cache(tidy)
    spans = np.array([each.example for each in found], np.int64).reshape(-1, 2, 2)
    columns = (
        ja.texts.owner(spans[:, 0, 0]).tolist(),
        _places(ja.texts, ja.sentences, spans[:, 0].T),
        _places(target.texts, target.sentences, spans[:, 1].T),
    )
    for each, article, left, right in zip(found, *columns, strict=True):
        mentions = sorted(dict(each.mentions).items())
        forms = [shown(text[start:end]) for _, (start, end) in mentions]
        term, result = shown(text[slice(*each.example[1])]), results[article]
        kind: Kind = "sound" if each.by_sound else "meaning"
        places = left[0], right[0], left[1], right[1]
        doc, counted = batch.docs[article], _counted(tuple(forms))
        result.pairs.append(Pair(doc, each.word, term, each.score, kind, *places, counted))
        if result.article:
            i, j = int(ja.texts.bounds[article]), int(target.texts.bounds[article])
            result.mentions.append(
                [((a - i, b - i), (c - j, d - j)) for (a, b), (c, d) in mentions]
            )


def _add_unmatched(results: list[Result], batch: Batch, decisions: Decisions) -> None:
    """Add the whole runs of which no part found a partner, once for each article."""
    ja, mentions = batch.ja, batch.ja.mentions
    word, article = ja.uses.word[mentions.use], batch.article[ja.uses.passage][mentions.use]
    words, same = NumberPairs.of(article, word).numbered()
    has_partner = np.bincount(same, decisions.partner >= 0, len(words.keys))[same] > 0
    alone = np.bincount(mentions.run, decisions.chosen & has_partner)[mentions.run] == 0
    lonely = np.flatnonzero(alone & ~has_partner & mentions.has(Cut.WHOLE))
    lonely = np.sort(lonely[np.unique(same[lonely], return_index=True)[1]])
    spans = np.stack([mentions.start[lonely], mentions.end[lonely]])
    rows = article[lonely].tolist(), word[lonely].tolist(), _places(ja.texts, ja.sentences, spans)
    for number, text, (span, context) in zip(*rows, strict=True):
        pair = Pair(
            batch.docs[number], ja.words.texts[text], "", 0.0, "guess", span, None, context, ""
        )
        results[number].unmatched.append(pair)


def results_of(batch: Batch, decisions: Decisions, settings: Settings) -> list[Result]:
    """Give the result of each article of a batch."""
    results = []
    for number, doc in enumerate(batch.docs):
        ja, target = batch.ja.texts.text_of(number), batch.target.texts.text_of(number)
        results.append(Result([], [], Article(doc, ja, target) if settings.keep_articles else None))
    found = _word_pairs(batch, decisions, settings), _phrase_pairs(batch, decisions, settings)
    _add_pairs(results, batch, _merged(batch, chain(*found)))
    if settings.unmatched:
        _add_unmatched(results, batch, decisions)
    return results
