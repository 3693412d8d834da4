"""Whole names and terms, found where the partners of neighbouring words are neighbours too."""

import re
from collections.abc import Iterator
from itertools import pairwise
from math import prod
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array
from katapair.extract.batch.reading import Batch
from katapair.extract.method.decide import DIGITS, Decisions
from katapair.extract.results.pair import Span
from katapair.extract.settings import Settings
from katapair.text.kana import DOT, normalize
from katapair.text.language import Language, language
from katapair.text.latin import words_of
from katapair.text.runs import NAME_GAP

_PHRASE_GAP = re.compile(r"[\w \u00a0\u202f'’.‐‑-]{1,12}")
_LONGEST_CHAIN = 6
_MENTIONS_TRIED = 50


class PhrasePair(NamedTuple):
    """A katakana phrase and the stretch of the target that answers it, as offsets in the batch."""

    katakana: str
    score: float
    by_sound: bool
    ja_span: Span
    target_span: Span


def _chains(batch: Batch, decisions: Decisions) -> Iterator[list[int]]:
    """Group the mentions with partners that follow each other in one run or one dotted name."""
    ja = batch.ja
    kept = np.flatnonzero(decisions.chosen & (decisions.leader[ja.mentions.use] >= 0)).tolist()
    chain = kept[:1]
    for before, mention in pairwise(kept):
        if not NAME_GAP.fullmatch(
            batch.ja.texts.text, ja.mentions.end[before], ja.mentions.start[mention]
        ):
            yield chain
            chain = []
        chain.append(mention)
    yield chain


def _covering_spans(batch: Batch, term_uses: Array, lang: Language) -> list[Span]:
    """Give a list whose item `n` is a stretch of the target made of the first `n + 1` terms."""

    def joins(end: int, start: int) -> bool:
        gap = _PHRASE_GAP.fullmatch(batch.target.texts.text, end, start) if end < start else None
        if not gap or gap[0].startswith("."):
            return False
        return all(len(word) == 1 or word.lower() in lang.link_words for word in words_of(gap[0]))

    target, found, reached = batch.target, [], None
    for use in term_uses.tolist():
        mentions = target.uses.mentions.row(use)[:_MENTIONS_TRIED]
        spans = np.stack(
            [target.mentions.start[mentions], target.mentions.end[mentions]], axis=1
        ).tolist()
        if reached is not None:
            after = [(a, d) for a, b in reached for c, d in spans if joins(b, c)]
            spans = after + [(c, b) for a, b in reached for c, d in spans if joins(d, a)]
        if not (reached := spans):
            break
        found.append((spans[0][0], spans[0][1]))
    return found


def _joined_katakana(batch: Batch, members: list[int]) -> str:
    ja = batch.ja
    text, *words = (
        batch.ja.words.texts[word] for word in ja.uses.word[ja.mentions.use[members]].tolist()
    )
    for (before, mention), word in zip(pairwise(members), words, strict=True):
        gap = batch.ja.texts.text[ja.mentions.end[before] : ja.mentions.start[mention]]
        particle = normalize(gap)
        text += (DOT if gap else "") + (particle + DOT if particle else "") + word
    return str(text)


def find_phrase_pairs(
    batch: Batch, decisions: Decisions, settings: Settings
) -> Iterator[PhrasePair]:
    """Find the phrases whose words' scores, multiplied, reach the threshold."""
    ja, scored, seen = batch.ja, decisions.scored, set()
    for chain in _chains(batch, decisions):
        while len(chain) > 1:
            rows = decisions.leader[ja.mentions.use[chain[:_LONGEST_CHAIN]]]
            if (key := tuple(rows.tolist())) in seen:
                break
            seen.add(key)
            spans = _covering_spans(
                batch, scored.candidates.term_use[rows], language(settings.lang)
            )
            members, rows, chain = chain[: len(spans)], rows[: len(spans)], chain[len(spans) :]
            score = round(prod(scored.scores[rows].tolist()), DIGITS)
            if len(spans) > 1 and score >= settings.threshold:
                ja_span = ja.mentions.start[members[0]], ja.mentions.end[members[-1]]
                katakana, by_sound = _joined_katakana(batch, members), scored.by_sound[rows].all()
                yield PhrasePair(katakana, score, bool(by_sound), ja_span, spans[-1])
