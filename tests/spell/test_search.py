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
from katapair.spell.phonetic import Cascade, shipped_phonetic_model, word_costs
from katapair.text.language import language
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


def maxent_cost(model, templates, view, outcome):
    """-log P(outcome) from the stored features. A predicate is the view under a template's mask."""
    rows = []
    for index, template in enumerate(templates.tolist()):
        (found,) = np.nonzero(model.predicates == index << 50 | view & template)
        span = slice(*model.bounds[found[0] : found[0] + 2]) if len(found) else slice(0)
        rows.append(dict(zip(model.outcomes[span].tolist(), model.weights[span], strict=True)))
    scores = {each: np.exp(sum(row.get(each, 0) for row in rows)) for each in rows[0]}
    return -np.log(scores[outcome] / sum(scores.values())) if outcome in scores else np.inf


def packed(values, bits, keep):
    return sum(value << bits * back for back, value in enumerate(values[::-1][:keep]))


def plain_context_cost(model, units, parts):
    """The product of the paper's three models, taken over the finished word."""
    kanas, spellings = (list(dict.fromkeys(side)) for side in zip(*model.units, strict=True))
    texts = [model.units[unit][1] for unit in units]
    letters = [ord(letter) - ord("a") + 1 for letter in "".join(texts)] + [0]
    classes = [1 if c in "aeiou" else 2 if c in "wy" else 3 for c in "".join(texts)] + [0]
    cuts = [int(place == 0) for text in texts for place in range(len(text))]
    cost, start = 0.0, 0
    for unit, text in zip(units, texts, strict=True):
        kana, end = model.units[unit][0], start + len(text)
        if parts.context:
            view = spellings.index(text) << 33 | classes[end] << 31 | letters[end] << 20
            view |= packed(classes[:start], 2, 3) << 25 | packed(letters[:start], 5, 3)
            templates = context_models._TRANSLATION_TEMPLATES
            cost += min(12, maxent_cost(model.translation, templates, view, kanas.index(kana)))
        else:
            side = int(parts.letter_model)
            alike = [n for n, other in enumerate(model.units) if other[side] == (kana, text)[side]]
            cost -= np.log(model.counts[unit] / model.counts[alike].sum())
        start = end
    for place, letter in enumerate(letters):
        if parts.letter_model:
            view, templates = packed(letters[:place], 5, 3), context_models._LETTER_TEMPLATES
            cost -= np.log(np.exp(-maxent_cost(model.letters, templates, view, letter)) + 1e-7)
        if parts.chunking and 0 < place < len(cuts):
            view = packed(cuts[:place], 1, 4) << 25 | letter << 20 | packed(letters[:place], 5, 4)
            cost += min(
                12, maxent_cost(model.chunking, context_models._CHUNK_TEMPLATES, view, cuts[place])
            )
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


def active_inputs(graphones, path, direction):
    """At each mora: the morae around it, the last letters, two pairs of them, and its place."""
    pairs, stride, found = (
        [graphones.pairs[step] for step in path][::direction],
        len(graphones.morae) + 1,
        [],
    )
    morae = [0] * 3 + [graphones.morae[mora] + 1 for mora, _ in pairs] + [0] * 4
    for done in range(len(pairs)):
        written = "".join(text[::direction] for _, text in pairs[:done])
        last = [*(ord(letter) - 96 for letter in written[::-1]), *[0] * 6][:6]
        shape = (
            64 * min(done, 7)
            + 8 * min(len(pairs) - done, 7)
            + (len(pairs[done - 1][1]) if done else 0)
        )
        values = [
            *morae[done : done + 8],
            *last,
            last[0] + 32 * last[1],
            last[1] + 32 * last[2],
            shape,
        ]
        found.append(np.cumsum([0, *[stride] * 8, *[32] * 6, 1024, 1024]) + values)
    return found[::direction]


@pytest.mark.parametrize("direction", [1, -1])
def test_the_network_agrees_with_matrix_products(model, direction):
    graphones, net = model.joint.graphones, model.networks[direction < 0]
    paths = ragged(all_paths(graphones, "ホテル"))
    morae, bounds = graphones.mora_rows(paths), graphones.tables.of_mora
    rows = (
        active_inputs(graphones, paths.row(n).tolist(), direction) for n in range(len(paths.sizes))
    )
    lower = net.inputs[np.array([inputs for row in rows for inputs in row])]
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


@pytest.mark.parametrize(
    ("word", "readings"),
    [("アースデー", {"aasudee": 0, "aasudei": 1.5}), ("アイスクリーム", {"aisukuriimu": 0})],
)
def test_the_cascade(word, readings):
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
        return words + min(
            channel(way, sounds) + cost for way in said for sounds, cost in readings.items()
        )

    phrases = (phrase for size in (1, 2, 3) for phrase in product(prior, repeat=size))
    expected = cheapest(((phrase, cost_of(phrase)) for phrase in phrases), 2)
    costs = np.full(len(english.keys), np.inf)
    costs[places] = list(prior.values())
    found = Cascade(model, costs).phrases(word, 20)
    assert cheapest(((phrase, cost) for cost, phrase in found), 2) == pytest.approx(
        expected, abs=1e-4
    )


def test_the_cascade_finds_single_words_by_their_sound_alone():
    english = shipped_vocabulary("en")
    cascade = Cascade(shipped_phonetic_model(), word_costs(english, language("en"), names=False))
    costs = {english.key(place): cost for place, cost in cascade.words("ナイト", 28, 6).items()}
    assert costs["knight"] == costs["night"] == min(costs.values())
