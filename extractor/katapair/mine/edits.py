"""The trainable edit model of Brill, Kacmarcik and Brockett (2001).

An edit rewrites up to four letters of a target word as up to four of romanised katakana.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from katapair.models.trie import EditTable
from katapair.rules.entries import WordPair
from katapair.text.latin import fold
from katapair.text.romaji import romanize_reversibly

LONGEST = 4
Edit = tuple[str, str]
"""Target letters, and the romanised katakana that they become. Either may be empty."""
Cost = Callable[[Edit], float]

_REALIGNMENTS = 3
_SMOOTHING = 1.5
_RAREST = 3e-4
_UNSEEN_COST = 11.0
_LETTERS = "abcdefghijklmnopqrstuvwxyz"
_MOVES = ((0, 1), (1, 1), (1, 0), (1, 2), (2, 1))
"""Letters taken from each side: insertion, match or substitution, deletion, doubling, halving."""


def source_of(katakana: str) -> str:
    """Romanise katakana as the edits see it."""
    return romanize_reversibly(katakana).replace(" ", "")


def levenshtein_cost(edit: Edit) -> float:
    """Doubling and halving are half an edit, so that they win over a match and an insertion."""
    target, source = edit
    return 0.0 if target == source else 0.5 if len(target + source) == 3 else 1.0


def align(target: str, source: str, cost: Cost = levenshtein_cost) -> list[Edit]:
    """The cheapest sequence of atomic edits. Of equals, the one that inserts last is taken."""
    best: dict[tuple[int, int], tuple[float, Edit]] = {(0, 0): (0.0, ("", ""))}
    for i in range(len(target) + 1):
        for j in range(len(source) + 1):
            for down, across in _MOVES:
                if down <= i and across <= j:
                    edit = target[i - down : i], source[j - across : j]
                    if down + across < 3 or len(set(edit[0] + edit[1])) == 1:
                        total = best[i - down, j - across][0] + cost(edit)
                        if (i, j) not in best or total < best[i, j][0] - 1e-9:
                            best[i, j] = total, edit
    edits, i, j = [], len(target), len(source)
    while i or j:
        edits.append(best[i, j][1])
        i, j = i - len(edits[-1][0]), j - len(edits[-1][1])
    return edits[::-1]


def _windows(alignment: Sequence[Edit]) -> Iterator[tuple[int, int, Edit]]:
    for start in range(len(alignment)):
        target = source = ""
        for end in range(start, len(alignment)):
            target, source = target + alignment[end][0], source + alignment[end][1]
            if max(len(target), len(source)) > LONGEST:
                break
            yield start, end + 1, (target, source)


def substring_edits(alignment: Sequence[Edit]) -> dict[Edit, float]:
    """Neighbouring atomic edits joined, with fractional counts.

    The insertions beside a stretch of target letters can be taken with it or not, and those
    choices share that stretch's one count.
    """
    letters_before = [0]
    for target, _ in alignment:
        letters_before.append(letters_before[-1] + len(target))
    choices: dict[tuple[int, int], list[Edit]] = defaultdict(list)
    for start, end, edit in _windows(alignment):
        choices[letters_before[start], letters_before[end]].append(edit)
    counts: dict[Edit, float] = defaultdict(float)
    for edits in choices.values():
        for edit in edits:
            counts[edit] += 1 / len(edits)
    return counts


@dataclass(frozen=True, eq=False)
class EditModel:
    """The edits that were learned, and the rival in which katakana stands for no listed word."""

    counts: dict[Edit, float]
    probabilities: dict[Edit, float]
    """P(source | target letters)."""
    source_counts: Counter[str]
    """The single letters and pairs of letters of the romanised katakana, with $ at each end."""

    def katakana_cost(self, katakana: str) -> float:
        """Give -log P(katakana) by a bigram model of the pairs' romanisation."""
        counts, pairs = self.source_counts, pairwise(f"${source_of(katakana)}$")
        return sum(
            math.log((counts[a] + 0.1 * len(_LETTERS)) / (counts[a + b] + 0.1)) for a, b in pairs
        )

    @cached_property
    def table(self) -> EditTable:
        """For the search. Any one letter may also be kept, changed, added or lost, at a price."""
        costs = {
            (t, s): _UNSEEN_COST
            for t in ("", *_LETTERS)
            for s in ("", "'", "-", *_LETTERS)
            if t or s
        }
        costs |= {(letter, letter): _UNSEEN_COST / 3 for letter in _LETTERS}
        costs |= {edit: -math.log(p) for edit, p in self.probabilities.items()}
        options: dict[str, list[tuple[Sequence[int], float]]] = defaultdict(list)
        for (target, source), cost in costs.items():
            options[source].append(([ord(letter) - ord("a") for letter in target], cost))
        return EditTable(options)


def _estimate(alignments: Iterable[Sequence[Edit]]) -> EditModel:
    counts: dict[Edit, float] = defaultdict(float)
    seen: Counter[str] = Counter()
    sources: Counter[str] = Counter()
    for alignment in alignments:
        for edit, count in substring_edits(alignment).items():
            counts[edit] += count
        word = "".join(target for target, _ in alignment)
        romaji = "$" + "".join(source for _, source in alignment)
        sources.update([*romaji, *map("".join, pairwise(romaji + "$"))])
        seen[""] += len(word) + 1
        seen.update(
            word[i : i + n] for n in range(1, LONGEST + 1) for i in range(len(word) - n + 1)
        )
    probabilities = {
        edit: count / (seen[edit[0]] + _SMOOTHING * len(edit[0])) for edit, count in counts.items()
    }
    return EditModel(
        dict(counts), {edit: p for edit, p in probabilities.items() if p > _RAREST}, sources
    )


def _learned_costs(alignments: Iterable[Sequence[Edit]]) -> Cost:
    counts = Counter(edit for alignment in alignments for edit in alignment)
    total = counts.total()
    costs = {edit: math.log(total / count) for edit, count in counts.items()}
    return lambda edit: costs.get(edit, math.log(total) + 1)


class EditTrainer:
    """Trains edit models on a seed, and on any pairs that come later."""

    def __init__(self, seed: Iterable[WordPair], realignments: int = _REALIGNMENTS) -> None:
        self._seed, self._realignments = list(seed), realignments
        self._aligned: dict[WordPair, list[Edit]] = {}

    @cached_property
    def _cost(self) -> Cost:
        """Align the seed again under the costs learned from it, which clears out spurious edits."""
        cost: Cost = levenshtein_cost
        for _ in range(self._realignments):
            cost = _learned_costs([align(fold(t), source_of(k), cost) for k, t in self._seed])
        return cost

    def _align(self, pair: WordPair) -> list[Edit]:
        if pair not in self._aligned:
            self._aligned[pair] = align(fold(pair[1]), source_of(pair[0]), self._cost)
        return self._aligned[pair]

    def train(self, more: Iterable[WordPair] = ()) -> EditModel:
        """Estimate a model from the seed and some more pairs."""
        return _estimate(map(self._align, dict.fromkeys([*self._seed, *more])))
