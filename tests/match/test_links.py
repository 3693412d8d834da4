from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from katapair.arrays import NumberPairs, bounds_of
from katapair.match.links import Sentences, Votes, link_sentences
from support import ints

BEADS = (1, 1), (1, 0), (0, 1), (2, 1), (1, 2)
lengths = st.lists(st.floats(5, 200), min_size=1, max_size=7)
votes = st.dictionaries(
    st.tuples(st.integers(0, 6), st.integers(0, 6)), st.floats(0.1, 1.5), max_size=4
)


def link(ja, target, votes=None, aligned=False):
    sides = (
        Sentences(bounds_of(ints(side)), ints([0, len(side)]), np.array(side, float))
        for side in (ja, target)
    )
    votes = votes or {}
    pairs = NumberPairs.of(ints(i for i, _ in votes), ints(j for _, j in votes))
    return link_sentences(*sides, Votes(pairs, np.array(list(votes.values()))), np.array([aligned]))


@given(lengths, lengths, votes)
def test_links_are_the_best_of_all_alignments(ja, target, votes):
    ratio = sum(target) / sum(ja)
    votes = {(i, j): weight for (i, j), weight in votes.items() if i < len(ja) and j < len(target)}

    def gain(i, j, down, across):
        if not (down and across):
            return -1.2
        left, right = ratio * sum(ja[i - down : i]), sum(target[j - across : j])
        by_length = max(-2.5, 1.1 - 28 * ((left - right) / (left + right + 20)) ** 2)
        shared = sum(w for (a, b), w in votes.items() if i - down <= a < i and j - across <= b < j)
        return by_length - 1.5 * (down + across - 2) + min(3 * shared, 6)

    def best_allowed(allows):
        @cache
        def best(i, j):
            beads = [(d, a) for d, a in BEADS if d <= i and a <= j and allows(i, j, d, a)]
            totals = (best(i - d, j - a) + gain(i, j, d, a) for d, a in beads)
            return max(totals, default=-np.inf if i or j else 0.0)

        return best(len(ja), len(target))

    links = link(ja, target, votes)

    def is_taken(i, j, down, across):
        return all(
            (links.first[s], links.last[s]) == (j - across, j - 1) for s in range(i - down, i)
        )

    assert best_allowed(is_taken) == pytest.approx(best_allowed(lambda *_: True))


def test_anchors_decide_where_lengths_cannot():
    for answers in ([0, 1, 3], [1, 2, 3]):
        links = link([40] * 3, [40] * 4, dict.fromkeys(enumerate(answers), 1.0))
        assert all(links.first <= answers) and all(answers <= links.last)


def test_shuffled_sentences_fit_badly_unless_the_file_aligns_them():
    sizes = [10, 200, 30, 150, 20, 90, 300, 15]
    assert link(sizes, sizes).fit[0] > 0.5 > 0.2 > link(sizes, sorted(sizes)).fit[0]
    given = link(sizes, sorted(sizes), aligned=True)
    assert given.fit[0] > 0.5 and given.first.tolist() == given.last.tolist() == list(range(8))
