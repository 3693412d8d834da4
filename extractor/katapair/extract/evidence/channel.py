"""Evidence from sound."""

from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context
from katapair.match.channel import channel_odds
from katapair.models.joint import shipped_joint_model


class Channel:
    """Whether the term is a transliteration, by the joint n-gram model."""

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
        model, batch = shipped_joint_model(), context.batch
        morae = model.graphones.encode(batch.ja.words.texts)
        odds = channel_odds(
            model, morae, batch.target.terms.letters, candidates.word, candidates.term
        )
        size = morae.sizes[candidates.word] + 1
        return {
            "odds": odds.whole,
            "odds_per_mora": odds.whole / size,
            "cost_per_mora": odds.cost / size,
            "clipping_odds": odds.clipping,
            "letters_left": odds.letters_left,
            "prefix_odds": odds.prefix,
            "morae_left": odds.morae_left,
        }
