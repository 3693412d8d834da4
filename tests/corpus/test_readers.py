"""Files that their own specifications allow, and that tools really write."""

import gzip
import json
import struct
import tarfile
import warnings
import zipfile
import zlib
from concurrent.futures import ThreadPoolExecutor

import pyarrow
import pyarrow.parquet
import pytest

from katapair import InputError, read_corpus, read_pairs
from katapair.corpus import limits, trees
from katapair.corpus.zips import named_members
from samples import ROWS, corpora, each, saved, tarred, xlsx, zipped
from support import write


def rows(*paths, **options):
    articles = read_corpus(*paths, lang="fr", **options)
    lines = (zip(a.ja.split("\n"), a.target.split("\n"), strict=True) for a in articles)
    return [row for article in lines for row in article if all(row)]


def job(*files, source="en", target="fr"):
    head = f'<file original="{{}}" source-language="{source}" target-language="{target}">'
    return (
        f"<xliff>{''.join(head.format(name) + f'{units}</file>' for name, units in files)}</xliff>"
    )


@pytest.mark.parametrize(
    ("text", "state", "is_kept"),
    [
        ("New York", "", True),
        ("New York", "state='new'", False),
        ("Open the folder", "", False),
        ("The New York Times", "state='final'", True),
    ],
)
def test_xliff_targets_that_copy_their_source(tmp_path, text, state, is_kept):
    unit = "<trans-unit><source>{}</source><target {}>{}</target></trans-unit>".format
    ja = job(("a", unit("Hotel", "", "ホテル") + unit(text, "", "テスト")), target="ja")
    fr = job(("a", unit("Hotel", "state='new'", "Hôtel") + unit(text, state, text)))
    found = rows(write(tmp_path / "ja.xlf", ja), write(tmp_path / "fr.xlf", fr))
    assert found == [("ホテル", "Hôtel"), *[("テスト", text)] * is_kept]


@pytest.mark.parametrize(("names", "order"), [("ab", -1), ("xy", 1), ("xx", 1)])
def test_xliff_files_are_matched_by_name_or_else_in_order(tmp_path, names, order):
    unit = "<trans-unit id='1'><source>{}</source></trans-unit>".format
    ja, fr = (map(unit, side) for side in zip(*ROWS, strict=True))
    left = job(*zip("ab", ja, strict=True), source="ja")
    right = job(*list(zip(names, fr, strict=True))[::order], source="fr", target="en")
    assert rows(write(tmp_path / "ja.xlf", left), write(tmp_path / "fr.xlf", right)) == ROWS


def test_xliff_segments_of_one_unit_keep_apart(tmp_path):
    for side, code in enumerate(("ja", "fr")):
        segments = each(f"<segment><source>{{{side}}}</source></segment>")
        text = f"<xliff srcLang='{code}'><file><unit id='u'>{segments}</unit></file></xliff>"
        write(tmp_path / f"{code}.xlf", text)
    assert rows(tmp_path / "ja.xlf", tmp_path / "fr.xlf") == ROWS


@pytest.mark.parametrize(
    "bad",
    [
        "<termSec><term>auberge</term><termNote type='usageStatus'>deprecated</termNote></termSec>",
        "<ntig><termGrp><term>auberge</term>"
        "<termNote type='normativeAuthorization'>supersededTerm</termNote></termGrp></ntig>",
        "<tig><term>auberge</term><termNote type='forbidden'>true</termNote></tig>",
        "<termSec><term>auberge</term><min:usageStatus>notRecommended</min:usageStatus></termSec>",
    ],
)
def test_tbx_terms_that_must_not_be_used(tmp_path, bad):
    good = (
        "<tig><term>hôtel</term><termNote type='forbidden'>false</termNote><note>obsolete?</note>"
    )
    sections = {"ja": "<tig><term>ホテル</term></tig>", "fr": f"{bad}{good}</tig>"}
    entry = each("<langSet xml:lang='{}'>{}</langSet>", sections.items())
    path = write(tmp_path / "t.tbx", f"<martif><termEntry>{entry}</termEntry></martif>")
    assert read_pairs(path, lang="fr") == [("ホテル", "hôtel")]


