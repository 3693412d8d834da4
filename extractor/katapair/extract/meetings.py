"""Where the word and the term of each candidate stand in sentences that answer each other."""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, NumberPairs
from katapair.extract.batch.reading import Batch, linked_groups
from katapair.extract.batch.tables import MentionIds
from katapair.extract.candidates import Candidates
from katapair.match.links import Links


class Meetings(NamedTuple):
    """One row for each mention of a candidate's word whose linked sentences hold its term."""

    row: Array
    """The candidate."""
    word_mention: MentionIds
    term_mention: MentionIds
    """The nth mention of a word in a sentence meets the nth of the term, or else the last."""
    is_spare: Array
    """Whether the word's earlier mentions in the sentence have taken all the term's."""
    group: Array
    """The linked sentences."""


def find_meetings(batch: Batch, links: Links, candidates: Candidates) -> Meetings:
    """Follow the links from each mention of each candidate's word."""
    ja, target = batch.ja, batch.target
    ja_groups, target_groups = linked_groups(batch, links)
    # Groups rise with the text, so a use's mentions in one group are side by side.
    own = ja.in_order_of(ja_groups[ja.mentions.sentence] + 1).keys
    opens = np.flatnonzero(np.diff(own, prepend=-1))
    nth = np.empty(len(own), np.int64)
    nth[ja.uses.mentions.items] = np.arange(len(own)) - opens.repeat(np.diff([*opens, len(own)]))

    group = target_groups[target.mentions.sentence]
    is_wanted = np.bincount(candidates.term_use, minlength=len(target.uses)) > 0
    terms = np.flatnonzero(is_wanted[target.mentions.use] & (group >= 0))
    keys = NumberPairs.of(target.mentions.use[terms], group[terms]).keys
    terms, keys = terms[order := np.argsort(keys, kind="stable")], keys[order]

    mentions = ja.uses.mentions.take(candidates.word_use)
    group = ja_groups[ja.mentions.sentence[mentions.items]]
    row, mention, group = (each[group >= 0] for each in (mentions.owners, mentions.items, group))
    sought = NumberPairs.of(candidates.term_use[row], group).keys
    first, end = np.searchsorted(keys, sought), np.searchsorted(keys, sought, "right")
    row, mention, group, first, end = (
        each[end > first] for each in (row, mention, group, first, end)
    )
    place = first + nth[mention]
    return Meetings(row, mention, terms[np.minimum(place, end - 1)], place >= end, group)
