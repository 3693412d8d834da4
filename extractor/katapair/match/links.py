"""Linking each Japanese sentence to the target sentences that answer it.

Sentences are linked in order, by their lengths and shared anchors, after Gale and Church (1993).
Where the texts do not follow each other the links fit badly, and only the anchors say anything.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Numbering, NumberPairs, Ragged, maxima, spread
from katapair.compiled import kernel, no_alloc_kernel
from katapair.text.joined import JoinedTexts, Tokens
from katapair.text.literals import find_literals, literals_with_words

_BEADS = ((1, 1), (1, 0), (0, 1), (2, 1), (1, 2))
"""How many Japanese and target sentences one step of an alignment may take."""
_SKIP, _MERGE, _BEST_FIT = 1.2, 1.5, 1.1
_BAND, _WIDEST_BAND = 12, 100
_ANCHOR_GAIN, _MOST_ANCHOR_GAIN = 3.0, 6.0
_COMMON_ANCHOR = 6
"""An anchor in more sentences than this says too little about any of them."""
_LITERAL_TRUST = 0.8
LINKS_FIT = 0.2
"""Passages whose links fit worse than this are taken not to follow each other."""


class Sentences(NamedTuple):
    """The sentences of one side of a batch."""

    bounds: Array
    """Offsets in the joined texts."""
    of_passage: Array
    """Bounds: each passage's sentences are numbered side by side."""
    lengths: Array

    def at(self, offsets: Array) -> Array:
        """Give the sentence that holds each offset."""
        return np.searchsorted(self.bounds, offsets, "right") - 1

    @property
    def passage(self) -> Array:
        """The passage of each sentence."""
        return Ragged(self.lengths, self.of_passage).owners


class Votes(NamedTuple):
    """What anchors say for pairs of a Japanese and a target sentence."""

    pairs: NumberPairs
    weights: Array

    @classmethod
    def total(cls, *parts: "Votes") -> "Votes":
        """Add up the votes for each pair, and sort them."""
        pairs, place = NumberPairs(np.concatenate([part.pairs.keys for part in parts])).numbered()
        weights = np.concatenate([part.weights for part in parts])
        return cls(pairs, np.bincount(place, weights, len(pairs.keys)).astype(np.float64))


class Links(NamedTuple):
    """The alignment of a batch's sentences."""

    first: Array
    last: Array
    """The target sentences that answer each Japanese one. With none, `last` is `first - 1`."""
    fit: Array
    """For each passage, the links' mean gain by length."""
    agreement: Array
    """For each passage, the share of the anchors' weight that the links honour."""
    voted: Ragged
    votes: Array
    """For each Japanese sentence, the target sentences that share anchors with it; their weight."""


def vote_weights(ja: Ragged, target: Ragged, trust: Array) -> Array:
    """Share each anchor's trust among its sentences, which are its row of each side."""
    spread_over = np.maximum(np.maximum(ja.sizes, target.sizes), 1)
    weights: Array = trust * (spread_over <= _COMMON_ANCHOR) / spread_over
    return weights


def anchor_votes(ja: Ragged, target: Ragged, trust: Array) -> Votes:
    """Have each anchor vote for every pair of its Japanese and its target sentences."""
    weights, anchor = vote_weights(ja, target, trust), ja.owners
    repeats = (target.sizes * (weights > 0))[anchor]
    answers = target.items[spread(target.bounds[anchor], repeats)]
    pairs = NumberPairs.of(np.repeat(ja.items, repeats), answers)
    return Votes(pairs, np.repeat(weights[anchor], repeats))


class Anchors(NamedTuple):
    """Things that both sides may hold, each paired by number with the sentences that hold it."""

    ja: NumberPairs
    target: NumberPairs

    def within(self, passages: Array, sides: Sequence[Sentences]) -> "Anchors":
        """Keep those in the passages of a mask."""
        kept = (passages[side.passage][own.second] for own, side in zip(self, sides, strict=True))
        return Anchors(*(NumberPairs(own.keys[mask]) for own, mask in zip(self, kept, strict=True)))

    def by_passage(self, sides: Sequence[Sentences]) -> tuple[Ragged, Ragged]:
        """Give each side one row of sentences for each anchor of each passage."""
        ja, target = self
        anchors, of_ja = NumberPairs.of(sides[0].passage[ja.second], ja.first).numbered()
        of_target = anchors.find(sides[1].passage[target.second], target.first)
        is_shared, count = of_target >= 0, len(anchors.keys)
        return (
            NumberPairs.of(of_ja, ja.second).distinct().rows(count),
            NumberPairs.of(of_target[is_shared], target.second[is_shared]).distinct().rows(count),
        )


def shared_literals(
    ja: JoinedTexts, target: JoinedTexts, words: Tokens, sides: Sequence[Sentences]
) -> tuple[Anchors, Array]:
    """Find the numbers and Latin-script strings that both sides hold.

    Also returns the number of the literal that each form of the target's `words` is, or -1.
    """
    ja_literals, target_literals = find_literals(ja), literals_with_words(target, words)
    numbers: Numbering[str] = Numbering()
    in_ja = numbers.of(ja_literals.forms)[ja_literals.form]
    of_form = np.array([numbers.get(form, -1) for form in target_literals.forms], np.int64)
    literal = of_form[target_literals.form]
    start = target_literals.start[literal >= 0]
    anchors = Anchors(
        NumberPairs.of(in_ja, sides[0].at(ja_literals.start)),
        NumberPairs.of(literal[literal >= 0], sides[1].at(start)),
    )
    return anchors, of_form[: len(words.forms)]


