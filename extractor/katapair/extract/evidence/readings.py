"""Evidence from the readings of kanji: 安倍 is spelled Abe."""

import numpy as np

from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context
from katapair.match.reading_table import Known
from katapair.match.readings import Suffix

_MOST_LOG_ODDS = 15.0
"""No chance explains a reading of ten letters, so a longer one says no more."""


class Readings:
    """Whether the term romanises a word in kanji or hiragana."""

    name = "readings"
    stage = "words"
    needs = ()
    features = {
        "read": "the term spells a reading of the word",
        "log_prob": "the log probability of that reading and spelling",
        "log_odds": "its log odds against chance",
        "listed": "a dictionary lists the reading",
        "mecab": "it is the one that MeCab gives",
        "name": "it is listed as a name",
        "dropped": "the term leaves out a suffix such as 市",
    }

    def measure(self, context: Context, candidates: Candidates) -> Features:
        """Look each pair up among the batch's romanisations."""
        found = context.readings.of(candidates.word, candidates.term)
        return {
            "read": found.is_read,
            "log_prob": found.log_prob,
            "log_odds": np.minimum(found.log_odds, _MOST_LOG_ODDS),
            "listed": found.known > Known.COMPOSED,
            "mecab": found.known == Known.MECAB,
            "name": found.is_name,
            "dropped": found.suffix == Suffix.DROPPED,
        }
