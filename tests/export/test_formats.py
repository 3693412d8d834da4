import csv
import io
import json
from xml.etree import ElementTree

import pytest
from translate.storage.tbx import tbxfile

from katapair import KatapairError
from katapair.export.formats import WRITERS, Listing, format_of
from katapair.output import replacing, replacing_folder
from support import rows_of, write

COLUMNS = ("doc", "katakana", "target", "score", "kind")
HOSTILE = '=1+1\t<b>&"\n\0'
ROWS = [
    ("a", "パリ", "Paris", 0.99, "sound"),
    ("b", "パリ", "Paris", 0.98, "sound"),
    ("a", "ロサンゼルス", "Los Angeles", 0.9, "sound"),
    ("a", "グラフ", "graphe", 0.5, "guess"),
]


def written(form, rows=ROWS):
    out = io.StringIO()
    WRITERS[form](Listing(COLUMNS, [dict(zip(COLUMNS, r, strict=True)) for r in rows], "fr"), out)
    return out.getvalue()


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("hunalign", "Paris @ パリ\nLos Angeles @ ロサンゼルス\n"),
        ("bitextor", "ja\tfr\nパリ\tparis\nロサンゼルス\tlos angeles\n"),
        ("muse", "パリ paris\n"),
    ],
)
def test_dictionaries_hold_each_pair_once_and_no_guess(form, expected):
    assert written(form) == expected


def test_omegat_has_three_columns_and_no_header():
    lines = written("omegat").splitlines()
    assert lines[::2] == [
        "パリ\tParis\tscore 0.9900, kind sound",
        "グラフ\tgraphe\tscore 0.5000, kind guess",
    ]


def test_translate_toolkit_reads_the_tbx():
    text = written("tbx", [*ROWS[:2], ("a", "テスト", HOSTILE, 1.0, "sound")])
    units = tbxfile.parsestring(text.encode()).units
    assert [(u.source, u.target) for u in units] == [("パリ", "Paris"), ("テスト", '=1+1 <b>&" ')]
    assert [node.tag for node in units[0].xmlelement.iterancestors()] == ["body", "text", "martif"]


def test_a_tbx_with_no_pairs_still_has_the_entry_that_its_dtd_demands():
    body = ElementTree.fromstring(written("tbx", [])).find("text/body")
    assert [term.text for term in body.iterfind("termEntry/langSet/tig/term")] == [None]


def test_text_stays_text_in_tables():
    rows = [(HOSTILE, "テスト", "@x", 1.0, "sound")]
    assert rows_of(written("tsv", rows))[0]["doc"] == '=1+1 <b>&" '
    assert json.loads(written("jsonl", rows))["doc"] == HOSTILE
    header, row = csv.reader(io.StringIO(written("csv", rows)))
    assert (header[0], row[0], row[2]) == ("\ufeffdoc", "'=1+1 <b>&\" ", "'@x")


def test_endings_choose_formats():
    names = ["a.CSV", "a.jsonl", "a.tbx", "a.utf8", "a.dic", "a.txt", None]
    assert list(map(format_of, names)) == [
        "csv",
        "jsonl",
        "tbx",
        "omegat",
        "hunalign",
        "tsv",
        "tsv",
    ]


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    path = write(tmp_path / "out.tsv", "old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as file:
        file.write("new")
        raise KeyboardInterrupt
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("out.tsv", "old")]


def test_links_modes_and_other_files_are_kept(tmp_path):
    real = write(tmp_path / "model" / "real", "old")
    real.chmod(0o640)
    (tmp_path / "link").symlink_to(real)
    with replacing(tmp_path / "link") as file:
        file.write("new")
    with replacing_folder(tmp_path / "model", ["part"]) as draft:
        write(draft / "part", "part")
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("new", 0o640)
    assert (tmp_path / "model" / "part").read_text() == "part"
    with (
        pytest.raises(KatapairError, match="absent/out: cannot write"),
        replacing(tmp_path / "absent/out"),
    ):
        pass
