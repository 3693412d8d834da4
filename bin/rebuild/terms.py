"""Labelled texts for the words of every script: people's word links, names, and a book's terms."""

import csv
import json
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import simplemma

from katapair.corpus.article import Article
from katapair.corpus.source import read_corpus
from katapair.evaluate.gold import Gold, bag_of, read_labels
from katapair.extract.method.fitting import RIGHT, UNKNOWN, WRONG, Labeller
from katapair.text.compounds import KATAKANA
from katapair.text.latin import words_of
from scoring.terms import agree, covered

LABELS = Path(__file__).parents[2] / "corpora" / "labels"
BOOK = "books/debian-reference"
NAMES = "texts/home-news-en"


@dataclass(frozen=True)
class Judged:
    """A corpus whose docs are named `folder/doc`, and the verdict on any pair in it."""

    lang: str
    articles: list[Article]
    label: Labeller
    anywhere: Labeller | None = None
    """The verdict by all the articles, for those that are given the wrong partner."""


def _read(data: Path, folder: str, lang: str) -> list[Article]:
    articles = read_corpus(data / folder / "ja", data / folder / lang, lang=lang)
    return [
        Article(f"{folder}/{a.doc}", a.ja, a.target, target_code=a.target_code) for a in articles
    ]


@cache
def linked(data: Path, lang: str) -> Judged:
    """Read the sentences whose words people linked (Nikolaev et al. 2020)."""
    docs = defaultdict(list)
    for line in (data / "linked" / f"links-{lang}.jsonl").read_text("utf-8").splitlines():
        sentence = json.loads(line)
        docs[f"linked/{sentence['doc']}"].append(sentence | {"target": sentence["target"].lower()})

    @cache
    def holding(word: str) -> list[tuple[str, dict]]:
        return [(doc, each) for doc, found in docs.items() for each in found if word in each["ja"]]

    @cache
    def right_in(word: str, term: str) -> set[str]:
        bounded = r"(?<![^\W\d_])" + r"\W{1,2}".join(words_of(term)) + r"(?![^\W\d_])"
        return {
            doc
            for doc, sentence in holding(word)
            if words_of(term)[0] in sentence["target"]
            for _, ja in covered(re.escape(word), sentence, "ja")
            for _, target in covered(bounded, sentence, "target")
            if agree(sentence, ja, target)
        }

    def label(doc: str, word: str, term: str) -> int:
        if KATAKANA.fullmatch(word):  # their own labels are cleaner, as no link is derived
            return UNKNOWN
        return RIGHT if doc in right_in(word, term) else UNKNOWN if right_in(word, term) else WRONG

    def anywhere(doc: str, word: str, term: str) -> int:
        return UNKNOWN if KATAKANA.fullmatch(word) else RIGHT if right_in(word, term) else WRONG

    return Judged(lang, _read(data, "linked", lang), label, anywhere)


@cache
def names(data: Path) -> Judged:
    """Read the news whose romanised words are labelled. Any other pair is `WRONG` by sound only."""
    gold = Gold(read_labels(LABELS / NAMES / "readings-en.tsv", None))

    def label(doc: str, word: str, term: str) -> int:
        if KATAKANA.fullmatch(word):
            return UNKNOWN
        doc = doc.removeprefix(f"{NAMES}/")
        if gold.judge(doc, word, term):
            return RIGHT
        return UNKNOWN if gold.judge(doc, word[:-1], term) else WRONG

    return Judged("en", _read(data, NAMES, "en"), label)


@cache
def book(data: Path) -> Judged:
    """Read the book whose commonest terms are labelled with all their fair renderings."""
    with (LABELS / f"{BOOK}.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    fair = {row["ja"]: set(map(bag_of, (row["main"], *row["others"].split(";")))) for row in rows}

    @cache
    def label(word: str, term: str) -> int:
        if word not in fair:
            return UNKNOWN
        head, *rest = term.split()
        lemma = " ".join([simplemma.lemmatize(head, "fr"), *rest])
        return RIGHT if {bag_of(term), bag_of(lemma)} & fair[word] else WRONG

    return Judged("fr", _read(data, f"{BOOK}/html", "fr"), lambda _, *pair: label(*pair))
