"""Evidence from position: which sentences answer each other, and where two words stand in them.

Sentences are linked in order by length and by shared anchors, after Gale and Church (1993). Where
the texts do not follow each other the links fit badly, and only the anchors say anything.
"""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Ragged, bounds_of, distinct, spread
from katapair.compiled import helper, kernel

_BEADS = ((1, 1), (1, 0), (0, 1), (2, 1), (1, 2))
_SKIP, _MERGE = 1.2, 1.5
_BAND, _WIDEST_BAND = 12, 300
_ANCHOR_GAIN, _MOST_ANCHOR_GAIN = 3.0, 6.0
_COMMON_ANCHOR = 6
"""An anchor in more sentences than this says too little about any of them."""
_FAR = 20.0
_SENTENCE_BITS = 31


class Sentences(NamedTuple):
    bounds: Array
    """Offsets in the sheet."""
    of_article: Array
    lengths: Array

    def at(self, offsets: Array) -> Array:
        return np.searchsorted(self.bounds, offsets, "right") - 1


class Affinity(NamedTuple):
    """For each Japanese sentence, the target sentences that share anchors with it."""

    targets: Ragged
    weights: Array


class Links(NamedTuple):
    first: Array
    last: Array
    """The target sentences that answer each Japanese one."""
    fit: Array
    """For each article, the links' mean gain by length."""
    agreement: Array
    """For each article, the share of the anchors' weight that the links honour."""


def anchor_votes(ja: Ragged, target: Ragged, trust: Array) -> tuple[Array, Array, Array]:
    """Row `a` of each side holds the sentences of anchor `a`, which share out its trust.

    Returns pairs of sentences as keys, their votes, and what one vote of each anchor weighs.
    """
    spread_over = np.maximum(np.maximum(ja.sizes, target.sizes), 1)
    vote = trust * (spread_over <= _COMMON_ANCHOR) / spread_over
    repeats = (target.sizes * (vote > 0))[ja.owners]
    right = target.items[spread(target.bounds[ja.owners], repeats)]
    keys = np.repeat(ja.items, repeats) << _SENTENCE_BITS | right
    return keys, np.repeat(vote[ja.owners], repeats), vote


def literal_votes(
    ja_literals: Array, target_literals: Array, ja: Sentences, target: Sentences
) -> tuple[Array, Array]:
    """The votes of the numbers and Latin-script strings that stand on both sides."""
    sides = []
    for literals, sentences in ((ja_literals, ja), (target_literals, target)):
        sentence = sentences.at(literals[:, 0])
        article = np.repeat(np.arange(len(sentences.of_article) - 1), np.diff(sentences.of_article))
        sides.append((article[sentence] << 40 | literals[:, 2], sentence))
    anchors = distinct(sides[0][0])
    rows = []
    for keys, sentence in sides:
        anchor = np.minimum(np.searchsorted(anchors, keys), len(anchors) - 1)
        shared = anchors[anchor] == keys if len(anchors) else keys < 0
        pairs = distinct(anchor[shared] << _SENTENCE_BITS | sentence[shared])
        sizes = np.bincount(pairs >> _SENTENCE_BITS, minlength=len(anchors))
        rows.append(Ragged(pairs & ((1 << _SENTENCE_BITS) - 1), bounds_of(sizes)))
    return anchor_votes(rows[0], rows[1], np.full(len(anchors), 0.8))[:2]


def affinity_of(keys: Array, votes: Array, sentences: int) -> Affinity:
    unique, inverse = np.unique(keys, return_inverse=True)
    bounds = bounds_of(np.bincount(unique >> _SENTENCE_BITS, minlength=sentences))
    weights = np.bincount(inverse, votes, len(unique)).astype(np.float64)
    return Affinity(Ragged(unique & ((1 << _SENTENCE_BITS) - 1), bounds), weights)


@helper
def _length_gain(left: float, right: float) -> float:
    gap = 2 * (left - right) / (left + right + 20)
    return max(-2.5, 1.1 - 7 * gap * gap)


