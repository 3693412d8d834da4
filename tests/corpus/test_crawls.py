"""Tables with one article to a row, one table for each language."""

import csv
import datetime
import gzip
import io
import json
import tracemalloc

import pytest

import katapair
from katapair.corpus.dates import date_in_name, is_month_first, parse_date
from katapair.corpus.piles import PileReader
from katapair.errors import InputError, stop
from support import sample_articles, write

DAY = datetime.date(2024, 5, 31)
JA = {
    "url": "https://example.org/ja/1",
    "title": "火事",
    "date": "2024-05-31",
    "text": "パリで火事があった。",
}
FR = {
    "url": "https://example.org/fr/1",
    "title": "Le feu",
    "date": "2024-05-31",
    "text": "Un feu à Paris.",
}


def jsonl(rows):
    return "".join(json.dumps(row) + "\n" for row in rows).encode()


def delimited(rows, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows([rows[0], *(row.values() for row in rows)])
    return out.getvalue()


def parquet(rows):
    import pyarrow as pa
    from pyarrow import parquet

    dated = [row | {"date": datetime.datetime.fromisoformat(row["date"])} for row in rows]
    parquet.write_table(pa.Table.from_pylist(dated), out := io.BytesIO())
    return out.getvalue()


FORMS = {
    "jsonl": jsonl,
    "jsonl.gz": lambda rows: gzip.compress(jsonl(rows)),
    "json": lambda rows: json.dumps(rows),
    "csv": lambda rows: delimited(rows).encode("utf-16"),
    "tsv": lambda rows: delimited(rows, delimiter="\t"),
    "parquet": parquet,
}


def crawls(folder, ja, fr, form="jsonl"):
    return [
        write(folder / f"{n}.{form}", FORMS[form](rows)) for n, rows in (("ja", ja), ("fr", fr))
    ]


def read(paths, on_skip=stop, fields=()):
    reader = PileReader("fr", None, on_skip, fields)
    return [[(d.name, d.date, d.load().split()) for d in pile] for pile in reader.documents(*paths)]


def sample_crawls(folder):
    articles = sample_articles()
    ja = [JA | {"url": f"https://example.jp/{a.doc}", "title": "", "text": a.ja} for a in articles]
    fr = [
        FR | {"url": f"https://example.fr/{a.doc}.html", "title": "", "text": a.target}
        for a in articles
    ]
    return crawls(folder, ja, fr[::-1])


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_name_the_date_and_the_titled_text(tmp_path, form):
    assert read(crawls(tmp_path, [JA], [FR], form)) == [
        [(JA["url"], DAY, ["火事", "パリで火事があった。"])],
        [(FR["url"], DAY, ["Le", "feu", "Un", "feu", "à", "Paris."])],
    ]


def test_columns_are_found_under_other_names(tmp_path):
    row = {"crawled_at": "2025-01-01", "_id": 7, "link": FR["url"], "headline": FR["title"]}
    row |= {"datePublished": "Fri, 31 May 2024 09:00:00 GMT", "articleBody": FR["text"]}
    assert read(crawls(tmp_path, [JA], [row]))[1] == [
        ("7", DAY, ["Le", "feu", "Un", "feu", "à", "Paris."])
    ]


def test_fields_choose_the_text_and_the_name(tmp_path):
    paths = crawls(
        tmp_path, [JA | {"n": "a", "lead": "要約です。"}], [FR | {"n": "b", "chapo": "Bref."}]
    )
    assert read(paths, fields=("lead", "chapo", "n"))[1] == [("b", DAY, ["Le", "feu", "Bref."])]


def test_a_text_in_html_is_read_as_html(tmp_path):
    row = FR | {"text": "<div><p>Un <b>feu</b>.</p><script>var x</script></div>"}
    assert read(crawls(tmp_path, [JA], [row]))[1][0][2] == ["Le", "feu", "Un", "feu."]


def test_empty_and_repeated_rows_are_reported(tmp_path):
    other = [FR | {"url": f"https://example.org/fr/{n}"} for n in "23"]
    paths = crawls(
        tmp_path, [JA], [FR, FR | {"url": "https://example.org/x", "text": ""}, FR, *other]
    )
    skipped = []
    assert len(read(paths, skipped.append)[1]) == 3
    assert [str(error).partition(", ")[2] for error in skipped] == [
        "line 2: no text",
        f"line 3: an earlier row has the name '{FR['url']}'",
    ]


def test_swapped_crawls_are_refused(tmp_path):
    with pytest.raises(InputError, match="swapped"):
        read(crawls(tmp_path, [FR], [JA]))


def test_a_crawl_is_not_held_in_memory(tmp_path):
    rows = [
        FR | {"url": f"https://example.org/{n}", "text": "Un feu. " * 2000} for n in range(2500)
    ]
    paths = crawls(tmp_path, [JA], rows)
    tracemalloc.start()
    pile = PileReader("fr", None, stop).documents(*paths)[1]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(pile) == 2500
    assert peak < paths[1].stat().st_size / 2


def test_crawls_go_through_align_sentences_and_extract(tmp_path, run):
    paths = *sample_crawls(tmp_path), "--lang", "fr", "--jobs", "1"
    links = tmp_path / "links.tsv"
    assert run("align", *paths, "-o", links).status == 0
    linked = katapair.read_corpus(*paths[:2], lang="fr", links=links)
    assert [(a.doc, a.ja.split(), a.target.split()) for a in linked] == [
        (f"https://example.jp/{a.doc}", a.ja.split(), a.target.split()) for a in sample_articles()
    ]
    for command in ("sentences", "extract"):
        docs = {row["doc"] for row in run(command, *paths, "--links", links).rows}
        assert docs == {f"https://example.jp/{a.doc}" for a in sample_articles()}


@pytest.mark.parametrize("form", FORMS)
def test_extract_without_links_points_to_align(tmp_path, run, form):
    outcome = run("extract", *crawls(tmp_path, [JA], [FR], form), "--lang", "fr")
    assert outcome.fails_with("one language each", "katapair align", "--links")


@pytest.mark.parametrize(
    "text",
    [
        "2024-05-31T23:59:00+09:00", "2024/5/31", "２０２４年５月３１日", "31/05/2024", "20240531",
        "31 mai 2024", "May 31st, 2024", "31 de mayo de 2024", "1717156800", "1717156800000",
    ],
)  # fmt: skip
def test_dates_as_crawls_write_them(text):
    assert parse_date(text) == DAY


def test_dates_that_need_their_column_or_are_none():
    assert is_month_first(["05/06/2024", "05/31/2024"])
    assert parse_date("05/06/2024", month_first=True) == datetime.date(2024, 5, 6)
    assert [parse_date(text) for text in ("", "hier", "2024-13-45", "42")] == [None] * 4
    assert date_in_name("news/2024/05/31/fire") == DAY


@pytest.mark.parametrize(("date", "is_told"), [("05/06/2024", True), ("25/06/2024", False)])
def test_a_guess_at_the_order_of_day_and_month_is_told(tmp_path, run, date, is_told):
    outcome = run("align", *crawls(tmp_path, [JA], [FR | {"date": date}]), "--lang", "fr")
    assert ("read day first" in outcome.err) == is_told
