"""rules/linking.npz: how `align` turns margins into probabilities. It holds no words.

It is fitted on many piles, dealt from paired corpora so that any share of them has a partner.
"""

import random
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from katapair.align.bags import Bags
from katapair.align.matching import propose_links, translations
from katapair.align.piles import Piles
from katapair.align.scores import Features, LinkWeights, in_pile
from katapair.align.translator import Translations
from katapair.arrays import Array, Ragged
from katapair.corpus.piles import PileReader
from katapair.corpus.tables import read_table
from katapair.errors import stop
from katapair.models.classifier import Classifier
from katapair.models.records import pack
from katapair.models.store import save_arrays
from katapair.models.training import Recipe, train_classifier
from katapair.shipped import shipped
from katapair.text.language import language

Texts = tuple[str, str]
Alteration = Callable[[Texts, random.Random], Iterator[Texts]]

SHARES = (0.0, 0.05, 0.25, 0.5, 0.7, 0.85, 1.0)
"""Of a pile's articles, so many have a partner."""
_SIZES = (1.0, 1.0, 1.0, 0.4, 0.4, 0.15)
"""Of the largest piles that a corpus can give."""
_TINY_SIZES = (1, 2, 3, 5)
_ARTICLES_A_DAY = 3
"""Some piles get dates, so that `--within` leaves an article few rivals."""
_SIZE_POWER = 0.6
"""A link counts for less by this power of its pile's size, or small piles would hardly count."""
_RECIPE = Recipe(units=10, members=4, decay=0.001)


def _whole(texts: Texts, _: random.Random) -> Iterator[Texts]:
    yield texts


def _passages(texts: Texts, _: random.Random) -> Iterator[Texts]:
    """Cut an article up, so that its parts are each other's close rivals."""
    ja, target = (text.splitlines() for text in texts)
    for first in range(0, len(ja) - 1, 4):
        yield "\n".join(ja[first : first + 4]), "\n".join(target[first : first + 4])


def _versions(texts: Texts, rng: random.Random) -> Iterator[Texts]:
    """Make near copies, as a site that updates its stories does."""
    ja, target = (text.splitlines() for text in texts)
    versions = {
        tuple(line for line in range(min(len(ja), 8)) if rng.random() < 0.75)
        for _ in range(rng.choice([1, 1, 2, 4, 8]) * (len(ja) == len(target)))
    }
    for kept in filter(None, sorted(versions)):
        yield "\n".join(ja[line] for line in kept), "\n".join(target[line] for line in kept)


def _apart(texts: Texts, rng: random.Random) -> Iterator[Texts]:
    """Give each side other sentences, as if the two were written apart."""
    ja, target = (text.splitlines() for text in texts)
    if len(ja) >= 12:
        rest = target[3::2]
        yield "\n".join(ja[::2]), "\n".join([target[1], *rng.sample(rest, len(rest))])


def _excerpts(texts: Texts, rng: random.Random) -> Iterator[Texts]:
    """Keep a few paragraphs of the target."""
    sentences = re.split(r"\n+|(?<=[a-z]\.) ", texts[1])
    starts = rng.choices(range(len(sentences)), k=rng.choice([1, 2, 3, 5]))
    kept = (sentence for start in starts for sentence in sentences[start : start + 5])
    yield texts[0], " ".join(dict.fromkeys(kept))


def _stubs(texts: Texts, rng: random.Random) -> Iterator[Texts]:
    """Cut some articles short, since lengths say little of articles that were written apart."""
    ja, target = (text[: int(len(text) * rng.choice([0.15, 0.4, *[1] * 8]))] for text in texts)
    yield ja, target


class Source(NamedTuple):
    """A folder of the evaluation data, and what is made of its pairs."""

    folder: str
    lang: str
    alter: Alteration = _whole
    weight: float = 1.0
    """More for the hardest real piles, and less for those that only imitate one."""


SOURCES = (
    Source("piles/countries-en", "en"),
    Source("piles/countries-en", "en", _excerpts),
    Source("piles/countries-en", "en", _stubs),
    Source("piles/wiki-fr", "fr", weight=2.0),
    Source("texts/wiki-fr", "fr", weight=2.0),
    Source("texts/wiki-en", "en"),
    Source("texts/wiki-en", "en", _excerpts),
    Source("texts/wiki-en", "en", _stubs),
    Source("texts/kyoto-en", "en", weight=2.5),
    Source("texts/kyoto-en", "en", _apart, 0.15),
    Source("texts/home-news-en", "en"),
    Source("news/articles", "en"),
    Source("news/articles", "fr"),
    Source("news/articles", "fr", _passages),
    Source("news/articles", "fr", _versions),
    Source("news/articles", "fr", _apart, 0.3),
    Source("texts/software-fr", "fr"),
    Source("texts/software-fr", "fr", _versions),
    Source("texts/fiction-fr", "fr"),
    Source("texts/fiction-fr", "fr", _passages),
)


class Corpus(NamedTuple):
    """Two piles whose first `paired` articles go together in order. The rest have no partner."""

    lang: str
    ja: Bags
    target: Bags
    paired: int
    translations: list[Translations]


