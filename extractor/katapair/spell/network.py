"""A small neural network that chooses each mora's spelling.

Unlike an n-gram model it sees the morae on both sides, and shares what it learns between contexts
that are alike. One network reads from the left and one from the right.
"""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Ragged
from katapair.compiled import kernel, no_alloc_kernel, vector_kernel
from katapair.models.graphones import Graphones, GraphoneTables
from katapair.models.store import Arrays

WIDTH = 128
_MORAE_BEHIND, _MORAE_AHEAD, _LETTERS_BEHIND = 3, 4, 6
_SLOTS = _MORAE_BEHIND + _MORAE_AHEAD + _LETTERS_BEHIND + 4
_PAIR_ROWS = 1024
_EPOCHS = 12
_LEARNING_RATE = 0.016
_DROPOUT = 0.2
_STRAY_COST = 12.0


class Network(NamedTuple):
    """The weights of one network."""

    inputs: Array
    hidden: Array
    outputs: Array
    """One row per graphone."""


def _input_rows(morae: int) -> int:
    return (_MORAE_BEHIND + _MORAE_AHEAD + 1) * (morae + 1) + 32 * _LETTERS_BEHIND + 3 * _PAIR_ROWS


@kernel
def _describe(graphones: GraphoneTables, morae: Ragged, paths: Array, direction: int) -> Array:
    """The input rows that are active at each mora, when words are read in `direction`, 1 or -1."""
    slots, stride = np.empty((len(paths), _SLOTS), np.int64), len(graphones.of_mora)
    spellings = graphones.spellings
    for row in range(len(morae.bounds) - 1):
        low, high = morae.bounds[row], morae.bounds[row + 1]
        history = last_size = 0
        for done in range(high - low):
            place, slot, base = low + done if direction > 0 else high - 1 - done, 0, 0
            for offset in range(-_MORAE_BEHIND, _MORAE_AHEAD + 1):
                other = place + direction * offset
                slots[place, slot] = base + (morae.items[other] + 1 if low <= other < high else 0)
                slot, base = slot + 1, base + stride
            for back in range(_LETTERS_BEHIND):
                slots[place, slot] = base + (history >> 5 * back & 31)
                slot, base = slot + 1, base + 32
            slots[place, slot] = base + (history & 1023)
            slots[place, slot + 1] = base + _PAIR_ROWS + (history >> 5 & 1023)
            shape = (min(done, 7) * 8 + min(high - low - done, 7)) * 8 + last_size
            slots[place, slot + 2] = base + 2 * _PAIR_ROWS + shape
            if paths[place] >= 0:
                first, end = spellings.bounds[paths[place]], spellings.bounds[paths[place] + 1]
                last_size = min(end - first, 7)
                for index in range(end - first):
                    letter = spellings.items[first + index if direction > 0 else end - 1 - index]
                    history = (history << 5 | (letter + 1)) & 0x3FFF_FFFF
    return slots


@vector_kernel
def _add(target: Array, factor: float, source: Array) -> None:
    for index in range(WIDTH):
        target[index] += np.float32(factor) * source[index]


@vector_kernel
def _dot(left: Array, right: Array) -> float:
    total = np.float32(0)
    for index in range(WIDTH):
        total += left[index] * right[index]
    return total  # type: ignore[return-value]


@no_alloc_kernel
def _forward(
    net: Network,
    slots: Array,
    first: int,
    end: int,
    dropout: float,
    layers: Array,
    probabilities: Array,
) -> None:
    """Fill the two layers, and the probabilities of the graphones from `first` to `end`."""
    lower, upper = layers[0], layers[1]
    lower[:] = 0
    for slot in slots:
        _add(lower, 1.0, net.inputs[slot])
    for unit in range(WIDTH):
        upper[unit] = lower[unit] = (
            max(lower[unit], 0) if dropout == 0 else max(lower[unit], 0) * layers[4, unit]
        )
    for unit in range(WIDTH):
        if lower[unit] > 0:
            _add(upper, lower[unit], net.hidden[unit])
    for unit in range(WIDTH):
        upper[unit] = max(upper[unit], 0)
    total = 0.0
    for graphone in range(first, end):
        probabilities[graphone] = np.exp(min(_dot(net.outputs[graphone], upper), 60.0))
        total += probabilities[graphone]
    for graphone in range(first, end):
        probabilities[graphone] /= total


