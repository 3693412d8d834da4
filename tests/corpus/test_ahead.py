import time

from katapair import read_corpus
from katapair.corpus.ahead import reading_ahead
from katapair.workers import head_start
from support import write


def test_a_head_start_gives_what_was_finished_and_stops_the_rest(tmp_path):
    def work(number):
        if number == 2:
            (tmp_path / "reached").touch()
            time.sleep(600)
        return -number

    with head_start(work, range(5)) as outcomes:
        while not (tmp_path / "reached").exists():
            time.sleep(0.01)
        assert outcomes() == [0, -1]


def test_reading_ahead_changes_neither_articles_nor_errors(tmp_path):
    for number in range(80):
        write(tmp_path / f"{number:02}.ja.txt", f"ホテル{number}だ。")
        write(tmp_path / f"{number:02}.fr.txt", "" if number == 40 else f"Un hôtel {number}.")
    skipped = []
    corpus = read_corpus(tmp_path, lang="fr", on_skip=skipped.append)
    plain = list(corpus)
    with reading_ahead(corpus) as begun:
        time.sleep(0.3)  # so that some are likely to be read; the result must not depend on it
        assert list(begun) == plain
    assert (len(plain), corpus.account.articles) == (79, 79)
    assert [str(error) for error in skipped] == [f"{tmp_path / '40.fr.txt'}: empty file"] * 2
