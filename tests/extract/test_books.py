"""Long texts: passages, untranslated sentences, several renderings, and the glossary."""

import random
from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from katapair import Article, Pair, build_glossary, extract_pairs
from katapair.extract.batch.passages import LONG, longest_chain
from katapair.extract.batch.reading import read_batch
from katapair.extract.results.lemmas import dictionary_form
from katapair.extract.running.corpus import extract_results
from katapair.extract.settings import make_settings
from katapair.match.foreign import Untranslated
from support import ROOT, ints, rows_of, write

SETTINGS = make_settings("fr")
LINES = [
    ("ホテルの{}号室は静かだ。", "La chambre {} de l'hôtel est calme."),
    (
        "{}番のバスに乗って、終点の少し手前にある古い橋のそばで降りる。",
        "On prend le bus {} et l'on descend près du vieux pont, un peu avant le terminus.",
    ),
    ("パスワードは{}文字。", "Le mot de passe a {} signes."),
    (
        "その日の朝は雨が強く、{}人の客は誰も外へ出ようとしなかった。",
        "Ce matin-là il pleuvait fort, et aucun des {} clients ne voulut sortir.",
    ),
]


def book(count, numbered=True):
    rng = random.Random(0)
    lines = [(rng.choice(LINES), 1000 + n if numbered else "") for n in range(count)]
    return [[line[side].format(n) for line, n in lines] for side in (0, 1)]


def article(ja, target):
    return Article("book", "".join(ja), " ".join(target))


@given(st.sets(st.tuples(st.integers(0, 5), st.integers(0, 5)), max_size=8).map(sorted))
def test_the_chain_is_as_long_as_any_that_rises(pairs):
    def rises(chain):
        return all(a < c and b < d for (a, b), (c, d) in pairwise(chain))

    chain = longest_chain(ints(a for a, _ in pairs), ints(b for _, b in pairs))
    assert rises([pairs[place] for place in chain])
    assert not any(map(rises, combinations(pairs, len(chain) + 1)))


@pytest.mark.parametrize("numbered", [True, False], ids=["by anchors", "by lengths"])
def test_a_book_is_cut_into_passages_that_answer_each_other(numbered):
    batch = read_batch([article(*book(400, numbered))], SETTINGS)
    assert batch.passages >= 400 // LONG
    assert batch.ja.sentences.of_passage.tolist() == batch.target.sentences.of_passage.tolist()


def test_anchors_carry_the_passages_over_a_long_preface():
    ja, target = book(400)
    preface = ["Voici une phrase de plus dans la longue préface."] * 300
    batch = read_batch([article(ja, preface + target)], SETTINGS)
    starts = batch.ja.sentences.of_passage[1:], batch.target.sentences.of_passage[1:]
    assert len(starts[0]) > 4 and (starts[1] - starts[0] == 300).all()


def test_a_text_in_another_order_stays_whole():
    ja, target = book(400)
    shuffled = article(ja, random.Random(1).sample(target, len(target)))
    assert read_batch([shuffled], SETTINGS).passages == 1


def test_a_book_gives_one_pair_for_all_its_mentions():
    ja, target = book(400)
    whole = article(ja, target)
    (result,) = extract_results([whole], make_settings("fr", keep_articles=True))
    found = {
        pair.katakana: (pair, spans)
        for pair, spans in zip(result.pairs, result.mentions, strict=True)
    }
    assert len(found) == len(result.pairs) == 3
    pair, mentions = found["パスワード"]
    assert pair.occurrences == len(mentions) == whole.ja.count("パスワード")
    texts = {(whole.ja[slice(*left)], whole.target[slice(*right)]) for left, right in mentions}
    assert texts == {("パスワード", "mot de passe")}


@pytest.mark.parametrize(
    ("lang", "sentence", "expected"),
    [
        ("fr", "Check the cable before you call us.", Untranslated.FOREIGN),
        ("fr", "Ouvrez un shell et lancez le script.", Untranslated.NO),
        ("fr", "Il lit The Wall Street Journal.", Untranslated.NO),
        ("fr", "Shell", Untranslated.NO),
        ("fr", "$ sudo  mount « cdrom »", Untranslated.COPIED),
        ("en", "Le câble est dans la boîte de droite.", Untranslated.FOREIGN),
        ("en", "The fin de siècle is over.", Untranslated.NO),
    ],
)
def test_each_sentence_is_told_to_be_translated_or_not(lang, sentence, expected):
    texts = Article("a", 'ケーブル。\n$ sudo mount "cdrom"', sentence)
    assert read_batch([texts], make_settings(lang)).untranslated.tolist() == [expected]


def test_the_account_says_what_was_passed_over(run, tmp_path):
    ja = write(tmp_path / "ja.txt", "ホテルに泊まる。\nケーブルを確認する。\nmake install\n")
    fr = write(
        tmp_path / "fr.txt", "On dort à l'hôtel.\nYou should check the cable.\nmake install\n"
    )
    outcome = run("extract", ja, fr, "--lang", "fr")
    assert [row["target"] for row in rows_of(outcome.out)] == ["hôtel"]
    assert "1 sentence (not in French), 1 sentence (the same on both sides)" in outcome.err


def test_the_glossary_counts_each_rendering(run):
    table = ROOT / "tests" / "cases" / "terms" / "second-translation-hidden" / "m.tsv"
    command = "extract", table, "--lang", "fr", "--glossary"
    rows = rows_of(run(*command).out)
    assert list(rows[0])[-1] == "occurrences"
    assert [(row["target"], row["occurrences"]) for row in rows] == [
        ("police", "4"),
        ("fonte", "3"),
    ]
    assert [row["target"] for row in rows_of(run(*command, "--min-count", "4").out)] == ["police"]
    assert run(*command[:-1], "--min-count", "4").status == 2


def test_the_texts_own_terms_come_before_everyday_words():
    def pair(word, target, count):
        return Pair("a", word, target, 1.0, "meaning", (0, 1), (0, 1), "", "", ((target, count),))

    pairs = pair("タイム", "temps", 9), pair("カーネル", "cœur", 1), pair("カーネル", "noyau", 6)
    assert [e.target for e in build_glossary(pairs, lang="fr")] == ["noyau", "cœur", "temps"]


@pytest.mark.parametrize(
    ("lang", "word", "form", "expected"),
    [
        ("fr", "ズワンゴ", "Clés publiques", "clé publique"),
        ("fr", "ズワンゴ", "bases de données", "base de données"),
        ("fr", "ズワンゴ", "entrées du menu", "entrée du menu"),
        ("fr", "ズワンゴ", "Nations Unies", "Nations Unies"),
        ("fr", "サポート", "pris en charge", "prendre en charge"),
        ("fr", "サポート", "prend en charge", "prendre en charge"),
        ("fr", "ズワンゴ", "empreintes", "empreinte"),
        ("fr", "ズワンゴ", "exécutée", "exécuter"),
        ("fr", "データ", "données", "données"),
        ("en", "ズワンゴ", "sports cars", "sports car"),
    ],
)
def test_dictionary_forms(lang, word, form, expected):
    assert dictionary_form(form, lang, word) == expected


def test_a_part_of_a_dish_is_not_the_dish():
    texts = Article(
        "a",
        "昼にカツ丼を食べた。\nカツ丼は安い。",
        "I had katsudon at noon.\nThe katsudon is cheap.",
    )
    assert not [p for p in extract_pairs([texts], lang="en", threshold=0) if p.target == "katsudon"]
