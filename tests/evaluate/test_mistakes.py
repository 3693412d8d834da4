import csv

import pytest

from support import write

JA = "ホテルに着いた。パリは雨だ。バスを待つ。またパリでゴルフをする。\n"
FR = "Voici l'hôtel. Il pleut à Paris. On attend le bus. On joue au golf.\n"
GOLD = "doc katakana target\na ホテル hôtel\na パリ Paris\na バス bus\na ゴルフ golf\n"
RUN = """doc katakana target score
a バス pleut 0.3
a パリ joue 0.9
a ホテル hôtel 0.95
a ゴルフ golf 0.4
"""


@pytest.fixture
def errors(run, tmp_path):
    def listed(*options, gold=GOLD):
        given = {"run.tsv": RUN, "gold.tsv": gold}
        paths = [write(tmp_path / name, text.replace(" ", "\t")) for name, text in given.items()]
        assert run("evaluate", *paths, "--errors", tmp_path / "e.tsv", *options).status == 0
        lines = (tmp_path / "e.tsv").read_text("utf-8").splitlines()
        return list(csv.DictReader(lines, delimiter="\t"))

    return listed


def brief(rows):
    return [" ".join(list(row.values())[1:7]).strip() for row in rows]


def test_wrong_pairs_come_surest_first_and_then_the_missed(errors):
    assert brief(errors()) == [
        "wrong a パリ joue 0.9000 Paris",
        "wrong a バス pleut 0.3000 bus",
        "missed a パリ Paris  joue",
        "missed a バス bus  pleut",
    ]
    assert brief(errors("--threshold", "0.5"))[:2] == [
        "wrong a パリ joue 0.9000 Paris",
        "missed a ゴルフ golf 0.4000",
    ]


@pytest.mark.parametrize("gold", [GOLD, GOLD.replace("doc ", "").replace("\na ", "\n")])
def test_errors_have_their_nearest_sentences(errors, tmp_path, gold):
    for name, text in (("ja", JA), ("fr", FR)):
        (tmp_path / name).mkdir()
        write(tmp_path / name / "a.txt", text)
    rows = errors("--corpus", tmp_path / "ja", tmp_path / "fr", "--lang", "fr", gold=gold)
    assert [(row["ja_sentence"], row["target_sentence"]) for row in rows] == [
        ("またパリでゴルフをする。", "On joue au golf."),
        ("バスを待つ。", "Il pleut à Paris."),
        ("パリは雨だ。", "Il pleut à Paris."),
        ("バスを待つ。", "On attend le bus."),
    ]
