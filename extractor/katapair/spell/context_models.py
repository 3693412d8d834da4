"""The three maximum-entropy models of Goto et al. (2004), and how they see a word.

A history is the last letters, five bits each with the latest lowest; 0 stands for the word's edge
and 1 to 26 for its letters.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Numbering, Ragged, bounds_of, ragged
from katapair.compiled import kernel, no_alloc_kernel
from katapair.corpus.files import StrPath
from katapair.hashing import home_slot
from katapair.models.maxent import Maxent, outcome_cost, pack_maxent, train_maxent, unpack_maxent
from katapair.models.store import load_arrays, nest, pack_texts, part, save_arrays, unpack_texts
from katapair.rules.alignment import Alignment
from katapair.text.latin import LETTERS, encode

EDGE = 0
LETTER_BITS = 5
HISTORY = (1 << 3 * LETTER_BITS) - 1
_VARIANCES = (0.5, 2.0, 8.0)
_VARIANCE = 1.0
_CLASS = np.array(
    [0] + [1 if c in "aeiou" else 2 if c in "wy" else 3 for c in "abcdefghijklmnopqrstuvwxyz"]
)
"""The edge, vowels, semi-vowels and consonants."""
_L1, _L2, _L3, _L4 = (31 << LETTER_BITS * place for place in range(4))
_LETTER_TEMPLATES = np.array([0, _L1, _L2, _L3, _L1 | _L2, _L1 | _L3, _L2 | _L3, _L1 | _L2 | _L3])
# The chunking model sees four letters, the next letter, and the last four cuts.
_NEXT, _CUT1, _CUTS2, _CUTS4 = 31 << 20, 1 << 25, 3 << 25, 15 << 25
_CHUNK_TEMPLATES = np.array([
    0, _CUTS4, _L1 | _CUTS2, _NEXT | _CUTS4, _L1 | _NEXT, _L1 | _NEXT | _CUTS4, _L1 | _L2 | _CUTS2,
    _L1 | _L2 | _NEXT | _CUTS2, _L1 | _L2 | _L3 | _CUTS4, _L1 | _L2 | _L3 | _L4 | _NEXT | _CUT1,
])  # fmt: skip
# The translation model sees the unit, three letters before it, the next letter, and their classes.
_C1, _C2, _C3, _CNEXT = (3 << 25 + 2 * place for place in range(4))
_UNIT = 0xFFFF << 33
_TRANSLATION_TEMPLATES = _UNIT | np.array([
    0, _L1, _NEXT, _L1 | _NEXT, _L1 | _L2, _L1 | _L2 | _L3, _C1 | _CNEXT, _C1 | _C2 | _NEXT,
    _L1 | _C2 | _CNEXT, _C1 | _C2 | _C3 | _CNEXT,
])  # fmt: skip
_TEMPLATE_SHIFT = 50
_CHUNKING = 1 << 49
"""No template sees this bit. It keeps the two models' questions apart in the cache."""
_CACHE = 1 << 18


class ContextTables(NamedTuple):
    """The three models, as the kernels take them."""

    spellings: Ragged
    spelling: Array
    kana: Array
    """These three have one row per conversion unit."""
    plain_costs: Array
    """-log P(letters | kana) and -log P(kana | letters), with no context."""
    letter_costs: Array
    """By history and next letter."""
    translation: Maxent
    chunking: Maxent


@no_alloc_kernel
def _translation_view(spelling: int, history: int, following: int) -> int:
    classes = _CLASS[following]
    for place in range(2, -1, -1):
        classes = classes << 2 | _CLASS[history >> LETTER_BITS * place & 31]
    return int(spelling << 33 | classes << 25 | following << 20 | history & HISTORY)


@no_alloc_kernel
def _chunk_view(history: int, cuts: int, following: int) -> int:
    return _CHUNKING | (cuts & 15) << 25 | following << 20 | history & 0xF_FFFF


class Scratch(NamedTuple):
    """Room for one thread's work, with a cache of recent answers."""

    event: Array
    probabilities: Array
    questions: Array
    answers: Array


def new_scratch(outcomes: int) -> Scratch:
    """Make room for models with this many outcomes."""
    return Scratch(
        np.zeros(16, np.int64), np.zeros(outcomes + 2), np.full(_CACHE, -1), np.zeros(_CACHE)
    )


