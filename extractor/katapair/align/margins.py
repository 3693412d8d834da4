"""Judging a pair of articles against its rivals in both directions.

A similarity means little by itself: translations reach several times what articles that were
written apart do. The margins follow Artetxe and Schwenk (2019).
"""

from collections.abc import Mapping

import numpy as np

from katapair.arrays import Array, NumberPairs, lowest_per_owner

_NEIGHBOURS = 4
"""Rivals on each side, as in the paper."""
_FLOOR = 0.01
"""Added to each similarity, so that the ratio of two that are nearly 0 says little."""


def one_to_one(pairs: NumberPairs, scores: Array) -> Array:
    """Give the rows of the pairs that are taken, best first, while both articles are free."""
    order, rows = np.argsort(-scores, kind="stable"), []
    ja_taken, target_taken = set(), set()
    for row, ja, target in np.stack([order, pairs.first[order], pairs.second[order]], 1).tolist():
        if ja not in ja_taken and target not in target_taken:
            rows.append(row)
            ja_taken.add(ja)
            target_taken.add(target)
    return np.array(rows, np.int64)


def _rivals(owners: Array, values: Array, chosen: Array) -> Array:
    """Give each chosen pair the best values among its owner's other pairs, best first."""
    others = np.setdiff1d(np.arange(len(owners)), chosen)
    others = others[np.argsort(owners[others], kind="stable")]
    best = others[lowest_per_owner(owners[others], -values[others], _NEIGHBOURS)]
    table = np.zeros((owners.max() + 1, _NEIGHBOURS))
    table[owners[best], np.arange(len(best)) - np.searchsorted(owners[best], owners[best])] = (
        values[best]
    )
    # In a small pile there are few rivals, and the weakest stands in for the missing ones.
    for place in range(1, _NEIGHBOURS):
        table[:, place] = np.where(table[:, place] > 0, table[:, place], table[:, place - 1])
    return table[owners[chosen]] + _FLOOR


def _company(owners: Array) -> Array:
    """Count the pairs of each pair's owner, as far as they serve as rivals."""
    counts: Array = np.minimum(np.bincount(owners)[owners], _NEIGHBOURS + 1)
    return counts


def judge_pairs(
    pairs: NumberPairs, similarities: Mapping[str, Array], sizes: tuple[Array, Array]
) -> tuple[Array, dict[str, Array]]:
    """Match the articles one to one. Returns the rows of those pairs, and their features."""
    mean = np.mean([np.log(values + _FLOOR) for values in similarities.values()], axis=0)
    # Lengths tell only where the pile's best pairs agree on a ratio, as translations do.
    ratio, first = np.log(sizes[0][pairs.first] / sizes[1][pairs.second]), one_to_one(pairs, mean)
    surest = ratio[first[: len(first) // 2 + 1]]
    scatter = np.median(np.abs(surest - np.median(surest))) + 0.1 + 1 / len(first)
    length_gap = np.log1p(((ratio - np.median(surest)) / (3 * scatter)) ** 2)
    combined = np.exp(mean - 0.15 * length_gap)
    chosen = one_to_one(pairs, combined)

    features = {
        "length_gap": length_gap[chosen],
        "rivals": np.log(np.minimum(*map(_company, (pairs.first, pairs.second))))[chosen],
    }
    for name, values in {**similarities, "combined": combined}.items():
        if name == "anchors":  # how many there are depends on the kind of text
            continue
        own = np.log(values[chosen] + _FLOOR)
        sides = [_rivals(owners, values, chosen) for owners in (pairs.first, pairs.second)]
        features[name] = own
        features[f"{name}_margin"] = own - np.log(np.mean(sides, axis=(0, 2)))
        features[f"{name}_lead"] = own - np.log(np.maximum(sides[0][:, 0], sides[1][:, 0]))
    # The rivals that matter are those that have no better pair of their own.
    ja_best, target_best = (np.zeros(len(side)) for side in sizes)
    ja_best[pairs.first[chosen]] = target_best[pairs.second[chosen]] = combined[chosen]
    free = [
        _rivals(owners, combined * (combined / np.maximum(best[others], combined)) ** 2, chosen)[
            :, 0
        ]
        for owners, others, best in (
            (pairs.first, pairs.second, target_best),
            (pairs.second, pairs.first, ja_best),
        )
    ]
    features["free_lead"] = features["combined"] - np.log(np.maximum(*free))
    return chosen, features
