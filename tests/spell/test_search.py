"""Each beam search against exhaustive search, and each scorer against its plain form."""

from functools import cache
from itertools import product

import numpy as np
import pytest

from katapair.arrays import Ragged, ragged
from katapair.models.joint import align_pairs
from katapair.models.ngram import sequence_costs
from katapair.models.vocabulary import shipped_vocabulary
from katapair.spell import context, context_models, network
from katapair.spell.joint_search import best_spellings
from katapair.spell.model import load_model
from katapair.spell.phonetic import Cascade, japanese_sounds, shipped_phonetic_model
from katapair.text.latin import encode
from support import ints

WORDS = ["ホテル", "バッグ", "カー"]


@pytest.fixture
def model(small_model):
    return load_model(small_model)


def all_paths(graphones, word):
    bounds = graphones.tables.of_mora
    return list(product(*(range(bounds[m], bounds[m + 1]) for m in graphones.units(word))))


def cheapest(spellings, keep=5):
    best = {}
    for text, cost in sorted(spellings, key=lambda spelling: spelling[1]):
        best.setdefault(text, cost)
    return dict(list(best.items())[:keep])


@pytest.mark.parametrize("word", WORDS)
def test_the_joint_search(model, word):
    graphones = model.joint.graphones
    paths = all_paths(graphones, word)
    texts = ("".join(graphones.pairs[step][1] for step in path) for path in paths)
    costs = sequence_costs(model.joint.pairs, ragged(paths), np.inf)
    expected = cheapest(zip(texts, costs, strict=True), 3)
    assert best_spellings(model.joint, ints(graphones.units(word)), 200)[:3] == list(expected)


def plain_context_cost(model, units, parts):
    """The product of the paper's three models, taken over the finished word."""
    tables, scratch = model.tables, context_models.new_scratch(len(model.of_kana))
    texts = [model.units[unit][1] for unit in units]
    letters = [ord(letter) - ord("a") + 1 for letter in "".join(texts)] + [0]
    cuts = [int(place == 0) for text in texts for place in range(len(text))]

    def packed(values, bits):
        return sum(value << bits * back for back, value in enumerate(values[::-1][:4]))

    cost, place = 0.0, 0
    for unit, text in zip(units, texts, strict=True):
        history, place = packed(letters[:place], 5), place + len(text)
        if parts.context:
            cost += context_models.translation_cost(tables, unit, history, letters[place], scratch)
        else:
            cost += tables.plain_costs[int(parts.letter_model), unit]
    for place, letter in enumerate(letters):
        history = packed(letters[:place], 5)
        cost += parts.letter_model * tables.letter_costs[history & context_models.HISTORY, letter]
        if parts.chunking and 0 < place < len(cuts):
            before = packed(cuts[:place], 1)
            cost += context_models.chunk_cost(tables, history, before, letter, cuts[place], scratch)
    return cost


@pytest.mark.parametrize("variant", "ABCDE")
@pytest.mark.parametrize("word", WORDS)
def test_the_context_search(model, word, variant):
    units = model.context.units

    def paths(rest):
        heads = (n for n, (kana, _) in enumerate(units) if rest.startswith(kana))
        return [(n, *p) for n in heads for p in paths(rest[len(units[n][0]) :])] if rest else [()]

    parts = context.VARIANTS[variant]
    expected = cheapest(
        ("".join(units[n][1] for n in path), plain_context_cost(model.context, path, parts))
        for path in paths(word)
    )
    found = context.ContextSpeller(model.context, variant).spellings(word, 200)
    assert [cost for _, cost in found[:5]] == pytest.approx(list(expected.values()), abs=1e-4)
    assert found[0][0] == next(iter(expected))


@pytest.mark.parametrize(
    ("word", "target"), [("ホテル", "hotel"), ("バッグ", "bag"), ("カー", "car")]
)
def test_rescoring_by_the_context_model(model, word, target):
    graphones = model.joint.graphones
    morae = graphones.encode([word])
    path = align_pairs(model.joint, morae, encode([target])).paths
    units = context_models.conversion_units(graphones.pairs[step] for step in path)
    numbers = list(map(model.context.units.index, units))
    expected = plain_context_cost(model.context, numbers, context.VARIANTS["E"])
    costs = context.ContextScorer(model.context, graphones).costs(morae, path, letter_model=True)
    assert costs[0] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("direction", [1, -1])
def test_the_network_agrees_with_matrix_products(model, direction):
    graphones, net = model.joint.graphones, model.networks[direction < 0]
    paths = ragged(all_paths(graphones, "ホテル"))
    morae, bounds = graphones.mora_rows(paths), graphones.tables.of_mora
    lower = net.inputs[network._describe(graphones.tables, morae, paths.items, direction)]
    lower = np.maximum(lower.sum(axis=1), 0)
    odds = np.exp(np.maximum(lower + lower @ net.hidden, 0) @ net.outputs.T)
    steps = [
        -np.log(row[step] / row[bounds[mora] : bounds[mora + 1]].sum() + 1e-6)
        for row, mora, step in zip(odds, morae.items, paths.items, strict=True)
    ]
    of_word = ints([0, len(paths.sizes)])
    costs = network.network_costs(net, direction, graphones.tables, morae, paths.items, of_word)
    assert costs == pytest.approx(np.bincount(paths.owners, steps), abs=1e-3)
    assert np.exp(-costs).sum() == pytest.approx(1, abs=1e-2)


@pytest.mark.parametrize("word", ["アースデー", "アイスクリーム"])
def test_the_cascade(word):
    model, english = shipped_phonetic_model(), shipped_vocabulary("en")
    places = english.places(["earth", "day", "ice", "cream", "eye", "scream", "us", "they"])
    prior = dict(zip(places.tolist(), np.linspace(1, 3, len(places)), strict=True))
    mapping = dict(zip(zip(model.phoneme, model.sounds, strict=True), model.costs, strict=True))
    spoken = Ragged(model.words.items, model.words.bounds)
    ways = {
        place: [tuple(model.pronunciations.row(w)) for w in spoken.owners[spoken.items == place]]
        for place in prior
    }

    @cache
    def channel(phonemes, sounds):
        if not phonemes:
            return np.inf if sounds else 0.0
        heads = (sounds[:size] for size in range(1, min(4, len(sounds)) + 1))
        costs = (
            mapping.get((phonemes[0], h), np.inf) + channel(phonemes[1:], sounds[len(h) :])
            for h in heads
        )
        return min(costs, default=np.inf)

    def cost_of(phrase):
        said = (sum(choice, ()) for choice in product(*(ways[place] for place in phrase)))
        words = sum(prior[place] + np.log(len(ways[place])) for place in phrase)
        return words + min(channel(phonemes, japanese_sounds(word)) for phonemes in said)

    phrases = (phrase for size in (1, 2, 3) for phrase in product(prior, repeat=size))
    expected = cheapest(((phrase, cost_of(phrase)) for phrase in phrases), 2)
    costs = np.full(len(english.keys), np.inf)
    costs[places] = list(prior.values())
    found = Cascade(model, costs).phrases(word, 20)
    assert cheapest(((phrase, cost) for cost, phrase in found), 2) == pytest.approx(
        expected, abs=1e-4
    )
