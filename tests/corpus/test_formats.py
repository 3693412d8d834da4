import bz2
import contextlib
import gzip
import lzma
import random
import re
import sys

import pytest

import samples
from katapair import InputError, KatapairError, read_corpus, read_pairs
from katapair.corpus import limits
from katapair.corpus.cleaning import clean_segments, clean_text
from katapair.corpus.files import read_bytes
from katapair.corpus.formats import BY_ENDING, FORMATS
from samples import ROWS, TERMS, corpora, each, glossaries, tarred, zipped
from support import ROOT, write

WHOLE = ["\n".join(side) for side in zip(*ROWS, strict=True)]


def laid_out(folder, files):
    return [write(folder / name, content) for name, content in files.items()]


def texts(*paths, **options):
    articles = list(read_corpus(*paths, lang="fr", **options))
    return ["\n".join(getattr(a, side).strip() for a in articles) for side in ("ja", "target")]


@pytest.mark.parametrize("name", corpora())
def test_every_corpus_format_gives_its_text_and_nothing_else(tmp_path, name):
    assert texts(*laid_out(tmp_path, corpora()[name])) == WHOLE


@pytest.mark.parametrize("name", [name for name in corpora() if name.startswith("two")])
def test_every_format_of_one_language_is_read_in_folders(tmp_path, name):
    laid_out(tmp_path, corpora()[name])
    assert texts(tmp_path) == WHOLE


@pytest.mark.parametrize("name", ["c.tmx", "c.xlf", "c.jsonl", "c.parquet", "c.xlsx", "c.tar.gz"])
def test_a_format_is_told_by_its_signature(tmp_path, name):
    assert texts(write(tmp_path / "download", corpora()[name][name])) == WHOLE


@pytest.mark.parametrize("name", glossaries())
def test_every_glossary_format_gives_the_target_language(tmp_path, name):
    assert read_pairs(write(tmp_path / name, glossaries()[name]), lang="fr") == TERMS


def test_the_docs_list_every_format():
    page = (ROOT / "docs" / "formats.md").read_text("utf-8")
    assert [ending for ending in BY_ENDING if f"`{ending}`" not in page] == []
    assert [kind.name for kind in FORMATS if kind.name not in page] == []


def test_several_memories_and_a_folder_of_them(tmp_path):
    files = {f"m/{name}": corpora()[name][name] for name in ("c.tmx", "c.xlf", "c.csv")}
    paths = laid_out(tmp_path, files)
    assert texts(*paths) == texts(tmp_path / "m") == ["\n".join([side] * 3) for side in WHOLE]
    assert texts(*paths[:2]) == ["\n".join([side] * 2) for side in WHOLE]


def test_aligned_formats_pass_their_alignment_on(tmp_path):
    (article,) = read_corpus(*laid_out(tmp_path, corpora()["c.tmx"]), lang="fr")
    assert article.segments == ((0, 0), (len(ROWS[0][0]) + 1, len(ROWS[0][1]) + 1))


def test_fuzzy_and_untranslated_messages_are_left_out_and_counted(tmp_path, run):
    more = '#, fuzzy\nmsgid "a"\nmsgstr "タクシー"\n\nmsgid "b"\nmsgstr ""\n'
    files = {name: text + more for name, text in corpora()["two po"].items()}
    assert texts(*(paths := laid_out(tmp_path, files))) == WHOLE
    assert "2 units (not in both languages)" in run("stats", *paths, "--lang", "fr").err


def test_a_scan_gets_a_clear_message(tmp_path):
    import pypdfium2

    blank = pypdfium2.PdfDocument.new()
    blank.new_page(100, 100)
    scan = write(tmp_path / "scan.pdf", samples.saved(blank.save))
    with pytest.raises(InputError, match=r"scan\.pdf: .*no text layer.*OCR"):
        texts(scan, scan)


def test_a_missing_library_names_its_extra(tmp_path, monkeypatch):
    paths = laid_out(tmp_path, corpora()["c.xlsx"])
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(KatapairError, match=r"c\.xlsx: reading xlsx needs the 'formats' extra"):
        texts(*paths)


@pytest.mark.parametrize(
    ("raw", "clean"),
    [
        ("cho@@ co@@ lat noir", "chocolat noir"),
        ("▁cho co lat ▁noir\n▁チョコ レート", "chocolat noir\nチョコレート"),
        ("l&apos; hôtel &amp; Saint @-@ Malo", "l'hôtel & Saint-Malo"),
        ('<doc id="1" title="a">Texte</doc>', "Texte"),
        ("R&D à 3 < 4, @@ -1 +1 @@ a", "R&D à 3 < 4, @@ -1 +1 @@ a"),
    ],
)
def test_the_marks_of_corpus_tools_are_undone(raw, clean):
    assert clean_text(raw) == clean


@pytest.mark.parametrize(
    ("raw", "words"),
    [
        ('<a href="/menu">Un hô<b>tel</b></a><br>ici', "Un hôtel ici"),
        ("Appuyez sur <Entrée> ou <Shift>", "Appuyez sur Entrée ou Shift"),
        ("{user} a %(count)d {{items}} à 50 % sur %1$s", "a à sur"),
        ("{n, plural, one {# fichier} other {# fichiers}}", "fichier fichiers"),
        ("<ruby>Tokyo<rp>(</rp><rt>capitale</rt><rp>)</rp></ruby> ici", "Tokyo ici"),
        ("Enregi_strer", "Enregistrer"),
    ],
)
def test_tags_and_placeholders_leave_segments(raw, words):
    assert re.findall(r"[^\W\d]+", clean_segments("保存(_S)", raw)[1]) == words.split()


