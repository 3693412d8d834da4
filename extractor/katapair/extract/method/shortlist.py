"""What is done with the scores of the two words alone: pruning, and linking the sentences."""

from dataclasses import replace

import numpy as np

from katapair.arrays import Array, NumberPairs, best_per_owner, maxima
from katapair.extract.candidates import Candidates, Reason
from katapair.extract.context import Context
from katapair.extract.method.overrides import ON_SHORTLIST
from katapair.match.links import Votes, anchor_votes, link_sentences, vote_weights
from katapair.models.classifier import probability

_HOPELESS_ODDS = -5.5
_ANCHOR_ODDS = -1.0


def shortlist(context: Context, proposed: Candidates, pairs: Candidates, pair: Array) -> Candidates:
    """Keep the candidates that their article could still make likely.

    `pairs` are the scored distinct pairs, and `pair` is each candidate's row among them.
    """
    odds, reason = pairs.log_odds[pair], proposed.reason
    hopeful = (odds > _HOPELESS_ODDS) | (
        reason & int(Reason.LEXICON | Reason.COOCCURRENCE | Reason.READING) > 0
    )
    are_free = reason & int(Reason.ELIMINATION) > 0
    for use in (proposed.word_use, proposed.term_use):
        are_free &= maxima(use, odds, use.max(initial=0) + 1, -np.inf)[use] < 0
    rows = np.flatnonzero(hopeful | are_free)
    kept = replace(proposed.only(rows), log_odds=odds[rows]).with_features(
        pairs.only(pair[rows]).features
    )
    return kept.only(~np.any([rule(context, kept) for rule in ON_SHORTLIST], axis=0))


def link_by_anchors(context: Context, candidates: Candidates) -> Context:
    """Link the sentences again, now with the pairs that are each other's best as anchors."""
    batch, ja, target = context.batch, context.batch.ja, context.batch.target
    rows, odds = np.arange(len(candidates)), candidates.log_odds
    is_anchor = odds > _ANCHOR_ODDS
    for use, side in ((candidates.word_use, ja), (candidates.term_use, target)):
        is_anchor &= best_per_owner(use, odds, len(side.uses))[use] == rows
    uses = NumberPairs.of(candidates.word_use[is_anchor], candidates.term_use[is_anchor])
    anchors = ja.use_sentences.take(uses.first), target.use_sentences.take(uses.second)
    trust = probability(odds[is_anchor])
    votes = Votes.total(batch.literal_votes, anchor_votes(*anchors, trust))
    links = link_sentences(batch.ja.sentences, batch.target.sentences, votes, batch.aligned)
    own_weights = vote_weights(*anchors, trust)
    return replace(context, links=links, own_votes=uses, own_vote_weights=own_weights)
