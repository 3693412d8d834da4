import gzip
import json
import shutil

import pytest

from katapair.cli.main import COMMANDS
from katapair.extract.evidence import SOURCES
from support import PAPER_TABLE, SAMPLE, dictionary_pairs, sample_articles, write

CORPUS = SAMPLE / "ja", SAMPLE / "fr", "--lang", "fr"


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(run, command):
    assert run(command, "--help").out.startswith(f"Usage: katapair {command}")


def test_extract_prints_tsv_and_nothing_else(run):
    outcome = run("extract", *CORPUS)
    assert outcome.out.startswith("doc\tkatakana\ttarget\tscore\tkind\n")
    assert ("ski", "ドイツ", "Allemagne") in {tuple(row.values())[:3] for row in outcome.rows}
    assert (outcome.status, outcome.err) == (
        0,
        "katapair: read 5 articles from 10 files; skipped nothing\n",
    )


def test_other_encodings_and_stdin_give_the_same_bytes(run, tmp_path):
    expected = run("extract", *CORPUS).out
    for article in sample_articles():
        write(tmp_path / "ja" / f"{article.doc}.txt.gz", gzip.compress(article.ja.encode("cp932")))
        write(
            tmp_path / "fr" / f"{article.doc}.txt",
            article.target.replace("\n", "\r\n").encode("cp1252"),
        )
    assert run("extract", tmp_path / "ja", tmp_path / "fr", "--lang", "fr").out == expected
    lines = (json.dumps({"doc": a.doc, "ja": a.ja, "fr": a.target}) for a in sample_articles())
    assert run("extract", "-", "--lang", "fr", stdin="\n".join(lines)).out == expected


