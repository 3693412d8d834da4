from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from katapair.match.reading_table import Known, kanji_readings
from katapair.match.readings import ReadingIndex, Suffix
from katapair.text.syllables import spelling_keys


def best(word, *targets, lang="en"):
    return ReadingIndex(targets, lang).matches(word)[0]


def found(word, *targets, lang="en"):
    return [targets[match.target] for match in ReadingIndex(targets, lang).matches(word)]


@pytest.mark.parametrize(
    ("word", "spellings"),
    [
        ("安倍", "Abe Abé ABE"),
        ("気仙沼", "Kesennuma"),
        ("温泉", "onsen onsens"),
        ("佐藤", "Sato Satō Satô Satou Satoh Satoo"),
        ("新橋", "Shinbashi Shimbashi Sinbasi"),
        ("八丁堀", "Hatchobori Hacchobori Hattyôbori"),
        ("福岡", "Fukuoka Hukuoka Foukouoka"),
        ("広重", "Hiroshige Hiroshigué Hirochige"),
        ("純一", "Jun'ichi Jun-ichi Junichi Zyun'iti"),
        ("佐々木", "Sasaki"),
        ("髙橋", "Takahashi"),
        ("霞ケ関", "Kasumigaseki"),
        ("おにぎり", "onigiri"),
        ("お好み焼き", "okonomiyaki"),
        ("カツ丼", "katsudon"),
        ("ﾗｰﾒﾝ", "ramen"),
        ("源頼朝", "Minamoto-no-Yoritomo"),
    ],
)
def test_every_usual_romanisation_is_found(word, spellings):
    assert set(found(word, "Nagoya", *spellings.split(), "table")) == set(spellings.split())


def test_a_full_name_is_found_in_either_order_but_common_words_are_not():
    assert found("夏目漱石", "Soseki Natsume", "Natsume Soseki") == [
        "Natsume Soseki",
        "Soseki Natsume",
    ]
    assert found("夏目漱石", "soseki natsume", "Natsume") == []


@pytest.mark.parametrize(
    ("word", "target", "lang", "fate"),
    [
        ("浜松市", "Hamamatsu-shi", "en", Suffix.NONE),
        ("浜松市", "Hamamatsu City", "en", Suffix.TRANSLATED),
        ("浜松市", "city of Hamamatsu", "en", Suffix.TRANSLATED),
        ("浜松市", "Hamamatsu", "en", Suffix.DROPPED),
        ("愛知県", "préfecture d'Aichi", "fr", Suffix.TRANSLATED),
        ("金閣寺", "Kinkaku-ji Temple", "en", Suffix.TRANSLATED),
        ("富士山", "Mt. Fuji", "en", Suffix.TRANSLATED),
    ],
)
def test_a_suffix_is_kept_translated_or_dropped(word, target, lang, fate):
    assert best(word, target, lang=lang).suffix == fate


def test_the_translation_of_another_suffix_does_not_match():
    assert found("浜松市", "Hamamatsu Station", "Lake Hamamatsu") == []


def test_the_end_of_one_word_is_hardly_a_suffix():
    assert best("岡山", "Oka").log_prob < best("浜松市", "Hamamatsu").log_prob - 2


def test_a_match_says_how_its_reading_is_known():
    assert best("東京", "Tokyo").known == Known.MECAB
    assert best("角田", "Sumida").known == Known.NAME
    assert best("角田", "Sumida").is_name
    assert not best("会議", "kaigi").is_name
    assert best("鯨鈴", "Kujirasuzu").known == Known.COMPOSED


def test_unlisted_words_are_voiced_and_doubled():
    assert found("鯨棚", "Kujiradana") == ["Kujiradana"]
    assert found("鉄鯨鉄塔", "Tetsugeitetto") == ["Tetsugeitetto"]


def test_a_rare_reading_is_no_better_than_chance():
    assert all(match.odds < 0 for match in ReadingIndex(["USA"], "en").matches("現在"))
    assert found("田中", "Denchu", "Tanaka") == ["Tanaka", "Denchu"]


@pytest.mark.parametrize("word", ["", "ー", "々", "abc", "１２", "𩸽", "市" * 500])
def test_odd_words_and_targets_match_nothing(word):
    assert found(word, "", "-", "123", "東京", "Москва", "ka" * 500, "Tokyo") == []


@given(st.text("山川田本松高橋学国発", min_size=2, max_size=3), st.randoms())
def test_the_walk_finds_what_enumerating_the_readings_does(word, random):
    each = [sorted(kanji_readings(kanji, place == 0)) for place, kanji in enumerate(word)]
    texts = ["".join(pieces) for pieces in product(*(random.sample(x, 3) for x in each))]
    targets = [text for text in texts if "q" not in text and text in spelling_keys(text)]
    assert set(found(word, *targets, "Zenzenzen")) == set(targets)
