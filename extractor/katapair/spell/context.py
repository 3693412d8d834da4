"""Back-transliteration with target context (Goto et al. 2004): the lattice and its beam search."""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Ragged, bounds_of, find, pick
from katapair.compiled import kernel, no_alloc_kernel
from katapair.models.beam import extend_key, survivors
from katapair.models.graphones import Graphones
from katapair.models.maxent import UNSEEN_COST
from katapair.spell.context_models import (
    EDGE,
    HISTORY,
    LETTER_BITS,
    ContextModel,
    ContextTables,
    Scratch,
    chunk_cost,
    new_scratch,
    translation_cost,
)
from katapair.text.latin import LETTERS

BEAM = 50
_MARGIN = 18.0
_SHORTLIST = 3
"""This many times the beam get the costly models; the cheap ones choose them."""
_LONGEST_UNIT = 6
_REMEMBERED = 4093
UNIT, BACK, BEFORE, AFTER, CUTS, KEY = range(6)
"""A hypothesis: its last unit, its parent, its history before and after that unit, cuts, key."""


class Parts(NamedTuple):
    """Which of the three models a method uses."""

    letter_model: bool
    context: bool
    chunking: bool


VARIANTS = {
    "A": Parts(False, False, False),
    "B": Parts(True, False, False),
    "C": Parts(True, False, True),
    "D": Parts(True, True, False),
    "E": Parts(True, True, True),
}


@no_alloc_kernel
def _advance(
    tables: ContextTables,
    parts: Parts,
    last: Array,
    unit: int,
    new: Array,
    costly: bool,
    scratch: Scratch,
) -> float:
    """Fill `new` with `last` and one more unit. Returns all costs that need no next letter.

    Without `costly`, the translation model with no context stands in for the other two.
    """
    letters = tables.spellings.items[
        tables.spellings.bounds[unit] : tables.spellings.bounds[unit + 1]
    ]
    cost = 0.0 if parts.context and costly else tables.plain_costs[int(parts.letter_model), unit]
    history, cuts = last[AFTER], last[CUTS]
    for place in range(len(letters)):
        letter = letters[place] + 1
        if parts.letter_model:
            cost += tables.letter_costs[history & HISTORY, letter]
        if parts.chunking and costly and place:
            cost += chunk_cost(tables, history, cuts, letter, 0, scratch)
        cuts, history = (
            (cuts << 1 | (place == 0)) & 15,
            (history << LETTER_BITS | letter) & 0xF_FFFF,
        )
    new[UNIT], new[BEFORE], new[AFTER], new[CUTS] = unit, last[AFTER], history, cuts
    new[KEY] = extend_key(last[KEY], letters)
    return float(cost)


@no_alloc_kernel
def _settle(
    tables: ContextTables, parts: Parts, last: Array, following: int, scratch: Scratch
) -> float:
    """The costs of a hypothesis's last unit that had to wait for the next letter."""
    cost = 0.0
    if last[UNIT] >= 0 and parts.context:
        cost += translation_cost(tables, last[UNIT], last[BEFORE], following, scratch)
    if last[UNIT] >= 0 and parts.chunking and following != EDGE:
        cost += chunk_cost(tables, last[AFTER], last[CUTS], following, 1, scratch)
    if parts.letter_model and following == EDGE:
        cost += tables.letter_costs[last[AFTER] & HISTORY, EDGE]
    return cost


class _Beams(NamedTuple):
    """The hypotheses that are kept, `width` rows for each position of the katakana."""

    states: Array
    costs: Array
    owed: Array
    """For each next letter, the costs of the last unit that had to wait for it."""
    sizes: Array
    width: int


@no_alloc_kernel
def _cost_so_far(tables: ContextTables, beams: _Beams, back: int, unit: int) -> float:
    """Give a hypothesis's cost now that the first letter of its next unit is known."""
    letter = tables.spellings.items[tables.spellings.bounds[unit]] + 1
    return float(beams.costs[back] + beams.owed[back, letter])