def test_a_bad_file_is_skipped_and_the_status_says_so(run, tmp_path):
    shutil.copytree(SAMPLE / "fr", tmp_path / "fr")
    bad, old = write(tmp_path / "fr" / "ski.txt", ""), write(tmp_path / "out.tsv", "old")
    arguments = "extract", SAMPLE / "ja", tmp_path / "fr", "--lang", "fr"
    outcome = run(*arguments)
    assert outcome.status == 3
    assert outcome.err.splitlines() == [
        f"katapair: warning: {bad}: empty file (skipped)",
        "katapair: read 4 articles from 8 files; "
        "skipped 1 file (empty file), 1 file (its partner was skipped)",
    ]
    assert len({row["doc"] for row in outcome.rows}) == 4
    assert run(*arguments, "--strict", "-o", old).fails_with(bad, "empty file")
    assert old.read_text() == "old"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["extract", "absent", SAMPLE / "fr", "--lang", "fr"], "absent: no such file"),
        (["extract", SAMPLE / "fr", SAMPLE / "ja", "--lang", "fr"], "swapped"),
        (["extract", SAMPLE / "ja", SAMPLE / "fr" / "ski.txt", "--lang", "fr"], "two files or two"),
        (["extract", *CORPUS[:2]], "--lang"),
        (["extract", *CORPUS, "--rules", "absent"], "absent: no such file"),
        (["extract", *CORPUS, "--threshold", "nan"], "threshold"),
        (["extract", *CORPUS, "-o", "absent/out.tsv"], "absent/out.tsv: cannot write"),
        (["evaluate", "absent", SAMPLE / "gold-fr.tsv"], "absent: no such file"),
        (["evaluate", *[SAMPLE / "gold-fr.tsv"] * 2, "--plot", "c.doc"], ".png, .svg or .pdf"),
        (["explain", "graphe", "グラフ"], "not a Japanese word"),
        (["rules", "build", SAMPLE / "fr" / "ski.txt"], "ski.txt: no column of katakana"),
        (["spell", "ホテル", "--model", SAMPLE], "not a model folder"),
        (["spell", "ホテル", "--method", "phonetic", "--lang", "fr"], "needs --lang en"),
        (["train", SAMPLE, "-o", "model"], "is a directory"),
        (["align", SAMPLE / "fr", SAMPLE / "ja", "--lang", "fr"], "swapped"),
    ],
)
def test_errors_take_one_line(run, arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run(*arguments).fails_with(message)
    assert list(tmp_path.iterdir()) == []


def test_the_ending_of_the_output_picks_the_format(run, tmp_path):
    run("extract", *CORPUS, "--glossary", "-o", tmp_path / "out.jsonl")
    entry = json.loads((tmp_path / "out.jsonl").read_text("utf-8").splitlines()[0])
    assert entry["articles"] == 1 and entry["target"] in entry["target_example"]


def test_suggestions_are_marked_as_guesses(run):
    corpus = "ホテルでネコがピアノを弾く。\tAt the hotel.\n"
    rows = run("extract", "-", "--lang", "en", "--suggest", stdin=corpus).rows
    assert [(row["target"], row["kind"]) for row in rows] == [
        ("hotel", "sound"),
        ("piano", "guess"),
    ]


def test_a_table_is_built_shown_and_used(run, tmp_path):
    pairs = write(tmp_path / "pairs.csv", "".join(f"{b},{a}\n" for a, b in dictionary_pairs(1500)))
    built = run("rules", "build", pairs, "-o", table := tmp_path / "rules.tsv")
    assert all(name in built.err for name in ("corresponding", "abbreviated", "unrelated"))
    first = run("rules", "show", table, "グラフ").rows[0]
    assert (first["unit"], first["spelling"], first["rank"]) == ("グ", "g", "1")
    rows = run("extract", *CORPUS, "--method", "dice", "--rules", table).rows
    assert ("カナダ", "Canada") in {(row["katakana"], row["target"]) for row in rows}


def test_explain_follows_the_paper(run, tmp_path):
    PAPER_TABLE.save(tmp_path / "rules.tsv")
    text = " ".join(
        run("explain", "グラフ", "graphe", "--rules", tmp_path / "rules.tsv").out.split()
    )
    for part in (
        "morae グ ラ フ",
        "グ: g gue gu",
        "60 (72 with no cap)",
        "LCS graphe (6)",
        "Dice 1.00",
    ):
        assert part in text


def test_explain_shows_every_source_of_evidence(run):
    text = run("explain", "ドイツ", "Allemagne", "--corpus", *CORPUS[:2]).out
    for source in ("Dice", "in ski", *(f"  {source.name} " for source in SOURCES)):
        assert source in text


def test_stats(run):
    outcome = run(
        "stats", "-", "--lang", "fr", stdin="ホテルとホテルの部屋\tLa chambre de la maison\n"
    )
    assert [list(row.values()) for row in outcome.rows] == [
        ["Japanese", "5", "4", "2", "1"],
        ["French", "5", "4", "2", ""],
    ]


def test_options_that_do_less_than_they_suggest_say_so(run, tmp_path):
    PAPER_TABLE.save(table := tmp_path / "rules.tsv")
    assert "uses no rule table" in run("extract", *CORPUS, "--rules", table).err


def test_a_rejected_pair_never_comes_back(run, tmp_path):
    rows = "katakana\ttarget\tkind\nﾎﾃﾙ\tHotels\tnone\nピアノ\tpiano\tnone\n"
    options = "--lang", "en", "--lexicon", write(tmp_path / "decisions.tsv", rows)
    corpus = "ホテルでピアノとギターを弾く。\tA guitar at the hotel.\n"
    for more in (["--suggest", "--all-pairs", "--threshold", "0"], ["--method", "dice"]):
        targets = {row["target"] for row in run("extract", "-", *options, *more, stdin=corpus).rows}
        assert "guitar" in targets and not targets & {"hotel", "piano"}


@pytest.mark.parametrize(
    ("name", "more", "warns"),
    [
        ("a.xlsx", (), True),
        ("a.JSON", (), True),
        ("a.txt", (), False),
        ("a.json", ("--format", "jsonl"), False),
    ],
)
def test_an_ending_that_promises_another_format_gets_a_warning(run, tmp_path, name, more, warns):
    outcome = run("rules", "show", "fr", "-o", tmp_path / name, *more)
    assert outcome.status == 0 and (f"{name}: written as TSV" in outcome.err) == warns
