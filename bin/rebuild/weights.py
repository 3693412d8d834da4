"""rules/weights.npz: the extractor's weights, fitted on labelled texts. They hold no words.

Each corpus is used as it is, and in altered forms whose labels follow from the same gold.
"""

import random
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

import numpy as np

from katapair.corpus.article import Article
from katapair.corpus.source import read_corpus
from katapair.evaluate.fit import verdict
from katapair.evaluate.gold import TRUE_KINDS, Gold, Label, read_labels
from katapair.extract.method import fitting
from katapair.extract.method.fitting import Examples, Labeller
from katapair.extract.settings import make_settings
from katapair.shipped import shipped
from katapair.text.runs import find_runs
from rebuild import terms
from rebuild.terms import LABELS

CORPORA = {
    "articles fr": ("news/articles", "fr", 1.0),
    "articles en": ("news/articles", "en", 0.6),
    "loose fr": ("news/loose", "fr", 0.6),
    "loose en": ("news/loose", "en", 0.4),
    "wiki-fr": ("texts/wiki-fr", "fr", 1.5),
    "wiki-en": ("texts/wiki-en", "en", 1.2),
    "software-fr": ("texts/software-fr", "fr", 1.5),
    "fiction-fr": ("texts/fiction-fr", "fr", 2.0),
}
"""The folder, language and weight of each."""
TERMS = {
    "linked en": (partial(terms.linked, lang="en"), 1.0),
    "linked fr": (partial(terms.linked, lang="fr"), 0.7),
    "home-news-en": (terms.names, 2.5),
    "book": (terms.book, 0.2),
}
"""The corpora that are read with all their words, and the weight of each."""
_ALTERED_WEIGHT, _WRONG_PARTNERS = 0.35, 3
_DISGUISED_SHARE, _THINNED_SHARE = 0.3, 0.7
_SURE = {"sound": 0.6, "derived": 0.6, "meaning": 0.8, "native": 0.8}
_MASK_KANA = "ガゲザズゼゾヌネノハヒヘホミムメモヤユヨワ"


@dataclass(frozen=True)
class Labelled:
    """A corpus whose docs are named `folder/doc`."""

    lang: str
    articles: list[Article]
    labels: list[Label]
    gold: Gold


@cache
def labelled(data: Path, name: str) -> Labelled:
    """Read a corpus from `data`, and its labels from the repository."""
    folder, lang, _ = CORPORA[name]
    articles = read_corpus(data / folder / "ja", data / folder / lang, lang=lang)
    labels = read_labels(LABELS / folder / f"gold-{lang}.tsv", None)
    labels = [replace(label, doc=f"{folder}/{label.doc}") for label in labels]
    return Labelled(
        lang, [replace(a, doc=f"{folder}/{a.doc}") for a in articles], labels, Gold(labels)
    )


def _roughened(article: Article, rng: random.Random) -> Article:
    """Make a looser translation: sentences with no counterpart, and other line breaks."""

    def rough(text: str, filler: str, space: str) -> str:
        lines = [
            line + (space + filler * rng.randint(2, 12) if rng.random() < 0.2 else "")
            for line in text.split("\n")
        ]
        if len(lines) > 3 and rng.random() < 0.5:
            lines.insert(rng.randrange(len(lines)), lines.pop(rng.randrange(len(lines))))
        return "".join(line + rng.choice(["\n", space]) for line in lines)

    ja, target = rough(article.ja, "そのことは", ""), rough(article.target, "Q q q q q ", " ")
    return Article(article.doc, ja, target)


def _thinned(article: Article, other: Article, rng: random.Random) -> Article:
    """Keep a few target sentences among those of another article, so most words lose a partner."""
    own = [s for s in re.split(r"\n|(?<=\.) ", article.target) if rng.random() > _THINNED_SHARE]
    lines = own + other.target.split("\n")
    return replace(article, target="\n".join(rng.sample(lines, len(lines))))


def _disguised(articles: list[Article], rng: random.Random) -> tuple[list[Article], dict[str, str]]:
    """Turn some recurring words into nonsense, which only the corpus can explain.

    Also returns the word behind each disguise.
    """
    counts = Counter(run[0] for article in articles for run in find_runs(article.ja))
    masks = {
        word: "".join(rng.choices(_MASK_KANA, k=4))
        for word, count in counts.items()
        if count > 2 and rng.random() < _DISGUISED_SHARE
    }
    masked = [
        replace(a, ja=re.sub("[ァ-ヴー]+", lambda run: masks.get(run[0], run[0]), a.ja))
        for a in articles
    ]
    return masked, {mask: word for word, mask in masks.items()}


def _unmasking(gold: Gold, behind: Mapping[str, str]) -> Labeller:
    def label(doc: str, word: str, term: str) -> int:
        found = verdict(gold, doc, behind.get(word, word), term)
        return min(found, fitting.RIGHT) if word in behind else found

    return label