@kernel
def _extend(
    tables: ContextTables, parts: Parts, beams: _Beams, arcs: Array, scratch: Scratch
) -> tuple[Array, Array]:
    """Extend every hypothesis by every unit of the arcs, and shortlist by the cheap models."""
    room, count = 0, 0
    for arc in range(len(arcs)):
        room += beams.sizes[arcs[arc, 0]] * (arcs[arc, 2] - arcs[arc, 1])
    tried, keys, ranks = np.empty((room, 6), np.int64), np.empty(room, np.int64), np.empty(room)
    for arc in range(len(arcs)):
        first = arcs[arc, 0] * beams.width
        for back in range(first, first + beams.sizes[arcs[arc, 0]]):
            for unit in range(arcs[arc, 1], arcs[arc, 2]):
                new = tried[count]
                ranks[count] = _advance(
                    tables, parts, beams.states[back], unit, new, False, scratch
                )
                ranks[count] += _cost_so_far(tables, beams, back, unit)
                new[BACK], keys[count] = back, new[KEY] * 31 + unit
                count += 1
    return tried, survivors(keys, ranks, _SHORTLIST * beams.width, _MARGIN)


@kernel
def _rescore(
    tables: ContextTables,
    parts: Parts,
    beams: _Beams,
    new: Array,
    following: Array,
    owed: Array,
    scratch: Scratch,
) -> tuple[float, float]:
    """Give a hypothesis's exact cost, and the least that it will owe. Fills `owed`."""
    cost = _cost_so_far(tables, beams, new[BACK], new[UNIT])
    cost += _advance(tables, parts, beams.states[new[BACK]], new[UNIT], new, True, scratch)
    least = np.inf
    for letter in range(LETTERS + 1):
        if following[letter]:
            owed[letter] = _settle(tables, parts, new, letter, scratch)
            least = min(least, owed[letter])
    return cost, least


@kernel
def _search(
    tables: ContextTables,
    parts: Parts,
    arcs: Ragged,
    next_letters: Array,
    beams: _Beams,
    scratch: Scratch,
) -> None:
    """Fill the beams from left to right. For method E the cost of spelling E with units e_i is

        -log P(E) - sum of log P(kana_i | e_i, letters around it) - log P(the cuts | E)

    `arcs` holds, for each end position, rows of a start and a range of units. A hypothesis is
    ranked with its most favourable next letter, and pays the exact cost once that is known.
    """
    last = len(arcs.bounds) - 2
    for end in range(1, last + 1):
        ending = arcs.items[arcs.bounds[end] : arcs.bounds[end + 1]]
        tried, short = _extend(tables, parts, beams, ending, scratch)
        exact, ranks, keys = (
            np.empty(len(short)),
            np.empty(len(short)),
            np.empty(len(short), np.int64),
        )
        owed = np.zeros((len(short), LETTERS + 1))
        for index in range(len(short)):
            new = tried[short[index]]
            cost, least = _rescore(
                tables, parts, beams, new, next_letters[end], owed[index], scratch
            )
            ranks[index], exact[index] = cost + least, cost + least if end == last else cost
            keys[index] = new[KEY] if end == last else new[KEY] * 31 + new[UNIT]
        for index in survivors(keys, ranks, beams.width, _MARGIN):
            place = end * beams.width + beams.sizes[end]
            beams.costs[place] = exact[index]
            for column in range(6):
                beams.states[place, column] = tried[short[index], column]
            for letter in range(LETTERS + 1):
                beams.owed[place, letter] = owed[index, letter]
            beams.sizes[end] += 1


@kernel
def _path_costs(tables: ContextTables, parts: Parts, paths: Ragged, scratch: Scratch) -> Array:
    """A word's spellings share most of their steps, so the latest steps' costs are remembered."""
    costs, states = np.zeros(len(paths.bounds) - 1), np.full((2, 6), 0)
    steps, prices = np.full((_REMEMBERED, 2), -1), np.zeros(_REMEMBERED)
    for row in range(len(costs)):
        last, new = states[0], states[1]
        last[:] = 0
        last[UNIT] = -1
        for unit in paths.items[paths.bounds[row] : paths.bounds[row + 1]]:
            if unit < 0:
                costs[row] += UNSEEN_COST
                continue
            units, history = (last[UNIT] + 1) << 30 | unit, last[BEFORE] << 4 | last[CUTS]
            slot = (units * 31 + history * 1_000_003) % _REMEMBERED
            is_new = steps[slot, 0] != units or steps[slot, 1] != history
            price = _advance(tables, parts, last, unit, new, is_new, scratch)
            if is_new:
                first = tables.spellings.items[tables.spellings.bounds[unit]] + 1
                prices[slot] = price + _settle(tables, parts, last, first, scratch)
                steps[slot, 0], steps[slot, 1] = units, history
            costs[row] += prices[slot]
            last, new = new, last
        costs[row] += _settle(tables, parts, last, EDGE, scratch)
    return costs