@no_alloc_kernel
def _learn(
    net: Network,
    slots: Array,
    morae: Array,
    paths: Array,
    of_mora: Array,
    order: Array,
    masks: Array,
    rates: Array,
    layers: Array,
    probabilities: Array,
) -> None:
    """One pass of stochastic gradient descent."""
    lower, upper, upper_error, lower_error, mask = (
        layers[0],
        layers[1],
        layers[2],
        layers[3],
        layers[4],
    )
    for step in range(len(order)):
        place, rate = order[step], rates[step]
        first, end = of_mora[morae[place]], of_mora[morae[place] + 1]
        for unit in range(WIDTH):
            mask[unit] = masks[step * 131 % (len(masks) - WIDTH) + unit]
        _forward(net, slots[place], first, end, _DROPOUT, layers, probabilities)
        probabilities[paths[place]] -= 1
        upper_error[:] = 0
        for graphone in range(first, end):
            if abs(probabilities[graphone]) > 1e-4:
                _add(upper_error, probabilities[graphone], net.outputs[graphone])
                _add(net.outputs[graphone], -rate * probabilities[graphone], upper)
        for unit in range(WIDTH):
            upper_error[unit] *= upper[unit] > 0
        for unit in range(WIDTH):
            lower_error[unit] = 0
            if lower[unit] > 0:
                lower_error[unit] = upper_error[unit] + _dot(net.hidden[unit], upper_error)
                _add(net.hidden[unit], -0.1 * rate * lower[unit], upper_error)
        for slot in slots[place]:
            _add(net.inputs[slot], -0.5 * rate, lower_error)


@kernel
def _costs(
    net: Network, slots: Array, morae: Ragged, paths: Array, of_mora: Array, of_word: Array
) -> Array:
    """Steps that look the same in several spellings of a word are worked out once."""
    costs, done = np.zeros(len(morae.bounds) - 1), np.zeros(len(paths), np.bool_)
    layers, probabilities = np.zeros((5, WIDTH), np.float32), np.zeros(len(net.outputs))
    for word in range(len(of_word) - 1):
        for row in range(of_word[word], of_word[word + 1]):
            for place in range(morae.bounds[row], morae.bounds[row + 1]):
                if done[place]:
                    continue
                mora = morae.items[place]
                _forward(
                    net, slots[place], of_mora[mora], of_mora[mora + 1], 0.0, layers, probabilities
                )
                for other in range(row, of_word[word + 1]):
                    twin, slot = place + morae.bounds[other] - morae.bounds[row], _SLOTS - 1
                    while slot >= 0 and slots[twin, slot] == slots[place, slot]:
                        slot -= 1
                    if slot < 0:
                        done[twin], graphone = True, paths[twin]
                        costs[other] += (
                            _STRAY_COST if graphone < 0 else -np.log(probabilities[graphone] + 1e-6)
                        )
    return costs


def network_costs(
    net: Network,
    direction: int,
    graphones: GraphoneTables,
    morae: Ragged,
    paths: Array,
    of_word: Array,
) -> Array:
    """-log P(spelling | katakana) for each row. `of_word` bounds the rows of each katakana word."""
    slots = _describe(graphones, morae, paths, direction)
    return _costs(net, slots, morae, paths, graphones.of_mora, of_word)


def pack_network(net: Network) -> dict[str, Array]:
    """A byte per weight, and a scale per row."""
    arrays: dict[str, Array] = {}
    for name, weights in net._asdict().items():
        scale = (np.abs(weights).max(axis=1, keepdims=True) / 63 + 1e-9).astype(np.float32)
        arrays |= {name: np.round(weights / scale).astype(np.int8), f"{name}_scale": scale}
    return arrays


def unpack_network(arrays: Arrays) -> Network:
    """Undo `pack_network`."""
    return Network(*(arrays[name] * arrays[f"{name}_scale"] for name in Network._fields))


def train_network(graphones: Graphones, paths: Ragged, direction: int) -> Network:
    """Train a network that reads in `direction`, by gradient descent with dropout."""
    rng = np.random.default_rng(1 + direction)
    morae = graphones.mora_rows(paths)
    slots = _describe(graphones.tables, morae, paths.items, direction)
    shapes = _input_rows(len(graphones.morae)), WIDTH, len(graphones.pairs)
    net = Network(
        *(
            rng.normal(0, spread, (rows, WIDTH)).astype(np.float32)
            for rows, spread in zip(shapes, (0.05, 0.03, 0.02), strict=True)
        )
    )
    masks = ((rng.random(1_000_003) > _DROPOUT) / (1 - _DROPOUT)).astype(np.float32)
    scratch = np.zeros((5, WIDTH), np.float32), np.zeros(len(graphones.pairs))
    for epoch in range(_EPOCHS):
        rates = _LEARNING_RATE * (1 - (epoch + np.arange(len(slots)) / len(slots)) / _EPOCHS)
        order = rng.permutation(len(slots))
        _learn(
            net,
            slots,
            morae.items,
            paths.items,
            graphones.tables.of_mora,
            order,
            masks,
            rates,
            *scratch,
        )
    net.inputs[np.bincount(slots.ravel(), minlength=len(net.inputs)) == 0] = 0
    return unpack_network(pack_network(net))
