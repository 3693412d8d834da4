"""Evidence from the linked sentences, where each mention competes by itself.

A word that the translator renders in two ways has a strong rival in its passage, but none there.
"""

import numpy as np

from katapair.arrays import Array, NumberPairs, maxima
from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context
from katapair.extract.evidence.rivals import NO_RIVAL, best_other
from katapair.extract.meetings import Meetings, find_meetings
from katapair.models.classifier import probability

_MOST_LEAD = 4.0
"""In log odds. A greater lead makes a pair no surer."""
_FAR = 80.0
"""Characters, beyond which two terms are simply not neighbours."""
_MOST_TERMS = 40
"""A sentence with more words than this says nothing by its size."""


def _places(start: Array, sentence: Array, bounds: Array) -> Array:
    """Give how far through its sentence each mention stands, from 0 to 1."""
    places: Array = (start - bounds[sentence]) / (bounds[sentence + 1] - bounds[sentence])
    return places


def _neighbour_gaps(context: Context, met: Meetings, is_sure: Array) -> list[Array]:
    """Count the characters from each meeting's term to that of the sure one before, and after."""
    ja, target, found = context.batch.ja.mentions, context.batch.target.mentions, []
    start, end = ja.start[met.word_mention], ja.end[met.word_mention]
    left, right = target.start[met.term_mention], target.end[met.term_mention]
    # The second round is the first with the text read backwards.
    for own_edge, other_edge in ((-start, -end), (end, start)):
        sure = np.flatnonzero(is_sure)[np.argsort(other_edge[is_sure], kind="stable")]
        other = np.append(sure, -1)[np.searchsorted(other_edge[sure], own_edge)]
        gap = np.maximum(left[other] - right, left - right[other])
        is_near = (other >= 0) & (met.group[other] == met.group) & (gap >= 0)
        found.append(np.where(is_near, gap, _FAR))
    return found


class LinkedSentences:
    """Whether the pair is the best that its word and its term have where the two meet."""

    name = "sentences"
    stage = "rivals"
    needs = ()
    features = {
        "met": "log of the word's mentions whose linked sentence holds the term",
        "won": "log of those at which each is the other's best",
        "won_share": "their share of the word's mentions",
        "other_term": "the best log odds of another term, at the word's freest such mention",
        "other_word": "the best log odds of another word for the term, likewise",
        "lead": "the pair's greatest lead over both at one mention",
        "terms": "log of the terms in the shortest such sentence",
        "apart": "the least difference between their places in the two sentences",
        "before": "log of the fewest characters to the term of the sure word before it",
        "after": "the same for the sure word after it",
        "beside": "the lesser of those two",
        "free": "log of the terms there that no word claims",
        "copied": "the share of meetings at which the Japanese holds the term in Latin letters",
        "code": "the share at which the term is part of a path, an option or the like",
    }

    def measure(self, context: Context, candidates: Candidates) -> Features:
        """Compare the log odds of the candidates that meet at one mention."""
        ja, target, count = context.batch.ja, context.batch.target, len(candidates)
        met = find_meetings(context.batch, context.links, candidates)
        row, word, term = met.row, met.word_mention, met.term_mention
        log_odds = np.clip(candidates.log_odds, NO_RIVAL, -NO_RIVAL)[row]
        stem = target.terms.stem[candidates.term[row]]
        other_term = best_other(word, stem, log_odds, len(ja.mentions))
        other_word = best_other(
            term, ja.words.keys[candidates.word[row]], log_odds, len(target.mentions)
        )
        lead = np.clip(log_odds - np.maximum(other_term, other_word), -_MOST_LEAD, _MOST_LEAD)
        meetings, won = np.bincount(row, minlength=count), np.bincount(row, lead >= 0, count)

        sentence = ja.mentions.sentence[word], target.mentions.sentence[term]
        is_content = ~target.terms.is_stop[target.uses.word][target.mentions.use]
        sizes = np.bincount(target.mentions.sentence, is_content)[sentence[1]]
        apart = _places(ja.mentions.start[word], sentence[0], ja.sentences.bounds)
        apart -= _places(target.mentions.start[term], sentence[1], target.sentences.bounds)
        before, after = _neighbour_gaps(context, met, (lead >= 0) & (log_odds > 0))
        claimed = maxima(term, probability(log_odds), len(target.mentions), 0.0)
        free = sizes - np.bincount(target.mentions.sentence, claimed * is_content)[sentence[1]]
        literal = target.mentions.literal[term]
        in_japanese = NumberPairs(context.batch.ja_literals).find(literal.clip(0), sentence[0])

        def least(values: Array, most: float) -> Array:
            return -maxima(row, -values, count, -most)

        def share(flags: Array) -> Array:
            shares: Array = np.bincount(row, flags, count) / meetings.clip(1)
            return shares

        return {
            "met": np.log1p(meetings),
            "won": np.log1p(won),
            "won_share": won / ja.uses.counts[candidates.word_use],
            "other_term": least(other_term, -NO_RIVAL) * (meetings > 0),
            "other_word": least(other_word, -NO_RIVAL) * (meetings > 0),
            "lead": maxima(row, lead, count, -_MOST_LEAD) * (meetings > 0),
            "terms": np.log1p(least(sizes, _MOST_TERMS)),
            "apart": least(np.abs(apart), 1.0),
            "before": np.log1p(least(before, _FAR)),
            "after": np.log1p(least(after, _FAR)),
            "beside": np.log1p(least(np.minimum(before, after), _FAR)),
            "free": np.log1p(least(free + claimed[term], _MOST_TERMS)),
            "copied": share((literal >= 0) & (in_japanese >= 0)),
            "code": share(target.mentions.like_code[term]),
        }
