"""Evidence from the rival that every candidate has: that its word has no partner here at all.

In a translation nearly every word has one. In two articles that were written apart, most have none.
"""

import numpy as np

from katapair.arrays import Array, NumberPairs, maxima
from katapair.extract.batch.pieces import Cut
from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context
from katapair.models.classifier import probability

_PRIOR_SHARE, _PRIOR_WORDS = 0.7, 2.0
"""What is assumed of an article or sentence with few words."""


def _share_of_others(groups: Array, weights: Array, values: Array, prior: Array | float) -> Array:
    """Give each item the weighted mean of the values of the other items of its group."""
    total = np.bincount(groups, weights * values)[groups] - weights * values
    count = np.bincount(groups, weights)[groups] - weights
    shares: Array = (total + _PRIOR_WORDS * prior) / (count + _PRIOR_WORDS)
    return shares


class Partners:
    """How usual it is for a word of this article, or of this sentence, to have a partner."""

    name = "partners"
    stage = "rivals"
    needs = ("word.common", "lexicon.false_friend")
    features = {
        "article": "the share of the article's other words that have a partner",
        "rare_words": "the same share among the words that UniDic lacks or has as names",
        "sentence": "the same share in the best of the word's sentences",
        "names": "the share of the target's other names that some word claims",
        "against_none": "log of the pair's share among the word's terms and no partner at all",
        "chance_word": "the share of words with no partner, if the term is a common word",
        "chance_friend": "the same, if the word's own glosses also lack it",
        "length_ratio": "log of the Japanese text's length over the target's, with no sign",
    }

    def measure(self, context: Context, candidates: Candidates) -> Features:
        """Count each word, and each target name, by the probability of its best candidate."""
        batch, word_use, term_use = context.batch, candidates.word_use, candidates.term_use
        ja, target = batch.ja, batch.target
        likely, is_whole = probability(candidates.log_odds), ja.mentions.has(Cut.WHOLE)
        of_use = maxima(word_use, likely, len(ja.uses), 0.0)
        of_run = maxima(ja.mentions.run, of_use[ja.mentions.use], len(ja.runs), 0.0)[
            ja.mentions.run
        ]
        partnered, counted = (
            maxima(ja.mentions.use, of_run, len(ja.uses), 0.0),
            1.0 * (ja.share(is_whole) > 0),
        )
        in_article = _share_of_others(ja.uses.passage, counted, partnered, _PRIOR_SHARE)
        tokens = [profile.entry.unidic for profile in context.profiles]
        is_rare = np.array([not token or token.is_name for token in tokens], bool)[ja.uses.word]
        in_sentence = _share_of_others(
            ja.mentions.sentence, 1.0 * is_whole, of_run, in_article[ja.mentions.use]
        )
        claimed = maxima(term_use, likely, len(target.uses), 0.0)

        # Forms of one stem are one rival. The fewer words have partners, the stronger "none" is.
        stems, stem = NumberPairs.of(word_use, batch.target.terms.stem[candidates.term]).numbered()
        strength = np.exp(np.clip(candidates.log_odds, -9, 9))
        terms = np.bincount(stems.first, maxima(stem, strength, len(stems.keys), 0.0), len(ja.uses))
        none = (1 - in_article) / in_article
        lonely = 3 * (1 - in_article[word_use]) * (1 - context.named[term_use])
        sides = batch.ja.sentences, batch.target.sentences
        ja_size, target_size = (np.bincount(side.passage, side.lengths) for side in sides)
        return {
            "article": in_article[word_use],
            "rare_words": _share_of_others(
                ja.uses.passage, counted * is_rare, partnered, in_article
            )[word_use],
            "sentence": maxima(ja.mentions.use, in_sentence, len(ja.uses), 0.0)[word_use],
            "names": _share_of_others(
                target.uses.passage, 1.0 * (context.named > 0.5), claimed, 0.4
            )[term_use],
            "against_none": np.maximum(np.log(strength / (terms + none)[word_use]), -9),
            "chance_word": lonely * candidates.features["word.common"],
            "chance_friend": lonely * candidates.features["lexicon.false_friend"],
            "length_ratio": np.abs(np.log(ja_size / target_size))[candidates.passage],
        }
