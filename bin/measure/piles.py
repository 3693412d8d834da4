"""How well, and how quickly, `align` matches articles and `sentences` their sentences."""

import hashlib
import random
import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import compress, product
from pathlib import Path
from statistics import mean

from katapair import Article, align_articles, align_sentences, read_corpus
from katapair.align.matching import DEFAULT_THRESHOLD, link_scores, shipped_link_weights
from katapair.corpus.tables import read_table
from measure.parts import Places, Rows
from measure.processes import katapair, measure
from rebuild import linking

_FOOTER = re.compile("<footer>.*</footer>", re.S)
_TRIALS = 10


def _hidden(name: str, side: str) -> str:
    return hashlib.sha256(f"{side}/{name}".encode()).hexdigest()[:12]


def _judge(links: Mapping[str, str], truth: Mapping[str, str]) -> tuple[float, float, float]:
    right = len(links.items() & truth.items())
    return right / max(1, len(links)), right / len(truth), 2 * right / (len(links) + len(truth))


def aligning_piles(places: Places) -> Rows:
    """Match the encyclopaedia articles, also by weights that saw no encyclopaedia."""
    unseen = linking.fit(places.data, without=("piles/", "wiki"))
    yield "pile", "weights", "precision", "recall", "F1"
    for name in linking.PILES:
        corpus = linking.corpora(places.data)[f"piles/{name}"]
        found = linking.examples_of(corpus, list(corpus.ja), list(corpus.target))
        others = linking.fit(places.data, without=(f"piles/{name}",))
        weights = {
            "shipped": shipped_link_weights(),
            "without this pile": others,
            "without Wikipedia": unseen,
        }
        for label, each in weights.items():
            kept = link_scores(each, found.features) >= DEFAULT_THRESHOLD
            yield name, label, *_judge(dict(compress(found.names, kept)), dict(corpus.links))


def aligning_news(places: Places) -> Rows:
    """A different fifth is removed from each side."""
    folder = places.data / "news" / "articles"
    yield "language", "precision", "recall", "F1", f"worst F1 of {_TRIALS}"
    for lang in ("fr", "en", "de", "es", "it"):
        articles, trials = list(read_corpus(folder / "ja", folder / lang, lang=lang)), []
        for seed in range(_TRIALS):
            shuffled, fifth = (
                random.Random(seed).sample(articles, len(articles)),
                len(articles) // 5,
            )
            ja = {_hidden(a.doc, "ja"): a.ja for a in shuffled[fifth:]}
            target = {_hidden(a.doc, lang): a.target for a in shuffled[:-fifth]}
            truth = {_hidden(a.doc, "ja"): _hidden(a.doc, lang) for a in shuffled[fifth:-fifth]}
            links = align_articles(
                dict(sorted(ja.items())), dict(sorted(target.items())), lang=lang
            )
            trials.append(_judge({link.ja: link.target for link in links}, truth))
        yield lang, *map(mean, zip(*trials, strict=True)), min(f1 for *_, f1 in trials)


def _line_links(articles: list[Article], lang: str) -> set[tuple[str, str, str]]:
    """Give the lines that the rows link: those that hold a cell, or that a cell holds a part of."""

    def lines_of(cell: str, text: str) -> list[str]:
        flat, cell = ("".join(each.split()) for each in (text, cell))
        start, place, found = flat.index(cell), 0, []
        for line in text.splitlines():
            end = place + len("".join(line.split()))
            found += [line] * (place < start + len(cell) and start < end)
            place = end
        return found

    by_doc = {article.doc: article for article in articles}
    return {
        (row.doc, *lines)
        for row in align_sentences(articles, lang=lang)
        for article in [by_doc[row.doc]]
        for lines in product(lines_of(row.ja, article.ja), lines_of(row.target, article.target))
    }


def sentences(places: Places) -> Rows:
    """Drop a fifth of the lines of each side; then give every article the wrong partner."""
    folder, rng = places.data / "news" / "articles", random.Random(0)

    def thinned(text: str) -> str:
        return "\n".join(line for line in text.splitlines() if rng.random() > 0.2) or text

    yield "language", "precision", "recall", "F1", "lines linked to a wrong partner"
    for lang in ("fr", "en", "de", "es", "it"):
        whole = list(read_corpus(folder / "ja", folder / lang, lang=lang))
        thin = [Article(a.doc, thinned(a.ja), thinned(a.target)) for a in whole]
        truth = {
            (a.doc, ja, target)
            for a, kept in zip(whole, thin, strict=True)
            for ja, target in zip(a.ja.splitlines(), a.target.splitlines(), strict=True)
            if ja in kept.ja.splitlines() and target in kept.target.splitlines()
        }
        found = _line_links(thin, lang)
        right = len(found & truth)
        wrong = [replace(a, target=whole[n - len(whole) // 2].target) for n, a in enumerate(whole)]
        linked = {link[:2] for link in _line_links(wrong, lang)}
        share = len(linked) / sum(len(a.ja.splitlines()) for a in whole)
        yield (
            lang,
            right / len(found),
            right / len(truth),
            2 * right / (len(found) + len(truth)),
            share,
        )


def _pile_up(names: list[Path], source: Path, folder: Path) -> None:
    for side in ("ja", "fr"):
        (folder / side).mkdir(parents=True)
        for name in names:
            page = _FOOTER.sub("", (source / side / name).read_text("utf-8"))
            (folder / side / f"{_hidden(str(name), side)}.html").write_text(page, "utf-8")


def aligning_pages(places: Places) -> Rows:
    """Without the footers, which print each page's path."""
    names = sorted(p.relative_to(places.pages / "ja") for p in places.pages.glob("ja/**/*.html"))
    yield "pages a side", "precision", "recall", "F1", "seconds", "MB"
    for chosen in (names[::10], names):
        folder = places.scratch / str(len(chosen))
        _pile_up(chosen, places.pages, folder)
        found = folder / "links.tsv"
        command = katapair("align", folder / "ja", folder / "fr", "--lang", "fr", "-o", found)
        measure(command, watch=False)
        usage = measure(command)
        links = {r.cells["ja"]: r.cells["target"] for r in read_table(found, ("ja", "target")).rows}
        truth = {_hidden(str(name), "ja"): _hidden(str(name), "fr") for name in chosen}
        yield len(chosen), *_judge(links, truth), *usage.cells