@no_alloc_kernel
def _ask(model: Maxent, templates: Array, view: int, outcome: int, scratch: Scratch) -> float:
    question = view << 14 ^ outcome
    slot = home_slot(question, _CACHE)
    if scratch.questions[slot] != question:
        event = scratch.event[: len(templates)]
        for index in range(len(templates)):
            event[index] = index << _TEMPLATE_SHIFT | view & templates[index]
        scratch.questions[slot] = question
        scratch.answers[slot] = outcome_cost(model, event, outcome, scratch.probabilities)
    return float(scratch.answers[slot])


@no_alloc_kernel
def translation_cost(
    tables: ContextTables, unit: int, history: int, following: int, scratch: Scratch
) -> float:
    """`history` is what came before the unit."""
    view = _translation_view(tables.spelling[unit], history, following)
    return _ask(tables.translation, _TRANSLATION_TEMPLATES, view, tables.kana[unit], scratch)


@no_alloc_kernel
def chunk_cost(
    tables: ContextTables, history: int, cuts: int, following: int, cut: int, scratch: Scratch
) -> float:
    """The cost of a cut, or of none, between `history` and the letter `following`."""
    return _ask(
        tables.chunking, _CHUNK_TEMPLATES, _chunk_view(history, cuts, following), cut, scratch
    )


@no_alloc_kernel
def _tabulate_letters(model: Maxent, table: Array, scratch: Scratch) -> None:
    for history in range(len(table)):
        _ask(model, _LETTER_TEMPLATES, history, 0, scratch)
        for letter in range(LETTERS + 1):
            table[history, letter] = -np.log(scratch.probabilities[letter] + 1e-7)


def _letter_table(model: Maxent) -> Array:
    table = np.zeros((HISTORY + 1, LETTERS + 1), np.float32)
    _tabulate_letters(model, table, new_scratch(LETTERS))
    return table


@kernel
def _views(
    paths: Ragged, spellings: Ragged, spelling: Array, kana: Array, room: int
) -> tuple[Array, Array]:
    """The training events of the chunking and translation models, as rows of view and outcome."""
    chunks, units = np.empty((room, 2), np.int64), np.empty((len(paths.items), 2), np.int64)
    count = 0
    for row in range(len(paths.bounds) - 1):
        history = cuts = 0
        for place in range(paths.bounds[row], paths.bounds[row + 1]):
            unit, following = paths.items[place], EDGE
            if place + 1 < paths.bounds[row + 1]:
                following = spellings.items[spellings.bounds[paths.items[place + 1]]] + 1
            units[place, 0] = _translation_view(spelling[unit], history, following)
            units[place, 1] = kana[unit]
            for index in range(spellings.bounds[unit], spellings.bounds[unit + 1]):
                letter, cut = spellings.items[index] + 1, int(index == spellings.bounds[unit])
                if history:
                    chunks[count, 0], chunks[count, 1] = _chunk_view(history, cuts, letter), cut
                    count += 1
                cuts, history = cuts << 1 | cut, (history << LETTER_BITS | letter) & 0xF_FFFF
    return chunks[:count], units


def _fit(events: Array, templates: Array, variance: float, weights: Array | None = None) -> Maxent:
    predicates = np.arange(len(templates)) << _TEMPLATE_SHIFT | events[:, :1] & templates
    return train_maxent(predicates, events[:, 1].copy(), variance, weights)


def _letter_events(words: Iterable[str]) -> Array:
    """Rows of a history and the letter or edge that follows it."""
    events = []
    for word in words:
        history = 0
        for letter in [*(ord(letter) - ord("a") + 1 for letter in word), EDGE]:
            events.append((history, letter))
            history = (history << LETTER_BITS | letter) & HISTORY
    return np.array(events, np.int64)


def _fit_letters(frequencies: Mapping[str, float]) -> Maxent:
    """Fit the letter model to folded words, each weighted by its frequency.

    As in the paper, the variance is the one that gives a held-out tenth the lowest perplexity.
    """
    events, sizes = _letter_events(frequencies), [len(word) + 1 for word in frequencies]
    weights = np.repeat(list(frequencies.values()), sizes)
    weights = weights / weights.mean()
    held_out = np.repeat(np.arange(len(sizes)) % 10 == 9, sizes)
    every_letter = np.stack([np.zeros(LETTERS + 1, np.int64), np.arange(LETTERS + 1)], axis=1)

    def fit(rows: Array, variance: float) -> Maxent:
        counts = np.append(np.ones(LETTERS + 1), weights[rows])
        return _fit(np.vstack([every_letter, events[rows]]), _LETTER_TEMPLATES, variance, counts)

    def held_out_cost(variance: float) -> float:
        table = _letter_table(fit(~held_out, variance))
        return float(table[tuple(events[held_out].T)] @ weights[held_out])

    return fit(np.ones(len(events), bool), min(_VARIANCES, key=held_out_cost))


