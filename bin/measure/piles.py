"""How well, and how quickly, `align` matches articles whose names are hidden."""

import hashlib
import random
import re
from collections.abc import Mapping
from itertools import compress
from pathlib import Path
from statistics import mean

from katapair import align_articles, read_corpus
from katapair.align.matching import DEFAULT_THRESHOLD, shipped_link_weights
from katapair.corpus.tables import read_table
from katapair.models.classifier import probability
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
            kept = probability(each.odds(found.features)) >= DEFAULT_THRESHOLD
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
