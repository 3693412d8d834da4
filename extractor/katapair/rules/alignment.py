"""Learning by EM which stretch of a target each source unit stands for.

It serves morae and letters, English and Japanese sounds, and printed and recognised characters.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Numbering, Ragged, bounds_of, find, pick
from katapair.compiled import kernel, no_alloc_kernel

Units = Sequence[str]
Alignment = tuple[tuple[str, str], ...]
Seed = Callable[[list[str], list[str]], Array]
"""First guesses at the chance of each spelling (column) for each unit (row)."""

_MOST_SPELLINGS = 20_000
_BITS = 15


class Pairs(NamedTuple):
    """Sequences of units with their targets, as the kernels take them."""

    units: Ragged
    spans: Array
    """For each target position and length, the spelling there, or -1."""
    starts: Array
    """Each target's first row in `spans`. It has one row more than letters."""


@no_alloc_kernel
def _forward(units: Array, spans: Array, emit: Array, alpha: Array, free_start: bool) -> None:
    alpha[: len(units) + 1, : len(spans)] = 0.0
    alpha[0, 0] = 1.0
    for i in range(len(units)):
        if free_start:
            alpha[i, 0] = 1.0
        for j in range(len(spans)):
            if alpha[i, j] > 0.0:
                for size in range(spans.shape[1]):
                    if spans[j, size] >= 0:
                        alpha[i + 1, j + size] += alpha[i, j] * emit[units[i], spans[j, size]]


@kernel
def _expect(pairs: Pairs, emit: Array, rival: Array, alpha: Array, beta: Array) -> Array:
    """Expected counts. A pair counts by its odds against `rival`, its chance as a mere word."""
    counts = np.zeros(emit.shape)
    for pair in range(len(rival)):
        units = pairs.units.items[pairs.units.bounds[pair] : pairs.units.bounds[pair + 1]]
        spans = pairs.spans[pairs.starts[pair] : pairs.starts[pair + 1]]
        _forward(units, spans, emit, alpha, False)
        total = alpha[len(units), len(spans) - 1]
        if total <= 1e-4 * rival[pair] or total < 1e-290:
            continue
        beta[: len(units) + 1, : len(spans)] = 0.0
        beta[len(units), len(spans) - 1] = 1.0 / (total + rival[pair])
        for i in range(len(units) - 1, -1, -1):
            for j in range(len(spans)):
                for size in range(spans.shape[1]):
                    if spans[j, size] >= 0 and alpha[i, j] > 0.0:
                        onward = emit[units[i], spans[j, size]] * beta[i + 1, j + size]
                        beta[i, j] += onward
                        counts[units[i], spans[j, size]] += alpha[i, j] * onward
    return counts


@kernel
def _viterbi(pairs: Pairs, emit: Array, best: Array, taken: Array) -> Array:
    """The spelling of each unit on the best path; -1 throughout a pair that has none."""
    chosen = np.full(len(pairs.units.items), -1)
    for pair in range(len(pairs.starts) - 1):
        first = pairs.units.bounds[pair]
        units = pairs.units.items[first : pairs.units.bounds[pair + 1]]
        spans = pairs.spans[pairs.starts[pair] : pairs.starts[pair + 1]]
        best[: len(units) + 1, : len(spans)] = 0.0
        best[0, 0] = 1.0
        for i in range(len(units)):
            for j in range(len(spans)):
                for size in range(spans.shape[1]):
                    if spans[j, size] >= 0:
                        value = best[i, j] * emit[units[i], spans[j, size]]
                        if value > best[i + 1, j + size]:
                            best[i + 1, j + size] = value
                            taken[i + 1, j + size] = size
        j = len(spans) - 1
        if best[len(units), j] > 0.0:
            for i in range(len(units), 0, -1):
                size = int(taken[i, j])
                j -= size
                chosen[first + i - 1] = spans[j, size]
    return chosen


@kernel
def _overlaps(pairs: Pairs, emit: Array, rival: Array, alpha: Array, free_start: bool) -> Array:
    odds = np.zeros((len(pairs.starts) - 1, 4))
    for pair in range(len(odds)):
        units = pairs.units.items[pairs.units.bounds[pair] : pairs.units.bounds[pair + 1]]
        first, end = pairs.starts[pair], pairs.starts[pair + 1]
        _forward(units, pairs.spans[first:end], emit, alpha, free_start)
        for i in range(1, len(units) + 1):
            for j in range(1, end - first):
                ratio = alpha[i, j] / rival[first + j]
                column = 2 * (i < len(units)) + (j < end - first - 1)
                odds[pair, column] = max(odds[pair, column], ratio)
    return odds


