import pytest

from katapair import read_pairs
from katapair.extract.settings import make_settings
from support import write


def rejects(word, target, rejected, accepted=(), lang="fr"):
    lists = [
        [(word, each) for each in side.split(",") if each] for side in (rejected, accepted or "")
    ]
    return make_settings(lang, rejected=lists[0], lexicon=lists[1]).rejects(word, target)


@pytest.mark.parametrize("rejected", ["jouer", "jouera", "Jouait"])
@pytest.mark.parametrize("form", ["jouer", "jouera", "jouent", "joué", "jouant"])
def test_a_rejection_covers_every_inflection(rejected, form):
    assert rejects("プレー", form, rejected)


@pytest.mark.parametrize(
    ("word", "target", "rejected"),
    [("ポート", "port", "porte"), ("プレー", "joueur", "jouer"), ("データ", "données", "donner")],
)
def test_a_rejection_spares_other_words(word, target, rejected):
    assert not rejects(word, target, rejected)


def test_correcting_the_form_keeps_the_pair():
    for form in ("italien", "italiens", "italiennes"):
        assert rejects("イタリア", form, "italiens")
        assert not rejects("イタリア", form, "italiens", "italien")


def test_a_rejected_row_stays_out_though_a_row_like_it_is_accepted():
    for form, is_out in (("fournir", True), ("fournis", True), ("fourni", False)):
        assert rejects("供給", form, "fournir,fournis", "fourni") == is_out


def test_a_dictionary_form_may_be_corrected_to_another_form(run, tmp_path):
    lines = "ja,target,kind,glossary\nプレー,jouez,sound,jouez\nプレー,jouer,none,jouez\n"
    options = "--lang", "fr", "--glossary", "--lexicon", write(tmp_path / "d.csv", lines)
    outcome = run("extract", "-", *options, stdin="彼はプレーする。\tIl va jouer.\n")
    assert [row["target"] for row in outcome.rows] == ["jouez"]


def test_words_that_only_accents_part_are_decided_apart():
    assert rejects("コロン", "colón", "Colón", "colons")
    assert not rejects("コロン", "colon", "Colón", "colons")


def test_a_rejection_overrules_a_dictionary_that_lists_the_same_form():
    assert rejects("ホテル", "hôtels", "hôtel", "Hôtel")


@pytest.mark.parametrize("kind", ["None.", "ｎｏｎｅ"])
def test_a_rejection_is_read_however_it_is_typed(kind, tmp_path):
    path = write(tmp_path / "d.tsv", f"ja\ttarget\tkind\n部屋\tpièce\t{kind}\n")
    assert read_pairs(path, rejected=True) == [("部屋", "pièce")]


def test_the_glossary_keeps_the_reviewers_form(run, tmp_path):
    lines = "ja\ttarget\tkind\tglossary\nホテル\tHôtels\tsound\tHôtels\n部屋\tpièce\tnone\t\n"
    options = "--lang", "fr", "--glossary", "--lexicon", write(tmp_path / "d.tsv", lines)
    outcome = run("extract", "-", *options, stdin="ホテルに泊まる。\tIl dort dans un hôtel.\n")
    assert [row["target"] for row in outcome.rows] == ["Hôtels"]
    assert "hold no pair" not in outcome.err


def test_a_lexicon_in_kanji_needs_all_words_and_says_so(run, tmp_path):
    kanji = write(tmp_path / "kanji.csv", "日本語,Français\n会議,palabre\n")
    mixed = write(tmp_path / "mixed.csv", "日本語,Français\n会議,palabre\nガス,gaz\n")
    for path in (kanji, mixed):
        assert "need --words all" in run("explain", "ガス", "gaz", "--lexicon", path).err
        assert "palabre (" in run("explain", "会議", "palabre", "--lexicon", path).out
    assert read_pairs(mixed) == [("ガス", "gaz")]
    assert read_pairs(mixed, words="all") == [("会議", "palabre"), ("ガス", "gaz")]
