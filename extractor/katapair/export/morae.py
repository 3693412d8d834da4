"""Lining up the morae of a pair with its letters, whatever the order of its words."""

from collections.abc import Iterator, Sequence
from itertools import islice, permutations

from katapair.models.joint import align_pairs, shipped_joint_model
from katapair.rules.entries import WordPair
from katapair.text.kana import DOT, MAX_WORD, as_katakana
from katapair.text.language import Language
from katapair.text.latin import encode, fold, words_of

_MOST_ORDERS = 24
"""All the orders of four words."""
_MOST_COST = 9.0
"""For each mora and the end. Nearly all transliterations cost less, and translations more."""


def _spellings(target: str, lang: Language) -> Iterator[str]:
    """Give the letters as they stand, then in each order of the words that katakana would keep."""
    yield fold(target)
    words = [w for w in words_of(target) if len(w) > 1 and w.lower() not in lang.link_words]
    for order in islice(permutations(words), _MOST_ORDERS) if words else ():
        yield fold("".join(order))


def line_ups(pairs: Sequence[WordPair], lang: Language) -> dict[WordPair, list[tuple[str, str]]]:
    """Give each mora with its letters, for the pairs in which the one follows the other."""
    trials = [
        ((word, target), letters)
        for word, target in pairs
        if as_katakana(word) and max(len(word), len(target) // 2) <= MAX_WORD
        for letters in dict.fromkeys(filter(None, _spellings(target, lang)))
    ]
    if not trials:
        return {}
    model = shipped_joint_model()
    units = model.graphones.encode([word.replace(DOT, "") for (word, _), _ in trials])
    aligned = align_pairs(model, units, encode([letters for _, letters in trials]))
    best: dict[WordPair, int] = {}
    for row in aligned.costs.argsort(kind="stable").tolist():
        best.setdefault(trials[row][0], row)
    found = {}
    for pair, row in best.items():
        first, end = units.bounds[row : row + 2]
        if aligned.costs[row] <= _MOST_COST * (end - first + 1):
            letters = trials[row][1]
            cuts = [0, *aligned.starts[first + 1 : end].tolist(), len(letters)]
            names = [model.graphones.names[unit] for unit in units.row(row)]
            found[pair] = [(name, letters[cuts[i] : cuts[i + 1]]) for i, name in enumerate(names)]
    return found