@pytest.mark.parametrize(
    "message",
    [
        'msgid"a"msgstr"Le " "cœur" # remark',
        'domain "d"\nmsgid\n"a"\nmsgid_plural "as"\nmsgstr [ 0 ] "Le cœur"\nmsgstr[1] "Les"',
        'msgid "a"\nmsgstr "Le c\\305\\x93\\\nur"',
        '#, fuzzy\n#~| msgid "c"\n#~ msgid "b"\n#~ msgstr "b"\n'
        '#\u2028x\nmsgid "a"\nmsgstr "Le cœur"',
    ],
)
def test_po_is_read_as_msgfmt_reads_it(tmp_path, message):
    ja = write(tmp_path / "ja.po", 'msgid "a"\nmsgstr "ハート"')
    assert rows(ja, write(tmp_path / "fr.po", message)) == [("ハート", "Le cœur")]


def test_po_in_its_declared_charset_and_po_that_is_broken(tmp_path):
    ja = write(tmp_path / "ja.po", 'msgid "a"\nmsgstr "ハート"')
    text = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=ISO-8859-15\\n"\n'
    text += 'msgid "a"\nmsgstr "cœur'
    assert rows(ja, write(tmp_path / "fr.po", f'{text}"'.encode("latin9"))) == [("ハート", "cœur")]
    with pytest.raises(InputError, match=r"fr\.po, line 4: not valid PO"):
        rows(ja, write(tmp_path / "fr.po", text))


def test_xhtml_is_told_by_its_namespace(tmp_path):
    page = "<html xmlns='http://www.w3.org/1999/xhtml'><title/><p><![CDATA[a < b]]></p></html>"
    paths = write(tmp_path / "a.txt", "ホテル"), write(tmp_path / "a.html", page)
    assert rows(*paths) == [("ホテル", "a < b")]


def name_read(raw, extra=b""):
    """Windows changes the backslashes of `filename`."""
    member = zipfile.ZipInfo(raw.decode("cp437"))
    member.filename, member.extra = member.filename.replace("\\", "/"), extra
    archive = zipfile.ZipFile(pyarrow.BufferReader(zipped({})))
    archive.filelist.append(member)
    return named_members(archive)[0][0]


@pytest.mark.parametrize(
    ("codec", "names"),
    [
        ("cp850", "présentation été hôtel pâte Übung año città créée général École"),
        ("cp932", "表 ソフト 山 第1章 Excel表 webテスト readmeメモ 海_ja"),
        ("utf-8", "été 表"),
    ],
)
def test_zip_names_in_the_encoding_of_their_maker(codec, names):
    names = [f"{name}.txt" for name in names.split()]
    assert [name_read(name.encode(codec)) for name in names] == names


def test_a_zip_name_that_is_repeated_in_unicode():
    field = struct.pack("<BL", 1, zlib.crc32(b"c\x9cur")) + "cœur".encode()
    assert name_read(b"c\x9cur", struct.pack("<HH", 0x7075, len(field)) + field) == "cœur"


