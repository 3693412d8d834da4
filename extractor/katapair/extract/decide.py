"""From scored candidates to pairs: which cut of each run, which term, and which occurrence."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Ragged, pick
from katapair.compiled import helper
from katapair.extract.batch import Batch
from katapair.extract.candidates import Candidates
from katapair.extract.pair import DIGITS
from katapair.extract.pieces import Cut
from katapair.extract.rivals import best_per_owner
from katapair.extract.settings import Settings
from katapair.match.position import first_from

_PIECE_BONUS = 1.0
"""A piece is worth this many characters more, so two good words beat one equally good phrase."""
_SHOUTED = 1000
_MENTIONS_TRIED = 8


@dataclass(frozen=True)
class Scored:
    candidates: Candidates
    scores: Array
    preference: Array
    """By this the best of a word's candidates is chosen."""
    by_sound: Array
    answers: Array
    """For each Japanese sentence, the target sentence where its counterpart is expected."""


class Decisions(NamedTuple):
    rows: Array
    """The accepted candidates, in the order of the Japanese text."""
    ours: Array
    theirs: Array
    """For each of them, the two mentions that show it best."""
    scores: Array
    chosen: Array
    """For each katakana mention, whether it is part of its run's best cut."""
    leader: Array
    """For each katakana use, its best accepted candidate, or -1."""


@helper
def _choose_cuts(
    of_run: Array, start: Array, end: Array, gain: Array, total: Array, back: Array, chosen: Array
) -> None:
    """The pieces of each run that do not overlap and have the greatest total gain."""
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


@helper
def _choose_mentions(
    ours: Ragged, theirs: Ragged, expected: Array, sentences: Array, shouted: Array, pairs: Array
) -> None:
    """Replace each pair of uses by its two mentions whose sentences answer each other best.

    `expected` is negative for a mention that was cut otherwise; `sentences` is in `theirs`' order.
    """
    for row in range(len(pairs)):
        use, first, end = (
            pairs[row, 0],
            theirs.bounds[pairs[row, 1]],
            theirs.bounds[pairs[row, 1] + 1],
        )
        best = 1 << 62
        for mention in ours.items[ours.bounds[use] : ours.bounds[use + 1]]:
            if expected[mention] >= 0:
                near = first + first_from(sentences[first:end], expected[mention])
                for place in range(
                    max(first, near - _MENTIONS_TRIED), min(end, near + _MENTIONS_TRIED)
                ):
                    cost = abs(sentences[place] - expected[mention])
                    cost += _SHOUTED * shouted[theirs.items[place]]
                    if cost < best:
                        best, pairs[row, 0], pairs[row, 1] = cost, mention, theirs.items[place]


def decide(batch: Batch, scored: Scored, settings: Settings) -> Decisions:
    katakana, ours, theirs = batch.katakana, batch.katakana.mentions, batch.terms.mentions
    candidates = scored.candidates
    leader = best_per_owner(candidates.ours, scored.preference, len(ours.word))
    sizes = np.array(list(map(len, katakana.words)), np.int64)[ours.word]
    best = pick(scored.scores, best_per_owner(candidates.ours, scored.scores, len(ours.word)))
    # Dice is no probability: a score of 0.7 is mere chance, so its gain must fall faster.
    worth = best ** (1 if settings.method == "auto" else 6) * (sizes + _PIECE_BONUS)
    gain = worth[ours.use] + 1e-6 * (katakana.cut & Cut.WHOLE)
    chosen = np.zeros(len(gain), bool)
    scratch = np.zeros(len(gain)), np.zeros(len(gain), np.int64)
    _choose_cuts(katakana.of_run, ours.start, ours.end, gain, *scratch, chosen)

    scores = np.round(scored.scores, DIGITS)
    accepted = (ours.share(chosen) > 0)[candidates.ours] & (scores >= settings.threshold)
    if not settings.all_pairs:
        accepted &= leader[candidates.ours] == np.arange(len(scores))
    rows = np.flatnonzero(accepted)
    pairs = np.stack(candidates.only(rows), axis=1)
    expected = np.where(chosen, scored.answers[batch.ja_sentences.at(ours.start)], -1)
    sentences = theirs.per_use(batch.target_sentences.at(theirs.start)).items
    _choose_mentions(
        ours.of_use, theirs.of_use, expected, sentences, batch.terms.all_capitals, pairs
    )
    opening = ours.of_use.items[ours.of_use.bounds[:-1]]
    order = np.lexsort((-scores[rows], opening[candidates.ours[rows]]))
    rows = rows[order]
    leader = np.where(pick(accepted, leader), leader, -1)
    return Decisions(rows, pairs[order, 0], pairs[order, 1], scores, chosen, leader)