def literal_votes(literals: Anchors, sides: Sequence[Sentences]) -> Votes:
    """Give the votes of the literals that both sides of a passage hold."""
    ja, target = literals.by_passage(sides)
    return anchor_votes(ja, target, np.full(len(ja.sizes), _LITERAL_TRUST))


@no_alloc_kernel
def _length_gain(ja: float, target: float) -> float:
    gap = 2 * (ja - target) / (ja + target + 20)
    return max(-2.5, _BEST_FIT - 7 * gap * gap)


@no_alloc_kernel
def _bead_gain(ja: Array, target: Array, votes: Array, i: int, j: int, bead: int) -> float:
    """Give the gain of the bead that ends with Japanese sentence `i` and target sentence `j`.

    Both count from 1. Row `i & 1` of `votes` is sentence `i`'s; the other row, the one before's.
    """
    down, across = _BEADS[bead]
    if not (down and across):
        return -_SKIP
    ja_length = ja[i - 1] + (ja[i - 2] if down == 2 else 0.0)
    target_length = target[j - 1] + (target[j - 2] if across == 2 else 0.0)
    shared = votes[i & 1, j] + (down - 1) * votes[1 - (i & 1), j]
    shared += (across - 1) * votes[i & 1, j - 1]
    gain = _length_gain(ja_length, target_length) - _MERGE * (down + across - 2)
    return float(gain + min(_ANCHOR_GAIN * shared, _MOST_ANCHOR_GAIN))


@kernel
def _best_beads(ja: Array, target: Array, links: Links, top: int, left: int) -> tuple[Array, Array]:
    """Fill the table of one passage, whose first sentences are numbered `top` and `left`.

        score[i, j] = max over beads (a, b) of  score[i - a, j - b] + gain of the bead

    Only a band around the diagonal is filled, so that long passages cost linear time. Returns the
    best bead of each cell, and the shift by which column `j` of row `i` is kept at `j + shift[i]`.
    """
    rows, columns = len(ja), len(target)
    band = min(_BAND + abs(rows - columns), _WIDEST_BAND) + columns // rows
    score = np.full((rows + 1, 2 * band + 1), -np.inf)
    taken, shift = np.full((rows + 1, 2 * band + 1), 0), np.full(rows + 1, 0)
    votes, score[0, band] = np.full((2, columns + 1), 0.0), 0.0
    for i in range(rows + 1):
        shift[i] = band - i * columns // rows
        low, high = max(0, -shift[i]), min(columns, 2 * band - shift[i])
        for j in range(max(0, low - band), min(columns, high + band) + 1):
            votes[i & 1, j] = 0.0
        for place in range(links.voted.bounds[top + max(i - 1, 0)], links.voted.bounds[top + i]):
            votes[i & 1, links.voted.items[place] - left + 1] = links.votes[place]
        for j in range(low, high + 1):
            for bead in range(len(_BEADS)):
                down, across = _BEADS[bead]
                if down <= i and across <= j and 0 <= j - across + shift[i - down] <= 2 * band:
                    total = score[i - down, j - across + shift[i - down]]
                    total += _bead_gain(ja, target, votes, i, j, bead)
                    if total > score[i, j + shift[i]]:
                        score[i, j + shift[i]], taken[i, j + shift[i]] = total, bead
    return taken, shift


@kernel
def _link_passages(ja: Sentences, target: Sentences, passages: Array, links: Links) -> None:
    """Follow each passage's best beads back from its end, noting the links and their fit."""
    for passage in passages:
        top, left = ja.of_passage[passage], target.of_passage[passage]
        ja_lengths = ja.lengths[top : ja.of_passage[passage + 1]]
        target_lengths = target.lengths[left : target.of_passage[passage + 1]]
        taken, shift = _best_beads(ja_lengths, target_lengths, links, top, left)
        i, j, fit = len(ja_lengths), len(target_lengths), 0.0
        while i > 0:
            down, across = _BEADS[taken[i, j + shift[i]]]
            for sentence in range(top + i - down, top + i):
                links.first[sentence], links.last[sentence] = left + j - across, left + j - 1
            is_plain = down == across
            fit += _length_gain(ja_lengths[i - 1], target_lengths[j - 1]) if is_plain else -_SKIP
            i, j = i - down, j - across
        links.fit[passage] = (fit - _SKIP * j) / (max(len(ja_lengths), len(target_lengths)) + 0.5)


def link_sentences(ja: Sentences, target: Sentences, votes: Votes, aligned: Array) -> Links:
    """Link the sentences of each passage. In an `aligned` one they answer each other one to one."""
    votes, passage, count = Votes.total(votes), ja.passage, len(ja.lengths)
    first = np.arange(count) + (target.of_passage - ja.of_passage)[passage]
    fit, voted = np.full(len(aligned), _BEST_FIT - 0.2), votes.pairs.rows(count)
    links = Links(first, first.copy(), fit, fit, voted, votes.weights)
    ratio = np.bincount(target.passage, target.lengths) / np.bincount(passage, ja.lengths)
    scaled = ja._replace(lengths=ja.lengths * ratio[passage])
    _link_passages(scaled, target, np.flatnonzero(~aligned), links)

    voter = votes.pairs.first
    is_linked = (links.first[voter] <= voted.items) & (voted.items <= links.last[voter])
    honoured = np.bincount(voter, votes.weights * is_linked, count)
    possible = np.maximum(honoured, maxima(voter, votes.weights, count, 0.0))
    shares = (np.bincount(passage, np.minimum(each, 2.0)) for each in (honoured, possible))
    return links._replace(agreement=(next(shares) + 0.5) / (next(shares) + 1.0))
