import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from katapair import InputError, read_pairs
from katapair.rules.edict import parse_edict_line
from katapair.rules.freedict import parse_freedict_entry
from support import write

PAIRS = [("ホテル", "hôtel"), ("グラフ", "graphe"), ("カフェ", "café")]
glosses = st.lists(st.text("abc", min_size=1), min_size=1, max_size=4)


@pytest.mark.parametrize(
    ("head", "row", "codec"),
    [
        ("", "{0}\t{1}\n", "utf-8"),
        ("", "{1}\t{0}\r\n", "utf-16"),
        ("My words;\nFrançais;Japonais\n", "{1};{0}\n;\n", "utf-8-sig"),
        ("id,katakana,target\n", '7,"{0}","{1}"\n\n', "utf-8"),
        ("", '{{"katakana": "{0}", "target": "{1}"}}\n', "utf-8"),
    ],
)
def test_pair_lists_as_spreadsheets_save_them(tmp_path, head, row, codec):
    text = head + "".join(row.format(*pair) for pair in PAIRS)
    assert read_pairs(write(tmp_path / "pairs.csv", text.encode(codec))) == PAIRS


def test_edict_and_edict2(tmp_path, caplog):
    lines = [
        "　？？？ /EDICT, a test file/",
        "ホテル /(n) (1) hotel (large (esp. Western))/(P)/",
        "アンケート /(n) (fre:) questionnaire/",
        "バイオリン(P);ヴァイオリン /(n) violin/EntL1234567X/",
        "猫 [ねこ] /(n) cat/",
        "カラ /",
    ]
    assert read_pairs(write(tmp_path / "edict", "\n".join(lines).encode("euc_jp"))) == [
        ("ホテル", "hotel"),
        ("アンケート", "questionnaire"),
        ("バイオリン", "violin"),
        ("ヴァイオリン", "violin"),
    ]
    assert "skipped 2 entries" in caplog.text


@given(glosses, st.sampled_from(["", "(n) ", "(n,vs) (1) ", "(a (b (c))) ", "(fre:) ", "{comp} "]))
def test_edict_notes_never_reach_the_glosses(words, note):
    entry = parse_edict_line("ホテル /" + "".join(f"{note}{word}/" for word in words))
    assert entry.glosses == list(dict.fromkeys(words))


@given(glosses)
def test_freedict_definitions_never_reach_the_glosses(words):
    senses = "".join(f"{n}. {word}\nsome definition\n" for n, word in enumerate(words, 1))
    entry = parse_freedict_entry(f"mot /mo/ <n>\n{senses}")
    assert (entry.headwords, entry.senses) == (["mot"], [([w], "some definition") for w in words])


@pytest.mark.parametrize(
    ("head", "sense", "glosses"),
    [
        ("アルバイト", "{パート・3}, {パートタイム}Arbeitboulot, job", ["boulot", "job"]),
        (
            "独逸 /a/, ドイツ",
            "   Note: word usually written using kana aloneDuitsAllemagne",
            ["Allemagne"],
        ),
        (
            "コーヒー",
            "   Note: word usually written using kana alonecoffeekoffie(m) Kaffee",
            ["Kaffee"],
        ),
        ("ガラス", "glasverre", ["verre"]),
        ("ヘリコプター", "   Note: colloquialismhélicoptère", ["hélicoptère"]),
    ],
)
def test_notes_and_source_words_are_parted_from_jmdicts_glosses(head, sense, glosses):
    assert parse_freedict_entry(f" [gai1] {head} /a/\n(noun (common))\n{sense}").glosses == glosses


def test_edict_senses_and_source_words():
    entry = parse_edict_line(
        "珈琲 [コーヒー] /(n) (1) (uk) coffee (eng: coffee, dut: koffie)/(n) (2) brown/tan/"
    )
    assert [sense.glosses for sense in entry.senses] == [["coffee"], ["brown", "tan"]]
    assert entry.sources == (("eng", "coffee"), ("dut", "koffie"))


@pytest.mark.parametrize("ending", [".index", ".dict.dz", ""])
def test_freedict_by_any_of_its_names(tmp_path, ending):
    entry = "hôtel /otɛl/ <n>\nホテル, 旅館\n".encode()
    write(tmp_path / "d.dict.dz", gzip.compress(entry))
    size = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"[len(entry)]
    write(tmp_path / "d.index", f"00databaseinfo\tA\tB\nhôtel\tA\t{size}\n")
    assert read_pairs(tmp_path / f"d{ending}") == PAIRS[:1]


@pytest.mark.parametrize(("text", "cause"), [("", "empty file"), ("a\tb\n", "no column of kata")])
def test_a_file_with_no_pairs(tmp_path, text, cause):
    with pytest.raises(InputError, match=f"pairs.tsv: {cause}"):
        read_pairs(write(tmp_path / "pairs.tsv", text))
