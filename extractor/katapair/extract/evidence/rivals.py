"""Evidence from competition: what else a word could stand for, and who else claims its term."""

import numpy as np

from katapair.arrays import Array, NumberPairs, best_per_owner, maxima, spread
from katapair.extract.batch.terms import Terms
from katapair.extract.batch.words import JapaneseSide
from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context

NO_RIVAL = -9.0


def best_other(owners: Array, identity: Array, odds: Array, count: int) -> Array:
    """Give each candidate the best odds among its owner's candidates of another identity."""
    leader = best_per_owner(owners, odds, count)[owners]
    trails = identity != identity[leader]
    runner_up = maxima(owners[trails], odds[trails], count, NO_RIVAL)
    return np.where(trails, odds[leader], runner_up[owners])


def rival_pieces(ja: JapaneseSide, best: Array) -> list[Array]:
    """Give each mention the `best` of the pieces of its run around it, within it and beside it."""
    start, end, run = ja.mentions.start, ja.mentions.end, ja.mentions.run
    sizes = np.diff(ja.runs)[run]
    one, other = np.repeat(np.arange(len(run)), sizes), spread(ja.runs[run], sizes)
    one, other = one[one != other], other[one != other]
    within = (start[one] <= start[other]) & (end[other] <= end[one])
    beside = (end[other] <= start[one]) | (end[one] <= start[other])
    groups = ~within & ~beside, within, beside
    return [maxima(one[kept], best[other[kept]], len(run), NO_RIVAL) for kept in groups]


def rival_spans(terms: Terms, candidates: Candidates, odds: Array) -> tuple[Array, Array]:
    """Give the word's best odds with a phrase that holds each term, and with a word of it."""
    words = terms.parts.rows(len(terms.texts)).take(candidates.term)
    pairs = NumberPairs.of(candidates.word_use, candidates.term).keys
    order = np.argsort(pairs)
    found = NumberPairs(pairs[order]).find(candidates.word_use[words.owners], words.items)
    phrase, part = words.owners[found >= 0], order[found[found >= 0]]
    count = len(candidates)
    return maxima(part, odds[phrase], count, NO_RIVAL), maxima(phrase, odds[part], count, NO_RIVAL)


class Rivals:
    """Whether another term, another word or another cut has a better claim."""

    name = "rivals"
    stage = "rivals"
    needs = ()
    features = {
        "odds": "the pair's own log odds so far",
        "behind": "how far they are under the word's best",
        "other_term": "the word's best odds with a term of another stem",
        "other_word": "the term's best odds with another word",
        "term_lead": "the pair's lead over that term",
        "word_lead": "the pair's lead over that word",
        "around": "the best odds of an overlapping piece of the run, at the word's freest mention",
        "within": "the best odds of a piece within the word",
        "beside": "the best odds of a piece beside it in its run",
        "longer_term": "the word's best odds with a phrase that holds the term",
        "shorter_term": "the word's best odds with one word of the term",
    }

    def measure(self, context: Context, candidates: Candidates) -> Features:
        """Compare the odds of the candidates that share a word, a term or a run."""
        ja, terms, word_use = context.batch.ja, context.batch.target.terms, candidates.word_use
        odds = np.clip(candidates.log_odds, NO_RIVAL, -NO_RIVAL)
        uses, term_uses = len(ja.uses), len(context.batch.target.uses.word)
        other_term = best_other(word_use, terms.stem[candidates.term], odds, uses)
        other_word = best_other(
            candidates.term_use, ja.words.keys[candidates.word], odds, term_uses
        )
        best = maxima(word_use, odds, uses, NO_RIVAL)
        around, within, beside = rival_pieces(ja, best[ja.mentions.use])
        longer, shorter = rival_spans(terms, candidates, odds)
        return {
            "odds": odds,
            "behind": best[word_use] - odds,
            "other_term": other_term,
            "other_word": other_word,
            "term_lead": np.clip(odds - other_term, -4, 4),
            "word_lead": np.clip(odds - other_word, -4, 4),
            "around": -maxima(ja.mentions.use, -around, uses, NO_RIVAL)[word_use],
            "within": maxima(ja.mentions.use, within, uses, NO_RIVAL)[word_use],
            "beside": maxima(ja.mentions.use, beside, uses, NO_RIVAL)[word_use],
            "longer_term": longer,
            "shorter_term": shorter,
        }
