"""Evidence from competition: what else a word could stand for, and who else claims its term."""

import numpy as np

from katapair.arrays import Array, Ragged
from katapair.compiled import helper
from katapair.extract.batch import Batch
from katapair.extract.candidates import Candidates
from katapair.extract.wordpairs import Evidence
from katapair.match.position import neighbour_gaps

NO_RIVAL = -9.0
_NEIGHBOUR_GAP = 3


def best_per_owner(owners: Array, scores: Array, count: int) -> Array:
    """For each owner the place of its best score, the first of equals, or -1."""
    best = np.full(count, -1)
    _find_best(owners, scores.astype(np.float64), best)
    return best


@helper
def _find_best(owners: Array, scores: Array, best: Array) -> None:
    for place in range(len(owners)):
        if best[owners[place]] < 0 or scores[place] > scores[best[owners[place]]]:
            best[owners[place]] = place


def _maxima(owners: Array, values: Array, count: int) -> Array:
    maxima = np.full(count, NO_RIVAL)
    np.maximum.at(maxima, owners, values)
    return maxima


def _best_other(owners: Array, identity: Array, odds: Array, count: int) -> Array:
    """For each candidate, the best odds among its owner's candidates of another identity."""
    leader = best_per_owner(owners, odds, count)[owners]
    trails = identity != identity[leader]
    return np.where(trails, odds[leader], _maxima(owners[trails], odds[trails], count)[owners])


@helper
def _overlapping(of_run: Array, start: Array, end: Array, odds: Array, found: Array) -> None:
    """For each mention, the best odds of the pieces around it, within it, and beside it."""
    for run in range(len(of_run) - 1):
        for one in range(of_run[run], of_run[run + 1]):
            for other in range(of_run[run], of_run[run + 1]):
                within = start[one] <= start[other] and end[other] <= end[one]
                beside = end[other] <= start[one] or end[one] <= start[other]
                if other != one:
                    column = 1 if within else 2 if beside else 0
                    found[column, one] = max(found[column, one], odds[other])


def _neighbours(batch: Batch, candidates: Candidates, odds: Array, leader: Array) -> Evidence:
    """How near a term stands to the partners of the katakana words next to its own."""
    ours, theirs = batch.katakana.mentions, batch.terms.mentions
    has_partner = np.zeros(len(leader), bool)
    has_partner[leader >= 0] = odds[leader[leader >= 0]] > 0
    sure = np.flatnonzero(has_partner[ours.use])
    links = []
    for near, far, sign in ((ours.end, ours.start, 1), (ours.start, ours.end, -1)):
        order = sure[np.argsort(sign * far[sure], kind="stable")]
        edges = np.append(sign * far[order], np.iinfo(np.int32).max)
        place = np.searchsorted(edges, sign * near)
        close = np.flatnonzero(edges[place] - sign * near <= _NEIGHBOUR_GAP)
        links.append(ours.use[close] << 32 | ours.use[order[place[close]]])
    keys = np.unique(np.concatenate(links))
    bounds = np.searchsorted(keys >> 32, np.arange(len(leader) + 1))
    beside = Ragged(keys & 0xFFFF_FFFF, bounds).take(candidates.ours)
    partner = candidates.theirs[leader[beside.items]]
    starts, ends = theirs.per_use(theirs.start), theirs.per_use(theirs.end)
    gaps = np.full(len(odds), 60.0)
    np.minimum.at(
        gaps, beside.owners, neighbour_gaps(candidates.theirs[beside.owners], partner, starts, ends)
    )
    return {
        "position.has_neighbour": 1.0 * (beside.sizes > 0),
        "position.neighbour_gap": np.log1p(gaps),
    }


def rival_evidence(batch: Batch, candidates: Candidates, odds: Array) -> Evidence:
    """`odds` are the candidates' log odds so far. Forms of one stem are not each other's rivals."""
    katakana, ours, theirs = batch.katakana, batch.katakana.mentions, batch.terms.mentions
    uses = len(ours.word)
    odds = np.clip(odds, NO_RIVAL, -NO_RIVAL).astype(np.float64)
    stem = batch.terms.stem[theirs.word[candidates.theirs]]
    other_term = _best_other(candidates.ours, stem, odds, uses)
    other_word = _best_other(candidates.theirs, candidates.ours, odds, len(theirs.word))
    best = _maxima(candidates.ours, odds, uses)
    pieces = np.full((3, len(ours.use)), NO_RIVAL)
    _overlapping(katakana.of_run, ours.start, ours.end, best[ours.use], pieces)
    around = -_maxima(ours.use, -pieces[0], uses)[candidates.ours]
    return {
        "rivals.odds": odds,
        "rivals.behind": best[candidates.ours] - odds,
        "rivals.other_term": other_term,
        "rivals.other_word": other_word,
        "rivals.term_lead": np.clip(odds - other_term, -4, 4),
        "rivals.word_lead": np.clip(odds - other_word, -4, 4),
        "rivals.around": around,
        "rivals.within": _maxima(ours.use, pieces[1], uses)[candidates.ours],
        "rivals.beside": _maxima(ours.use, pieces[2], uses)[candidates.ours],
    } | _neighbours(batch, candidates, odds, best_per_owner(candidates.ours, odds, uses))
