"""The best spellings of a word by the joint n-gram model, with no word list."""

import numpy as np

from katapair.arrays import Array
from katapair.compiled import kernel, no_alloc_kernel
from katapair.models.beam import extend_key, survivors
from katapair.models.graphones import GraphoneTables
from katapair.models.joint import JointModel
from katapair.models.ngram import BOUNDARY, START, NGram, first_child_from, step
from katapair.rules.classes import LONGEST_SPELLING

_MARGIN = 11.0


@no_alloc_kernel
def _steps(model: NGram, state: int, first: int, end: int, costs: Array, states: Array) -> None:
    """`step` for all graphones from `first` to `end`, in one walk down the back-off chain."""
    states[: end - first] = -1
    backoff = 0.0
    while True:
        child = first_child_from(model, state, first + 1)
        while child < model.children[state + 1] and model.symbol[child] <= end:
            index = model.symbol[child] - 1 - first
            if states[index] < 0:
                costs[index], states[index] = backoff + model.cost[child], child
            child += 1
        if state == 0:
            return
        backoff, state = backoff + model.backoff[state], model.suffix[state]


@kernel
def _search(
    model: NGram, graphones: GraphoneTables, morae: Array, width: int, margin: float
) -> Array:
    """The spellings as ASCII, best first, each written backwards and ended by a space."""
    spellings, most = graphones.spellings, 0
    for mora in morae:
        most = max(most, graphones.of_mora[mora + 1] - graphones.of_mora[mora])
    taken, back = np.empty((len(morae), width), np.int64), np.empty((len(morae), width), np.int64)
    costs, states, keys, size = np.zeros(width), np.full(width, START), np.full(width, 0), 1
    tried, ranks = np.empty((4, width * most), np.int64), np.empty(width * most)
    step_costs, step_states = np.empty(most), np.empty(most, np.int64)
    for place in range(len(morae)):
        first, end = graphones.of_mora[morae[place]], graphones.of_mora[morae[place] + 1]
        count, limit = 0, np.inf
        for last in range(size):
            _steps(model, states[last], first, end, step_costs, step_states)
            for index in range(end - first):
                cost, graphone = costs[last] + step_costs[index], first + index
                if cost <= limit and place == len(morae) - 1:
                    cost += step(model, step_states[index], BOUNDARY)[0]
                if cost <= limit:
                    letters = spellings.items[
                        spellings.bounds[graphone] : spellings.bounds[graphone + 1]
                    ]
                    tried[0, count], tried[1, count] = (
                        extend_key(keys[last], letters),
                        step_states[index],
                    )
                    tried[2, count], tried[3, count], ranks[count] = graphone, last, cost
                    count, limit = count + 1, min(limit, cost + margin)
        kept = survivors(tried[0, :count], ranks[:count], width, margin)
        size = len(kept)
        for new in range(size):
            keys[new], states[new], costs[new] = (
                tried[0, kept[new]],
                tried[1, kept[new]],
                ranks[kept[new]],
            )
            taken[place, new], back[place, new] = tried[2, kept[new]], tried[3, kept[new]]
    text, used = np.empty(size * (len(morae) * LONGEST_SPELLING + 1), np.uint8), 0
    for row in range(size):
        at = row
        for place in range(len(morae) - 1, -1, -1):
            graphone, at = taken[place, at], back[place, at]
            for index in range(
                spellings.bounds[graphone + 1] - 1, spellings.bounds[graphone] - 1, -1
            ):
                text[used], used = spellings.items[index] + ord("a"), used + 1
        text[used], used = ord(" "), used + 1
    return text[:used]


def best_spellings(
    model: JointModel, morae: Array, width: int, margin: float = _MARGIN
) -> list[str]:
    """Best first."""
    backwards = _search(model.pairs, model.graphones.tables, morae, width, margin)
    return backwards.tobytes().decode()[::-1].split()[::-1]