def conversion_units(alignment: Iterable[tuple[str, str]]) -> Alignment:
    """The paper's units always have letters: ッ joins the next mora, other silent ones the last."""
    units: list[tuple[str, str]] = []
    waiting = ""
    for mora, spelling in alignment:
        if spelling:
            units.append((waiting + mora, spelling))
            waiting = ""
        elif mora == "ッ" or waiting or not units:
            waiting += mora
        else:
            units[-1] = units[-1][0] + mora, units[-1][1]
    return (*units[:-1], *((kana + waiting, letters) for kana, letters in units[-1:]))


@dataclass(frozen=True)
class ContextModel:
    """The conversion units, with the letter, translation and chunking models."""

    units: list[tuple[str, str]]
    """Sorted pairs of katakana and letters."""
    counts: Array
    letters: Maxent
    translation: Maxent
    chunking: Maxent

    @staticmethod
    def _numbered(units: Sequence[tuple[str, str]]) -> tuple[Ragged, Array, Array]:
        kana, letters = zip(*units, strict=True)
        return encode(letters), Numbering[str]().of(letters), Numbering[str]().of(kana)

    @cached_property
    def tables(self) -> ContextTables:
        """The models, as the kernels take them."""
        spellings, spelling, kana = self._numbered(self.units)
        totals = [np.bincount(side, self.counts)[side] for side in (kana, spelling)]
        plain = np.log(np.stack(totals) / self.counts)
        return ContextTables(
            spellings,
            spelling,
            kana,
            plain,
            _letter_table(self.letters),
            self.translation,
            self.chunking,
        )

    @cached_property
    def of_kana(self) -> dict[str, tuple[int, int]]:
        """The first and the end of the units of each stretch of katakana."""
        sizes = Counter(kana for kana, _ in self.units)
        bounds = bounds_of(list(sizes.values())).tolist()
        return {kana: (bounds[index], bounds[index + 1]) for index, kana in enumerate(sizes)}

    @classmethod
    def train(
        cls,
        alignments: Iterable[Alignment],
        fallback: Iterable[tuple[str, str]],
        frequencies: Mapping[str, float] | None = None,
    ) -> "ContextModel":
        """Fit the three models. `fallback` units are added unseen, so that every word has a path.

        The letter model learns from `frequencies`, or else from the aligned words.
        """
        words = list(filter(None, map(conversion_units, alignments)))
        seen = Counter(unit for word in words for unit in word)
        units = sorted({*seen, *fallback})
        number = {unit: index for index, unit in enumerate(units)}
        paths = ragged([[number[unit] for unit in word] for word in words])
        spellings, spelling, kana = cls._numbered(units)
        room = int(spellings.sizes[paths.items].sum()) + len(words)
        chunks, translations = _views(paths, spellings, spelling, kana, room)
        either_way = np.array([[0, 0], [0, 1]])
        return cls(
            units,
            np.array([seen[unit] or 0.1 for unit in units], np.float32),
            _fit_letters(frequencies or Counter("".join(text for _, text in w) for w in words)),
            _fit(translations, _TRANSLATION_TEMPLATES, _VARIANCE),
            _fit(np.concatenate([either_way, chunks]), _CHUNK_TEMPLATES, _VARIANCE),
        )

    def save(self, path: StrPath) -> None:
        """Write the model."""
        arrays = {
            "units": pack_texts([" ".join(unit) for unit in self.units]),
            "counts": self.counts,
        }
        for name in ("letters", "translation", "chunking"):
            arrays |= nest(name, pack_maxent(getattr(self, name)))
        save_arrays(path, arrays)

    @classmethod
    def load(cls, path: StrPath) -> "ContextModel":
        """Read what `save` wrote."""
        arrays = load_arrays(path)
        units = [(kana, letters) for kana, letters in map(str.split, unpack_texts(arrays["units"]))]
        models = (
            unpack_maxent(part(name, arrays)) for name in ("letters", "translation", "chunking")
        )
        return cls(units, arrays["counts"], *models)
