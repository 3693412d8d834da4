"""Evidence from the whole corpus."""

import numpy as np

from katapair.arrays import Array
from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context

_MEASURES = {
    "dice": "the Dice of the two over other {}s",
    "behind": "how far that is under the word's best over {}s",
    "count": "log of the {}s that hold both",
    "word_count": "log of the {}s that hold the word",
    "share": "log of the share of those that hold both, where the word is frequent",
}
_MOST_COUNTED = 20
"""Counts stop here, as the labelled corpora are small and a user's may be any size."""


class Cooccurrence:
    """Whether the term keeps turning up beside the word, in articles and in linked sentences."""

    name = "cooccurrence"
    stage = "article"
    needs = ()
    features = {
        f"{unit}_{measure}": text.format(unit)
        for unit in ("article", "sentence")
        for measure, text in _MEASURES.items()
    }

    def measure(self, context: Context, candidates: Candidates) -> Features:
        """Read the corpus's counts."""
        terms, counts = context.batch.target.terms, context.counts
        found: dict[str, Array] = {}
        keys = context.batch.ja.words.keys[candidates.word], terms.keys[terms.stem[candidates.term]]
        for unit, each in (("article", counts.articles), ("sentence", counts.sentences)):
            dice, behind, *sizes = each.association(*keys)
            share = np.log((sizes[0] + 1) / (sizes[1] + 1)) * (sizes[1] >= _MOST_COUNTED)
            columns = dice, behind, *np.log(np.clip(sizes, 1, _MOST_COUNTED)), share
            found |= {f"{unit}_{m}": column for m, column in zip(_MEASURES, columns, strict=True)}
        return found
