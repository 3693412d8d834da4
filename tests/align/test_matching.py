import json
import re

import numpy as np
import pytest
from scipy.sparse import csr_array

from katapair import align_articles
from katapair.align import nearest, piles
from katapair.arrays import Ragged
from support import SAMPLE, sample_articles, write


def links_of(ja, target, lang):
    return {(link.ja, link.target) for link in align_articles(ja, target, lang=lang)}


@pytest.mark.parametrize("lang", ["fr", "en"])
def test_articles_with_no_counterpart_stay_unmatched(lang):
    articles = sample_articles(lang)
    ja = {a.doc: a.ja for a in articles[1:]}
    target = {a.doc[::-1]: a.target for a in articles[:-1]}
    assert links_of(ja, target, lang) == {(a.doc, a.doc[::-1]) for a in articles[1:-1]}


def test_links_are_one_to_one():
    first, second = sample_articles()[:2]
    ja = {"whole": first.ja, "half": first.ja[:100], "other": second.ja}
    assert links_of(ja, {"x": first.target, "y": second.target}, "fr") == {
        ("whole", "x"),
        ("other", "y"),
    }


def test_numbers_and_latin_strings_are_anchors_too():
    ja = {"a": "NASAは1,969年に384回試験した。", "b": "WHOは２０２０年に７５か国を調べた。"}
    fr = {"x": "En 2020, la WHO a étudié 75 pays.", "y": "La NASA a fait 384 essais en 1 969."}
    links = align_articles(ja, fr, lang="fr")
    assert {
        (link.ja, link.target, frozenset(a for a in link.anchors if "=" not in a)) for link in links
    } == {
        ("a", "y", frozenset({"nasa", "1969", "384"})),
        ("b", "x", frozenset({"who", "2020", "75"})),
    }


def test_nothing_in_common():
    assert (
        links_of({"a": "晴れ"}, {"x": "..."}, "fr") == links_of({}, {"x": "Paris"}, "fr") == set()
    )


def test_two_piles_become_a_glossary_in_two_commands(run, tmp_path):
    for number, article in enumerate(reversed(sample_articles())):
        write(tmp_path / "pile" / f"{number}.txt", article.target)
    piles = SAMPLE / "ja", tmp_path / "pile", "--lang", "fr"
    assert run("align", *piles, "-o", links := tmp_path / "links.tsv").status == 0
    assert links.read_text("utf-8").startswith("ja\ttarget\tscore\tanchors\n")
    expected = run("extract", SAMPLE / "ja", SAMPLE / "fr", "--lang", "fr", "--glossary").out
    assert run("extract", *piles, "--links", links, "--glossary").out == expected


def test_kanji_words_match_articles_that_share_no_anchor():
    ja = {
        "a": "医者は病院で患者に薬を渡した。",
        "b": "冬の山には雪が降り、風が吹く。",
        "c": "政府は選挙の法律を変えた。",
    }
    fr = {
        "x": "Le gouvernement a changé la loi sur les élections.",
        "y": "En hiver, la neige tombe et le vent souffle sur la montagne.",
        "z": "À l'hôpital, le médecin a donné un médicament au patient.",
    }
    assert links_of(ja, fr, "fr") == {("a", "z"), ("b", "y"), ("c", "x")}


def test_names_that_no_dictionary_lists_match_articles_by_sound():
    names = {"a": ("ズランドルフ", "Zurandolf"), "b": ("ペコタミナ", "Pekotamina")}
    names["c"] = "ガヴィロンスク", "Gavironsk"
    ja = {doc: f"{name}です。{name}がいます。" for doc, (name, _) in names.items()}
    fr = {doc.upper(): f"Voici {name}. {name} est là." for doc, (_, name) in names.items()}
    assert links_of(ja, fr, "fr") == {("a", "A"), ("b", "B"), ("c", "C")}


def test_articles_that_share_only_their_subject():
    """Each side keeps other sentences, so no sentence has its translation."""
    articles = sample_articles()
    ja = {a.doc: "\n".join(a.ja.splitlines()[::2]) for a in articles}
    fr = {a.doc: "\n".join(a.target.splitlines()[1::2]) for a in articles}
    links = align_articles(ja, fr, lang="fr", threshold=0)
    assert sum(link.ja == link.target for link in links) >= 4


def test_a_pair_with_a_close_rival_scores_less():
    first, *others = sample_articles()
    ja = {a.doc: a.ja for a in others} | {"a": first.ja[:120]}
    fr = {a.doc: a.target for a in others} | {"x": first.target}

    def score(target):
        return next(
            x.score for x in align_articles(ja, target, lang="fr", threshold=0) if x.ja == "a"
        )

    assert score(fr) > score(fr | {"twin": first.target}) + 0.05


def test_names_in_kanji_match_articles_by_their_readings():
    names = {"a": ("気仙沼", "Kesennuma"), "b": ("弘前", "Hirosaki"), "c": ("浜松", "Hamamatsu")}
    ja = {doc: f"{name}です。{name}があります。" for doc, (name, _) in names.items()}
    fr = {doc.upper(): f"Voici {name}. {name} est là." for doc, (_, name) in names.items()}
    assert {(x.ja, x.target, x.anchors) for x in align_articles(ja, fr, lang="fr")} == {
        (doc, doc.upper(), (f"{kanji}={name.lower()}",)) for doc, (kanji, name) in names.items()
    }


