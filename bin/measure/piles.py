"""How well, and how quickly, `align` matches articles."""

import hashlib
import json
import random
import re
from collections.abc import Mapping
from datetime import date, timedelta
from pathlib import Path
from statistics import mean

import numpy as np

from katapair import align_articles, read_corpus
from katapair.align.matching import DEFAULT_THRESHOLD
from katapair.align.scores import LinkWeights, shipped_link_weights
from katapair.arrays import Array
from katapair.corpus.tables import read_table
from measure.parts import Places, Rows
from measure.processes import alone, katapair, measure
from rebuild import linking

_FOOTER = re.compile("<footer>.*</footer>", re.S)
_TRIALS = 10
_LINES = 20
"""In a made-up article, which then has about 750 Japanese characters, as a news story does."""
_ONE_IN = 20
_FIRST_DAY = date(2024, 1, 1)


def _hidden(name: str, side: str) -> str:
    return hashlib.sha256(f"{side}/{name}".encode()).hexdigest()[:12]


def _judge(links: Mapping[str, str], truth: Mapping[str, str]) -> tuple[float, float, float]:
    right = len(links.items() & truth.items())
    return right / max(1, len(links)), right / len(truth), 2 * right / (len(links) + len(truth))


def _scored(weights: LinkWeights, piles: list[linking.Examples]) -> tuple[Array, Array]:
    scores = [weights.scores(each.features, each.articles) for each in piles]
    return np.concatenate(scores), np.concatenate([each.truth for each in piles])


def aligning_piles(places: Places) -> Rows:
    """Match the encyclopaedia articles, also by weights that were fitted without them."""
    yield "pile", "weights", "precision", "recall", "F1"
    for name, lang in (("countries-en", "en"), ("wiki-fr", "fr")):
        corpus = linking.corpus_of(places.data, linking.Source(f"piles/{name}", lang))
        weights = {"shipped": shipped_link_weights(), "without": linking.fit(places.data, (name,))}
        for label, each in weights.items():
            scores, truth = _scored(each, [linking.whole_piles(corpus)])
            kept = truth[scores >= DEFAULT_THRESHOLD]
            f1 = 2 * kept.sum() / (len(kept) + corpus.paired)
            yield name, label, kept.mean(), kept.sum() / corpus.paired, f1


def aligning_overlaps(places: Places) -> Rows:
    """Deal the Kyoto articles into piles of 250, ten times over, with weights that saw none."""
    corpus = linking.corpus_of(places.data, linking.Source("texts/kyoto-en", "en"))
    weights, rng = linking.fit(places.data, ("kyoto",)), random.Random(1)
    size = corpus.paired // 2
    yield "with a partner", "estimate", "linked", "precision", "recall", "calibration error"
    for share in (0.0, 0.05, 0.25, 0.5, 1.0):
        deals = (linking.deal(corpus, size, share, rng) for _ in range(_TRIALS))
        piles = [linking.examples_of(corpus, ja, target) for ja, target in deals]
        scores, truth = _scored(weights, piles)
        kept, articles = truth[scores >= DEFAULT_THRESHOLD], size * _TRIALS
        precision = kept.sum() / max(1, len(kept))
        recall = kept.sum() / max(1, sum(each.partnered for each in piles))
        error = np.abs(np.bincount((10 * scores).astype(int), scores - truth)).sum() / len(scores)
        yield share, scores.sum() / articles, len(kept) / articles, precision, recall, error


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


def _crawl_up(source: Path, folder: Path, size: int) -> None:
    """Write two crawls of a year. Each article is a random choice among all the Kyoto lines."""
    articles, rng = read_corpus(source / "ja", source / "en", lang="en"), random.Random(0)
    lines = [
        pair
        for each in articles
        for pair in zip(each.ja.splitlines(), each.target.splitlines(), strict=True)
    ]
    folder.mkdir()
    with (
        (folder / "ja.jsonl").open("w", encoding="utf-8") as ja,
        (folder / "en.jsonl").open("w", encoding="utf-8") as en,
    ):
        for number in range(size):
            chosen, day = rng.sample(lines, _LINES), _FIRST_DAY + timedelta(rng.randrange(365))
            for side, file in enumerate((ja, en)):
                text = "\n".join(pair[side] for pair in chosen)
                row = {"id": str(number), "date": str(day), "text": text}
                print(json.dumps(row, ensure_ascii=False), file=file)
                chosen = rng.sample(lines, _LINES) if number % _ONE_IN else chosen


def aligning_crawls(places: Places) -> Rows:
    """Time large crawls, in one process. A twentieth of their articles have a partner."""
    yield "articles a side", "options", "precision", "recall", "CPU seconds", "MB"
    for size in (5_000, 50_000):
        _crawl_up(places.data / "texts" / "kyoto-en", folder := places.scratch / str(size), size)
        paths, found = (folder / "ja.jsonl", folder / "en.jsonl"), folder / "links.tsv"
        for options in ((), ("--within", "3")):
            command = katapair("align", *paths, "--lang", "en", "--jobs", 1, "-o", found, *options)
            usage = alone(command)
            rows = read_table(found, ("ja", "target")).rows
            links = {row.cells["ja"]: row.cells["target"] for row in rows}
            truth = {str(number): str(number) for number in range(0, size, _ONE_IN)}
            yield size, " ".join(options), *_judge(links, truth)[:2], *usage.cells
