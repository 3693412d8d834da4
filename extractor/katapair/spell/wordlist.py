"""Finding the words of a list that a katakana word, or a stretch of it, may stand for."""

import math
from collections.abc import Mapping

import numpy as np

from katapair.arrays import Array, Ragged
from katapair.compiled import kernel
from katapair.errors import KatapairError
from katapair.models.joint import JointModel
from katapair.models.trie import Edits, Trie, build_trie, search
from katapair.models.vocabulary import Vocabulary

Hits = tuple[Array, Array, Array]
_COUNT_TRUST = 0.7
_RAREST_AT_MOST = 5.5
_MARGIN = 11.0
_TYPICAL_LETTER = 2.9


def vocabulary_of(counts: Mapping[str, int]) -> Vocabulary:
    """A user's list. With no counts all its words are equally likely."""
    weights = {word: max(count, 0.5) ** _COUNT_TRUST for word, count in counts.items()}
    total = sum(weights.values())
    vocabulary = Vocabulary.of({word: math.log10(w / total) + 9 for word, w in weights.items()})
    if not len(vocabulary.keys):
        raise KatapairError("the word list holds no Latin-script words")
    return vocabulary


def list_costs(own_list: Vocabulary) -> Array:
    """-log P(word). However short a user's list, its rarest word is taken to be rare."""
    excess = max(0.0, own_list.zipf.min() - _RAREST_AT_MOST)
    costs: Array = (9 - own_list.zipf + excess) * math.log(10)
    return costs


class WordSearch:
    """By the joint model's graphones with no context, which is cheap enough for a wide beam."""

    def __init__(self, joint: JointModel, vocabulary: Vocabulary, costs: Array) -> None:
        self.vocabulary = vocabulary
        self._trie = build_trie(vocabulary.letters, costs)
        tables = joint.graphones.tables
        # Dividing by the chance of the letters alone leaves about P(mora | letters).
        letters = (joint.letters.cost[2:28] + _TYPICAL_LETTER) / 2
        alone = np.bincount(
            tables.spellings.owners, letters[tables.spellings.items], len(tables.spellings.sizes)
        )
        prices = joint.pairs.cost[2 : 2 + len(alone)] - alone
        order = np.lexsort((prices, Ragged(prices, tables.of_mora).owners))
        spellings = tables.spellings.take(order)
        targets = Ragged(spellings.items.astype(np.int64), spellings.bounds)
        self._edits = Edits(tables.of_mora, targets, prices[order])

    def hits(self, morae: Array, start: int, width: int) -> Hits:
        """The ends, vocabulary places and costs of the words that begin at mora `start`."""
        return _search_morae(self._trie, self._edits, morae, start, width)

    def whole_words(self, morae: Array, width: int, keep: int) -> list[str]:
        """The cheapest folded words for all of the morae."""
        ends, places, costs = self.hits(morae, 0, width)
        first = ends.searchsorted(len(morae))
        best = places[first + costs[first:].argsort(kind="stable")[:keep]]
        return [key.decode() for key in self.vocabulary.keys[best].tolist()]


@kernel
def _search_morae(trie: Trie, edits: Edits, morae: Array, start: int, width: int) -> Hits:
    links, bounds = np.empty((len(morae), 2), np.int64), np.full(len(morae) + 2, len(morae))
    for place in range(len(morae)):
        links[place, 0], links[place, 1], bounds[place] = 1, morae[place], place
    return search(trie, edits, Ragged(links, bounds), start, width, _MARGIN)
