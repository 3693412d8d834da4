from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from katapair import InputError
from katapair.arrays import ragged
from katapair.hashing import EMPTY, find_slot, new_slots
from katapair.models import ngram, store
from katapair.models.classifier import Classifier
from katapair.models.correction import fit_correction
from katapair.models.joint import align_pairs, shipped_joint_model
from katapair.models.maxent import outcome_cost, train_maxent
from katapair.models.training import Recipe, backpropagate, train_classifier
from katapair.models.vocabulary import Vocabulary
from katapair.text.latin import encode
from support import ints, write

rows = st.lists(st.integers(0, 2), max_size=6)


def plain_cost(model, sequence):
    """Back-off as the textbooks give it, over a dictionary of n-grams."""
    nodes = {(): 0}
    grams = [()]
    for parent, gram in enumerate(grams):
        for node in range(model.children[parent], model.children[parent + 1]):
            grams.append((*gram, model.symbol[node]))
            nodes[grams[-1]] = node

    def cost(history, symbol):
        if (*history, symbol) in nodes:
            return model.cost[nodes[(*history, symbol)]]
        return (model.backoff[nodes[history]] if history in nodes else 0) + cost(
            history[1:], symbol
        )

    symbols = (0, *(item + 1 for item in sequence), 0)
    return sum(cost(symbols[:place], symbols[place]) for place in range(1, len(symbols)))


@given(st.lists(rows, min_size=1, max_size=12), rows, st.integers(1, 2))
def test_the_automaton_agrees_with_plain_back_off(sequences, probe, min_count):
    model = ngram.train_ngram(ragged(sequences), 3, 4, min_count)
    expected = pytest.approx(plain_cost(model, probe), abs=1e-4)
    assert ngram.sequence_costs(model, ragged([probe]), np.inf)[0] == expected
    assert not probe or ngram.stretch_costs(model, ints([1, *probe]), 1)[-1] == expected


@given(st.lists(rows, min_size=1, max_size=12))
def test_every_context_has_a_distribution(sequences):
    model = ngram.train_ngram(ragged(sequences), 3, 4)
    for state in range(len(model.symbol)):
        total = sum(np.exp(-ngram.step(model, state, symbol)[0]) for symbol in range(4))
        assert total == pytest.approx(1, abs=0.15)  # costs are stored to a tenth


@pytest.mark.parametrize(
    ("word", "target"), [("グラフ", "graph"), ("ホテル", "hotel"), ("リスト", "list")]
)
def test_the_alignment_is_the_best_of_all_and_its_cost_their_sum(word, target):
    model = shipped_joint_model()
    graphones, morae = model.graphones, model.graphones.encode([word])
    bounds = graphones.tables.of_mora
    choices = (
        [g for g in range(bounds[mora], bounds[mora + 1]) if graphones.pairs[g][1] in target]
        for mora in morae.items
    )
    paths = [p for p in product(*choices) if "".join(graphones.pairs[g][1] for g in p) == target]
    costs = ngram.sequence_costs(model.pairs, ragged(paths), np.inf)
    aligned = align_pairs(model, morae, encode([target]))
    assert tuple(aligned.paths) == paths[costs.argmin()]
    assert aligned.costs[0] == pytest.approx(-np.log(np.exp(-costs).sum()), abs=0.5)


def test_maxent_reaches_the_optimum_under_its_gaussian_prior():
    rng, variance = np.random.default_rng(0), 0.5
    events = np.stack([np.zeros(300, np.int64), rng.integers(1, 4, 300)], axis=1)
    outcomes = np.where(rng.random(300) < 0.6, events[:, 1] - 1, rng.integers(0, 3, 300))
    model = train_maxent(events, outcomes, variance)
    weights = model.weights.reshape(4, 3)
    probabilities = np.exp(weights[0] + weights)
    probabilities /= probabilities.sum(axis=1, keepdims=True)
    for predicate, outcome in product(range(1, 4), range(3)):
        cost = outcome_cost(model, ints([0, predicate]), outcome, np.zeros(3))
        assert np.exp(-cost) == pytest.approx(probabilities[predicate, outcome])
        seen = outcomes[events[:, 1] == predicate]
        surplus = (seen == outcome).sum() - len(seen) * probabilities[predicate, outcome]
        assert surplus == pytest.approx(weights[predicate, outcome] / variance, abs=1.5)


