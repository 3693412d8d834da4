"""Whole names and terms, found where the partners of neighbouring words are neighbours too."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from math import prod
from typing import NamedTuple

import numpy as np

from katapair.arrays import pick
from katapair.extract.batch.reading import Batch
from katapair.extract.batch.tables import Flags, MentionIds
from katapair.extract.method.decide import DIGITS, Decisions
from katapair.extract.results.pair import Span
from katapair.extract.settings import Settings
from katapair.text.kana import DOT, normalize
from katapair.text.language import Language, language
from katapair.text.latin import words_of
from katapair.text.runs import NAME_GAP

_PHRASE_GAP = re.compile(r"(?:[^\W\d_]|[ \u00a0\u202f'’.‐‑-]){1,12}")
_LONGEST_CHAIN = 6
"""Words in a phrase. A longer chain is a list or a sentence."""
_MENTIONS_TRIED = 50
"""Of each term, which keeps the search from growing with the square of a long article."""
_WIDEST_NAME_GAP = 8
"""Characters between two parts of a name: dots, spaces and a particle."""


class PhrasePair(NamedTuple):
    """A Japanese phrase and the stretch of the target that answers it, as offsets in the batch."""

    word: str
    score: float
    by_sound: bool
    ja_span: Span
    target_span: Span


def _chains(batch: Batch, kept: Flags) -> Iterator[list[int]]:
    """Group the kept mentions that follow each other in one run or one dotted name."""
    mentions, text = batch.ja.mentions, batch.ja.texts.text
    found = np.flatnonzero(kept)
    found = found[np.lexsort((-mentions.end[found], mentions.start[found]))]
    # Katakana inside a chosen word such as アミノ酸 is no link of its own.
    reach = np.maximum.accumulate(mentions.end[found])
    found = found[mentions.start[found] >= np.append(0, reach[:-1])]
    end, start = mentions.end[found[:-1]], mentions.start[found[1:]]
    chain: list[int] = []
    for place in np.flatnonzero(start - end <= _WIDEST_NAME_GAP).tolist():
        if NAME_GAP.fullmatch(text, end[place], start[place]):
            if chain[-1:] != [found[place]]:
                yield chain
                chain = [found[place]]
            chain.append(found[place + 1])
    yield chain


def _covering_spans(batch: Batch, choices: Sequence[MentionIds], lang: Language) -> list[Span]:
    """Give a list whose item `n` is a stretch made of a mention of each of the first `n + 1`."""

    def joins(end: int, start: int) -> bool:
        gap = _PHRASE_GAP.fullmatch(batch.target.texts.text, end, start) if end < start else None
        if not gap or gap[0].startswith("."):
            return False
        return all(len(word) == 1 or word.lower() in lang.link_words for word in words_of(gap[0]))

    target, found, reached = batch.target.mentions, [], None
    for mentions in choices:
        spans = list(
            zip(target.start[mentions].tolist(), target.end[mentions].tolist(), strict=True)
        )
        if reached is not None:
            after = [(a, d) for a, b in reached for c, d in spans if joins(b, c)]
            spans = after + [(c, b) for a, b in reached for c, d in spans if joins(d, a)]
        if not (reached := spans):
            break
        found.append(spans[0])
    return found


def _joined_word(batch: Batch, members: MentionIds) -> str:
    ja = batch.ja
    words = ja.uses.word[ja.mentions.use[members]]
    text, *rest = (ja.words.texts[word] for word in words.tolist())
    for end, start, word in zip(
        ja.mentions.end[members], ja.mentions.start[members[1:]], rest, strict=False
    ):
        gap = ja.texts.text[end:start]
        particle = normalize(gap)
        text += (DOT if gap else "") + (particle + DOT if particle else "") + word
    return unicodedata.normalize("NFKC", text)


def find_phrase_pairs(
    batch: Batch, decisions: Decisions, settings: Settings
) -> Iterator[PhrasePair]:
    """Find each mention of a phrase whose words' scores, multiplied, reach the threshold.

    A translated compound that holds kanji is a term in its own right, and needs no `phrases`.
    """
    ja, scored, lang = batch.ja, decisions.scored, language(settings.lang)
    partner, answer = decisions.partner, decisions.answer
    is_katakana = ja.words.is_katakana[ja.uses.word][ja.mentions.use]

    @cache
    def anywhere(rows: tuple[int, ...]) -> list[Span]:
        uses = scored.candidates.term_use[list(rows)].tolist()
        choices = [batch.target.uses.mentions.row(use)[:_MENTIONS_TRIED] for use in uses]
        return _covering_spans(batch, choices, lang)

    def phrases(chain: MentionIds, least: float) -> Iterator[tuple[MentionIds, PhrasePair]]:
        while len(chain) > 1:
            members = chain[:_LONGEST_CHAIN]
            met = answer[members][: np.argmin(np.append(answer[members], -1) >= 0)]
            spans = _covering_spans(batch, list(met[:, None]), lang)
            if len(spans) < len(members):
                spans = max(spans, anywhere(tuple(partner[members].tolist())), key=len)
            members, chain = chain[: len(spans)], chain[len(spans) :]
            score = round(prod(scored.scores[partner[members]].tolist()), DIGITS)
            if len(spans) > 1 and score >= least:
                span = int(ja.mentions.start[members[0]]), int(ja.mentions.end[members[-1]])
                by_sound = bool(pick(scored.by_sound, partner[members]).all())
                yield (
                    members,
                    PhrasePair(_joined_word(batch, members), score, by_sound, span, spans[-1]),
                )

    for chain in _chains(batch, (partner >= 0) & is_katakana) if settings.phrases else ():
        yield from (pair for _, pair in phrases(np.array(chain), settings.threshold))
    for chain in _chains(batch, partner >= 0) if settings.words == "all" else ():
        if not is_katakana[chain].all():
            found = phrases(np.array(chain), settings.other_threshold)
            yield from (
                pair
                for members, pair in found
                if not is_katakana[members].all() and (settings.phrases or not pair.by_sound)
            )
