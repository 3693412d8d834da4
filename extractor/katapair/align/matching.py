"""Matching two piles of articles one to one."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain

import numpy as np

from katapair.align.margins import judge_pairs
from katapair.align.similarity import Bag, Piles
from katapair.align.translator import Translator
from katapair.align.words import japanese_words, target_words
from katapair.arrays import Array, NumberPairs
from katapair.corpus.article import Failure
from katapair.corpus.piles import Pile
from katapair.corpus.stored import StoredText
from katapair.errors import InputError, KatapairError, OnSkip, stop
from katapair.models.classifier import Classifier, probability
from katapair.models.records import unpack
from katapair.models.store import load_arrays
from katapair.shipped import shipped
from katapair.text.joined import JoinedTexts
from katapair.text.language import language
from katapair.workers import Progress, Workers, chunks, no_progress

DEFAULT_THRESHOLD = 0.5
_USUAL_SHARE, _USUAL_LINKS = 0.75, 20
"""The share of links that are right in the piles of the fit, and how many links that counts as."""
_TOSS_UP, _LEAD_WORTH = 0.55, 4.0
_TEXTS_A_TASK, _WORDS_A_TASK = 100, 1000


@dataclass(frozen=True)
class Link:
    """Two articles that go together, the probability of that, and the words that show it best."""

    ja: str
    target: str
    score: float
    anchors: tuple[str, ...]


@cache
def shipped_link_weights() -> Classifier:
    """Load the classifier that turns a pair's margins into a probability."""
    return unpack(Classifier, load_arrays(shipped("linking.npz")))


def link_scores(weights: Classifier, features: Mapping[str, Array]) -> Array:
    """Give the probability of each proposed link of a pile.

    Where nearly all are sure, few articles lack a partner, and the doubtful links are likelier too
    (Saerens, Latinne and Decaestecker 2002). A link with a rival as good is a toss-up in any case.
    """
    odds = weights.odds(features)
    share = (probability(odds).sum() + _USUAL_SHARE * _USUAL_LINKS) / (len(odds) + _USUAL_LINKS)
    shift = max(0.0, math.log(share / (1 - share) * (1 - _USUAL_SHARE) / _USUAL_SHARE))
    ceiling = _TOSS_UP + _LEAD_WORTH * np.maximum(features["free_lead"], 0)
    scores: Array = np.minimum(probability(odds + shift), ceiling)
    return scores


def _bags(lang: str, japanese: bool, members: Sequence[StoredText | str]) -> list[Bag | Failure]:
    found: list[Bag | Failure] = []
    for member in members:
        try:
            text = JoinedTexts.of([member if isinstance(member, str) else member.load()])
        except InputError as error:
            found.append(Failure(str(error)))
            continue
        words = japanese_words(text, lang) if japanese else target_words(text, language(lang))
        counts = Counter(words.forms[form] for form in words.form.tolist())
        found.append(Bag(counts, float(text.weighted_lengths(text.bounds)[0]) + 50))
    return found


def read_bags(
    pile: Pile, lang: str, japanese: bool, jobs: int, on_skip: OnSkip, progress: Progress
) -> dict[str, Bag]:
    """Count the words of each article of a pile."""
    count, bags = partial(_bags, lang, japanese), []
    with Workers(jobs, partial(count, ["ホテルの部屋"])) as workers:
        for found in workers.map(count, chunks((text for _, text in pile), _TEXTS_A_TASK)):
            bags += found
            progress(f"reading {'Japanese' if japanese else language(lang).name}", len(found))
    for failure in bags:
        if isinstance(failure, Failure):
            on_skip(InputError(failure.message))
    return {name: bag for (name, _), bag in zip(pile, bags, strict=True) if isinstance(bag, Bag)}


def propose_links(
    ja: Sequence[Bag], target: Sequence[Bag], lang: str, jobs: int = 1
) -> tuple[Piles, NumberPairs, Mapping[str, Array]]:
    """Give each article its likeliest free partner, with the features of those pairs."""
    words = list(dict.fromkeys(word for bag in ja for word in bag.counts))
    translate = Translator(sorted({word for bag in target for word in bag.counts}), lang)
    with Workers(jobs, partial(translate, ["ホテル", "部屋"])) as workers:
        translated = chain.from_iterable(workers.map(translate, chunks(words, _WORDS_A_TASK)))
        piles = Piles.of(ja, target, dict(zip(words, translated, strict=True)), language(lang))
    pairs = piles.candidates()
    if not len(pairs.keys):
        return piles, pairs, {}
    sizes = np.array([bag.size for bag in ja]), np.array([bag.size for bag in target])
    chosen, features = judge_pairs(pairs, piles.similarities(pairs), sizes)
    return piles, NumberPairs(pairs.keys[chosen]), features


def match_piles(
    ja: Pile,
    target: Pile,
    lang: str,
    threshold: float | None,
    jobs: int,
    on_skip: OnSkip = stop,
    progress: Progress = no_progress,
) -> tuple[list[Link], int]:
    """Give the links, surest first, and the number of articles that were read."""
    threshold = DEFAULT_THRESHOLD if threshold is None else threshold
    if not 0 <= threshold <= 1:
        raise KatapairError("the threshold must be between 0 and 1")
    target_bags = read_bags(target, language(lang).code, False, jobs, on_skip, progress)
    ja_bags = read_bags(ja, lang, True, jobs, on_skip, progress)
    links, read = [], len(ja_bags) + len(target_bags)
    if not all(any(bag.counts for bag in side.values()) for side in (ja_bags, target_bags)):
        return [], read
    piles, pairs, features = propose_links(
        list(ja_bags.values()), list(target_bags.values()), lang, jobs
    )
    scores = link_scores(shipped_link_weights(), features).round(4) if features else ()
    ja_names, target_names = list(ja_bags), list(target_bags)
    for left, right, score in zip(pairs.first, pairs.second, map(float, scores), strict=True):
        if score >= threshold:
            links.append(
                Link(ja_names[left], target_names[right], score, piles.shared_anchors(left, right))
            )
    return sorted(links, key=lambda link: -link.score), read


def align_articles(
    ja: Mapping[str, str],
    target: Mapping[str, str],
    *,
    lang: str,
    threshold: float | None = None,
    jobs: int = 1,
) -> list[Link]:
    """Find which named texts go together, surest first. One with no counterpart is left out."""
    return match_piles(list(ja.items()), list(target.items()), lang, threshold, jobs)[0]
