from collections import Counter
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import Prefix

from katapair.arrays import NumberPairs, bounds_of, ragged
from katapair.match.channel import channel_odds
from katapair.match.cognates import Probes, likeness_of, most_alike
from katapair.match.cooccurrence import Counts, keys_of
from katapair.match.lexicon import Lexicon, Source, shipped_lexicon
from katapair.models.joint import shipped_joint_model
from katapair.text.latin import encode
from support import ints, lcs_length

words = st.text("abc", min_size=1, max_size=12)
ONLY = ints([0])


def probes_of(texts):
    return Probes(encode(texts), np.ones(len(texts)), bounds_of([len(texts)]))


@given(st.lists(words, min_size=1, max_size=3), words)
def test_likeness_agrees_with_a_plain_lcs(probes, target):
    found = likeness_of(probes_of(probes), encode([target]), ONLY, ONLY)
    dice = max(2 * lcs_length(probe, target) / len(probe + target) for probe in probes)
    prefix = max(map(partial(Prefix.similarity, target), probes))
    assert found.dice[0] == pytest.approx(dice)
    assert found.prefix[0] == min(prefix, 8)


@given(words, st.lists(words, min_size=1, max_size=8))
def test_the_likeliest_terms_agree_with_sorting_them_all(probe, terms):
    def likeness(term):
        stem, ending = term[: len(probe) + 3], term[len(probe) + 3 :]
        return 2 * lcs_length(probe, stem) / (len(probe + stem) + 0.35 * len(ending))

    places = range(len(terms))
    expected = sorted(
        (p for p in places if likeness(terms[p]) > 0.5), key=lambda p: -likeness(terms[p])
    )
    chosen = most_alike(probes_of([probe]), encode(terms), ragged([[0]]), ragged([places]), 3)
    assert chosen[chosen >= 0].tolist() == expected[:3]


def channel(word, target):
    model = shipped_joint_model()
    odds = channel_odds(model, model.graphones.encode([word]), encode([target]), ONLY, ONLY)
    return {"odds": odds.whole[0], "clipping_odds": odds.clipping[0]}


def test_the_channel_tells_transliterations_and_clippings_from_chance():
    assert channel("グラフ", "graphe")["odds"] > 0 > channel("グラフ", "maison")["odds"]
    assert channel("グラフ", "lgbt")["odds"] < 0
    assert (
        channel("アニメ", "animation")["clipping_odds"] > 0 > channel("アニメ", "animation")["odds"]
    )


def counts_of(contexts, size=4):
    sides = [
        (ints(x for c in contexts for x in c[side]), ragged([c[side] for c in contexts]).owners)
        for side in (0, 1)
    ]
    return Counts.of(np.arange(size), np.arange(size), *sides, len(contexts))


contexts = st.lists(st.tuples(*[st.lists(st.integers(0, 3), max_size=4)] * 2), min_size=1)


@given(contexts, contexts)
def test_counts_of_parts_add_up_to_a_plain_count(first, second):
    total = Counts.total([counts_of(first), counts_of(second)])
    expected = Counter(w << 32 | s for ws, ss in first + second for w in set(ws) for s in set(ss))
    assert dict(zip(total.pairs.keys, total.pairs.counts, strict=True)) == expected


def test_a_word_keeps_only_its_closest_stems():
    common, rare = list(range(60)), list(range(60, 120))
    parts = [[([0, 1], common)], [([0, 1], rare[:24])], [([0], rare[24:48]), ([], common)]]
    pairs = NumberPairs(Counts.total(counts_of(part, 120) for part in parts).pairs.keys)
    assert pairs.second[pairs.first == 0].tolist() == rare[:48]
    assert pairs.second[pairs.first == 1].tolist() == common[:24] + rare[:24]


def test_one_meeting_is_no_evidence():
    counts = counts_of([([0, 1], [0, 1]), ([0], [0]), ([0], [0])])
    dice = counts.association(ints([0, 1]), ints([0, 1])).dice
    assert dice.tolist() == pytest.approx([2 / 3, 0])
    assert keys_of(["ホテル"]).tolist() != keys_of(["hotel"]).tolist()


def test_a_lexicon_finds_other_spellings_and_trusts_them_less(tmp_path):
    Lexicon.of_pairs([("コンピューター", "ordinateur")]).save(tmp_path / "own.tsv.gz")
    lexicon = Lexicon.load(tmp_path / "own.tsv.gz")
    (exact,), (variant,) = lexicon.glosses("コンピューター"), lexicon.glosses("コンピュータ")
    assert (exact.target, exact.source, variant.target) == ("ordinateur", Source.USER, "ordinateur")
    assert variant.weight < exact.weight
    assert lexicon.glosses("コン") == []


@pytest.mark.parametrize(
    ("lang", "gloss"),
    [
        ("en", "Germany"),
        ("fr", "Allemagne"),
        ("de", "Deutschland"),
        ("es", "Alemania"),
        ("it", "Germania"),
    ],
)
def test_each_language_ships_a_lexicon(lang, gloss):
    assert gloss in {each.target for each in shipped_lexicon(lang).glosses("ドイツ")}


def test_the_french_lexicon_is_bridged_by_sense_and_holds_no_glued_words():
    def targets(word):
        return {gloss.target for gloss in shipped_lexicon("fr").glosses(word)}

    assert "vérifier" in targets("チェック") and "café" in targets("コーヒー")
    assert "taupe" not in targets("プラグイン") and "kung-fu" not in targets("デバイス")
    assert not {"Arbeitboulot", "glasverre"} & (targets("アルバイト") | targets("ガラス"))
