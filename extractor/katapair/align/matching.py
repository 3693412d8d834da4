"""Matching two piles of articles one to one."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from katapair.align.bags import Bags, read_pile
from katapair.align.margins import judge_pairs
from katapair.align.piles import Piles
from katapair.align.scores import Features, shipped_link_weights
from katapair.align.similarity import candidates, similarities
from katapair.align.translator import Translations, Translator
from katapair.arrays import Array, NumberPairs
from katapair.corpus.piles import Document
from katapair.errors import InputError, KatapairError, OnSkip
from katapair.text.language import language
from katapair.workers import Progress, Workers, chunks, no_progress

log = logging.getLogger("katapair")

DEFAULT_THRESHOLD = 0.5
_WORDS_A_TASK = 1000


@dataclass(frozen=True)
class Link:
    """Two articles that go together, the probability of that, and the words that show it best."""

    ja: str
    target: str
    score: float
    anchors: tuple[str, ...]


class Matching(NamedTuple):
    """The links between two piles, surest first."""

    links: list[Link]
    read: tuple[int, int]
    """How many Japanese and how many target articles could be read."""
    partnered: float
    """About how many of each have a partner: the sum of all scores, whatever the threshold."""


def translations(
    ja: Bags, target: Bags, lang: str, jobs: int = 1, progress: Progress = no_progress
) -> Iterator[Translations]:
    """Give, for each Japanese word of a pile, the target words that it may stand for."""
    translate = Translator(sorted(target.words), lang)
    with Workers(jobs, partial(translate, ["ホテル", "部屋"])) as workers:
        for found in workers.map(translate, chunks(ja.words, _WORDS_A_TASK)):
            progress("translating words", len(found))
            yield from found


def propose_links(
    piles: Piles, days: Sequence[Array], within: int | None
) -> tuple[NumberPairs, Features]:
    """Give each article its likeliest free partner, with the features of those pairs."""
    pairs = candidates(piles, days, within)
    if not len(pairs.keys):
        return pairs, {}
    sizes = piles.ja.bags.sizes, piles.target.bags.sizes
    chosen, features = judge_pairs(pairs, similarities(piles, pairs), sizes)
    return pairs.at(chosen), features


def _day(document: Document) -> int:
    return document.date.toordinal() if document.date else 0


def _by_date(documents: Sequence[Document], side: str) -> list[Document]:
    undated = sum(not each.date for each in documents)
    if undated == len(documents):
        raise KatapairError(
            f"--within needs dates, and no {side} article has one, in a column or in its name"
        )
    if undated:
        log.warning("%s articles with no date are compared with all: %d of them", side, undated)
    return sorted(documents, key=_day)


def _warn(error: InputError) -> None:
    log.warning("%s (skipped)", error)


def match_piles(
    ja: Sequence[Document],
    target: Sequence[Document],
    lang: str,
    threshold: float | None = None,
    jobs: int = 1,
    within: int | None = None,
    on_skip: OnSkip = _warn,
    progress: Progress = no_progress,
) -> Matching:
    """Link the articles that go together, if they are at most `within` days apart."""
    threshold = DEFAULT_THRESHOLD if threshold is None else threshold
    if not 0 <= threshold <= 1:
        raise KatapairError("the threshold must be between 0 and 1")
    if within is not None:
        ja, target = _by_date(ja, "Japanese"), _by_date(target, language(lang).name)
    target, target_bags = read_pile(target, language(lang).code, False, jobs, on_skip, progress)
    ja, ja_bags = read_pile(ja, lang, True, jobs, on_skip, progress)
    read = len(ja), len(target)
    if not (len(ja_bags.counts) and len(target_bags.counts)):
        return Matching([], read, 0.0)
    translated = translations(ja_bags, target_bags, lang, jobs, progress)
    piles = Piles.of(ja_bags, target_bags, translated, language(lang))
    days = [np.array([_day(each) * (within is not None) for each in side]) for side in (ja, target)]
    pairs, features = propose_links(piles, days, within)
    scores = (
        shipped_link_weights().scores(features, min(read)).round(4).tolist() if features else []
    )
    links = [
        Link(ja[left].name, target[right].name, score, piles.shared_anchors(left, right))
        for left, right, score in zip(pairs.first, pairs.second, scores, strict=True)
        if score >= threshold
    ]
    return Matching(sorted(links, key=lambda link: -link.score), read, sum(scores))


def align_articles(
    ja: Mapping[str, str],
    target: Mapping[str, str],
    *,
    lang: str,
    threshold: float | None = None,
    jobs: int = 1,
) -> list[Link]:
    """Find which named texts go together, surest first.

    One with no counterpart is left out. So is one in the wrong language, with a logged warning.
    """
    left, right = ([Document(*item) for item in side.items()] for side in (ja, target))
    return match_piles(left, right, lang, threshold, jobs).links
