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
from katapair.extract.meetings import find_meetings
from katapair.extract.settings import Settings
from katapair.match.links import Links

DIGITS = 4
_PIECE_BONUS = 1.0
"""A piece is worth this many characters more, so two good words beat one equally good phrase."""
_SECOND_RENDERING = 0.5
"""Whatever the threshold, a word gets a further term only if that is likelier than not."""
_SPARE = 0.3
"""This outweighs any difference in preference between two likely terms."""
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
    links: Links


class Decisions(NamedTuple):
    """Which candidates are pairs, and which mentions they pair."""

    scored: Scored
    rows: Array
    """The accepted candidates, in the order of the Japanese text."""
    word_mention: MentionIds
    term_mention: MentionIds
    """For each of them, the two mentions that show it best."""
    chosen: Flags
    """For each Japanese mention, whether it is part of its run's best cut."""
    partner: Array
    """For each chosen mention, the accepted candidate that stands for it; else -1."""
    answer: MentionIds
    """The mention of that candidate's term in the linked sentences, or -1."""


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


def _chosen(ja: JapaneseSide, gain: Array) -> Flags:
    chosen, total, back = np.zeros(len(gain), bool), np.zeros(len(gain)), np.zeros(len(gain), int)
    _choose_cuts(ja.runs, ja.mentions.start, ja.mentions.end, gain, total, back, chosen)
    return chosen


def _best_cuts(ja: JapaneseSide, claims: Array) -> Flags:
    """Cut each run so that the most of its characters get the likeliest partners."""
    mentions, word = ja.mentions, ja.uses.word[ja.mentions.use]
    sizes = np.array(list(map(len, ja.words.texts)), np.int64)[word]
    gain = claims * (sizes + _PIECE_BONUS) + 1e-6 * mentions.has(Cut.WHOLE) + 1e-9
    chosen, is_katakana = _chosen(ja, gain), ja.words.is_katakana[word]
    if is_katakana.all():
        return chosen
    # Katakana has runs of its own, so ファイル名 gains only what ファイル does not.
    inner = np.flatnonzero(chosen & is_katakana)
    before = np.append(0, np.cumsum(gain[inner]))
    first, last = np.searchsorted(mentions.start[inner], (mentions.start, mentions.end))
    return _chosen(
        ja, np.maximum(gain - ~is_katakana * (before[last] - before[first]), 1e-9 * gain)
    )


def _best_mentions(batch: Batch, pairs: Candidates, expected: Array) -> tuple[Array, Array]:
    """Find the two mentions of each pair whose sentences answer each other best.

    `expected` is the target sentence for each Japanese mention, or -1 if its run was cut otherwise.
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


def _winners(batch: Batch, scored: Scored, tried: Array, chosen: Flags) -> tuple[Array, Array]:
    """Give each chosen mention the best of the `tried` rows that it meets, and that mention."""
    met = find_meetings(batch, scored.links, scored.candidates.only(tried))
    kept = np.flatnonzero(chosen[met.word_mention])
    row = tried[met.row[kept]]
    # A term that the word's earlier mention has taken comes after any that is free.
    preference = scored.preference[row] * np.where(met.is_spare[kept], _SPARE, 1.0)
    best = best_per_owner(met.word_mention[kept], preference, len(chosen))
    return pick(row, best, -1), pick(met.term_mention[kept], best, -1)


def decide(batch: Batch, scored: Scored, settings: Settings) -> Decisions:
    """Accept each word's best term, and any other that is the best at one of its mentions.

    The word's run must be best cut there, and the score must reach the threshold.
    """
    ja, candidates = batch.ja, scored.candidates
    chosen = _best_cuts(ja, scored.claims)
    leader = best_per_owner(candidates.word_use, scored.preference, len(ja.uses))
    scored = scored._replace(scores=np.round(scored.scores, DIGITS))
    least = np.where(ja.words.is_katakana, settings.threshold, settings.other_threshold)
    reaches = (ja.share(chosen) > 0)[candidates.word_use] & (
        scored.scores >= least[candidates.word]
    )
    accepted = reaches & (leader[candidates.word_use] == np.arange(len(candidates)))
    may_win = accepted | (
        reaches & (scored.scores >= _SECOND_RENDERING) & (settings.method == "auto")
    )
    winner, answer = _winners(batch, scored, np.flatnonzero(may_win), chosen)
    accepted[winner[winner >= 0]] = True
    usual = np.where(pick(accepted, leader), leader, -1)[ja.mentions.use]
    partner = np.where(winner >= 0, winner, np.where(chosen, usual, -1))

    rows = np.flatnonzero(reaches if settings.all_pairs else accepted)
    opening = ja.uses.mentions.items[ja.uses.mentions.bounds[:-1]]
    rows = rows[np.lexsort((-scored.scores[rows], opening[candidates.word_use[rows]]))]
    expected = np.where(chosen, scored.links.first[ja.mentions.sentence], -1)
    mentions = _best_mentions(batch, candidates.only(rows), expected)
    return Decisions(scored, rows, *mentions, chosen, partner, answer)
