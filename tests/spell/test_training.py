"""Each model of a speller learns what it is there for."""

import numpy as np
import pytest

from katapair import spell_words, train_model
from katapair.arrays import Ragged
from katapair.models.joint import align_pairs
from katapair.models.ngram import sequence_costs
from katapair.spell import phonetic
from katapair.spell.context import ContextSpeller
from katapair.spell.context_models import ContextModel
from katapair.spell.model import load_model
from katapair.spell.network import network_costs
from katapair.text.latin import encode
from support import SMALL_MODEL_PAIRS, dictionary_pairs


@pytest.fixture(scope="module")
def unseen(small_model):
    """A model, and the aligned morae and graphones of words that it was not trained on."""
    model = load_model(small_model)
    words, targets = zip(
        *sorted(set(dictionary_pairs(131)) - set(dictionary_pairs(SMALL_MODEL_PAIRS))), strict=True
    )
    morae = model.joint.graphones.encode(words)
    aligned = align_pairs(model.joint, morae, encode(targets))
    clean = np.flatnonzero(aligned.strays == 0)
    assert len(clean) > 50
    return model, morae.take(clean), Ragged(aligned.paths, morae.bounds).take(clean)


@pytest.mark.parametrize("direction", [1, -1])
def test_the_networks_do_far_better_than_an_even_choice(unseen, direction):
    model, morae, paths = unseen
    tables, rows = model.joint.graphones.tables, np.arange(len(morae.bounds))
    costs = network_costs(
        model.networks[direction < 0], direction, tables, morae, paths.items, rows
    )
    assert costs.sum() < 0.65 * np.log(np.diff(tables.of_mora)[morae.items]).sum()


def test_each_ngram_model_prefers_its_own_direction(unseen):
    model, _, paths = unseen
    for ngram, own, other in (
        (model.joint.pairs, paths, paths.reversed()),
        (model.backward, paths.reversed(), paths),
    ):
        assert (
            sequence_costs(ngram, own, np.inf).sum()
            < 0.9 * sequence_costs(ngram, other, np.inf).sum()
        )


def best(alignments, variant, word, frequencies=None):
    words = [tuple(tuple(unit.split(":")) for unit in text.split()) for text in alignments] * 20
    return ContextSpeller(ContextModel.train(words, [], frequencies), variant).spellings(word)[0][0]


def test_the_translation_model_uses_the_english_context():
    """The letters mac are commoner than mas, but c before e is ス and only otherwise ク."""
    words = ["マ:ma ス:c エ:e"] * 3 + ["マ:ma ク:c オ:o"] * 3 + ["マ:ma ス:s オ:o"]
    assert [best(words, variant, "マスオ") for variant in "BD"] == ["maco", "maso"]


def test_the_chunking_model_knows_where_units_end():
    """The letters tha are common, but are never cut after the t."""
    words = ["サ:tha"] * 6 + ["ト:t ハ:fa", "ト:t", "ハ:ha", "ハ:ha"]
    assert [best(words, variant, "トハ") for variant in "BC"] == ["tha", "tfa"]


@pytest.mark.parametrize(("common", "rare"), [("lana", "rana"), ("rana", "lana")])
def test_the_letter_model_is_weighted_by_frequency(common, rare):
    words = ["ラ:la ナ:na", "ラ:ra ナ:na"]
    assert best(words, "B", "ラナ", {common: 100, rare: 1}) == common


def test_a_users_word_list_trains_the_letter_model(tmp_path):
    pairs = [("ラン", "ran"), ("ラン", "lan"), ("ナ", "na"), *dictionary_pairs(60)]
    for name in ("Lana", "Rana"):
        train_model(pairs, tmp_path / name, vocabulary={name: 50, "Bob": 1})
        (found,) = spell_words(["ラナ"], lang="en", model=tmp_path / name, method="context", top=1)
        assert found.target == name.lower()


def test_the_cascade_hears_a_long_vowel_that_is_written_short():
    def score():
        found = spell_words(["エレベータ"], lang="en", method="phonetic")
        return {each.target: each.score for each in found}.get("elevator", 0)

    assert phonetic.sound_readings("コンピュータ") == {"konpyuuta": 0, "konpyuutaa": 2.5}
    assert score() > 0.9
