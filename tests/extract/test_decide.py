from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from katapair.arrays import ragged
from katapair.extract import decide, rivals
from support import ints

pieces = st.lists(
    st.tuples(st.integers(0, 5), st.integers(1, 3), st.floats(0.1, 3)), min_size=1, max_size=7
).map(lambda rows: sorted(((a, a + n, gain) for a, n, gain in rows), key=lambda row: row[1]))


@given(pieces)
def test_the_chosen_cut_is_the_best_of_all(rows):
    start, end, gain = map(np.array, zip(*rows, strict=True))
    chosen, scratch = np.zeros(len(rows), bool), (np.zeros(len(rows)), ints([0] * len(rows)))
    decide._choose_cuts(ints([0, len(rows)]), start, end, gain, *scratch, chosen)
    cuts = (cut for size in range(1, len(rows) + 1) for cut in combinations(rows, size))
    apart = (cut for cut in cuts if all(a[1] <= b[0] for a, b in pairwise(cut)))
    assert gain[chosen].sum() == pytest.approx(max(sum(row[2] for row in cut) for cut in apart))
    assert all(end[chosen][:-1] <= start[chosen][1:])


@given(pieces)
def test_rival_pieces_agree_with_comparing_every_two(rows):
    start, end, odds = map(np.array, zip(*rows, strict=True))
    found = np.zeros((3, len(rows)))
    rivals._overlapping(ints([0, len(rows)]), start, end, odds, found)
    for one, (first, last, _) in enumerate(rows):
        others = np.arange(len(rows)) != one
        within, beside = (first <= start) & (end <= last), (end <= first) | (last <= start)
        groups = ~within & ~beside, within, beside
        assert found[:, one].tolist() == [odds[others & g].max(initial=0) for g in groups]


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3))))
def test_best_per_owner(rows):
    owners, scores = ints(row[0] for row in rows), ints(row[1] for row in rows)
    expected = [
        max(np.flatnonzero(owners == o), key=scores.__getitem__, default=-1) for o in range(4)
    ]
    assert rivals.best_per_owner(owners, scores, 4).tolist() == expected


sentences = st.lists(st.integers(0, 20), min_size=1, max_size=5).map(sorted)


@given(sentences, sentences)
def test_the_example_is_the_pair_of_mentions_that_lie_nearest(ours, theirs):
    pairs, uses = ints([[0, 0]]), (ragged([range(len(side))]) for side in (ours, theirs))
    decide._choose_mentions(*uses, ints(ours), ints(theirs), np.zeros(len(theirs), bool), pairs)
    nearest = min(abs(a - b) for a in ours for b in theirs)
    assert abs(ours[pairs[0, 0]] - theirs[pairs[0, 1]]) == nearest
