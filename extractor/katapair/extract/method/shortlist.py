"""What is done with the scores of the two words alone: pruning, and linking the sentences."""

from dataclasses import replace

import numpy as np

from katapair.arrays import Array, NumberPairs, best_per_owner, maxima
from katapair.extract.candidates import Candidates, Reason
from katapair.extract.context import Context
from katapair.match.links import Votes, anchor_votes, link_sentences, vote_weights
from katapair.models.classifier import probability

_HOPELESS_ODDS = -5.5
_ANCHOR_ODDS = -1.0
_MEANINGS = ("meaning", "bridged", "derived", "native", "attested", "user")


def _are_look_alikes(context: Context, candidates: Candidates) -> Array:
    """Tell which candidates tie a native word to a term by sound alone.

    A name may read like a native word (ケン, Ken), so one that a dictionary lists is let through.
    """
    is_native = np.array([profile.entry.is_only_native for profile in context.profiles], bool)
    features = candidates.features
    is_meant = sum(features[f"lexicon.{kind}"] for kind in _MEANINGS) > 0
    by_sound = (features["channel.prefix_odds"] > 0) | (features["cognates.romaji_dice"] > 0.6)
    is_name = (context.named[candidates.term_use] > 0) & (features["word.name"] > 0)
    found: Array = is_native[candidates.word] & by_sound & ~is_meant & ~is_name
    return found


def _are_function_words(context: Context, candidates: Candidates) -> Array:
    """Tell which terms are function words, unless the katakana spells one (up, Will, US)."""
    terms, features = context.batch.terms, candidates.features
    is_link = np.array([text in context.lang.link_words for text in terms.texts], bool)
    is_spelled = np.maximum(features["lexicon.source"], features["lexicon.sound"]) > 0
    is_acronym = terms.mentions.share(terms.all_capitals)[candidates.term_use] > 0
    is_wanted = (is_spelled & ~is_link[candidates.term]) | is_acronym
    found: Array = terms.is_stop[candidates.term] & ~is_wanted & (features["lexicon.user"] == 0)
    return found


def shortlist(context: Context, proposed: Candidates, pairs: Candidates, pair: Array) -> Candidates:
    """Keep the candidates that their article could still make likely.

    `pairs` are the scored distinct pairs, and `pair` is each candidate's row among them.
    """
    odds, reason = pairs.odds[pair], proposed.reason
    hopeful = (odds > _HOPELESS_ODDS) | (reason & int(Reason.LEXICON | Reason.COOCCURRENCE) > 0)
    are_free = reason & int(Reason.ELIMINATION) > 0
    for use in (proposed.word_use, proposed.term_use):
        are_free &= maxima(use, odds, use.max(initial=0) + 1, -np.inf)[use] < 0
    rows = np.flatnonzero(hopeful | are_free)
    kept = replace(proposed.only(rows), odds=odds[rows]).with_features(
        pairs.only(pair[rows]).features
    )
    return kept.only(~_are_look_alikes(context, kept) & ~_are_function_words(context, kept))


def link_by_anchors(context: Context, candidates: Candidates) -> Context:
    """Link the sentences again, now with the pairs that are each other's best as anchors."""
    batch, ja, target = context.batch, context.batch.katakana.mentions, context.batch.terms.mentions
    rows, odds = np.arange(len(candidates)), candidates.odds
    is_anchor = odds > _ANCHOR_ODDS
    for use, side in ((candidates.word_use, ja), (candidates.term_use, target)):
        is_anchor &= best_per_owner(use, odds, len(side.word))[use] == rows
    uses = NumberPairs.of(candidates.word_use[is_anchor], candidates.term_use[is_anchor])
    anchors = ja.sentences.take(uses.first), target.sentences.take(uses.second)
    trust = probability(odds[is_anchor])
    votes = Votes.total(batch.literal_votes, anchor_votes(*anchors, trust))
    links = link_sentences(batch.ja_sentences, batch.target_sentences, votes, batch.aligned)
    own_weights = vote_weights(*anchors, trust)
    return replace(context, links=links, own_votes=uses, own_vote_weights=own_weights)
