import pytest

from katapair import align_articles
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
