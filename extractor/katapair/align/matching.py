"""Matching two piles of articles one to one."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain

import numpy as np

from katapair.align.anchors import Profile, Translator, anchor_key, profile_texts
from katapair.align.index import Bags, Claims, coverage, find_candidates
from katapair.arrays import Array, Numbering, Ragged, ragged
from katapair.corpus.article import RawText
from katapair.errors import InputError, KatapairError, OnSkip, stop
from katapair.text.language import language
from katapair.workers import Progress, Workers, chunks, no_progress

DEFAULT_THRESHOLD = 0.36
_SHOWN_ANCHORS = 6
_LEAST_EXPECTED = 0.4
"""How much an anchor weighs, at least, though nothing in the other pile answers it."""
_LENGTH_TOLERANCE = 0.8
Pile = Iterable[tuple[str, RawText | str]]


@dataclass(frozen=True)
class Link:
    """Two articles that translate each other, and the rarest anchors that they share."""

    ja: str
    target: str
    score: float
    anchors: tuple[str, ...]


def _bags(rows: Sequence[Mapping[int, int]]) -> Bags:
    counts = np.fromiter(chain.from_iterable(row.values() for row in rows), np.float64)
    return Bags(ragged([list(row) for row in rows]), np.sqrt(counts))


def _rarity(articles_with: Array, articles: int) -> Array:
    rarity: Array = np.log((articles + 2) / np.clip(articles_with, 1, articles))
    return rarity


class _Piles:
    """Japanese articles as items (katakana words and literals), target articles as anchors."""

    def __init__(
        self,
        ours: Sequence[Profile],
        theirs: Sequence[Profile],
        lang: str,
        translations: Mapping[str, Mapping[str, float]],
    ) -> None:
        tongue = language(lang)
        anchors: Numbering[str] = Numbering()
        self.shown: dict[int, str] = {}
        their_rows = []
        for profile in theirs:
            row: Counter[int] = Counter()
            for literal, count in profile.literals.items():
                row[anchor := anchors[anchor_key(literal, tongue)]] += count
                self.shown.setdefault(anchor, literal)
            their_rows.append(row)
        items: Numbering[str] = Numbering()
        our_rows = [{items[text]: n for text, n in (p.katakana + p.literals).items()} for p in ours]
        self.items = list(items)
        claimed = [translations.get(text, {anchor_key(text, tongue): 1.0}) for text in items]
        rows = [
            {anchors[key]: t for key, t in claims.items() if key in anchors} for claims in claimed
        ]
        trust = np.fromiter(chain.from_iterable(row.values() for row in rows), np.float64)
        self.claims = Claims(ragged([list(row) for row in rows]), np.minimum(1.0, 1.25 * trust))
        self.ours, self.theirs = _bags(our_rows), _bags(their_rows)
        self._weigh(
            len(anchors),
            np.array([text in translations or text[0].isdigit() for text in items], bool),
        )

    def _weigh(self, anchors: int, usually_kept: Array) -> None:
        """Rarity, times the share of an anchor's articles that the other pile can answer at all.

        So English text left in a Japanese page, and a target word that Japanese writes in kanji,
        are not held against a pair.
        """
        ours, theirs, claims = self.ours.anchors, self.theirs.anchors, self.claims
        our_spread = np.bincount(ours.items, minlength=len(self.items)) / len(ours.sizes)
        their_spread = np.bincount(theirs.items, minlength=anchors) / len(theirs.sizes)
        item, anchor = claims.anchors.owners, claims.anchors.items
        answers = np.bincount(item, claims.trust * their_spread[anchor], len(self.items))
        asks = np.bincount(anchor, claims.trust**2 * our_spread[item], anchors)
        articles = max(len(ours.sizes), len(theirs.sizes))
        expected = np.maximum(np.minimum(1, answers / our_spread), _LEAST_EXPECTED * usually_kept)
        self.our_weight = expected * _rarity(np.maximum(our_spread, answers) * articles, articles)
        self.rarity = _rarity(their_spread * articles, articles)
        self.their_weight = np.minimum(1, asks / their_spread) * _rarity(
            np.maximum(their_spread, asks) * articles, articles
        )
        order = np.lexsort((answers[ours.items], ours.owners))
        self.ours = Bags(Ragged(ours.items[order], ours.bounds), self.ours.counts[order])

    def scored_pairs(self, sizes: tuple[Array, Array]) -> tuple[Array, Array]:
        found = find_candidates(self.ours, self.claims, self.theirs, self.rarity, self.our_weight)
        article, slot = np.nonzero(found >= 0)
        pairs = np.stack([article, found[article, slot]], axis=1)
        shares = coverage(
            self.ours, self.claims, self.theirs, self.our_weight, self.their_weight, pairs
        )
        scores = np.sqrt(shares.prod(axis=1))
        ratios = np.log(sizes[0][article] / sizes[1][pairs[:, 1]])
        usual = np.average(ratios, weights=scores**8 + 1e-12) if len(ratios) else 0.0
        return pairs, scores / (1 + ((ratios - usual) / _LENGTH_TOLERANCE) ** 2)

    def shared(self, ja: int, target: int) -> tuple[str, ...]:
        present = set(self.theirs.anchors.row(target).tolist())
        items = self.ours.anchors.row(ja)
        shown = []
        for item in items[np.argsort(-self.our_weight[items], kind="stable")].tolist():
            if anchors := [a for a in self.claims.anchors.row(item).tolist() if a in present]:
                text = self.items[item]
                shown.append(f"{text}={self.shown[anchors[0]]}" if text > "ぁ" else text)
            if len(shown) == _SHOWN_ANCHORS:
                break
        return tuple(shown)


def _read(
    pile: Pile, side: str, workers: Workers, on_skip: OnSkip, progress: Progress
) -> dict[str, Profile]:
    names: list[str] = []

    def texts() -> Iterable[RawText | str]:
        for name, text in pile:
            names.append(name)
            yield text

    profiles: list[Profile | str] = []
    for found in workers.map(
        profile_texts, chunks(texts(), 100), partial(profile_texts, ["ホテル"])
    ):
        profiles += found
        progress(f"reading {side}", len(found))
    for failure in profiles:
        if isinstance(failure, str):
            on_skip(InputError(failure))
    return {
        name: each for name, each in zip(names, profiles, strict=True) if not isinstance(each, str)
    }


def match_piles(
    ja: Pile,
    target: Pile,
    lang: str,
    threshold: float | None,
    jobs: int,
    on_skip: OnSkip = stop,
    progress: Progress = no_progress,
) -> list[Link]:
    threshold = DEFAULT_THRESHOLD if threshold is None else threshold
    if not 0 <= threshold <= 1:
        raise KatapairError("the threshold must be between 0 and 1")
    with Workers(jobs) as workers:
        theirs = _read(target, language(lang).name, workers, on_skip, progress)
        ours = _read(ja, "Japanese", workers, on_skip, progress) if theirs else {}
    if not ours:
        return []
    words = list(dict.fromkeys(word for profile in ours.values() for word in profile.katakana))
    translate = Translator(sorted({word for p in theirs.values() for word in p.literals}), lang)
    with Workers(jobs) as workers:
        parts = workers.map(translate, chunks(words, 1000), partial(translate, ["ホテル"]))
        translations = dict(zip(words, chain.from_iterable(parts), strict=True))
    piles = _Piles(list(ours.values()), list(theirs.values()), lang, translations)
    our_sizes, their_sizes = (
        np.array([p.size + 50 for p in side.values()]) for side in (ours, theirs)
    )
    pairs, scores = piles.scored_pairs((our_sizes, their_sizes))

    our_names, their_names = list(ours), list(theirs)
    links, taken = {}, set()
    for index in np.argsort(-scores, kind="stable").tolist():
        (left, right), score = pairs[index].tolist(), round(float(scores[index]), 4)
        if score >= threshold and left not in links and right not in taken:
            links[left] = Link(
                our_names[left], their_names[right], score, piles.shared(left, right)
            )
            taken.add(right)
    return list(links.values())


def align_articles(
    ja: Mapping[str, str],
    target: Mapping[str, str],
    *,
    lang: str,
    threshold: float | None = None,
    jobs: int = 1,
) -> list[Link]:
    """Which named texts translate which, surest first. One with no counterpart is left out."""
    return match_piles(ja.items(), target.items(), lang, threshold, jobs)