@helper
def _weight_between(affinity: Affinity, sentence: int, first: int, last: int) -> float:
    total = 0.0
    for place in range(affinity.targets.bounds[sentence], affinity.targets.bounds[sentence + 1]):
        if first <= affinity.targets.items[place] <= last:
            total += affinity.weights[place]
    return total


@kernel
def _link_article(
    ja: Sentences, target: Sentences, affinity: Affinity, article: int, links: Links
) -> None:
    top, left = ja.of_article[article], target.of_article[article]
    rows, columns = ja.of_article[article + 1] - top, target.of_article[article + 1] - left
    ours, theirs = ja.lengths[top : top + rows], target.lengths[left : left + columns]
    ratio = theirs.sum() / ours.sum()
    # Only a band around the diagonal is searched, so that long articles cost linear time.
    band = min(_BAND + abs(rows - columns), _WIDEST_BAND) + columns // rows
    score = np.full((rows + 1, 2 * band + 1), -np.inf)
    taken = np.zeros((rows + 1, 2 * band + 1), np.int8)
    shift = np.zeros(rows + 1, np.int64)
    votes = np.zeros((2, columns + 1))
    score[0, band] = 0.0
    for i in range(rows + 1):
        shift[i] = band - i * columns // rows
        low, high = max(0, -shift[i]), min(columns, 2 * band - shift[i])
        votes[i & 1, max(0, low - band) : high + band + 1] = 0.0
        for place in range(
            affinity.targets.bounds[top + max(i - 1, 0)], affinity.targets.bounds[top + i]
        ):
            votes[i & 1, affinity.targets.items[place] - left + 1] = affinity.weights[place]
        for j in range(low, high + 1):
            for bead in range(len(_BEADS)):
                down, across = _BEADS[bead]
                if down > i or across > j or not 0 <= j - across + shift[i - down] <= 2 * band:
                    continue
                gain = -_SKIP
                if down and across:
                    one = ours[i - 1] + (ours[i - 2] if down == 2 else 0.0)
                    other = theirs[j - 1] + (theirs[j - 2] if across == 2 else 0.0)
                    shared = votes[i & 1, j] + (down - 1) * votes[1 - (i & 1), j]
                    shared += (across - 1) * votes[i & 1, j - 1]
                    gain = _length_gain(one * ratio, other) - _MERGE * (down + across - 2)
                    gain += min(_ANCHOR_GAIN * shared, _MOST_ANCHOR_GAIN)
                gain += score[i - down, j - across + shift[i - down]]
                if gain > score[i, j + shift[i]]:
                    score[i, j + shift[i]], taken[i, j + shift[i]] = gain, bead
    i, j, fit = rows, columns, 0.0
    while i > 0:
        down, across = _BEADS[taken[i, j + shift[i]]]
        links.first[top + i - down : top + i] = left + j - across
        links.last[top + i - down : top + i] = left + j - 1
        fit += _length_gain(ours[i - 1] * ratio, theirs[j - 1]) if down == across else -_SKIP
        i, j = i - down, j - across
    links.fit[article] = (fit - _SKIP * j) / (max(rows, columns) + 0.5)


@kernel
def _link_articles(ja: Sentences, target: Sentences, affinity: Affinity, links: Links) -> None:
    for article in range(len(links.fit)):
        _link_article(ja, target, affinity, article, links)
        honoured, possible = 0.5, 1.0
        for sentence in range(ja.of_article[article], ja.of_article[article + 1]):
            linked = _weight_between(
                affinity, sentence, links.first[sentence], links.last[sentence]
            )
            honoured += min(linked, 2.0)
            possible += min(max(linked, _best_weight(affinity, sentence)), 2.0)
        links.agreement[article] = honoured / possible


@helper
def _best_weight(affinity: Affinity, sentence: int) -> float:
    best = 0.0
    for place in range(affinity.targets.bounds[sentence], affinity.targets.bounds[sentence + 1]):
        best = max(best, affinity.weights[place])
    return best


