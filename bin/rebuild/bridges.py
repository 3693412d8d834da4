"""Translations that no one dictionary holds, found by walking through other languages."""

from collections import defaultdict
from functools import cache

import numpy as np
from scipy.sparse import csr_array, diags_array

from katapair.arrays import Numbering
from rebuild import sources
from rebuild.packages import FREEDICT

_MOST_WORDS = 1 << 21
_NUMBERS: dict[str, Numbering[str]] = defaultdict(Numbering)
_PIVOTS = ("eng", "fra", "deu", "spa", "fin", "swe", "pol", "ita", "bul", "jpn")


def _row_sums(matrix: csr_array) -> np.ndarray:
    return np.asarray(matrix.sum(axis=1)).ravel()


def _by_rows(matrix: csr_array, power: float, smoothing: float = 0.0) -> csr_array:
    return csr_array(diags_array((_row_sums(matrix) + smoothing + 1e-9) ** -power) @ matrix)


def _empty() -> csr_array:
    return csr_array((_MOST_WORDS, _MOST_WORDS))


@cache
def _dictionary(left: str, right: str) -> csr_array:
    name = "edict" if (left, right) == ("jpn", "eng") else f"{left}-{right}"
    if name != "edict" and name not in FREEDICT:
        return _empty()
    cells = [
        (_NUMBERS[left][word], _NUMBERS[right][gloss], weight)
        for word, glosses in sources.translations(name).items()
        for gloss, weight in glosses.items()
    ]
    rows, columns, weights = zip(*cells, strict=True)
    return csr_array((weights, (rows, columns)), shape=(_MOST_WORDS, _MOST_WORDS))


@cache
def direct(left: str, right: str) -> csr_array:
    return csr_array(_dictionary(left, right) + _dictionary(right, left).T)


def _through(first: csr_array, second: csr_array) -> csr_array:
    """A middle word with many senses says little about each."""
    return csr_array(_by_rows(first.T, 0.5).T @ _by_rows(second, 0.5))


def _strongest(matrix: csr_array, share: float) -> csr_array:
    matrix = matrix.copy()
    best = matrix.max(axis=1).toarray().ravel()
    matrix.data[matrix.data < share * np.repeat(best, np.diff(matrix.indptr))] = 0
    matrix.eliminate_zeros()
    return matrix


@cache
def _one_pivot(left: str, right: str) -> csr_array:
    total = direct(left, right) * 3.0
    for pivot in _PIVOTS:
        if pivot not in (left, right):
            total = total + _through(direct(left, pivot), direct(pivot, right))
    return _strongest(total, 0.04)


@cache
def bridged(left: str, right: str) -> csr_array:
    """Walks of up to four steps. Each word's translations sum to at most 1."""
    total = _by_rows(_one_pivot(left, right), 1, 1.0)
    for pivot in ("eng", "deu", "fra"):
        if pivot not in (left, right):
            first = _by_rows(_one_pivot(left, pivot), 1, 0.5)
            total = total + first @ _by_rows(_one_pivot(pivot, right), 1, 0.5)
    return csr_array(total / 3)


class Translations:
    """The rows of a matrix, by word."""

    def __init__(self, matrix: csr_array, left: str, right: str) -> None:
        self._matrix, self._rows, self._words = matrix, _NUMBERS[left], list(_NUMBERS[right])

    def of(self, word: str) -> dict[str, float]:
        if word not in self._rows:
            return {}
        start, end = self._matrix.indptr[self._rows[word] : self._rows[word] + 2]
        columns = self._matrix.indices[start:end].tolist()
        weights = self._matrix.data[start:end].tolist()
        return {self._words[column]: w for column, w in zip(columns, weights, strict=True)}
