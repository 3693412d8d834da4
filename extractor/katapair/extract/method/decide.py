"""From scored candidates to pairs: which cut of each run, which term, and which occurrence."""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, best_per_owner, maxima, pick
from katapair.compiled import no_alloc_kernel
from katapair.extract.batch.pieces import Cut
from katapair.extract.batch.reading import Batch
from katapair.extract.batch.tables import Flags, MentionIds
from katapair.extract.batch.words import JapaneseSide
from katapair.extract.candidates import Candidates
from katapair.extract.settings import Settings

DIGITS = 4
_PIECE_BONUS = 1.0
"""A piece is worth this many characters more, so two good words beat one equally good phrase."""
_SHOUTED = 1000
"""A mention in capitals is shown only if there is no other within this many sentences."""


class Scored(NamedTuple):
    """Candidates with their final scores."""

    candidates: Candidates
    scores: Array
    preference: Array
    """By this the best of a word's candidates is chosen."""
    by_sound: Flags
    claims: Array
    """For each Japanese mention, how strongly it claims its characters from other cuts."""
    answers: Array
    """For each Japanese sentence, the target sentence where its counterpart is expected."""


class Decisions(NamedTuple):
    """Which candidates are pairs."""

    scored: Scored
    rows: Array
    """The accepted candidates, in the order of the Japanese text."""
    word_mention: MentionIds
    term_mention: MentionIds
    """For each of them, the two mentions that show it best."""
    chosen: Flags
    """For each katakana mention, whether it is part of its run's best cut."""
    leader: Array
    """For each katakana use, its best accepted candidate, or -1."""


@no_alloc_kernel
def _choose_cuts(
    of_run: Array, start: Array, end: Array, gain: Array, total: Array, back: Array, chosen: Array
) -> None:
    """Mark the pieces of each run that do not overlap and have the greatest total gain."""
    for run in range(len(of_run) - 1):
        first, best = of_run[run], -1
        for piece in range(first, of_run[run + 1]):
            back[piece], before = -1, 0.0
            for other in range(first, piece):
                if end[other] <= start[piece] and total[other] > before:
                    back[piece], before = other, total[other]
            total[piece] = before + gain[piece]
            if best < 0 or total[piece] > total[best]:
                best = piece
        while best >= 0:
            chosen[best] = True
            best = back[best]


def best_at_mentions(ja: JapaneseSide, candidates: Candidates, values: Array) -> Array:
    """Give each Japanese mention the best value among its use's candidates, or 0."""
    return maxima(candidates.word_use, values, len(ja.uses), 0.0)[ja.mentions.use]


def _best_cuts(ja: JapaneseSide, claims: Array) -> Flags:
    """Cut each run so that the most of its characters get the likeliest partners."""
    sizes = np.array(list(map(len, ja.words.texts)), np.int64)[ja.uses.word][ja.mentions.use]
    gain = claims * (sizes + _PIECE_BONUS) + 1e-6 * ja.mentions.has(Cut.WHOLE) + 1e-9
    chosen, total, back = (
        np.zeros(len(gain), bool),
        np.zeros(len(gain)),
        np.zeros_like(ja.mentions.use),
    )
    _choose_cuts(ja.runs, ja.mentions.start, ja.mentions.end, gain, total, back, chosen)
    return chosen


def _best_mentions(batch: Batch, pairs: Candidates, expected: Array) -> tuple[Array, Array]:
    """Find the two mentions of each pair whose sentences answer each other best.

    `expected` is the target sentence for each katakana mention, or -1 if its run was cut otherwise.
    """
    ja, target = batch.ja, batch.target
    mentions = ja.uses.mentions.take(pairs.word_use)
    row, mention = (
        column[expected[mentions.items] >= 0] for column in (mentions.owners, mentions.items)
    )
    places = target.in_order_of(target.mentions.sentence).neighbours(
        pairs.term_use[row], expected[mention]
    )
    row, mention, place = np.tile(row, 2), np.tile(mention, 2), np.concatenate(places)
    answer = target.uses.mentions.items[place]
    cost = (
        np.abs(target.mentions.sentence[answer] - expected[mention])
        + _SHOUTED * batch.target.mentions.all_capitals[answer]
    )
    best = best_per_owner(
        row, np.where(place >= 0, -cost - mention / len(ja.mentions), -np.inf), len(pairs)
    )
    return mention[best], answer[best]


def decide(batch: Batch, scored: Scored, settings: Settings) -> Decisions:
    """Accept each word's best term, if its run is best cut there and it reaches the threshold."""
    ja, candidates = batch.ja, scored.candidates
    chosen = _best_cuts(ja, scored.claims)
    leader = best_per_owner(candidates.word_use, scored.preference, len(ja.uses))
    scored = scored._replace(scores=np.round(scored.scores, DIGITS))
    accepted = (ja.share(chosen) > 0)[candidates.word_use] & (scored.scores >= settings.threshold)
    if not settings.all_pairs:
        accepted &= leader[candidates.word_use] == np.arange(len(candidates))
    rows, opening = np.flatnonzero(accepted), ja.uses.mentions.items[ja.uses.mentions.bounds[:-1]]
    rows = rows[np.lexsort((-scored.scores[rows], opening[candidates.word_use[rows]]))]
    expected = np.where(chosen, scored.answers[ja.mentions.sentence], -1)
    mentions = _best_mentions(batch, candidates.only(rows), expected)
    return Decisions(scored, rows, *mentions, chosen, np.where(pick(accepted, leader), leader, -1))