def test_piles_that_share_no_article_give_no_link():
    articles = sample_articles()
    for cut in range(1, len(articles)):
        ja, fr = {a.doc: a.ja for a in articles[:cut]}, {a.doc: a.target for a in articles[cut:]}
        assert links_of(ja, fr, "fr") == set()


def test_blocks_of_any_size_give_the_same_links(monkeypatch):
    sides = [{a.doc: getattr(a, side) for a in sample_articles()} for side in ("ja", "target")]
    whole = align_articles(*sides, lang="fr")
    monkeypatch.setattr(piles, "_ROWS_AT_ONCE", 2)
    assert align_articles(*sides, lang="fr") == whole != []


def crawls(folder, ja, fr):
    """Write rows of an id, a date and a text, and give the arguments that name them."""
    paths = [
        write(
            folder / f"{name}.jsonl",
            "\n".join(json.dumps(dict(zip(("id", "date", "text"), r, strict=True))) for r in rows),
        )
        for name, rows in (("ja", ja), ("fr", fr))
    ]
    return *paths, "--lang", "fr"


def linked(outcome):
    return {(row["ja"], row["target"]) for row in outcome.rows}


def test_the_command_tells_the_share_that_have_a_partner(run, tmp_path):
    articles = sample_articles()
    ja, fr = (
        [(a.doc, "", a.ja) for a in articles[:4]],
        [(a.doc, "", a.target) for a in articles[3:]],
    )
    err = run("align", *crawls(tmp_path, ja, fr)).err
    shares = re.search(
        r"linked 1; an estimated (\d+)% of the Japanese .* (\d+)% of the French", err
    )
    assert list(map(int, shares.groups())) == pytest.approx([25, 50], abs=6)


def test_within_compares_only_articles_near_in_date(run, tmp_path):
    a, b, c, d, _ = sample_articles()
    ja = [(each.doc, "2024-05-10", each.ja) for each in (a, b, c, d)]
    fr = [("old", "2023-05-10", a.target), ("before", "2024-05-08", a.target)]
    fr += [("after", "2024-05-12", b.target), ("late", "2024-05-13", c.target)]
    outcome = run("align", *crawls(tmp_path, ja, [*fr, ("undated", "", d.target)]), "--within", 2)
    assert linked(outcome) == {(a.doc, "before"), (b.doc, "after"), (d.doc, "undated")}
    assert "French articles with no date are compared with all: 1" in outcome.err
    assert run("align", *crawls(tmp_path, ja, fr[:1]), "--within", 0).rows == []


def test_within_needs_dates(run):
    outcome = run("align", SAMPLE / "ja", SAMPLE / "fr", "--lang", "fr", "--within", 3)
    assert outcome.fails_with("--within needs dates", "Japanese")


@pytest.mark.parametrize(
    "text",
    [
        "A fire broke out at a hotel in London, and the police are looking into the cause.",
        "Los bomberos llegaron al hotel por la noche y apagaron el fuego con el agua del río.",
        "伦敦的一家酒店发生了火灾，这是今年的第三起，警方说他们正在调查起火的原因。",
        "В лондонской гостинице произошёл пожар, и полиция выясняет его причину.",
    ],
)
def test_a_page_in_another_language_is_reported_on_either_side(run, tmp_path, text):
    ja = [*((a.doc, "", a.ja) for a in sample_articles()), ("stray", "", text)]
    fr = [("stray", "", text), *((a.doc, "", a.target) for a in sample_articles())]
    outcome = run("align", *crawls(tmp_path, ja, fr))
    assert linked(outcome) == {(a.doc, a.doc) for a in sample_articles()}
    assert "ja.jsonl, line 6: its text is not Japanese" in outcome.err
    assert "fr.jsonl, line 1: its text is not French" in outcome.err
    assert outcome.status == 3


def test_a_pile_that_is_all_in_another_language_is_an_error(run):
    outcome = run("align", SAMPLE / "ja", SAMPLE / "en", "--lang", "fr")
    assert outcome.status == 1 and "none of its articles could be used" in outcome.err


@pytest.mark.parametrize("within", [None, 0, 2])
def test_the_search_agrees_with_comparing_every_pair(within):
    rng = np.random.default_rng(0)
    own, others = (rng.random((n, 30)) * (rng.random((n, 30)) < 0.2) for n in (20, 60))
    days, other_days = rng.integers(0, 9, 20), np.sort(rng.integers(0, 9, 60))
    queries, index = (
        nearest.Weighted(Ragged(m.indices, m.indptr.astype(np.int64)), m.data.astype(np.float32))
        for m in (csr_array(own), csr_array(others.T))
    )
    found = nearest.nearest(queries, index, nearest.reach_of(days, other_days, within), 60)
    scores = own @ others.T
    if within is not None:
        scores *= (abs(days[:, None] - other_days) <= within) | (days[:, None] * other_days == 0)
    assert set(zip(found.first, found.second, strict=True)) == {
        (row, other)
        for row, each in enumerate(scores)
        for other in np.argsort(-each)[: nearest.CANDIDATES]
        if each[other]
    }
