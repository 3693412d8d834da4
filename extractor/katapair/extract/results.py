"""Turning a batch's decisions into each article's pairs, with their places and contexts."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import prod

import numpy as np

from katapair.arrays import Array
from katapair.corpus.article import Article
from katapair.extract.batch import Batch
from katapair.extract.decide import Decisions, Scored, decide
from katapair.extract.pair import DIGITS, Kind, Pair, Result, Span
from katapair.extract.pieces import Cut
from katapair.extract.settings import Settings
from katapair.match.position import Sentences
from katapair.text.kana import DOT, normalize
from katapair.text.language import language
from katapair.text.latin import tidy, words_of
from katapair.text.runs import NAME_GAP
from katapair.text.sheet import Sheet

_CONTEXT = 160
"""The most characters of its sentence that are kept on each side of a word."""
_PHRASE_GAP = re.compile(r"[\w \u00a0\u202f'’.‐‑-]{1,12}")
_LONGEST_CHAIN = 6
_MENTIONS_TRIED = 50


def _places(sheet: Sheet, sentences: Sentences, start: Array, end: Array) -> list[tuple[Span, str]]:
    """Each stretch's offsets in its own text, and its context."""
    base, sentence = sheet.bounds[sheet.owner(start)], sentences.at(start)
    left = np.maximum(sentences.bounds[sentence], start - _CONTEXT)
    right = np.minimum(np.maximum(sentences.bounds[sentence + 1], end), end + _CONTEXT)
    rows = np.stack([start - base, end - base, left, right], axis=1).tolist()
    return [((first, last), sheet.text[a:b].strip()) for first, last, a, b in rows]