class Examples(NamedTuple):
    """The links that are proposed for two piles."""

    features: Features
    truth: Array
    articles: int
    """In the smaller pile."""
    partnered: int


@cache
def corpus_of(data: Path, source: Source) -> Corpus:
    """Read a folder, whose articles are paired by gold-links.tsv or else by name."""
    folder, lang, rng = data / source.folder, source.lang, random.Random(0)
    sides = PileReader(lang, None, stop).documents(folder / "ja", folder / lang)
    ja, target = ({each.name: each.load() for each in side} for side in sides)
    links = [(name, name) for name in ja]
    if (gold := folder / "gold-links.tsv").exists():
        links = [
            (r.cells["ja"], r.cells["target"]) for r in read_table(gold, ("ja", "target")).rows
        ]
    pairs = [x for a, b in links for x in source.alter((ja.pop(a), target.pop(b)), rng)]
    left, right = (
        Bags.of_texts([*paired, *rest.values()], lang, rest is ja)
        for paired, rest in zip(zip(*pairs, strict=True), (ja, target), strict=True)
    )
    return Corpus(lang, left, right, len(pairs), list(translations(left, right, lang)))


def _part(bags: Bags, rows: Array) -> tuple[Bags, Array]:
    """Give some articles with only their own words, and the numbers that those words had."""
    bags = bags.take(rows)
    used, items = np.unique(bags.cells.items, return_inverse=True)
    words, cells = [bags.words[word] for word in used], Ragged(items, bags.cells.bounds)
    return Bags(words, cells, bags.counts, bags.places, bags.sizes), used


def examples_of(
    corpus: Corpus, ja: Sequence[int], target: Sequence[int], dated: bool = False
) -> Examples:
    """Propose links between some of a corpus's articles."""
    rows = np.sort(ja), np.sort(target)
    (left, words), (right, _) = _part(corpus.ja, rows[0]), _part(corpus.target, rows[1])
    piles = Piles.of(left, right, [corpus.translations[w] for w in words], language(corpus.lang))
    span = _ARTICLES_A_DAY * corpus.paired // len(ja)
    days = [dated * (1 + each // span) for each in rows]
    pairs, features = propose_links(piles, days, 0 if dated else None)
    partners = np.intersect1d(*rows)
    partners = partners[partners < corpus.paired]
    found = rows[0][pairs.first], rows[1][pairs.second]
    truth = (found[0] == found[1]) & (found[0] < corpus.paired)
    return Examples(features, truth, min(len(ja), len(target)), len(partners))


def deal(corpus: Corpus, size: int, share: float, rng: random.Random) -> list[list[int]]:
    """Deal two piles of a size, in which about a `share` have their partner."""
    shared = max(int(size * share + rng.random()), 2 * size - corpus.paired)
    order = rng.sample(range(corpus.paired), corpus.paired)
    return [order[:size], order[size - shared : 2 * size - shared]]


def whole_piles(corpus: Corpus) -> Examples:
    """Propose links between all of a corpus's articles."""
    return examples_of(corpus, range(len(corpus.ja)), range(len(corpus.target)))


@cache
def _examples(data: Path, source: Source) -> list[Examples]:
    corpus, rng = corpus_of(data, source), random.Random(0)
    found = [whole_piles(corpus)]
    # A part of an article that lacks its partner is still about the same thing as its neighbours.
    shares = [x for x in SHARES if x >= 0.5 or source.alter not in (_passages, _versions)]
    for share, (number, fraction) in product(shares, enumerate(_SIZES)):
        if (size := int(corpus.paired / (2 - share) * fraction)) >= max(_TINY_SIZES):
            sides = deal(corpus, size, share, rng)
            if number in (2, 4):
                smaller = rng.randrange(2)
                sides[smaller] = rng.sample(sides[smaller], max(2, size // 3))
            found.append(examples_of(corpus, sides[0], sides[1], dated=number == 3))
    for share, size in product(shares, _TINY_SIZES):
        ja, target = deal(corpus, size, share, rng)
        found.append(examples_of(corpus, ja, target))
    return [each for each in found if each.features]


def fit(data: Path, without: tuple[str, ...] = ()) -> LinkWeights:
    """Fit on the sources whose folders hold none of the words in `without`."""
    sources = [each for each in SOURCES if not any(word in each.folder for word in without)]
    parts = [(each, source.weight) for source in sources for each in _examples(data, source)]
    truth = np.concatenate([each.truth for each, _ in parts])
    sizes = np.array([len(each.truth) for each, _ in parts])
    weights = np.repeat([weight for _, weight in parts] / (sizes + 3) ** _SIZE_POWER, sizes)

    def train(piles: list[Features]) -> Classifier:
        features = {name: np.concatenate([each[name] for each in piles]) for name in piles[0]}
        return train_classifier(features, truth, weights, _RECIPE)

    alone = train([each.features for each, _ in parts])
    judged = [in_pile(x.features, alone.odds(x.features), x.articles) for x, _ in parts]
    return LinkWeights(alone, train(judged))


def rebuild(data: Path) -> None:
    """Fit on all the sources."""
    save_arrays(shipped("linking.npz"), pack(fit(data)))
