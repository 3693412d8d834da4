"""No structured file is read as plain text, and no file counts as read that gave none."""

import gzip
import re

import pytest

from katapair import InputError, read_corpus
from katapair.corpus.input import InputFile
from katapair.corpus.stored import text_of
from samples import ROWS, corpora, epub, odt, zipped
from support import write


@pytest.mark.parametrize(
    ("name", "content", "called"),
    [
        ("a.gz", gzip.compress(b"WARC/1.0\r\nWARC-Type: warcinfo\r\n"), "WARC"),
        ("a.txt", '<mediawiki xml:lang="fr"><page>', "MediaWiki"),
        ("a", '<?xml version="1.0"?>\n<!-- <tt> -->\n<rss version="2.0">'.encode("utf-16"), "RSS"),
        ("a.xml", '<dataset id="a">\n<collection id="b">', "WMT"),
        ("a.xml", "<project><resources>Texte</resources></project>", "XML of an unknown"),
        ("a.fr", "<notes>\n <note>Texte</note>\n</notes>", "XML of an unknown"),
        ("a.db", b"SQLite format 3\0\x10\0", "SQLite"),
        ("a.ts", "export default { hotel: 'Hôtel' }", "program code"),
        ("a.ipynb", '{"cells": []}', "Jupyter"),
        ("a.txt", "% remarque\n\\documentclass{article}", "LaTeX"),
        ("a.doc", "{\\rtf1\\ansi Texte}", "RTF"),
        ("a.doc", b"\xd0\xcf\x11\xe0\xa1\xb1", "Office"),
        ("a.txt", "From: a\nTo: b\nMIME-Version: 1.0\n\nTexte", "MIME"),
        ("a.ods", zipped({"mimetype": "", "content.xml": ""}), "spreadsheet"),
        ("a.odt", odt("", **{"META-INF/manifest.xml": "<encryption-data/>"}), "encrypted"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_what_is_not_read_is_named_with_a_way_out(tmp_path, name, content, called):
    path, ja = write(tmp_path / name, content), write(tmp_path / "ja.txt", ROWS[0][0])
    for paths, window in (([ja, path], None), ([ja, path], 1)):
        with pytest.raises(InputError, match=rf"{re.escape(name)}: .*{called}.*; \w+"):
            list(read_corpus(*paths, lang="fr", window=window))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("<Entrée> valide, <Esc> annule.", None),
        ("<Enter> <Esc> valide.", None),
        ("Titre: Paris\n\nIl pleut.", None),
        ("Привет, это обычный текст.", None),
        ("+------+\n\n| Un |\n\n+------+", None),
        ('<doc id="1">\nIl pleut.\n</doc>', "Il pleut."),
        ('<div class="menu"><p>Il pleut.</div>', "Il pleut."),
        ('<?xml version="1.0"?><mteval><url>x</url><seg>Il pleut.</seg></mteval>', "Il pleut."),
    ],
)
def test_text_that_looks_like_markup_is_read(content, expected):
    assert text_of(InputFile.of_text(content, "a.txt")).split() == (expected or content).split()


@pytest.mark.parametrize("ending", ["ttml", "xml", "strings", "ts", "pptx", "html", "srt"])
@pytest.mark.parametrize("window", [None, 2])
def test_a_file_with_no_ending_is_told_by_its_content(tmp_path, ending, window):
    files = corpora()[f"two {ending}"].values()
    paths = [write(tmp_path / name, text) for name, text in zip("ab", files, strict=True)]
    (article,) = read_corpus(*paths, lang="fr", window=window)
    assert article.target.split("\n") == [row[1] for row in ROWS]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("b.html", "<html><script>show()</script><p>…</p>", "holds no text"),
        ("b.md", "```\ncode\n```\n", "holds no text"),
        ("b.epub", epub(["", ""]), "holds no text"),
        ("b.txt", "ஆ୉ʍˇ˻˒ʊʎओেʉ˚˰˚ʱެ ʂʅɣʝɸƑ", "its text is noise"),
        ("b.txt", "\ue001\ue002\ue003 \ue004\ue001 a \ufffd\ufffd", "its text is noise"),
    ],
    ids=range(5),
)
def test_a_file_without_text_is_skipped_and_not_counted(tmp_path, run, name, content, cause):
    files = {"ja/a.txt": ROWS[0][0], "fr/a.txt": ROWS[0][1], "ja/b.txt": ROWS[1][0]}
    for path, text in (files | {f"fr/{name}": content}).items():
        write(tmp_path / path, text)
    outcome = run("stats", tmp_path / "ja", tmp_path / "fr", "--lang", "fr")
    assert outcome.status == 3 and f"{name}: {cause}" in outcome.err
    assert f"read 1 article from 2 files; skipped 1 file ({cause})" in outcome.err
