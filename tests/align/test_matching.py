from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from katapair import align_articles
from katapair.align import index
from katapair.arrays import ragged
from support import SAMPLE, ints, sample_articles, write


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
    assert {(link.ja, link.target, frozenset(link.anchors)) for link in links} == {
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


bags = st.lists(st.lists(st.integers(0, 5), min_size=1).map(Counter), min_size=1, max_size=5)


@given(bags, bags)
def test_the_index_agrees_with_comparing_every_two_articles(ours, theirs):
    left, right = (
        index.Bags(
            ragged([list(bag) for bag in side]),
            np.array([n for bag in side for n in bag.values()], float),
        )
        for side in (ours, theirs)
    )
    claims, weight = index.Claims(ragged([[n] for n in range(6)]), np.ones(6)), np.ones(6)
    found = index.find_candidates(left, claims, right, weight, weight)
    for i, bag in enumerate(ours):
        assert set(found[i]) - {-1} == {j for j, other in enumerate(theirs) if bag & other}
        for j, other in enumerate(theirs):
            shares = index.coverage(left, claims, right, weight, weight, ints([[i, j]]))[0]
            shared = (bag & other).total()
            assert shares == pytest.approx([shared / (1 + side.total()) for side in (bag, other)])
