"""Evidence from elimination, which finds the names that a translator replaced."""

import numpy as np

from katapair.arrays import NumberPairs, maxima
from katapair.extract.batch.pieces import Cut
from katapair.extract.batch.reading import linked_groups
from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context
from katapair.extract.evidence.rivals import best_other
from katapair.models.classifier import probability


class Elimination:
    """Whether the word and the term are all that is left once their sentences' pairs are taken."""

    name = "elimination"
    stage = "rivals"
    needs = ()
    features = {
        "term": "the term's share of the unclaimed names in the linked sentences",
        "word": "the word's share of the unpartnered katakana in those sentences",
        "both": "the product of the two",
    }

    def measure(self, context: Context, candidates: Candidates) -> Features:
        """Average over the word's mentions. Those whose linked sentences lack the term count 0."""
        batch, word_use, term_use = context.batch, candidates.word_use, candidates.term_use
        ja, target, odds = batch.ja, batch.target, candidates.log_odds
        ja_groups, target_groups = linked_groups(batch, context.links)
        ja_group, target_group = (
            ja_groups[ja.mentions.sentence] + 1,
            target_groups[target.mentions.sentence] + 1,
        )

        word_free = 1 - maxima(word_use, probability(odds), len(ja.uses), 0.0)
        term_free = 1 - maxima(term_use, probability(odds), len(target.uses), 0.0)
        run_free = -maxima(ja.mentions.run, -word_free[ja.mentions.use], len(ja.runs), -1.0)
        size = len(ja_groups) + 1
        free_words = np.bincount(
            ja_group, run_free[ja.mentions.run] * ja.mentions.has(Cut.WHOLE), size
        )
        free_names = np.bincount(
            target_group, term_free[target.mentions.use] * target.mentions.named, size
        )

        named = target.mentions.capital & (target_group > 0)
        tried = np.flatnonzero(target.share(named)[term_use])
        mentions = ja.uses.mentions.take(word_use[tried])
        row, group = tried[mentions.owners], ja_group[mentions.items]
        present = NumberPairs.of(target.mentions.use[named], target_group[named]).distinct()
        meets = present.find(term_use[row], group) >= 0
        row, group = row[meets], group[meets]
        # Each is free unless something other than this very candidate claims it.
        own_word = 1 - probability(best_other(word_use, term_use, odds, len(ja.uses)))[row]
        own_term = 1 - probability(best_other(term_use, word_use, odds, len(target.uses)))[row]
        word = own_word / (1 + np.maximum(free_words[group] - word_free[word_use[row]], 0))
        term = own_term / (1 + np.maximum(free_names[group] - term_free[term_use[row]], 0))
        return {
            name: np.bincount(row, shares, len(candidates)) / ja.uses.counts[word_use]
            for name, shares in (("term", term), ("word", word), ("both", term * word))
        }
