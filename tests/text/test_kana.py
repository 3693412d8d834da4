import unicodedata

import pytest
from hypothesis import given

from katapair.text.kana import DOT, SMALL, as_katakana, morae, normalize, variant_key
from katapair.text.romaji import from_reversible, romanize, romanize_reversibly
from katapair.text.runs import find_runs, readings
from support import japanese_text, katakana


@pytest.mark.parametrize(
    ("typed", "standard"),
    [
        ("ｽﾍﾟﾝｻｰ", "スペンサー"),
        (unicodedata.normalize("NFD", "スペンサー"), "スペンサー"),
        ("スヘ゜ンサー", "スペンサー"),
        ("カ゛ス", "ガス"),
        ("ダレ―", "ダレー"),
        ("ラぺルーズ", "ラペルーズ"),
        *((f"サン{dot}テグジュペリ", "サン・テグジュペリ") for dot in "＝゠·･•"),
        ("ミヽズ", "ミミズ"),
        ("イスヾ", "イスズ"),
        ("ヷイオリン", "ヴァイオリン"),
        ("ウヰスキー", "ウイスキー"),
    ],
)
def test_normalize(typed, standard):
    assert normalize(typed) == standard


@given(japanese_text)
def test_a_katakana_entry_is_normalized_once_and_for_all(text):
    word = as_katakana(text)
    assert word is None or as_katakana(word) == normalize(word) == word


@given(katakana)
def test_decomposed_kana_are_the_same_word(word):
    assert normalize(unicodedata.normalize("NFD", word)) == normalize(word)


@pytest.mark.parametrize("text", ["", "ー", "ねこ", "東京タワー", "hotel", "・"])
def test_other_entries_are_not_katakana(text):
    assert as_katakana(text) is None


@pytest.mark.parametrize(
    "split", ["グ ラ フ", "コ ン ピュ ー タ ー", "ヴァ イ オ リ ン", "バ ッ グ", "ティ ッ シュ"]
)
def test_morae(split):
    assert morae(split.replace(" ", "")) == tuple(split.split())


@given(katakana, katakana)
def test_morae_lose_nothing_but_dots(first, second):
    units = morae(first + DOT + second)
    assert "".join(units) == first + second
    assert all(len(unit) == 1 or (len(unit) == 2 and unit[1] in SMALL) for unit in units)


def test_variants_share_a_key_and_other_words_do_not():
    assert variant_key("コンピュータ") == variant_key("コンピューター")
    assert variant_key("ヴァイオリン") == variant_key("バイオリン")
    assert variant_key("バス") != variant_key("パス")


def test_romanize():
    assert list(map(romanize, ["コンピューター", "バッグ", "ティッシュ", "ヴァン"])) == [
        "konpyuutaa",
        "baggu",
        "tisshu",
        "van",
    ]


@given(katakana)
def test_reversible_romanization_is_reversible(word):
    assert from_reversible(romanize_reversibly(word)) == word


def words_in(text):
    return [
        [" ".join(part.word for part in reading) for reading in readings(run[0])]
        for run in find_runs(text)
    ]


def test_a_doubtful_character_gets_both_readings():
    assert words_in("アメリカ一の") == [["アメリカー", "アメリカ"]]
    assert words_in("ロシア-ウクライナ") == [["ロシアーウクライナ", "ロシア ウクライナ"]]


@pytest.mark.parametrize("text", ["3ヶ月", "ー", "すごーい", "ヽヾ", "東京へ行く"])
def test_no_false_runs(text):
    assert words_in(text) == []


@given(japanese_text)
def test_every_character_of_a_run_keeps_its_place(text):
    for run in find_runs(text):
        for word, offsets in (part for reading in readings(run[0]) for part in reading):
            assert len(offsets) == len(word) + 1
            assert list(offsets) == sorted(offsets)
            assert offsets[0] >= 0 and offsets[-1] <= len(run[0])
