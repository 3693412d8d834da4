"""From scored candidates to pairs: which cut of each run, which term, and which occurrence."""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, best_per_owner, maxima, pick
from katapair.compiled import no_alloc_kernel
from katapair.extract.batch.katakana import Katakana
from katapair.extract.batch.pieces import Cut
from katapair.extract.batch.reading import Batch
from katapair.extract.candidates import Candidates
from katapair.extract.settings import Settings

DIGITS = 4
_PIECE_BONUS = 1.0
"""A piece is worth this many characters more, so two good words beat one equally good phrase."""
_LIKELY = 0.6
_SHOUTED = 1000
"""A mention in capitals is shown only if there is no other within this many sentences."""


class Scored(NamedTuple):
    """Candidates with their final scores."""

    candidates: Candidates
    scores: Array
    preference: Array
    """By this the best of a word's candidates is chosen."""
    by_sound: Array
    answers: Array
    """For each Japanese sentence, the target sentence where its counterpart is expected."""


class Decisions(NamedTuple):
    """Which candidates are pairs."""

    scored: Scored
    rows: Array
    """The accepted candidates, in the order of the Japanese text."""
    word_mention: Array
    term_mention: Array
    """For each of them, the two mentions that show it best."""
    chosen: Array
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


def _best_cuts(katakana: Katakana, scored: Scored, settings: Settings) -> Array:
    """Cut each run so that the most of its characters get the likeliest partners."""
    ja = katakana.mentions
    best = maxima(scored.candidates.word_use, scored.scores, len(ja.word), 0.0)
    sizes = np.array(list(map(len, katakana.words)), np.int64)[ja.word]
    # Dice is no probability: a score of 0.7 is mere chance, so its gain must fall faster.
    worth = best ** (1 if settings.method == "auto" else 6) * (sizes + _PIECE_BONUS)
    gain = worth[ja.use] + 1e-6 * katakana.has(Cut.WHOLE) + 1e-9
    if settings.method == "auto":
        # パスワード is mot de passe, although mot and passe would each match a piece.
        is_translated = (scored.scores > _LIKELY) & (
            scored.candidates.features["lexicon.meaning"] > _LIKELY
        )
        is_term = (
            np.bincount(scored.candidates.word_use, is_translated & ~scored.by_sound, len(best)) > 0
        )
        gain[is_term[ja.use] & katakana.has(Cut.WHOLE)] *= 2
    chosen, total, back = np.zeros(len(gain), bool), np.zeros(len(gain)), np.zeros_like(ja.use)
    _choose_cuts(katakana.of_run, ja.start, ja.end, gain, total, back, chosen)
    return chosen


def _best_mentions(batch: Batch, pairs: Candidates, expected: Array) -> tuple[Array, Array]:
    """Find the two mentions of each pair whose sentences answer each other best.

    `expected` is the target sentence for each katakana mention, or -1 if its run was cut otherwise.
    """
    ja, target = batch.katakana.mentions, batch.terms.mentions
    mentions = ja.of_use.take(pairs.word_use)
    row, mention = (
        column[expected[mentions.items] >= 0] for column in (mentions.owners, mentions.items)
    )
    places = target.in_order_of(target.sentence).neighbours(pairs.term_use[row], expected[mention])
    row, mention, place = np.tile(row, 2), np.tile(mention, 2), np.concatenate(places)
    answer = target.of_use.items[place]
    cost = (
        np.abs(target.sentence[answer] - expected[mention])
        + _SHOUTED * batch.terms.all_capitals[answer]
    )
    best = best_per_owner(
        row, np.where(place >= 0, -cost - mention / len(ja.use), -np.inf), len(pairs)
    )
    return mention[best], answer[best]


def decide(batch: Batch, scored: Scored, settings: Settings) -> Decisions:
    """Accept each word's best term, if its run is best cut there and it reaches the threshold."""
    ja, candidates = batch.katakana.mentions, scored.candidates
    chosen = _best_cuts(batch.katakana, scored, settings)
    leader = best_per_owner(candidates.word_use, scored.preference, len(ja.word))
    scored = scored._replace(scores=np.round(scored.scores, DIGITS))
    accepted = (ja.share(chosen) > 0)[candidates.word_use] & (scored.scores >= settings.threshold)
    if not settings.all_pairs:
        accepted &= leader[candidates.word_use] == np.arange(len(candidates))
    rows, opening = np.flatnonzero(accepted), ja.of_use.items[ja.of_use.bounds[:-1]]
    rows = rows[np.lexsort((-scored.scores[rows], opening[candidates.word_use[rows]]))]
    expected = np.where(chosen, scored.answers[ja.sentence], -1)
    mentions = _best_mentions(batch, candidates.only(rows), expected)
    return Decisions(scored, rows, *mentions, chosen, np.where(pick(accepted, leader), leader, -1))