def test_too_many_members_are_refused_before_they_are_unpacked(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ARCHIVE_MEMBERS", 20)
    monkeypatch.setattr(trees, "_MANY_MEMBERS", 3)
    members = {f"{'é' * tarfile.LENGTH_NAME}{n}.txt": "a" for n in range(21)}  # two headers each
    (scratch := tmp_path / "scratch").mkdir()
    for pack in (tarred, zipped):
        with pytest.raises(InputError, match="more than 20 members"):
            trees.unpack_archive(write(tmp_path / "a", pack(members)), scratch, print)
    assert len(list(scratch.iterdir())) < 3
    members.popitem()
    assert len(trees.unpack_archive(write(tmp_path / "a", tarred(members)), scratch, print)) == 20


def parquet(**columns):
    return saved(lambda file: pyarrow.parquet.write_table(pyarrow.table(columns), file))


def test_parquet_with_bytes_maps_and_nanoseconds(tmp_path):
    moment = pyarrow.timestamp("ns", "UTC")
    others = {
        "image": [b"\x89PNG\xff", None],
        "seen": pyarrow.array([[{"at": 1}], []], pyarrow.list_(pyarrow.struct({"at": moment}))),
        "took": pyarrow.array([1, 2], pyarrow.duration("ns")),
    }
    as_bytes = parquet(ja=[a.encode() for a, _ in ROWS], fr=[b.encode() for _, b in ROWS], **others)
    pairs = [[("ja", a), ("fr", b)] for a, b in ROWS]
    as_map = parquet(translation=pyarrow.array(pairs, pyarrow.map_("string", "string")))
    for data in (as_bytes, as_map, gzip.compress(as_map)):
        assert rows(write(tmp_path / "c.parquet", data)) == ROWS


def test_parquet_has_no_limit_of_size(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "LIST_BYTES", 100)
    assert rows(write(tmp_path / "c.parquet", corpora()["c.parquet"]["c.parquet"])) == ROWS


def test_a_far_cell_in_a_workbook_is_read_or_named(tmp_path):
    import openpyxl

    book = openpyxl.load_workbook(write(path := tmp_path / "c.xlsx", xlsx(a=[("ja", "fr"), *ROWS])))
    book.active["S5000"] = "x"
    book.save(path)
    assert rows(path) == ROWS
    book.active["S1048576"] = " "
    book.save(path)
    with pytest.raises(InputError, match="as far as S1048576"):
        rows(path)


@pytest.mark.parametrize(
    "header",
    [
        "lang_ja,lang_fr,Avis",
        "Texte de départ,Traduction française,Notes de Paul",
        "日本語原文,フランス語訳,確認",
        "Japanisch,Übersetzung ins FR,Anmerkungen",
        "Texte en japonais,Texte en FR,Avis en bref",
    ],
)
def test_a_heading_that_names_french_beats_longer_remarks(tmp_path, header):
    text = each("{},{},Il faut que la phrase {n} soit revue avec le client dans la semaine\n")
    assert rows(write(tmp_path / "c.csv", f"{header}\n{text}")) == ROWS


@pytest.mark.parametrize("heading", ["備考", "Remarques", "Reviewer comments"])
def test_remarks_alone_are_no_translation(tmp_path, heading):
    path = write(
        tmp_path / "c.csv", f"日本語,{heading}\n" + each("{},À revoir avec le client {n}\n")
    )
    with pytest.raises(InputError, match=rf"no column of French text among 2 \({heading}\)"):
        rows(path)


def test_a_remark_beside_a_saved_sheet_is_no_stray_delimiter(tmp_path):
    text = "ja,fr,\n" + each("{},{},\n") * 4
    assert rows(write(tmp_path / "c.csv", text + each("{},{},à revoir\n", ROWS[:1]))) == [
        *ROWS * 4,
        ROWS[0],
    ]
    with pytest.raises(InputError, match="line 10: 4 columns, not 3"):
        rows(write(tmp_path / "c.csv", text + "はい,Oui, merci, madame\n"))


@pytest.mark.parametrize(
    "row", ["{n}\t未訳の文です。\t\n", "{n}\t未訳の文です。\t未訳の文です。\n"]
)
def test_the_first_rows_may_be_untranslated(tmp_path, row):
    text = "n\tja\tfr\n" + each(row, [()] * 900) + each("{n}\t{}\t{}\n")
    assert rows(write(tmp_path / "c.tsv", text)) == ROWS


@pytest.mark.parametrize("lacking", [{}, {"fr": None}])
def test_the_first_records_may_be_untranslated(tmp_path, lacking):
    records = [{"id": n, "ja": "未訳の文です。"} | lacking for n in range(300)]
    records += [{"ja": ja, "fr": fr} for ja, fr in ROWS]
    path = write(tmp_path / "c.jsonl", "\n".join(map(json.dumps, records)))
    assert rows(path, on_skip=lambda error: None) == ROWS


def test_subtitles_read_from_threads_leave_the_warnings_alone(tmp_path):
    paths = [write(tmp_path / name, text) for name, text in corpora()["two ass"].items()]
    assert rows(*paths) == ROWS
    before = warnings.filters[:]
    with ThreadPoolExecutor(4) as pool:
        assert all(found == ROWS for found in pool.map(lambda _: rows(*paths), range(40)))
    assert warnings.filters == before