def link_sentences(ja: Sentences, target: Sentences, affinity: Affinity) -> Links:
    first, fit = np.zeros(len(ja.lengths), np.int64), np.zeros(len(ja.of_article) - 1)
    links = Links(first, first.copy(), fit, fit.copy())
    _link_articles(ja, target, affinity, links)
    return links


@helper
def first_from(values: Array, least: int) -> int:
    """The first place in sorted `values` that holds at least `least`."""
    low, high = 0, len(values)
    while low < high:
        middle = (low + high) >> 1
        if values[middle] < least:
            low = middle + 1
        else:
            high = middle
    return low


@helper
def _distance(sentences: Array, first: int, last: int) -> float:
    """How far the nearest of the sorted sentences is from those between `first` and `last`."""
    place = first_from(sentences, first)
    after = max(0, sentences[place] - last) if place < len(sentences) else _FAR
    return float(min(after, first - sentences[place - 1] if place else _FAR, _FAR))


@kernel
def _measure(
    ja: Ragged, target: Ragged, pairs: Array, own_votes: Array, links: Links, affinity: Affinity
) -> Array:
    found = np.zeros((len(pairs), 7))
    for index in range(len(pairs)):
        ours = ja.items[ja.bounds[pairs[index, 0]] : ja.bounds[pairs[index, 0] + 1]]
        theirs = target.items[target.bounds[pairs[index, 1]] : target.bounds[pairs[index, 1] + 1]]
        nearest, hits, logs, company, best_company, accompanied = _FAR, 0, 0.0, 0.0, 0.0, 0.0
        for sentence in ours:
            distance = _distance(theirs, links.first[sentence], links.last[sentence])
            nearest, hits = min(nearest, distance), hits + (distance == 0)
            logs += np.log1p(distance)
            shared = best = 0.0
            for place in range(
                affinity.targets.bounds[sentence], affinity.targets.bounds[sentence + 1]
            ):
                other = affinity.targets.items[place]
                holds = _distance(theirs, other, other) == 0
                weight = affinity.weights[place] - holds * own_votes[index]
                shared, best = max(shared, holds * weight), max(best, weight)
            company, best_company = max(company, shared), max(best_company, best)
            accompanied += (shared + 0.05) / (best + 0.1)
        found[index, 0], found[index, 1] = np.log1p(nearest), logs / len(ours)
        found[index, 2], found[index, 3] = hits / len(ours), min(1.0, hits / len(theirs))
        found[index, 4], found[index, 5] = min(company, 2.0), min(best_company, 2.0)
        found[index, 6] = accompanied / len(ours)
    return found


def position_evidence(
    ja: Ragged, target: Ragged, pairs: Array, own_votes: Array, links: Links, affinity: Affinity
) -> dict[str, Array]:
    """`pairs` are rows of `ja` and `target`, which hold each word's sentences.

    A pair that is itself an anchor has `own_votes` taken off, so that it cannot vouch for itself.
    """
    found = _measure(ja, target, pairs, own_votes, links, affinity)
    names = "distance mean_distance ja_share target_share company best_company company_share"
    return {f"position.{name}": found[:, i] for i, name in enumerate(names.split())}


@kernel
def neighbour_gaps(ours: Array, theirs: Array, starts: Ragged, ends: Ragged) -> Array:
    """The fewest characters between any mention of each of two target words, up to a limit."""
    gaps = np.full(len(ours), 3 * _FAR)
    for index in range(len(ours)):
        first, end = starts.bounds[theirs[index]], starts.bounds[theirs[index] + 1]
        for mention in range(starts.bounds[ours[index]], starts.bounds[ours[index] + 1]):
            after = first + first_from(starts.items[first:end], ends.items[mention])
            if after < end:
                gaps[index] = min(gaps[index], starts.items[after] - ends.items[mention])
            before = first + first_from(ends.items[first:end], starts.items[mention] + 1) - 1
            if before >= first:
                gaps[index] = min(gaps[index], starts.items[mention] - ends.items[before])
    return gaps
