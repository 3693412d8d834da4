import json

import pytest

from katapair import InputError, read_corpus, read_pairs
from katapair.corpus.lists import read_target_list
from samples import ROWS, TERMS, each
from support import write

ENGLISH = "He slept in a hotel that was in the city {n}."


def targets(path, **options):
    return [line for a in read_corpus(path, lang="fr", **options) for line in a.target.split("\n")]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("ja_url\tfr_id\tja_text\tfr_text\n", "https://a.example/ホテルの{n}\tfr-{n}\t{0}\t{1}\n"),
        ("ja_speaker\tfr_speaker\tja\tfr\n", "たなかさん\tMonsieur Tanaka\t{0}\t{1}\n"),
        ("source\ttarget\n", "{1}\t{0}\n"),
        ("", ENGLISH + "\t{1}\t{0}\n"),
        ("A title\n\nja\ten\tfr\n", "{0}\t" + ENGLISH + "\t{1}\n"),
        ("", "{0} ||| {1}\n"),
    ],
)
def test_columns_are_chosen_by_what_they_hold(tmp_path, header, row):
    assert targets(write(tmp_path / "c.tsv", header + each(row))) == [fr for _, fr in ROWS]


def test_the_choice_is_told(run):
    err = run("stats", "-", "--lang", "fr", stdin="n\tfr\tja\n" + each("{n}\t{1}\t{0}\n")).err
    assert "stdin: reading column 3 (ja) as Japanese, column 2 (fr) as target" in err


def test_a_toss_up_is_refused_and_numbers_settle_it(tmp_path):
    path = write(tmp_path / "c.tsv", each("{0}\t{1}\tOui, {1}\n"))
    with pytest.raises(InputError, match=r"c\.tsv: column 2 or 3 could hold the French text"):
        targets(path)
    assert targets(path, fields=[1, 3])[0] == f"Oui, {ROWS[0][1]}"
    path = write(tmp_path / "g.tsv", each("{0}\t{1}\tautre{1}\n", TERMS))
    with pytest.raises(InputError, match="column 2 or 3 could hold"):
        read_pairs(path)
    assert read_pairs(path, fields=[1, 2]) == TERMS


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("c.tsv", "ja\ten\n" + each("{0}\t" + ENGLISH + "\n"), "no column of French text among 2"),
        ("c.jsonl", json.dumps({"ja": ROWS[0][0], "fr": "", "en": ENGLISH}), "holds no French"),
        ("c.csv", "ja,fr\n" + each('{0},"{1}\n')[:-1], "quotation mark is never closed"),
    ],
)
def test_a_table_without_the_target_is_refused(tmp_path, name, text, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        targets(write(tmp_path / name, text))


def test_quotation_marks_in_plain_tsv_join_no_lines(tmp_path):
    lines = ['"Un hôtel.', 'Un piano."']
    path = write(tmp_path / "c.tsv", "".join(f"{ROWS[0][0]}\t{line}\n" for line in lines))
    assert targets(path) == lines


@pytest.mark.parametrize("mark", ["\t", ",", " "])
@pytest.mark.parametrize("header", ["", "rank word count\n"])
def test_a_ranked_word_list(tmp_path, mark, header):
    text = (header + "1 pilote 300\n2 hôtel 20\n3 piano 10\n4 ski 9\n").replace(" ", mark)
    counts = read_target_list(write(tmp_path / "words", text))
    assert counts == {"pilote": 300, "hôtel": 20, "piano": 10, "ski": 9}
