import bz2
import gzip
import lzma

import pytest
from hypothesis import given
from hypothesis import strategies as st

import samples
from katapair import InputError, KatapairError
from katapair.corpus import limits
from katapair.corpus.encoding import decode, read_lines, split_lines
from katapair.corpus.files import read_bytes
from katapair.corpus.formats.html import visible_text
from support import write

JA = "パリのホテルに泊まった。\nコーヒーを飲んだ。\n"
FR = "L’hôtel à Paris était complet.\nUn café, s’il vous plaît !\n"
UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


def zipped(data):
    return samples.zipped({"a.txt": data})


@pytest.mark.parametrize("codec", [*UNICODE, "cp932", "euc_jp", "iso2022_jp"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_japanese_in_any_encoding(codec, ending, tmp_path):
    data = JA.replace("\n", ending).encode(codec)
    assert decode(data, "a", japanese=True) == JA
    assert list(read_lines(write(tmp_path / "a", data))) == JA.splitlines()


@pytest.mark.parametrize("codec", [*UNICODE, "cp1252"])
def test_french_in_any_encoding(codec):
    assert decode(FR.encode(codec), "a", japanese=False) == FR


def test_an_unknown_code_page_must_be_named():
    data = FR.encode("mac_roman")
    with pytest.raises(InputError, match=r"a\.txt: .*--encoding"):
        decode(data, "a.txt", japanese=False)
    assert decode(data, "a.txt", False, "cp932,mac_roman") == FR
    with pytest.raises(KatapairError, match="unknown encoding 'klingon'"):
        decode(data, "a.txt", False, "klingon")


def test_the_encoding_may_show_only_after_much_ascii(tmp_path):
    path = write(tmp_path / "a", b"word\n" * 300_000 + JA.encode("cp932"))
    assert list(read_lines(path))[-2:] == JA.splitlines()


@pytest.mark.parametrize("data", [b"%PDF-1.4 text", b"\x89PNG\r\n", bytes(range(256)) * 4])
def test_binary_files_are_refused(data):
    with pytest.raises(InputError, match="a: a binary file"):
        decode(data, "a", japanese=True)


@given(st.binary(), st.booleans())
def test_any_bytes_give_text_or_a_named_error(data, japanese):
    try:
        assert "\r" not in decode(data, "a.txt", japanese)
    except InputError as error:
        assert str(error).startswith("a.txt: ")


@given(st.lists(st.text(st.sampled_from("a\n\u2028\x0c"))))
def test_lines_do_not_depend_on_blocks(blocks):
    text = "".join(blocks)
    assert list(split_lines(blocks, "a")) == text.removesuffix("\n").split("\n") * bool(text)


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress, zipped])
def test_compression_is_told_by_content(compress, tmp_path):
    packed = compress(JA.encode() * 50)
    assert read_bytes(write(tmp_path / "a.txt", packed)) == JA.encode() * 50
    with pytest.raises(InputError, match=r"cut\.txt: damaged"):
        read_bytes(write(tmp_path / "cut.txt", packed[:-12]))


def test_limits_on_size_expansion_and_lines(tmp_path, monkeypatch):
    path = write(tmp_path / "a.gz", gzip.compress(b"a" * 9 * limits.MB))
    with pytest.raises(InputError, match="larger than the limit of 2 MB"):
        read_bytes(path, 2 * limits.MB)
    with pytest.raises(InputError, match="line 1: longer than the limit"):
        list(read_lines(path))
    monkeypatch.setattr(limits, "EXPANSION_GRACE_BYTES", limits.MB)
    with pytest.raises(InputError, match="expands more than 500 times"):
        read_bytes(path)


def test_html_gives_only_what_is_seen():
    page = """<html><head><title>no</title><style>p {}</style></head><body>
        <h1>Un <b>hô</b>tel</h1><script>no</script><!-- no --><p hidden>no</p>
        <p style="display: none">no</p><p>caf&eacute;
        noir<br>thé</p><table><tr><td>a</td><td>b</td></tr></table>
        <ruby>東京<rt>no</rt></ruby></body></html>"""
    assert visible_text(page, "a") == "Un hôtel\ncafé noir\nthé\na\nb\n東京"


def test_html_nesting_has_a_limit():
    assert visible_text("<div>" * 200 + "text", "a") == "text"
    with pytest.raises(InputError, match="a: tags are nested more than 512 deep"):
        visible_text("<div>" * 5000 + "text", "a")


@given(st.lists(st.sampled_from(["<p>", "</p>", "<b>", "</div>", "<br>", "<li>", "語", "\0"])))
def test_tag_soup_loses_no_text(parts):
    assert visible_text("".join(parts), "a").count("語") == parts.count("語")


@pytest.mark.parametrize(
    "page",
    [
        "<p>a<p>語",
        "<p hidden>a<p>語",
        "<head>語</head>",
        "語<!-- a",
        "<p style='backface-visibility:hidden'>語",
        "<ul>" + "<li><b>a</b><wbr><p>b" * 900 + "</ul>語",
        "<table>" + "<tr><td><font>a" * 900 + "</table>語",
        "<?xml version='1.0'?><html><head><script src='a'/></head><p>語</p></html>",
    ],
    ids=lambda page: page[:20],
)
def test_html_is_read_as_a_browser_reads_it(page):
    assert "語" in visible_text(page, "a")


@pytest.mark.parametrize(
    "data",
    [b"\xad\xa1\xad\xf4" + JA.encode("euc_jp"), b"\x1b$B-!-t\x1b(B" + JA.encode("iso2022_jp")],
)
def test_the_characters_that_nec_added(data):
    assert decode(data, "a", japanese=True) == "①∑" + JA


def test_a_stray_carriage_return_ends_no_line(tmp_path):
    assert list(read_lines(write(tmp_path / "a", "un\rdeux\ntrois\n"))) == ["un deux", "trois"]
