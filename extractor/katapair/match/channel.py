"""Evidence from sound: the joint n-gram model against a model of two unrelated words."""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Ragged
from katapair.compiled import kernel
from katapair.models.graphones import GraphoneTables
from katapair.models.joint import COST, JointModel, closing_cost, fill_table, new_table
from katapair.models.ngram import NGram, sequence_costs

_WORST_LETTER = 4.0
"""An acronym is so unlikely as a word that, with no such floor, it would match anything."""
_LETTER, _MORA = 2.4, 3.2
"""Typical costs under the rival, for prefixes."""
_SHORTEST_PREFIX = 3
_WORST = 60.0


@kernel
def _joint_costs(
    model: NGram,
    graphones: GraphoneTables,
    morae: Ragged,
    letters: Ragged,
    pairs: Array,
    table: Array,
) -> Array:
    found = np.zeros((len(pairs), 5))
    for index in range(len(pairs)):
        word, term = pairs[index, 0], pairs[index, 1]
        units = morae.items[morae.bounds[word] : morae.bounds[word + 1]]
        target = letters.items[letters.bounds[term] : letters.bounds[term + 1]]
        fill_table(model, graphones, units, target, table)
        rows, columns = len(units), len(target)
        found[index, 0] = closing_cost(model, table, rows, columns)
        found[index, 1] = found[index, 3] = -_WORST
        for j in range(min(_SHORTEST_PREFIX, columns), columns + 1):
            for i in range(min(2, rows), rows + 1):
                odds = _MORA * i + _LETTER * j - table[i, j, COST]
                if i == rows and odds > found[index, 1]:
                    found[index, 1], found[index, 2] = odds, columns - j
                if odds > found[index, 3]:
                    found[index, 3], found[index, 4] = odds, rows - i
    return found


class ChannelOdds(NamedTuple):
    """How much likelier each pair is as a transliteration than as two unrelated words, in nats."""

    whole: Array
    cost: Array
    """-log P(letters | katakana)."""
    clipping: Array
    """The best odds of all the katakana with a start of the term: テレビ, télévision."""
    letters_left: Array
    prefix: Array
    """The best odds of any start of each: イタリア, italien."""
    morae_left: Array


def channel_odds(
    model: JointModel, morae: Ragged, letters: Ragged, words: Array, terms: Array
) -> ChannelOdds:
    """Score the pairs of row `words[i]` of `morae` and row `terms[i]` of `letters`."""
    pairs = np.stack([words, terms], axis=1)
    table = new_table(morae, letters)
    joint, *prefixes = _joint_costs(
        model.pairs, model.graphones.tables, morae, letters, pairs, table
    ).T
    cost = joint - sequence_costs(model.kana, morae, np.inf)[words]
    whole = sequence_costs(model.letters, letters, _WORST_LETTER)[terms] - cost
    return ChannelOdds(np.maximum(whole, -_WORST), np.minimum(cost, _WORST), *prefixes)
