"""Evidence from single kanji, for renderings that no lexicon lists: 修復 and renovate."""

from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context


class Kanji:
    """Whether the term is what the other compounds of the word's kanji tend to stand for."""

    name = "kanji"
    stage = "words"
    needs = ()
    features = {
        "best": "the strongest tie of one of the word's kanji to the term's stem",
        "mean": "the mean tie of its kanji",
    }

    def measure(self, context: Context, candidates: Candidates) -> Features:
        """Look each pair up by the term's stem."""
        stem = context.batch.target.terms.stem[candidates.term]
        return dict(zip(self.features, context.suggested.of(candidates.word, stem), strict=True))