def _anywhere(corpus: Labelled) -> Labeller:
    """Label the pairs of mismatched articles, by what is true in any article of the corpus."""
    true = [replace(label, doc="") for label in corpus.labels if label.kind in TRUE_KINDS]
    everywhere = Gold(true)

    def label(doc: str, word: str, term: str) -> int:
        found = verdict(corpus.gold, doc, word, term)
        if found != fitting.RIGHT and everywhere.judge("", word, term):
            kind = everywhere.kind("", word, term)
            return (
                fitting.BY_SOUND if kind in ("sound", "part") else max(found, 0) or fitting.UNKNOWN
            )
        return found

    return label


def _is_listed(examples: Examples) -> Examples:
    """Leave open the pairs that dictionaries are sure of: nobody labelled mismatched articles."""
    verdicts, features = examples.proposed.features["verdict"], examples.pairs.features
    is_sure = np.max([features[f"lexicon.{kind}"] > least for kind, least in _SURE.items()], axis=0)
    is_borrowed = (features["lexicon.source"] > 0.6) & (features["word.common"] == 0)
    is_listed = (is_sure | is_borrowed)[examples.pair]
    verdicts[is_listed & (verdicts == fitting.WRONG)] = fitting.UNKNOWN
    return examples


def _altered(name: str, corpus: Labelled, weight: float) -> Iterator[Examples]:
    examples_of = partial(fitting.examples_of, settings=make_settings(corpus.lang), weight=weight)
    articles, rng, label = corpus.articles, random.Random(0), partial(verdict, corpus.gold)
    others = articles[len(articles) // 2 :] + articles[: len(articles) // 2]
    if not name.startswith("loose"):
        thinned = [_thinned(a, other, rng) for a, other in zip(articles, others, strict=True)]
        yield from map(_is_listed, examples_of([thinned], label=_anywhere(corpus)))
    if name.startswith(("loose", "wiki")):
        for shift in range(1, _WRONG_PARTNERS + 1):
            targets = [a.target for a in articles[shift:] + articles[:shift]]
            mismatched = [replace(a, target=t) for a, t in zip(articles, targets, strict=True)]
            yield from map(_is_listed, examples_of([mismatched], label=_anywhere(corpus)))
    else:
        for article in articles:
            yield from examples_of([[_roughened(article, rng)]], label=label)
        masked, behind = _disguised(articles, rng)
        yield from examples_of([masked], label=_unmasking(corpus.gold, behind))


@cache
def examples(data: Path, name: str) -> list[Examples]:
    """Give a corpus's examples. The first is the corpus as it is."""
    corpus, weight = labelled(data, name), CORPORA[name][2]
    settings, label = make_settings(corpus.lang), partial(verdict, corpus.gold)
    whole = fitting.examples_of([corpus.articles], settings, label, weight)
    return [*whole, *_altered(name, corpus, weight * _ALTERED_WEIGHT)]


def _only_readings(examples: Examples) -> Examples:
    """Leave open the pairs that may be right by meaning, as only readings are labelled."""
    verdicts, features = examples.proposed.features["verdict"], examples.pairs.features
    use, pair = examples.proposed.word_use, examples.pair
    is_spelled = np.isin(use, use[verdicts == fitting.RIGHT]) | (
        features["readings.read"][pair] > 0
    )
    is_open = ~is_spelled | (features["lexicon.listed"][pair] > 0)
    verdicts[is_open & (verdicts == fitting.WRONG)] = fitting.UNKNOWN
    return examples


@cache
def term_examples(data: Path, name: str) -> list[Examples]:
    """Give the examples of a corpus of `TERMS`. The first is the corpus as it is."""
    read, weight = TERMS[name]
    corpus, rng = read(data), random.Random(0)
    settings, articles = make_settings(corpus.lang, words="all"), corpus.articles
    found = list(fitting.examples_of([articles], settings, corpus.label, weight))
    if read is terms.names:
        return list(map(_only_readings, found))
    if read is terms.book:
        settings = make_settings(corpus.lang)
        return [*found, *fitting.examples_of([articles], settings, corpus.label, weight)]
    examples_of = partial(fitting.examples_of, settings=settings, weight=weight * _ALTERED_WEIGHT)
    others = articles[1:] + articles[:1]
    thinned = [_thinned(a, other, rng) for a, other in zip(articles, others, strict=True)]
    found += examples_of([[_roughened(each, rng) for each in articles]], label=corpus.label)
    found += map(_is_listed, examples_of([thinned], label=corpus.anywhere))
    return found


def all_examples(data: Path) -> dict[str, list[Examples]]:
    """Give the examples of every corpus."""
    found = {name: examples(data, name) for name in CORPORA}
    return found | {name: term_examples(data, name) for name in TERMS}


def rebuild(data: Path) -> None:
    """Fit the networks on all the corpora."""
    networks, _ = fitting.fit_stages(
        [each for part in all_examples(data).values() for each in part]
    )
    networks.save(shipped("weights.npz"))