@pytest.mark.parametrize("rows", [0, 40, 256, 2047, 2048, 4500])
def test_a_classifier_agrees_with_matrix_products(rows):
    rng = np.random.default_rng(0)
    first, bias, second, inputs = (
        rng.normal(size=shape).astype(np.float32) for shape in ((9, 3), 9, 9, (3, rows))
    )
    classifier = Classifier(list("abc"), -np.ones(3), np.ones(3), first, bias, second, 0.5)
    expected = np.maximum(inputs.clip(-1, 1).T @ first.T + bias, 0) @ second + 0.5
    assert classifier.odds(dict(zip("abc", inputs, strict=True))) == pytest.approx(
        expected, abs=1e-4
    )


@given(st.sets(st.text("abéC", min_size=1, max_size=5), min_size=2))
def test_a_vocabulary_survives_storage(tmp_path, words):
    vocabulary = Vocabulary.of(dict.fromkeys([*words, "Zéro"], 3.0))
    vocabulary.save(tmp_path / "words.npz")
    loaded = Vocabulary.load(tmp_path / "words.npz")
    assert (loaded.keys.tolist(), loaded.written) == (vocabulary.keys.tolist(), vocabulary.written)


def test_stored_arrays_are_versioned_and_never_pickled(tmp_path):
    np.savez(tmp_path / "new.npz", format=2)
    with pytest.raises(InputError, match="format 2 needs a newer katapair"):
        store.load_arrays(tmp_path / "new.npz")
    np.savez(tmp_path / "pickled.npz", format=1, data=np.array([{}], object))
    for path in (tmp_path / "pickled.npz", write(tmp_path / "text.npz", "text")):
        with pytest.raises(InputError, match="damaged, or not a katapair model"):
            store.load_arrays(path)


def test_a_classifier_learns_what_no_line_can_separate():
    rng = np.random.default_rng(0)
    features = dict(zip("ab", rng.normal(size=(2, 2000)), strict=True))
    truth, weights = features["a"] * features["b"] > 0, np.ones(2000)
    trained = train_classifier(features, truth, weights, Recipe(8, 2, 1e-4))
    assert np.mean((trained.odds(features) > 0) == truth) > 0.95


def test_a_correction_moves_as_far_as_its_examples_weigh():
    features = {"a": np.random.default_rng(0).normal(size=2000)}
    truth, even = features["a"] > -1, np.zeros(2000)
    light, heavy = (fit_correction(features, even, truth, np.full(2000, w)) for w in (0.001, 1))
    assert 0 < light.log_odds(features).mean() < 0.1 and heavy.log_odds(features).mean() > 1
    assert np.mean((heavy.log_odds(features) > 0) == truth) > 0.95


def test_backpropagation_agrees_with_small_steps():
    rng = np.random.default_rng(0)
    rows, *layers = (rng.normal(size=shape) for shape in ((20, 3), (3, 8), 8, (2, 4)))

    def loss():
        hidden = np.maximum(rows @ layers[0] + layers[1], 0).reshape(20, 2, 4)
        return ((hidden * layers[2]).sum(axis=2) ** 2).sum()

    slopes = backpropagate(rows, layers, lambda outputs: 2 * outputs)[1]
    for layer, slope in zip(layers, slopes, strict=True):
        for place in np.ndindex(layer.shape):
            before = loss()
            layer[place] += 1e-7
            assert (loss() - before) / 1e-7 == pytest.approx(slope[place], abs=1e-2)


@given(st.lists(st.integers(-9, 9) | st.integers(-(2**63), 2**63 - 1)))
def test_the_hash_table_agrees_with_a_dictionary(keys):
    slots, plain = new_slots(len(keys)), {}
    for place, key in enumerate(keys):
        slot = find_slot(slots, np.array(keys, np.int64), key)
        assert slots[slot] == plain.get(key, EMPTY)
        slots[slot] = plain[key] = place
