from functools import cache
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from katapair.models.beam import survivors
from katapair.models.trie import EditTable, best_sequences, build_trie, search
from katapair.text.latin import encode
from support import ints

costs = st.floats(0.1, 5)


@given(
    st.lists(st.tuples(st.integers(0, 6), st.floats(0, 9)), unique_by=lambda x: x[1]),
    st.integers(1, 5),
)
def test_survivors_agree_with_sorting(items, width):
    best = {}
    for key, rank in sorted(items, key=lambda item: item[1]):
        if rank <= min(rank for _, rank in items) + 4:
            best.setdefault(key, rank)
    ranks = np.array([rank for _, rank in items], float)
    kept = survivors(ints(key for key, _ in items), ranks, width, 4.0)
    assert ranks[kept].tolist() == list(best.values())[:width]


@given(
    st.dictionaries(st.text("ab", min_size=1, max_size=4), costs, min_size=1),
    st.dictionaries(
        st.tuples(st.text("xy", min_size=1, max_size=2), st.text("ab", max_size=2)),
        costs,
        min_size=6,
    ),
    st.text("xy", min_size=1, max_size=4),
)
def test_the_trie_search_agrees_with_going_pair_by_pair(words, edits, source):
    @cache
    def distance(left, right):
        steps = (
            cost + distance(left[len(a) :], right[len(b) :])
            for (a, b), cost in edits.items()
            if left.startswith(a) and right.startswith(b)
        )
        return min(steps, default=np.inf if left or right else 0.0)

    keys, options = sorted(words), {}
    for (ours, theirs), cost in edits.items():
        options.setdefault(ours, []).append((encode([theirs]).items.tolist(), cost))
    table, trie = EditTable(options), build_trie(encode(keys), np.array([words[k] for k in keys]))
    hits = search(trie, table.edits, table.lattice(source), 0, 100, 1e3)
    expected = {
        (end, word): distance(source[:end], word) + words[word]
        for end, word in product(range(1, len(source) + 1), keys)
        if distance(source[:end], word) < np.inf
    }
    found = {(end, keys[word]): cost for end, word, cost in zip(*hits, strict=True)}
    assert found == pytest.approx(expected, abs=1e-4)


@given(st.dictionaries(st.tuples(st.integers(0, 3), st.integers(1, 3)), costs))
def test_best_sequences_agree_with_listing_them_all(pieces):
    def pieces_from(start):
        return [
            (a + n, cost, (a, n)) for (a, n), cost in pieces.items() if a == start and a + n <= 4
        ]

    def totals(start):
        ways = [cost + rest for end, cost, _ in pieces_from(start) for rest in totals(end)]
        return [0.0] if start == 4 else ways

    found = [cost for cost, _ in best_sequences(4, pieces_from, 3)]
    assert found == pytest.approx(sorted(totals(0))[:3])
