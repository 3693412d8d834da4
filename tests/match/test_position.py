from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from katapair.arrays import Ragged, bounds_of, ragged
from katapair.match import position
from support import ints

lengths = st.lists(st.floats(5, 200), min_size=1, max_size=7)


def link(ours, theirs, votes=None):
    sides = (
        position.Sentences(bounds_of(ints(side)), ints([0, len(side)]), np.array(side, float))
        for side in (ours, theirs)
    )
    votes = votes or {}
    keys = ints(i << 31 | j for i, j in votes)
    affinity = position.affinity_of(keys, np.array(list(votes.values())), len(ours))
    return position.link_sentences(*sides, affinity), affinity


@given(lengths, lengths)
def test_links_are_the_best_of_all_alignments(ours, theirs):
    ratio = sum(theirs) / sum(ours)

    def gain(i, j, down, across):
        if not (down and across):
            return -position._SKIP
        sizes = ratio * sum(ours[i - down : i]), sum(theirs[j - across : j])
        return position._length_gain.py_func(*sizes) - position._MERGE * (down + across - 2)

    def best_allowed(allows):
        @cache
        def best(i, j):
            beads = [(d, a) for d, a in position._BEADS if d <= i and a <= j and allows(i, j, d, a)]
            totals = (best(i - d, j - a) + gain(i, j, d, a) for d, a in beads)
            return max(totals, default=-np.inf if i or j else 0.0)

        return best(len(ours), len(theirs))

    links, _ = link(ours, theirs)

    def is_taken(i, j, down, across):
        return all(
            (links.first[s], links.last[s]) == (j - across, j - 1) for s in range(i - down, i)
        )

    assert best_allowed(is_taken) == pytest.approx(best_allowed(lambda *_: True))


def test_anchors_decide_where_lengths_cannot():
    for answers in ([0, 1, 3], [1, 2, 3]):
        links, _ = link([40] * 3, [40] * 4, dict.fromkeys(enumerate(answers), 1.0))
        assert all(links.first <= answers) and all(answers <= links.last)


def test_shuffled_sentences_fit_badly():
    sizes = [10, 200, 30, 150, 20, 90, 300, 15]
    assert link(sizes, sizes)[0].fit[0] > 0.5 > 0.2 > link(sizes, sorted(sizes))[0].fit[0]


places = st.lists(st.integers(0, 9), min_size=1, max_size=4).map(sorted)


@given(places, places)
def test_distances_agree_with_comparing_all_sentences(ours, theirs):
    links, affinity = link([40] * 10, [40] * 10)
    rows = ragged([ours]), ragged([theirs])
    evidence = position.position_evidence(*rows, ints([[0, 0]]), np.zeros(1), links, affinity)
    distances = [min(abs(a - b) for b in theirs) for a in ours]
    assert evidence["position.distance"][0] == pytest.approx(np.log1p(min(distances)))
    assert evidence["position.mean_distance"][0] == pytest.approx(np.log1p(distances).mean())
    assert evidence["position.ja_share"][0] == distances.count(0) / len(ours)


@given(places, places)
def test_gaps_agree_with_comparing_all_mentions(ours, theirs):
    starts = ragged([[10 * p for p in ours], [10 * p + 5 for p in theirs]])
    gaps = position.neighbour_gaps(
        ints([0]), ints([1]), starts, Ragged(starts.items + 3, starts.bounds)
    )
    assert gaps[0] == min(60, *(abs(a - b) - 3 for a in starts.row(0) for b in starts.row(1)))
