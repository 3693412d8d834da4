import gzip
import json
from xml.sax.saxutils import escape

import pytest
from hypothesis import given
from hypothesis import strategies as st

from katapair import Article, InputError, read_corpus
from support import write

JA = ["パリのホテル", "コーヒーを飲む", "ピアノを弾く"]
FR = ["Un hôtel à Paris", "Boire un café", "Jouer du piano"]
ROWS = list(zip(JA, FR, strict=True))
WHOLE = [("\n".join(JA), "\n".join(FR))]
sentences = st.text(st.sampled_from("é<>&\"',;{ "), min_size=1).map(
    lambda text: " ".join(f"Le {text} de".split())
)


def read(*paths, **options):
    return list(read_corpus(*paths, lang="fr", **options))


def texts(*paths, **options):
    return [(article.ja, article.target) for article in read(*paths, **options)]


def tree(root, names):
    for name in names.split():
        write(root / name, JA[0] if "ja" in name else FR[0])


def test_nested_folders_pair_by_name(tmp_path):
    tree(tmp_path, "ja/a.txt ja/x/b.1.html ja/.hidden ja/logo.png fr/a.txt fr/x/b.1.txt")
    assert read(tmp_path / "ja", tmp_path / "fr") == [
        Article("a", JA[0], FR[0]),
        Article("x/b.1", JA[0], FR[0]),
    ]


def test_language_suffixes_pair_in_one_folder_or_two(tmp_path):
    tree(tmp_path, "one/c.ja.html one/c.fr.html one/c.en.html l/c.ja.html r/c.fr.html")
    expected = [Article("c.ja", JA[0], FR[0])]
    assert read(tmp_path / "one") == read(tmp_path / "one", tmp_path / "one") == expected
    assert read(tmp_path / "l", tmp_path / "r") == expected


def test_bad_files_are_reported_and_the_rest_is_kept(tmp_path):
    tree(tmp_path, "ja/a.txt ja/b.txt ja/c.txt ja/lonely.txt fr/a.txt")
    write(tmp_path / "fr/b.txt", "")
    write(tmp_path / "fr/c.txt", b"\x89PNG\r\n")
    errors = []
    assert [a.doc for a in read(tmp_path / "ja", tmp_path / "fr", on_skip=errors.append)] == ["a"]
    assert [str(error).removeprefix(f"{tmp_path}/") for error in errors] == [
        "ja/lonely.txt: no partner of the same name on the other side",
        "fr/b.txt: empty file",
        "fr/c.txt: a binary file, not text",
    ]


@pytest.mark.parametrize("paths", [("fr", "ja"), ("fr/a.txt", "ja/a.txt")])
def test_swapped_sides(tmp_path, paths):
    tree(tmp_path, "ja/a.txt fr/a.txt")
    with pytest.raises(InputError, match=r"ja/a\.txt.*swapped"):
        read(*(tmp_path / path for path in paths))


def test_a_link_loop_is_read_once_and_depth_has_a_limit(tmp_path):
    tree(tmp_path, f"ja/a.txt fr/a.txt ja/{'d/' * 70}b.txt")
    (tmp_path / "ja/loop").symlink_to(tmp_path / "ja")
    errors = []
    assert len(read(tmp_path / "ja", tmp_path / "fr", on_skip=errors.append)) == 1
    assert ["nested more than 64" in str(error) for error in errors] == [True]


def test_parallel_lines_are_grouped_in_three_ways(tmp_path):
    ja = write(tmp_path / "c.ja.gz", gzip.compress("{}\n{}\n\n{}\n".format(*JA).encode("cp932")))
    fr = write(tmp_path / "c.fr", "{}\r\n{}\r\n\r\n{}".format(*FR))
    ids = write(tmp_path / "ids", "news\tx\nnews\tx\n\nnews\ty\n")
    expected = [("\n".join(JA[:2]), "\n".join(FR[:2])), ROWS[2]]
    for options in ({"blank_lines": True}, {"window": 2}, {"doc_ids": ids}):
        assert texts(ja, fr, **options) == expected
    assert [article.doc for article in read(ja, fr, doc_ids=ids)] == ["x", "y"]


