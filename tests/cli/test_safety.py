"""No command destroys an input, or does its work and only then finds that it cannot write."""

import os
import shutil

import pytest

from support import SAMPLE, write

CORPUS = "ja", "fr", "--lang", "fr"


@pytest.fixture(autouse=True)
def _in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SAMPLE, tmp_path / "sample"))
    os.link("gold-fr.tsv", "hard.tsv")
    (tmp_path / "sample" / "soft.svg").symlink_to("gold-fr.tsv")


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "arguments",
    [
        ["extract", *CORPUS, "-o", "fr/../fr/ski.txt"],
        ["extract", *CORPUS, "--lexicon", "gold-fr.tsv", "--report", "hard.tsv"],
        ["stats", *CORPUS, "-o", "ja/ski.txt"],
        ["align", *CORPUS, "-o", "./ja/ski.txt"],
        ["sentences", *CORPUS, "--links", "gold-fr.tsv", "-o", "hard.tsv"],
        ["fit", *CORPUS[:2], "gold-fr.tsv", *CORPUS[2:], "-o", "soft.svg"],
        ["evaluate", "gold-en.tsv", "gold-fr.tsv", "--plot", "soft.svg"],
        ["rules", "build", "gold-fr.tsv", "-o", "hard.tsv"],
        ["rules", "show", "gold-fr.tsv", "-o", "hard.tsv"],
        ["spell", "ホテル", "--vocabulary", "gold-fr.tsv", "-o", "soft.svg"],
        ["mine", "gold-en.tsv", "fr/ski.txt", "--seed", "gold-fr.tsv", "--edits", "hard.tsv"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_an_output_that_names_an_input(run, tmp_path, arguments):
    before = contents(tmp_path)
    assert run(*arguments).fails_with(arguments[-1], "also an input")
    assert contents(tmp_path) == before


def test_one_path_for_two_outputs(run):
    assert run("extract", *CORPUS, "-o", "out", "--report", "ja/../out").fails_with("two outputs")
    assert run("extract", *CORPUS, "-o", os.devnull, "--report", os.devnull).status == 0


def test_an_earlier_result_beside_the_articles_may_be_replaced(run):
    assert [run("extract", *CORPUS, "-o", "ja/out.tsv").status for _ in range(2)] == [0, 0]


@pytest.mark.parametrize("option", ["-o", "--report"])
@pytest.mark.parametrize("path", ["absent/out", "ja", "/proc/out", "x" * 300])
def test_an_unwritable_destination_is_reported_before_the_input_is_read(
    run, tmp_path, option, path
):
    empty = write(tmp_path / "empty.tsv", "")
    assert run("extract", empty, "--lang", "fr", "--glossary", option, path).fails_with(
        path, "cannot write"
    )


def test_every_run_ends_with_its_account(run, tmp_path):
    for name in ("ja/logo.png", "ja/lonely.txt"):
        write(tmp_path / "sample" / name, "絵")
    for command in ("extract", "stats", "sentences"):
        assert run(command, *CORPUS).err.splitlines()[-1] == (
            "katapair: read 5 articles from 10 files; skipped 1 file (.png is not read), "
            "1 file (no partner of the same name on the other side)"
        )
    assert "read 11 articles from 11 files; skipped 1 file (.png" in run("align", *CORPUS).err


def test_a_message_stays_one_line_of_plain_text(run):
    outcome = run("extract", "two\nlines\x1b[31m.tsv", "--lang", "fr")
    assert outcome.fails_with(r"two\nlines\x1b[31m.tsv")
