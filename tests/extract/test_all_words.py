"""`--words all`: names in kanji, nouns of any script, and compounds."""

import json

import pytest

from katapair import Article, KatapairError, build_glossary, extract_pairs
from katapair.extract.batch.reading import read_batch
from katapair.extract.results.explain import explain_pair
from katapair.extract.settings import make_settings
from support import rows_of, sample_articles, write

JA = """安倍首相は気仙沼の温泉を訪れた。
政府は3月に醤油の輸出を増やすことを決めた。
その場合、共有ライブラリーの更新が必要になる。
アミノ酸はホテルの食事にも多い。
"""
FR = """Le Premier ministre Abe a visité un onsen de Kesennuma.
Le gouvernement a décidé en mars d'accroître les exportations de sauce de soja.
Dans ce cas, il faudra une mise à jour de la bibliothèque partagée.
Les acides aminés abondent aussi dans les repas de l'hôtel.
"""


def found(ja=JA, target=FR, lang="fr", **options):
    pairs = extract_pairs([Article("a", ja, target)], lang=lang, words="all", **options)
    return {(pair.ja, pair.target): pair.kind for pair in pairs}


@pytest.fixture
def corpus(tmp_path):
    return write(tmp_path / "ja.txt", JA), write(tmp_path / "fr.txt", FR)


def test_readings_are_pairs_by_sound():
    pairs = found()
    assert [
        pairs[each] for each in (("安倍", "Abe"), ("気仙沼", "Kesennuma"), ("温泉", "onsen"))
    ] == ["sound"] * 3


def test_meanings_and_compounds():
    meanings = {pair for pair, kind in found().items() if kind == "meaning"}
    assert meanings >= {
        ("政府", "gouvernement"),
        ("醤油", "sauce de soja"),
        ("アミノ酸", "acides aminés"),
        ("共有ライブラリー", "bibliothèque partagée"),
    }


def test_counters_and_formal_nouns_are_no_words():
    words = read_batch([Article("a", JA, FR)], make_settings("fr", words="all")).ja.words.texts
    assert "政府" in words and not {"月", "こと", "場合"} & set(words)


def test_a_whole_name_in_either_order_is_a_phrase():
    texts = "山田太郎は浜松市に住む。", "Taro Yamada lives in Hamamatsu City."
    assert ("山田太郎", "Taro Yamada") in found(*texts, "en", phrases=True)


def test_the_kanji_suggest_a_rendering_that_no_lexicon_lists():
    evidence = explain_pair("鯨鈴", "whales", make_settings("en")).evidence
    assert (
        evidence["lexicon.listed"] == 0
        and evidence["kanji.best"] > 2 * evidence["kanji.mean"] - 0.01 > 0.3
    )
    assert explain_pair("鯨鈴", "tables", make_settings("en")).evidence["kanji.best"] == 0


def test_the_katakana_pairs_stay():
    usual, wider = (
        {(p.doc, p.ja, p.target) for p in extract_pairs(sample_articles(), lang="fr", words=words)}
        for words in ("katakana", "all")
    )
    assert len(usual - wider) <= 1 and len(wider) > 1.5 * len(usual)


def test_the_column_is_named_ja_in_every_format(run, corpus):
    command = "extract", *corpus, "--lang", "fr", "--words", "all"
    assert list(rows_of(run(*command).out)[0]) == ["doc", "ja", "target", "score", "kind"]
    assert next(iter(rows_of(run(*command, "--glossary").out)[0])) == "ja"
    assert json.loads(run(*command, "--format", "jsonl").out.splitlines()[0])["ja"] == "安倍"
    assert "<term>政府</term>" in run(*command, "--format", "tbx").out
    entry = build_glossary(extract_pairs(sample_articles(), lang="fr"))[0]
    assert entry.ja == entry.katakana


def test_the_users_lexicon_and_rejections(run, corpus, tmp_path):
    lines = "ja\ttarget\tkind\n食事\tabondent\tmeaning\n食事\trepas\tnone\n"
    lexicon = write(tmp_path / "own.tsv", lines)
    rows = rows_of(
        run("extract", *corpus, "--lang", "fr", "--words", "all", "--lexicon", lexicon).out
    )
    assert [row["target"] for row in rows if row["ja"] == "食事"] == ["abondent"]


def test_explain(run, corpus):
    shown = run("explain", "気仙沼", "Kesennuma", "--corpus", *corpus).out
    assert "spells a reading" in shown and " in ja" in shown and "best candidate" not in shown


def test_fit(run, corpus, tmp_path):
    gold = write(tmp_path / "gold.tsv", "ja\ttarget\n政府\tgouvernement\n")
    command = "fit", *corpus, gold, "--lang", "fr", "-o", tmp_path / "w"
    assert run(*command).fails_with(gold, "none of its pairs")
    assert run(*command, "--words", "all").status == 0


def test_the_rule_methods_refuse_it():
    with pytest.raises(KatapairError, match="takes no --words all"):
        extract_pairs([], lang="fr", method="dice", words="all")


def test_a_long_stretch_with_no_punctuation_keeps_its_nouns():
    batch = read_batch([Article("a", "政府の会議で" * 500, FR)], make_settings("fr", words="all"))
    assert len(batch.ja.mentions) > 990
