"""rules/linking.npz: how `align` turns margins into probabilities. It holds no words.

It is fitted on many piles, each drawn from a labelled corpus with some partners left out.
"""

import random
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from katapair.align.matching import propose_links, read_bags
from katapair.align.similarity import Bag
from katapair.arrays import Array
from katapair.corpus.piles import Pile, PileReader
from katapair.corpus.tables import read_table
from katapair.errors import stop
from katapair.models.classifier import Classifier
from katapair.models.records import pack
from katapair.models.store import save_arrays
from katapair.models.training import Recipe, train_classifier
from katapair.shipped import shipped
from katapair.workers import no_progress
from rebuild.weights import labelled

PILES = {"countries-en": "en", "wiki-fr": "fr"}
_PAIRED = ("articles fr", "articles en", "software-fr", "fiction-fr", "wiki-en")
_CUT_UP = ("articles fr", "fiction-fr")
_DRAWS, _TINY_DRAWS, _PASSAGE = 12, 8, 4
_RECIPE = Recipe(units=4, members=4, decay=0.01)


class Corpus(NamedTuple):
    """Two piles with their right links."""

    lang: str
    ja: dict[str, Bag]
    target: dict[str, Bag]
    links: set[tuple[str, str]]


class Examples(NamedTuple):
    """The pairs that are proposed for two piles."""

    names: list[tuple[str, str]]
    features: Mapping[str, Array]
    truth: Array


def _corpus(lang: str, ja: Pile, target: Pile, links: set[tuple[str, str]]) -> Corpus:
    bags = (read_bags(p, lang, p is ja, 1, stop, no_progress) for p in (ja, target))
    return Corpus(lang, *bags, links)


def _passages(text: str, doc: str) -> list[tuple[str, str]]:
    """Cut an article up, so that its parts are each other's close rivals."""
    lines = text.split("\n")
    return [
        (f"{doc}:{n}", "\n".join(lines[n : n + _PASSAGE]))
        for n in range(0, len(lines) - 1, _PASSAGE)
    ]


@cache
def corpora(data: Path) -> dict[str, Corpus]:
    """Read the piles, and make piles of the corpora whose articles are paired."""
    found = {}
    for name, lang in PILES.items():
        folder = data / "piles" / name
        rows = read_table(folder / "gold-links.tsv", ("ja", "target")).rows
        links = {(cells["ja"], cells["target"]) for _, cells in rows}
        found[f"piles/{name}"] = _corpus(
            lang, *PileReader(lang, None, stop).piles(folder / "ja", folder / lang), links
        )
    for name in _PAIRED:
        lang, articles = labelled(data, name).lang, labelled(data, name).articles
        sides = [(a.doc, a.ja) for a in articles], [(a.doc, a.target) for a in articles]
        found[name] = _corpus(lang, *sides, {(a.doc, a.doc) for a in articles})
        if name in _CUT_UP:
            ja, target = (
                [part for doc, text in side for part in _passages(text, doc)] for side in sides
            )
            found[f"{name}, cut up"] = _corpus(lang, ja, target, {(doc, doc) for doc, _ in ja})
    return found


def examples_of(corpus: Corpus, ja: list[str], target: list[str]) -> Examples:
    """Propose links between some of a corpus's articles."""
    bags = [corpus.ja[name] for name in ja], [corpus.target[name] for name in target]
    _, pairs, features = propose_links(*bags, corpus.lang)
    names = [
        (ja[left], target[right]) for left, right in zip(pairs.first, pairs.second, strict=True)
    ]
    return Examples(names, features, np.array([pair in corpus.links for pair in names]))


def _draws(corpus: Corpus) -> Iterator[Examples]:
    """Draw piles from whole ones down to a few articles, in which up to half lack a partner."""
    rng = random.Random(0)
    for number in range(_DRAWS):
        pairs = sorted(corpus.links)
        left_out = rng.sample(pairs, len(pairs) - max(6, len(pairs) // (1, 1, 2, 8)[number % 4]))
        kept, sides = rng.uniform(0.6, 1.0), []
        for place, side in enumerate((corpus.ja, corpus.target)):
            names = sorted(side.keys() - {pair[place] for pair in left_out})
            sides.append(rng.sample(names, round(kept * len(names))))
        yield examples_of(corpus, *sides)
    for number in range(_TINY_DRAWS):
        ja, target = zip(*rng.sample(sorted(corpus.links), 2 + number % 4), strict=True)
        lacking = number % 3 > 0
        yield examples_of(corpus, list(ja[lacking:]), list(target[: len(target) - lacking]))


@cache
def _examples(data: Path, name: str) -> list[Examples]:
    return list(_draws(corpora(data)[name]))


def fit(data: Path, without: tuple[str, ...] = ()) -> Classifier:
    """Fit on the corpora whose names do not begin as in `without`. Small ones count for more."""
    parts = [
        each
        for name in corpora(data)
        if not name.startswith(without)
        for each in _examples(data, name)
        if each.features
    ]
    features = {
        name: np.concatenate([p.features[name] for p in parts]) for name in parts[0].features
    }
    weights = np.concatenate([np.full(len(p.truth), (len(p.truth) + 3) ** -0.7) for p in parts])
    return train_classifier(features, np.concatenate([p.truth for p in parts]), weights, _RECIPE)


def rebuild(data: Path) -> None:
    """Fit on all the corpora."""
    save_arrays(shipped("linking.npz"), pack(fit(data)))
