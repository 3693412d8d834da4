"""How well, and how quickly, sentences are linked."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np
from scipy.sparse import csr_array

from katapair import Article, align_sentences, read_corpus
from katapair.align.linker import read_tables
from katapair.arrays import NumberPairs, Ragged
from katapair.match.links import anchor_votes, link_sentences
from katapair.text.joined import JoinedTexts
from measure.parts import Places, Rows
from measure.processes import alone, katapair

LineLinks = set[tuple[int, int, int]]
"""The numbers of an article, and of a line on each side."""
Spans = Iterator[tuple[int, Sequence[int], Sequence[int]]]
"""Each link's article, and its offsets on both sides."""
Linker = Callable[[list[Article], str], Spans]

_TEXTS = [
    *(("news/articles", lang) for lang in ("fr", "en", "de", "es", "it")),
    ("texts/home-news-en", "en"),
    ("texts/kyoto-en", "en"),
]
_DROPPED = 0.2


def _by_paths(articles: list[Article], lang: str) -> Spans:
    numbers = {article.doc: number for number, article in enumerate(articles)}
    for row in align_sentences(articles, lang=lang):
        yield numbers[row.doc], row.ja_span, row.target_span


def _in_order(articles: list[Article], lang: str) -> Spans:
    """Run the linker of `extract`, with all the words that `sentences` knows for its anchors."""
    texts = [JoinedTexts.of([getattr(a, side) for a in articles]) for side in ("ja", "target")]
    tables = read_tables(texts, lang)
    sides, cells = tables.sentences, [csr_array(tables.ja @ tables.trust), tables.target]
    ja, target = (
        (NumberPairs.of(side.passage[each.row], each.col), each)
        for side, each in zip(sides, (matrix.tocoo() for matrix in cells), strict=True)
    )
    anchors, of_ja = ja[0].numbered()
    of_target, count = anchors.find(target[0].first, target[0].second), len(anchors.keys)
    rows: list[Ragged] = [
        NumberPairs.of(anchor[anchor >= 0], each.row[anchor >= 0]).distinct().rows(count)
        for anchor, each in ((of_ja, ja[1]), (of_target, target[1]))
    ]
    trust = np.bincount(of_ja, np.minimum(ja[1].data, 1)) / np.bincount(of_ja)
    links = link_sentences(*sides, anchor_votes(*rows, trust), np.zeros(len(articles), bool))
    for sentence in np.flatnonzero(links.last >= links.first).tolist():
        number = int(texts[0].owner(sides[0].bounds[sentence]))
        ends = [sentence, sentence + 1], [links.first[sentence], links.last[sentence] + 1]
        yield number, *(sides[n].bounds[ends[n]] - texts[n].bounds[number] for n in (0, 1))


def _line_links(linker: Linker, articles: list[Article], lang: str) -> LineLinks:
    def lines(text: str, span: Sequence[int]) -> range:
        return range(text.count("\n", 0, span[0]), text.count("\n", 0, span[1] - 1) + 1)

    return {
        (number, *pair)
        for number, ja, target in linker(articles, lang)
        for pair in product(lines(articles[number].ja, ja), lines(articles[number].target, target))
    }


def _thinned(articles: list[Article]) -> tuple[list[Article], LineLinks]:
    rng, thin, truth = random.Random(0), [], LineLinks()
    for number, article in enumerate(articles):
        sides = article.ja.splitlines(), article.target.splitlines()
        ja, target = ([n for n in range(len(s)) if rng.random() > _DROPPED] or [0] for s in sides)
        texts = ("\n".join(s[n] for n in kept) for s, kept in zip(sides, (ja, target), strict=True))
        thin.append(Article(article.doc, *texts))
        truth |= {(number, ja.index(n), target.index(n)) for n in {*ja} & {*target}}
    return thin, truth


def _scores(linker: Linker, places: Places) -> Rows:
    yield "texts", "language", "precision", "recall", "F1", "lines linked to a wrong partner"
    for folder, lang in _TEXTS:
        root = places.data / folder
        whole = list(read_corpus(root / "ja", root / lang, lang=lang))
        thin, truth = _thinned(whole)
        found = _line_links(linker, thin, lang)
        wrong = [replace(a, target=whole[n - len(whole) // 2].target) for n, a in enumerate(whole)]
        linked = {link[:2] for link in _line_links(linker, wrong, lang)}
        right, lines = len(found & truth), sum(len(a.ja.splitlines()) for a in whole)
        f1 = 2 * right / (len(found) + len(truth))
        yield folder, lang, right / len(found), right / len(truth), f1, len(linked) / lines


def sentences(places: Places) -> Rows:
    """Drop a fifth of the lines of each side; then give every article the wrong partner."""
    return _scores(_by_paths, places)


def sentences_in_order(places: Places) -> Rows:
    """The same for the linker of `extract`."""
    return _scores(_in_order, places)


def linking_a_book(places: Places) -> Rows:
    """Join Kyoto articles into one text a side; then time both commands on the help pages."""
    root = places.data / "texts" / "kyoto-en"
    articles = list(read_corpus(root / "ja", root / "en", lang="en"))
    options = "--jobs", 1, "-o", places.scratch / "out.tsv"
    yield "run", "CPU seconds", "MB"
    for chosen in (articles[: len(articles) // 4], articles, articles * 4):
        for side in ("ja", "target"):
            text = "".join(getattr(article, side) + "\n" for article in chosen)
            (places.scratch / f"{side}.txt").write_text(text, "utf-8")
        paths = places.scratch / "ja.txt", places.scratch / "target.txt"
        lines = sum(len(article.ja.splitlines()) for article in chosen)
        yield (
            f"{lines} lines",
            *alone(katapair("sentences", *paths, "--lang", "en", *options)).cells,
        )
    for command in ("sentences", "extract"):
        paths = places.pages / "ja", places.pages / "fr"
        yield command, *alone(katapair(command, *paths, "--lang", "fr", *options)).cells