def test_line_counts_that_differ(tmp_path):
    ja, fr = write(tmp_path / "c.ja", "\n".join(JA)), write(tmp_path / "c.fr", "\n".join(FR[:2]))
    with pytest.raises(InputError, match=r"c\.fr: has 2 lines, but .*c\.ja has more"):
        read(ja, fr, window=5)


@pytest.mark.parametrize(
    ("header", "row"), [("", "{0}\t{1}"), ("", "{1}\t{0}"), ("fr\tnote\tja\n", '"{1}"\tx\t{0}')]
)
def test_tsv(tmp_path, header, row):
    path = write(tmp_path / "c.tsv", header + "".join(row.format(*r) + "\n" for r in ROWS))
    assert texts(path) == WHOLE


def test_jsonl_with_named_fields_and_a_bad_line(tmp_path):
    records = [json.dumps({"url": f"u{i}", "t": {"a": a, "b": b}}) for i, (a, b) in enumerate(ROWS)]
    path = write(tmp_path / "c.jsonl", "\n".join([records[0], "{oops", "[" * 100_000, records[1]]))
    errors = []
    articles = read(path, fields=["t.a", "t.b", "url"], on_skip=errors.append)
    assert articles == [Article("u0", *ROWS[0]), Article("u1", *ROWS[1])]
    assert "line 2: not valid JSON" in str(errors[0])
    assert "line 3: JSON nested too deep" in str(errors[1])


def tmx(units, attribute="xml:lang", prologue=""):
    body = "".join(
        "<tu>"
        + "".join(f'<tuv {attribute}="{code}"><seg>{text}</seg></tuv>' for code, text in unit)
        + "</tu>"
        for unit in units
    )
    return f'{prologue}<tmx version="1.4"><header/><body>{body}</body></tmx>'


@pytest.mark.parametrize("codec", ["UTF-8", "UTF-16", "Shift_JIS"])
@pytest.mark.parametrize(("attribute", "code"), [("xml:lang", "ja-JP"), ("lang", "JA")])
def test_tmx_sides_are_chosen_by_language_code(tmp_path, codec, attribute, code):
    units = [[("en", "other"), ("fr-FR", fr), (code, ja)] for ja, fr in ROWS]
    text = tmx(units, attribute, f'<?xml version="1.0" encoding="{codec}"?>')
    assert texts(write(tmp_path / "c.tmx", text.encode(codec, "xmlcharrefreplace"))) == WHOLE


def test_tmx_keeps_text_and_drops_codes(tmp_path):
    marked = "Un <bpt i='1'>&lt;b></bpt>hôtel<ept i='1'>&lt;/b></ept><ph>x</ph> <hi>à</hi><it>y</it> Paris"  # noqa: E501
    assert texts(write(tmp_path / "c.tmx", tmx([[("ja", JA[0]), ("fr", marked)]]))) == ROWS[:1]


def test_tmx_entities_are_never_expanded(tmp_path):
    secret = write(tmp_path / "secret.txt", "secret")
    doctype = f'<!DOCTYPE tmx [<!ENTITY a "inner"><!ENTITY b SYSTEM "{secret.as_uri()}">]>'
    text = tmx([[("ja", JA[0]), ("fr", "Un &a;hôtel &b;à Paris")]], prologue=doctype)
    assert texts(write(tmp_path / "c.tmx", text)) == ROWS[:1]


def test_tmx_without_the_language_or_an_end(tmp_path):
    text = tmx([[("ja", JA[0]), ("en", "hotel")]])
    with pytest.raises(InputError, match="no unit in both ja and fr; it has en, ja"):
        read(write(tmp_path / "c.tmx", text))
    with pytest.raises(InputError, match=r"c\.tmx, line 1: not well-formed"):
        read(write(tmp_path / "c.tmx", text[:-9]))


@given(st.lists(sentences, min_size=1, max_size=5))
def test_one_file_formats_give_back_what_was_written(tmp_path, targets):
    files = {
        "c.tsv": "".join(f"{JA[0]}\t{text}\n" for text in targets),
        "c.jsonl": "".join(json.dumps({"ja": JA[0], "fr": text}) + "\n" for text in targets),
        "c.tmx": tmx([[("ja", JA[0]), ("fr", escape(text))] for text in targets]),
    }
    for name, content in files.items():
        assert texts(write(tmp_path / name, content), window=1) == [(JA[0], t) for t in targets]
