from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from katapair.match.dice import DiceRules, DiceScorer, best_candidate, best_dice, candidate_count
from katapair.rules.table import shipped_rules
from katapair.text.latin import encode, fold
from support import PAPER_TABLE, lcs_length, sample_pairs

lattices = st.lists(st.lists(st.text("abcd", max_size=3), min_size=1, max_size=3), max_size=5)
targets = st.text("abcd", min_size=1, max_size=9)


def dice(candidate, target):
    return 2 * lcs_length(candidate, target) / (len(candidate) + len(target))


def by_enumeration(lattice, target):
    return max(dice("".join(parts), target) for parts in product(*lattice))


def test_the_worked_example_of_the_paper():
    capped, whole = (DiceRules(PAPER_TABLE, cap).lattice("グラフ") for cap in (12, None))
    assert (candidate_count(capped), candidate_count(whole)) == (60, 72)
    assert best_dice(capped, "graphe") == 1
    assert best_candidate(capped, "graphe") == ["g", "ra", "phe"]
    assert best_dice([["graf"]], "graphe") == pytest.approx(0.60)
    assert best_dice([["gulerfe"]], "graphe") == pytest.approx(0.46, abs=0.005)


def test_hepburn_fills_in_unless_it_is_switched_off():
    assert best_dice(DiceRules(PAPER_TABLE).lattice("グミ"), "gumi") == 1
    assert best_dice(DiceRules(PAPER_TABLE, hepburn=False).lattice("グミ"), "gumi") == 0
    assert best_dice(DiceRules(PAPER_TABLE, hepburn=False).lattice("ミグラフ"), "graf") == 0


@settings(max_examples=400)
@given(lattices, targets)
def test_the_kernel_agrees_with_enumeration(lattice, target):
    expected = by_enumeration(lattice, target)
    assert best_dice(lattice, target) == pytest.approx(expected)
    assert dice("".join(best_candidate(lattice, target)), target) == pytest.approx(expected)


@pytest.mark.parametrize("floor", [0.0, 0.5, 0.8, 1.0])
def test_bounds_prune_nothing_that_reaches_the_floor(floor):
    words, terms = zip(*((word, fold(term)) for word, term in sample_pairs()[:20]), strict=True)
    rules = DiceRules(shipped_rules("fr"), cap=5)
    scorer, everything = DiceScorer(rules.lattices(words), encode(terms)), np.arange(len(terms))
    for number, word in enumerate(words):
        expected = np.array([by_enumeration(rules.lattice(word), term) for term in terms])
        expected[expected < floor] = 0
        assert scorer.against(number, everything, floor) == pytest.approx(expected)
        assert scorer.against(number, everything, floor, best_only=True).max() == expected.max()
