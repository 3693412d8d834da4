"""Floors on accuracy, a little under what the shipped weights reach.

The weights were fitted on the evaluation data, so these floors only notice a break.
The harder sample was written for this test, and nothing is fitted on it.
"""

import pytest

from katapair import evaluate_pairs, extract_pairs, read_corpus, read_gold
from support import ROOT, SHARED, needs_shared

HARDER = ROOT / "tests" / "data" / "harder"
LABELS = ROOT / "corpora" / "labels"


def measured(folder, gold, lang, **options):
    articles = read_corpus(folder / "ja", folder / lang, lang=lang)
    pairs = extract_pairs(articles, lang=lang, threshold=0, **options)
    return evaluate_pairs(pairs, read_gold(gold))


def test_the_harder_sample():
    curve = measured(HARDER, HARDER / "gold-fr.tsv", "fr")
    assert curve.at(0.85).precision >= 0.97
    assert curve.at(0.85).f1_all >= 0.9


@needs_shared
@pytest.mark.parametrize(
    ("folder", "lang", "precision", "best_f1"),
    [
        ("news/articles", "fr", 0.98, 0.935),
        ("news/loose", "en", 0.99, 0.97),
        ("texts/wiki-fr", "fr", 0.95, 0.89),
        ("texts/software-fr", "fr", 0.985, 0.935),
        ("texts/fiction-fr", "fr", 0.975, 0.92),
    ],
)
def test_katakana(folder, lang, precision, best_f1):
    curve = measured(SHARED / folder, LABELS / folder / f"gold-{lang}.tsv", lang)
    assert curve.at(0.85).precision >= precision
    assert curve.best.f1_all >= best_f1


@needs_shared
def test_names_in_kanji():
    folder = "texts/home-news-en"
    curve = measured(SHARED / folder, LABELS / folder / "readings-en.tsv", "en", words="all")
    assert curve.at(0.85).recall_sound >= 0.8
