from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from katapair import Article, extract_pairs
from katapair.arrays import NumberPairs, best_per_owner, join
from katapair.extract.method import decide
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


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3))))
def test_best_per_owner(rows):
    owners, scores = ints(row[0] for row in rows), ints(row[1] for row in rows)
    expected = [
        max(np.flatnonzero(owners == o), key=scores.__getitem__, default=-1) for o in range(4)
    ]
    assert best_per_owner(owners, scores, 4).tolist() == expected


@given(*[st.lists(st.integers(0, 3))] * 2)
def test_joins_and_packed_pairs(left, right):
    expected = [(i, j) for i, a in enumerate(left) for j, b in enumerate(right) if a == b]
    pairs = NumberPairs.of(*join(ints(left), ints(right)))
    assert list(zip(pairs.first, pairs.second, strict=True)) == expected


@given(*[st.sets(st.integers(0, 7), min_size=1)] * 2)
def test_the_example_is_the_pair_of_mentions_that_lie_nearest(ja, target):
    sides = (ja, "ホテルだ。", "今日は雨。"), (target, "Un hôtel ici.", "Il pleut ici.")
    texts = [[yes if n in places else no for n in range(8)] for places, yes, no in sides]
    pairs = extract_pairs(
        [Article.of_segments("a", *texts)], lang="fr", threshold=0, all_pairs=True
    )
    (pair,) = (each for each in pairs if each.target == "hôtel")
    gap = pair.ja_span[0] // 6 - pair.target_span[0] // 14
    assert abs(gap) == min(abs(a - b) for a in ja for b in target)
