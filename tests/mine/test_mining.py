import pytest
from hypothesis import given
from hypothesis import strategies as st

from katapair import mine_pairs
from katapair.mine import bootstrap
from katapair.mine.edits import EditTrainer, align, source_of, substring_edits
from support import dictionary_pairs, rows_of, write

TARGETS = [
    "context",
    "contest",
    "aspen",
    "hotel",
    "piano",
    "dame",
    "neck",
    "personal",
    "television",
]


def mined(words, targets=TARGETS, **options):
    return {each.katakana: each.target for each in mine_pairs(words, targets, lang="en", **options)}


def test_the_example_of_the_paper():
    assert source_of("コンテキスト") == "kontekisuto"
    alignment = align("context", "kontekisuto")
    assert alignment[:5] == [("c", "k"), ("o", "o"), ("n", "n"), ("t", "t"), ("e", "e")]
    assert alignment[-2:] == [("t", "t"), ("", "o")]
    edits = substring_edits(alignment)
    printed = "c:k co:ko con:kon cont:kont tex:tek tex:teki ex:ek ex:eki ex:ekis x:k x:ki x:kis"
    printed += " x:kisu :i :is :isu t:isut t:suto t:uto t:to :o"
    assert {tuple(edit.split(":")) for edit in printed.split()} <= set(edits)
    assert (edits["con", "kon"], edits["x", "ki"]) == (1, 0.25)
    assert max(len(side) for edit in edits for side in edit) == 4


def test_doubling_and_halving_are_single_edits():
    assert ("g", "gg") in align("bag", "baggu")
    assert ("mm", "m") in align("summit", "samitto")


@given(st.text("abc", max_size=6), st.text("abc", max_size=6))
def test_an_alignment_spells_both_words(target, source):
    edits = align(target, source)
    assert ("".join(e[0] for e in edits), "".join(e[1] for e in edits)) == (target, source)


def test_realignment_clears_out_spurious_edits():
    plain, realigned = (EditTrainer(dictionary_pairs(400), n).train() for n in (0, 3))
    assert len(realigned.counts) < len(plain.counts)
    assert realigned.probabilities["l", "r"] > 10 * realigned.probabilities.get(("l", "u"), 0)


@pytest.mark.parametrize("seeded", [False, True])
def test_words_and_compounds_are_found_and_the_rest_is_left(seeded):
    words = ["コンテキスト", "アスペンホテル", "ネコ", "ダメ", "パソコン", "テレビ", "バナナ"]
    found = mined(words, seed=dictionary_pairs(1000) if seeded else None)
    if seeded:  # a seed comes with no lexicon, so nothing tells that this is a Japanese word
        del found["ダメ"]
    assert found == {"コンテキスト": "context", "アスペンホテル": "aspen hotel"}


@pytest.mark.parametrize("seeded", [False, True])
@pytest.mark.parametrize(("common", "rare"), [("Zurand", "Zuland"), ("Zuland", "Zurand")])
def test_counts_are_a_prior(seeded, common, rare):
    seed = dictionary_pairs(1000) if seeded else None
    targets = {common: 100_000, rare: 1}
    assert mined(["ズランド"], targets, seed=seed, threshold=0) == {"ズランド": common}


def test_the_frequency_filter_adds_up_spellings():
    assert set(mined({"ホテル": 1, "ﾎﾃﾙ": 1, "ピアノ": 1}, min_count=2)) == {"ホテル", "ﾎﾃﾙ"}


def test_the_bootstrap_finds_more_than_its_seed_and_stops_by_itself(caplog):
    caplog.set_level("INFO", "katapair")
    seed, truth = dictionary_pairs(150), dict(dictionary_pairs(701))

    def right(rounds):
        found = mined(list(truth), list(truth.values()), seed=seed, rounds=rounds)
        return len(found.items() & truth.items())

    assert right(30) > right(0)
    assert "stopping with round" in caplog.text


def test_the_bootstrap_never_mines_the_words_that_it_is_tested_on(monkeypatch):
    seed, searched, tested = dict(dictionary_pairs(50)), set(), set()
    monkeypatch.setattr(
        bootstrap, "best_entries", lambda w, *_: searched.update(w) or [None] * len(w)
    )
    monkeypatch.setattr(bootstrap, "accuracy", lambda _, test, __: tested.update(dict(test)) or 1)
    mined(list(seed), list(seed.values()), seed=list(seed.items()), rounds=1)
    assert tested and searched and not searched & tested


def test_the_command_reads_logs_and_prints_edits(run, tmp_path):
    log = write(tmp_path / "log.txt", "格安 ホテル\nホテルの予約\nピアノ\n")
    targets = write(tmp_path / "words.txt", "\n".join(TARGETS))
    seed = write(tmp_path / "seed.tsv", "".join(f"{a}\t{b}\n" for a, b in dictionary_pairs(400)))
    edits = tmp_path / "edits.tsv"
    outcome = run("mine", log, targets, "--min-count", "2", "--seed", seed, "--edits", edits)
    assert [(row["katakana"], row["target"]) for row in outcome.rows] == [("ホテル", "hotel")]
    assert ("l", "r") in {(row["target"], row["romaji"]) for row in rows_of(edits.read_text())[:20]}
    assert run("mine", targets, log).fails_with("words.txt, line", "swapped")


def test_a_seed_stands_alone(monkeypatch):
    from katapair.mine import search

    for name in ("shipped_joint_model", "listings_of", "phrase_speller"):
        monkeypatch.setattr(search, name, pytest.fail)
    assert mined(["ホテル"], seed=dictionary_pairs(1000)) == {"ホテル": "hotel"}