def test_members_are_never_written_outside_the_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(scratch := tmp_path / "a" / "scratch"))
    scratch.mkdir(parents=True)
    members = {"../../x.ja.txt": WHOLE[0], "/x.fr.txt": WHOLE[1]}
    for archive in laid_out(tmp_path, {"c.zip": zipped(members), "c.tgz": tarred(members)}):
        assert texts(archive) == WHOLE
    assert not list(tmp_path.rglob("x.*"))


def test_streams_that_follow_each_other(tmp_path):
    one, two = lzma.compress(b"one "), lzma.compress(b"two")
    assert read_bytes(write(tmp_path / "a", one + bytes(8) + two)) == b"one two"
    for first in (one, bz2.compress(b"one"), gzip.compress(b"one")):
        with pytest.raises(InputError, match="b: damaged"):
            read_bytes(write(tmp_path / "b", first + b"this was a second stream"))


def big_unit(inside):
    return f'<tmx><body><tu><tuv xml:lang="ja"><seg>{inside}</seg></tuv></tu></body></tmx>'


BOMBS = {
    "c.tmx.gz": (lambda: gzip.compress(big_unit("<ph/>" * limits.MB).encode()), "a unit is longer"),
    "deep.tmx": (lambda: big_unit("<hi>" * 300 + "</hi>" * 300), "nested more than 256"),
    "c.tsv.gz": (
        lambda: gzip.compress(each("{}\t{}\n").encode() + b"\t\n" * 2**22),
        "hold no text",
    ),
    "c.json": (lambda: '[{"ja": ' + "[" * 100_000, "nested too deep"),
    "c.zip": (lambda: zipped({"a.ja.txt": bytes(40 * limits.MB), "a.fr.txt": "a"}), "expands more"),
    "deep.zip": (
        lambda: zipped({"d/" * 70 + "a.ja.txt": "a", "a.fr.txt": "a"}),
        "more than 64 deep",
    ),
    "c.xlsx": (
        lambda: zipped({"a": "", "xl/s.xml": '<c r="XFD1048576"><v>1</v></c>'}),
        "spans more",
    ),
}


@pytest.mark.parametrize("name", BOMBS)
def test_limits_hold_in_every_format(tmp_path, name):
    make, message = BOMBS[name]
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        texts(write(tmp_path / name, make()))


def test_rst_includes_no_other_file(tmp_path):
    secret = write(tmp_path / "secret.txt", "secret")
    files = {n: f".. include:: {secret}\n\n{text}" for n, text in corpora()["two rst"].items()}
    assert texts(*laid_out(tmp_path, files)) == WHOLE


SPLICES = [
    b'"',
    b"<",
    b">",
    b"&#99999999999;",
    b"&",
    b"\0",
    b"\n",
    b"\r",
    b"\t",
    b"{",
    b"]",
    b"\xff",
    b"\\u",
    b"<a:b>",
]


def mutants(content, count):
    data, rng = content if isinstance(content, bytes) else content.encode(), random.Random(0)
    for _ in range(count):
        start = rng.randrange(len(data))
        end = min(len(data), start + rng.choice([0, 1, 5, 40, len(data)]))
        yield data[:start] + rng.choice([b"", data[start:end] * 2, *SPLICES]) + data[end:]


@contextlib.contextmanager
def result_or_one_line(path):
    try:
        yield
    except InputError as error:
        assert str(error).startswith(str(path.parent)) and "\n" not in str(error)


@pytest.mark.parametrize("name", [*corpora(), "pdf"])
def test_a_damaged_corpus_gives_a_result_or_one_line(tmp_path, name):
    files = corpora().get(name) or {"a.txt": WHOLE[0], "a.pdf": samples.pdf()}
    paths = laid_out(tmp_path, files)
    for mutant in mutants(files[paths[-1].name], 60):
        with result_or_one_line(write(paths[-1], mutant)):
            texts(*paths, on_skip=lambda error: None)


@pytest.mark.parametrize("name", glossaries())
def test_a_damaged_glossary_gives_a_result_or_one_line(tmp_path, name):
    for mutant in mutants(glossaries()[name], 80):
        with result_or_one_line(path := write(tmp_path / name, mutant)):
            read_pairs(path, lang="fr")


def test_a_mac_csv_whose_cells_have_line_feeds(tmp_path):
    rows = ["ja,fr,note", *(f'{ja},{fr},"two\nlines"' for ja, fr in ROWS), ""]
    assert texts(write(tmp_path / "c.csv", "\r".join(rows).encode())) == WHOLE


def test_styles_that_are_reopened_in_every_paragraph_are_refused(tmp_path):
    page = "".join(f"<b id={number}><p>a" for number in range(5000))
    with pytest.raises(InputError, match="nested more than"):
        texts(write(tmp_path / "a.html", "<p>ホテル"), write(tmp_path / "b.html", page))
