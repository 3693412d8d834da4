"""Cutting long articles into passages that answer each other.

The method weighs each word against the terms of its passage. In a whole book every term would be a
rival, and time would grow with the square of its length. Texts that are only comparable stay whole.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence

import numpy as np

from katapair.arrays import Array, NumberPairs, Ragged, distinct, spread
from katapair.extract.batch.tables import Flags, SentenceIds
from katapair.match.links import Anchors, Links, Sentences

PASSAGE = 40
"""Sentences in a passage: about as many as in the articles that the weights were fitted on."""
LONG = 100
"""A passage with more sentences than this on both sides is cut."""
_RARE = 12
"""An anchor in more sentences than this is matched in order only if both sides have as many."""
_IN_ORDER = 0.4
"""In a translation more than this share of the anchors keep their order; by chance, few do."""
_DRIFT = 4
"""Sentences by which neighbouring anchors may disagree, beyond a share of their distance."""
_DRIFT_SHARE = 0.25
_TRANSLATION_FIT = 0.45
"""Shuffled sentences can be linked with a fit of 0.3, and a free translation with about 0.55."""
Cuts = tuple[SentenceIds, SentenceIds]
"""The Japanese and the target sentences at which new passages begin."""


def long_passages(sides: Sequence[Sentences]) -> Flags:
    """Tell which passages should be cut."""
    found: Flags = np.minimum(*(np.diff(side.of_passage) for side in sides)) > LONG
    return found


def _matched_in_order(ja: Ragged, target: Ragged) -> NumberPairs:
    """Pair each anchor's nth Japanese sentence with its nth target sentence."""
    fewer, more = np.minimum(ja.sizes, target.sizes), np.maximum(ja.sizes, target.sizes)
    sizes = fewer * ((fewer == more) | ((more <= _RARE) & (more - fewer == 1)))
    return NumberPairs.of(*(side.items[spread(side.bounds[:-1], sizes)] for side in (ja, target)))


def longest_chain(ja: SentenceIds, target: SentenceIds) -> Array:
    """Give the places of the most pairs that rise on both sides."""
    order = np.lexsort((-target, ja))
    ends: list[int] = []
    lasts, before = [-1] * (len(order) + 1), [-1] * len(order)
    for place, sentence in zip(order.tolist(), target[order].tolist(), strict=True):
        length = bisect_left(ends, sentence)
        ends[length : length + 1] = [sentence]
        lasts[length + 1], before[place] = place, lasts[length]
    chain, place = [], lasts[len(ends)]
    while place >= 0:
        chain.append(place)
        place = before[place]
    return np.array(chain[::-1], np.int64)


def _spaced(ja: SentenceIds, target: SentenceIds, sides: Sequence[Sentences]) -> Cuts:
    """Of rising pairs of sentences, keep those that leave passages of a good size."""
    bounds, kept, last = sides[0].of_passage, [], 0
    passage = sides[0].passage[ja]
    rows = np.stack([ja, bounds[passage], bounds[passage + 1]], axis=1).tolist()
    for place, (sentence, first, end) in enumerate(rows):
        if sentence - max(last, first) >= PASSAGE and end - sentence >= PASSAGE // 2:
            kept.append(place)
            last = sentence
    is_inside = ~np.isin(target[kept], sides[1].of_passage)
    return ja[kept][is_inside], target[kept][is_inside]


def cuts_at_anchors(anchors: Iterable[Anchors], sides: Sequence[Sentences]) -> Cuts:
    """Cut where a chain of anchors runs through a long passage in order."""
    found = [_matched_in_order(*each.by_passage(sides)).keys for each in anchors]
    pairs, passage = NumberPairs(np.concatenate(found)).distinct(), sides[0].passage
    is_long = long_passages(sides)
    pairs = pairs.at(np.flatnonzero(is_long[passage[pairs.first]]))
    chain = pairs.at(longest_chain(pairs.first, pairs.second))
    ja, target = chain.first, chain.second
    # An anchor is trusted where both its neighbours in the chain agree with it.
    steps = np.diff(ja), np.diff(target)
    agree = np.abs(steps[0] - steps[1]) <= _DRIFT + _DRIFT_SHARE * np.minimum(*steps)
    is_sure = (np.append(agree, False) & np.append(False, agree))[: len(ja)]
    sure, anchored = (
        np.bincount(passage[each], minlength=len(is_long))
        for each in (ja[is_sure], distinct(pairs.first))
    )
    kept = is_sure & (sure > _IN_ORDER * anchored)[passage[ja]]
    return _spaced(ja[kept], target[kept], sides)


def cuts_at_links(links: Links, sides: Sequence[Sentences]) -> Cuts:
    """Cut the long passages whose sentences fit and honour most anchors, between plain links."""
    is_plain = (links.first == links.last) & (np.diff(links.first, prepend=-2) == 1)
    is_cut = long_passages(sides) & (links.fit > _TRANSLATION_FIT) & (links.agreement >= 0.5)
    ja = np.flatnonzero(is_plain & np.roll(is_plain, 1) & is_cut[sides[0].passage])
    return _spaced(ja, links.first[ja], sides)


def cut(sides: Sequence[Sentences], cuts: Cuts) -> list[Sentences]:
    """Begin new passages."""
    return [
        side._replace(of_passage=np.sort(np.append(side.of_passage, starts)))
        for side, starts in zip(sides, cuts, strict=True)
    ]
