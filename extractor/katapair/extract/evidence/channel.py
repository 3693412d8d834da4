"""Evidence from sound."""

import numpy as np

from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context
from katapair.match.channel import channel_odds
from katapair.models.joint import shipped_joint_model


class Channel:
    """Whether the term is a transliteration of the katakana, by the joint n-gram model."""

    name = "channel"
    stage = "words"
    needs = ()
    features = {
        "odds": "log odds of a transliteration against two unrelated words",
        "odds_per_mora": "the same, per mora",
        "cost_per_mora": "-log P(term | katakana), per mora",
        "clipping_odds": "the best odds of the katakana with a start of the term",
        "letters_left": "letters after that start",
        "prefix_odds": "the best odds of any start of each",
        "morae_left": "morae after that start",
    }

    def measure(self, context: Context, candidates: Candidates) -> Features:
        """Align each pair's morae and letters in every way."""
        model, words, terms = (
            shipped_joint_model(),
            context.batch.ja.words,
            context.batch.target.terms,
        )
        katakana = zip(words.texts, words.is_katakana.tolist(), strict=True)
        morae = model.graphones.encode([text if is_one else "" for text, is_one in katakana])
        rows = np.flatnonzero(words.is_katakana[candidates.word])
        odds = channel_odds(
            model, morae, terms.letters, candidates.word[rows], candidates.term[rows]
        )
        size = morae.sizes[candidates.word[rows]] + 1
        found = {
            "odds": odds.whole,
            "odds_per_mora": odds.whole / size,
            "cost_per_mora": odds.cost / size,
            "clipping_odds": odds.clipping,
            "letters_left": odds.letters_left,
            "prefix_odds": odds.prefix,
            "morae_left": odds.morae_left,
        }
        return {name: np.bincount(rows, column, len(candidates)) for name, column in found.items()}