@kernel
def _unit_keys(morae: Ragged, paths: Array, spellings: Ragged, double: int) -> Ragged:
    """`conversion_units` for rows of graphones: each unit as a hash of its morae and letters."""
    keys, bounds, count = np.empty(len(paths), np.int64), np.full(len(morae.bounds), 0), 0
    for row in range(len(morae.bounds) - 1):
        start, end, opened, last = morae.bounds[row], morae.bounds[row + 1], 0, 0
        for place in range(start, end):
            graphone = paths[place]
            if graphone >= 0 and spellings.bounds[graphone + 1] > spellings.bounds[graphone]:
                opened, last, count = start, graphone, count + 1
            elif count == bounds[row] or (
                place < end - 1 and (start < place or morae.items[place] == double)
            ):
                continue
            letters = spellings.items[spellings.bounds[last] : spellings.bounds[last + 1]]
            keys[count - 1] = extend_key(
                extend_key(0, letters) * 31, morae.items[opened : place + 1]
            )
            start = place + 1
        bounds[row + 1] = count
    return Ragged(keys[:count], bounds)


@no_alloc_kernel
def _hash_units(morae: Ragged, spellings: Ragged, keys: Array) -> None:
    for unit in range(len(keys)):
        key = extend_key(0, spellings.items[spellings.bounds[unit] : spellings.bounds[unit + 1]])
        keys[unit] = extend_key(key * 31, morae.items[morae.bounds[unit] : morae.bounds[unit + 1]])


class ContextScorer:
    """Method E's cost for spellings that the joint model has aligned."""

    def __init__(self, model: ContextModel, graphones: Graphones) -> None:
        self._model, self._graphones = model, graphones
        self._scratch = new_scratch(len(model.of_kana))
        keys = np.zeros(len(model.units), np.int64)
        _hash_units(
            graphones.encode([kana for kana, _ in model.units]), model.tables.spellings, keys
        )
        self._order = np.argsort(keys, kind="stable")
        self._keys = keys[self._order]

    def costs(self, morae: Ragged, paths: Array, letter_model: bool) -> Array:
        """Score paths. Without the letter model, what is left is -log P(katakana | letters)."""
        graphones = self._graphones
        keys = _unit_keys(morae, paths, graphones.tables.spellings, graphones.morae["ッ"])
        units = Ragged(pick(self._order, find(self._keys, keys.items), -1), keys.bounds)
        parts = VARIANTS["E"]._replace(letter_model=letter_model)
        return _path_costs(self._model.tables, parts, units, self._scratch)


class ContextSpeller:
    """The beam search, by one of the paper's methods."""

    def __init__(self, model: ContextModel, variant: str) -> None:
        self._model, self._parts = model, VARIANTS[variant]
        self._scratch = new_scratch(len(model.of_kana))

    def spellings(self, word: str, width: int = BEAM) -> list[tuple[str, float]]:
        """Give a word's spellings with their costs, best first."""
        model, spellings = self._model, self._model.tables.spellings
        rows: list[list[tuple[int, int, int]]] = [[] for _ in range(len(word) + 1)]
        next_letters = np.zeros((len(word) + 1, LETTERS + 1), bool)
        next_letters[-1, EDGE] = True
        for start in range(len(word)):
            for end in range(start + 1, min(len(word), start + _LONGEST_UNIT) + 1):
                if units := model.of_kana.get(word[start:end]):
                    rows[end].append((start, *units))
                    next_letters[start, spellings.items[spellings.bounds[slice(*units)]] + 1] = True
        arcs = np.array([arc for row in rows for arc in row], np.int64).reshape(-1, 3)
        lattice = Ragged(arcs, bounds_of(list(map(len, rows))))
        room = len(rows) * width
        kept, costs, sizes = (
            np.zeros((room, 6), np.int64),
            np.zeros(room),
            np.zeros(len(rows), np.int64),
        )
        kept[0, UNIT], sizes[0] = -1, 1
        beams = _Beams(kept, costs, np.zeros((room, LETTERS + 1)), sizes, width)
        _search(model.tables, self._parts, lattice, next_letters, beams, self._scratch)
        found = []
        for last in range(len(word) * width, len(word) * width + sizes[-1]):
            text, place = "", last
            while place:
                text, place = model.units[kept[place, UNIT]][1] + text, kept[place, BACK]
            found.append((text, float(costs[last])))
        return found