def _codes(targets: Sequence[str], longest: int) -> tuple[Array, Array, list[str]]:
    """Every stretch of up to `longest` symbols as one number, or -1 past a target's end."""
    points = np.frombuffer("".join(t + "\0" for t in targets).encode("utf-32-le"), np.uint32)
    alphabet = np.flatnonzero(np.bincount(points, minlength=1))
    symbols = np.searchsorted(alphabet, np.append(points, np.zeros(longest, np.uint32)))
    codes = np.zeros((len(points), longest + 1), np.int64)
    for size in range(1, longest + 1):
        last, before = symbols[size - 1 : size - 1 + len(points)], codes[:, size - 1]
        codes[:, size] = np.where((last > 0) & (before >= 0), before << _BITS | last, -1)
    return codes, bounds_of([len(t) + 1 for t in targets]), list(map(chr, alphabet))


def _spelling(code: int, alphabet: list[str]) -> str:
    return _spelling(code >> _BITS, alphabet) + alphabet[code % (1 << _BITS)] if code else ""


def _scratch(pairs: Pairs) -> Array:
    return np.zeros((pairs.units.sizes.max(initial=0) + 1, np.diff(pairs.starts).max(initial=0)))


@dataclass(frozen=True)
class Aligner:
    """`emit[u, s]` is the probability that unit `u` is written as spelling `s`."""

    units: list[str]
    spellings: list[str]
    emit: Array
    longest: int

    def _encode(self, sources: Sequence[Units], targets: Sequence[str]) -> Pairs:
        codes, starts, alphabet = _codes(targets, self.longest)
        present = np.unique(codes[codes >= 0])
        number = {spelling: index for index, spelling in enumerate(self.spellings)}
        known = np.array([number.get(_spelling(code, alphabet), -1) for code in present.tolist()])
        spans = pick(known.astype(np.int32), find(present, codes.ravel()), -1)
        row = {unit: index for index, unit in enumerate(self.units)}
        units = np.array([row[unit] for source in sources for unit in source], np.int64)
        sizes = [len(source) for source in sources]
        return Pairs(Ragged(units, bounds_of(sizes)), spans.reshape(codes.shape), starts)

    def align(self, sources: Sequence[Units], targets: Sequence[str]) -> list[Alignment | None]:
        """Give each pair's likeliest alignment."""
        pairs = self._encode(sources, targets)
        chosen = iter(_viterbi(pairs, self.emit, _scratch(pairs), _scratch(pairs)).tolist())
        paths = ([(unit, next(chosen)) for unit in source] for source in sources)
        return [
            tuple((unit, self.spellings[s]) for unit, s in path) if path[0][1] >= 0 else None
            for path in paths
        ]

    def overlaps(
        self, sources: Sequence[Units], targets: Sequence[str], rival: Array, free_start: bool
    ) -> Array:
        """Log odds against `rival`, the chance of each target's prefixes as mere words.

        The columns match whole with whole, whole source with a target prefix, a source prefix with
        the whole target, and prefix with prefix. With `free_start` a source may begin anywhere.
        """
        pairs = self._encode(sources, targets)
        odds: Array = np.log(
            _overlaps(pairs, self.emit, rival, _scratch(pairs), free_start) + 1e-30
        )
        return odds


def train_aligner(
    sources: Sequence[Units],
    targets: Sequence[str],
    seed: Seed,
    longest: int,
    rival: Array | None = None,
    discount: float = 0.0,
    rounds: int = 8,
) -> Aligner:
    """`discount` comes off every count, so that one odd pair cannot vouch for itself."""
    units: Numbering[str] = Numbering()
    units.of(unit for source in sources for unit in source)
    codes, _, alphabet = _codes(targets, longest)
    present, counts = np.unique(codes[codes >= 0], return_counts=True)
    counts[present < 1 << _BITS] = counts.max()
    kept = present[np.sort(np.argsort(-counts, kind="stable")[:_MOST_SPELLINGS])]
    spellings = [_spelling(code, alphabet) for code in kept.tolist()]

    prior = seed(list(units), spellings).astype(np.float64)
    prior /= np.maximum(prior.sum(axis=1, keepdims=True), 1)
    aligner = Aligner(list(units), spellings, prior.copy(), longest)
    pairs = aligner._encode(sources, targets)
    rival = np.zeros(len(targets)) if rival is None else rival
    for _ in range(rounds):
        counts = _expect(pairs, aligner.emit, rival, _scratch(pairs), _scratch(pairs))
        kept_counts = np.maximum(counts - discount, 0)
        freed = (counts - kept_counts).sum(axis=1, keepdims=True) + 0.1
        aligner.emit[:] = (kept_counts + freed * prior) / (counts.sum(axis=1, keepdims=True) + 0.1)
    return aligner
