"""Evidence from neighbours: the parts of a name or compound stand together on both sides."""

import numpy as np

from katapair.arrays import Array, NumberPairs, best_per_owner, maxima, pick
from katapair.extract.batch.tables import Flags, UseIds
from katapair.extract.batch.terms import TargetSide
from katapair.extract.batch.words import JapaneseSide
from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context

_NEIGHBOUR_GAP = 3
_FAR = 60


def adjacent_uses(ja: JapaneseSide, has_partner: Flags) -> NumberPairs:
    """Pair each use with the uses that have a partner and stand just after or before it."""
    partnered, found = np.flatnonzero(has_partner[ja.mentions.use]), []
    # The second round is the first with the text read backwards.
    for own_edge, other_edge in (
        (ja.mentions.end, ja.mentions.start),
        (-ja.mentions.start, -ja.mentions.end),
    ):
        others = partnered[np.argsort(other_edge[partnered], kind="stable")]
        edges = np.append(other_edge[others], np.iinfo(np.int32).max)
        following = np.searchsorted(edges, own_edge)
        close = edges[following] - own_edge <= _NEIGHBOUR_GAP
        found.append(
            NumberPairs.of(ja.mentions.use[close], ja.mentions.use[others[following[close]]]).keys
        )
    return NumberPairs(np.concatenate(found)).distinct()


def smallest_gaps(target: TargetSide, uses: UseIds, others: UseIds) -> Array:
    """Count the fewest characters between a mention of each use and one of the other, up to 60."""
    swap = (
        target.uses.counts[uses] > target.uses.counts[others]
    )  # the rarer one's mentions are tried
    uses, others = np.where(swap, others, uses), np.where(swap, uses, others)
    mentions = target.uses.mentions.take(uses)
    start, end, other = (
        target.mentions.start[mentions.items],
        target.mentions.end[mentions.items],
        others[mentions.owners],
    )
    starts, ends = target.edges
    after, before = starts.neighbours(other, end)[1], ends.neighbours(other, start + 1)[0]
    gaps = np.minimum(
        np.where(after >= 0, starts.at(after).second - end, _FAR),
        np.where(before >= 0, start - ends.at(before).second, _FAR),
    )
    return -maxima(mentions.owners, -gaps, len(uses), -_FAR)


class Neighbours:
    """Whether the term stands near the partner of a katakana word that stands next to the word."""

    name = "neighbours"
    stage = "rivals"
    needs = ()
    features = {
        "partnered": "a katakana word next to this one has a likely partner",
        "gap": "log of the fewest characters between that partner and the term",
        "unpartnered": "a katakana word next to this one has none",
    }

    def measure(self, context: Context, candidates: Candidates) -> Features:
        """Find each word's neighbours, then their partners, then the gap to each."""
        ja, target = context.batch.ja, context.batch.target
        leader = best_per_owner(candidates.word_use, candidates.log_odds, len(ja.uses))
        has_partner = pick(candidates.log_odds, leader, -1) > 0
        beside = adjacent_uses(ja, has_partner).rows(len(ja.uses)).take(candidates.word_use)
        partner = candidates.term_use[leader[beside.items]]
        gaps = smallest_gaps(target, candidates.term_use[beside.owners], partner)
        lonely = adjacent_uses(ja, ~has_partner).rows(len(ja.uses))
        return {
            "partnered": beside.sizes > 0,
            "gap": np.log1p(-maxima(beside.owners, -gaps, len(candidates), -_FAR)),
            "unpartnered": lonely.sizes[candidates.word_use] > 0,
        }