class _Writer:
    def __init__(self, batch: Batch, scored: Scored, settings: Settings) -> None:
        self.batch, self.scored, self.settings = batch, scored, settings
        self.ours, self.theirs = batch.katakana.mentions, batch.terms.mentions
        self.decisions: Decisions = decide(batch, scored, settings)

    def _pairs(
        self, words: Sequence[str], scores: Array, by_sound: Array, ours: Array, theirs: Array
    ) -> Iterator[tuple[int, Pair]]:
        """`ours` and `theirs` each hold a row of starts and a row of ends."""
        batch = self.batch
        targets = [tidy(batch.target.text[start:end]) for start, end in theirs.T.tolist()]
        columns = (
            batch.ja.owner(ours[0]).tolist(),
            words,
            targets,
            scores.tolist(),
            by_sound.tolist(),
            _places(batch.ja, batch.ja_sentences, *ours),
            _places(batch.target, batch.target_sentences, *theirs),
        )
        for article, word, target, score, sound, left, right in zip(*columns, strict=True):
            kind: Kind = "sound" if sound else "meaning"
            doc = batch.docs[article]
            yield (
                article,
                Pair(doc, word, target, score, kind, left[0], right[0], left[1], right[1]),
            )

    def _words(self, mentions: Array) -> list[str]:
        numbers = self.ours.word[self.ours.use[mentions]].tolist()
        return [self.batch.katakana.words[number] for number in numbers]

    def word_pairs(self) -> Iterator[tuple[int, Pair]]:
        rows, ours, theirs = self.decisions[:3]
        return self._pairs(
            self._words(ours),
            self.decisions.scores[rows],
            self.scored.by_sound[rows],
            np.stack([self.ours.start[ours], self.ours.end[ours]]),
            np.stack([self.theirs.start[theirs], self.theirs.end[theirs]]),
        )

    def unmatched(self) -> Iterator[tuple[int, Pair]]:
        """Whole runs of which no part found a partner, once for each article."""
        ours, katakana = self.ours, self.batch.katakana
        matched = self.decisions.chosen & (self.decisions.leader[ours.use] >= 0)
        run = np.repeat(np.arange(len(katakana.of_run) - 1), np.diff(katakana.of_run))
        alone = (np.bincount(run, matched) == 0)[run] & (self.decisions.leader[ours.use] < 0)
        lonely = np.flatnonzero(alone & (katakana.cut & Cut.WHOLE > 0))
        lonely = np.sort(lonely[np.unique(ours.use[lonely], return_index=True)[1]])
        places = _places(
            self.batch.ja, self.batch.ja_sentences, ours.start[lonely], ours.end[lonely]
        )
        articles = ours.article[ours.use[lonely]].tolist()
        for article, word, (span, context) in zip(
            articles, self._words(lonely), places, strict=True
        ):
            doc = self.batch.docs[article]
            yield article, Pair(doc, word, "", 0.0, "guess", span, None, context, "")

    def _chains(self) -> Iterator[list[int]]:
        """Mentions with partners that follow each other in one run or one dotted name."""
        ours, text = self.ours, self.batch.ja.text
        kept = np.flatnonzero(self.decisions.chosen & (self.decisions.leader[ours.use] >= 0))
        chain = kept[:1].tolist()
        for before, mention in pairwise(kept.tolist()):
            if not NAME_GAP.fullmatch(text, ours.end[before], ours.start[mention]):
                yield chain
                chain = []
            chain.append(mention)
        yield chain

    def _joins(self, end: int, start: int) -> bool:
        gap = _PHRASE_GAP.fullmatch(self.batch.target.text, end, start)
        if not gap or gap[0].startswith("."):
            return False
        link_words = language(self.settings.lang).link_words
        return all(len(word) == 1 or word.lower() in link_words for word in words_of(gap[0]))

    def _covering(self, rows: Array) -> list[Span]:
        """Item `n` is a stretch of the target made of the terms of the first `n + 1` rows."""
        found: list[Span] = []
        reached: list[Span] = []
        for use in self.scored.candidates.theirs[rows].tolist():
            mentions = self.theirs.of_use.row(use)[:_MENTIONS_TRIED]
            spans = list(
                zip(
                    self.theirs.start[mentions].tolist(),
                    self.theirs.end[mentions].tolist(),
                    strict=True,
                )
            )
            if found:
                after = [
                    (a, d) for a, b in reached for c, d in spans if b < c and self._joins(b, c)
                ]
                before = [
                    (c, b) for a, b in reached for c, d in spans if d < a and self._joins(d, a)
                ]
                spans = after + before
            if not spans:
                break
            reached = spans
            found.append(spans[0])
        return found

    def phrases(self) -> Iterator[tuple[int, Pair]]:
        """Whole names and terms, where the partners of neighbouring words are neighbours too."""
        ours, seen = self.ours, set()
        for chain in self._chains():
            while len(chain) > 1:
                rows = self.decisions.leader[ours.use[chain[:_LONGEST_CHAIN]]]
                if (key := tuple(rows.tolist())) in seen:
                    break
                seen.add(key)
                spans = self._covering(rows)
                members, rows, chain = chain[: len(spans)], rows[: len(spans)], chain[len(spans) :]
                score = round(prod(self.decisions.scores[rows].tolist()), DIGITS)
                if len(spans) > 1 and score >= self.settings.threshold:
                    start, end = ours.start[members[0]], ours.end[members[-1]]
                    yield from self._pairs(
                        [self._joined(members)],
                        np.array([score]),
                        np.array([self.scored.by_sound[rows].all()]),
                        np.array([[start], [end]]),
                        np.array(spans[-1])[:, None],
                    )

    def _joined(self, members: list[int]) -> str:
        words = self._words(np.array(members))
        text = words[0]
        for (before, mention), word in zip(pairwise(members), words[1:], strict=True):
            gap = self.batch.ja.text[self.ours.end[before] : self.ours.start[mention]]
            particle = normalize(gap)
            text += (DOT if gap else "") + (particle + DOT if particle else "") + word
        return text


def results_of(batch: Batch, scored: Scored, settings: Settings) -> list[Result]:
    writer = _Writer(batch, scored, settings)
    results = [
        Result(
            [],
            [],
            Article(doc, batch.ja.text_of(i), batch.target.text_of(i))
            if settings.keep_articles
            else None,
        )
        for i, doc in enumerate(batch.docs)
    ]
    for article, pair in writer.word_pairs():
        results[article].pairs.append(pair)
    if settings.phrases:
        seen = {(i, p.katakana, p.target) for i, result in enumerate(results) for p in result.pairs}
        for article, pair in writer.phrases():
            if (article, pair.katakana, pair.target) not in seen:
                seen.add((article, pair.katakana, pair.target))
                results[article].pairs.append(pair)
    if settings.unmatched:
        for article, pair in writer.unmatched():
            results[article].unmatched.append(pair)
    return results
