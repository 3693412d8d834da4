"""Graphones: the pairs of a mora and a spelling out of which transliterations are made."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Numbering, Ragged, bounds_of, ragged
from katapair.models.store import Arrays, pack_texts, unpack_texts
from katapair.rules.alignment import Alignment
from katapair.text.kana import morae
from katapair.text.latin import LETTERS, encode
from katapair.text.romaji import hepburn

_EVERY_KANA = [*map(chr, range(ord("ァ"), ord("ヴ") + 1)), "ー"]


class GraphoneTables(NamedTuple):
    """The graphones, as the kernels take them."""

    spellings: Ragged
    of_mora: Array
    """Bounds: one mora's graphones are numbered side by side."""
    longer: Array
    """From a spelling's node and a letter to the next node, or -1. Node 0 is the empty spelling."""
    at_node: Array
    """From a mora and a spelling's node to the graphone, or -1."""


class Graphones:
    """A numbered set of graphones."""

    def __init__(self, pairs: Sequence[tuple[str, str]]) -> None:
        self.pairs = sorted(pairs)
        self.number = {pair: index for index, pair in enumerate(self.pairs)}
        sizes = Counter(mora for mora, _ in self.pairs)
        self.names = list(sizes)
        self.morae = {mora: index for index, mora in enumerate(sizes)}
        nodes: Numbering[str] = Numbering()
        nodes.of(text[:end] for _, text in self.pairs for end in range(len(text) + 1))
        longer = np.full((len(nodes), LETTERS), -1, np.int32)
        for text, node in nodes.items():
            if text:
                longer[nodes[text[:-1]], ord(text[-1]) - ord("a")] = node
        at_node = np.full((len(sizes), len(nodes)), -1, np.int32)
        for index, (mora, text) in enumerate(self.pairs):
            at_node[self.morae[mora], nodes[text]] = index
        spellings = encode([text for _, text in self.pairs])
        self.tables = GraphoneTables(spellings, bounds_of(list(sizes.values())), longer, at_node)
        self.units = lru_cache(maxsize=1 << 16)(self._units)

    @classmethod
    def of(cls, alignments: Iterable[Alignment], min_count: int = 1) -> "Graphones":
        """Those that are seen often enough, and each kana's Hepburn, so any word can be spelled."""
        counts = Counter(pair for alignment in alignments for pair in alignment)
        seen = {pair for pair, count in counts.items() if count >= min_count}
        units = {*_EVERY_KANA, *(mora for mora, _ in seen)}
        return cls(list(seen | {(unit, hepburn(unit)) for unit in units}))

    def _units(self, katakana: str) -> list[int]:
        """The numbers of a word's morae; an unknown mora counts as its separate kana."""
        known = self.morae
        parts = (part for mora in morae(katakana) for part in ([mora] if mora in known else mora))
        return [known[part] for part in parts if part in known]

    def encode(self, words: Sequence[str]) -> Ragged:
        """Give words as rows of mora numbers."""
        return ragged(list(map(self.units, words)))

    def paths(self, alignments: Iterable[Alignment]) -> Ragged:
        """The alignments that use only these graphones, as rows of their numbers."""
        rows = ([self.number.get(pair, -1) for pair in alignment] for alignment in alignments)
        return ragged([row for row in rows if -1 not in row])

    def mora_rows(self, paths: Ragged) -> Ragged:
        """Give the morae of rows of graphones."""
        owners = Ragged(paths.items, self.tables.of_mora).owners
        return Ragged(owners[paths.items], paths.bounds)

    def letter_rows(self, paths: Ragged) -> Ragged:
        """Give the letters of rows of graphones."""
        spelled = self.tables.spellings.take(paths.items)
        return Ragged(spelled.items, spelled.bounds[paths.bounds])

    def pack(self) -> dict[str, Array]:
        """Give the graphones as arrays."""
        return {"pairs": pack_texts([f"{mora} {text}" for mora, text in self.pairs])}

    @classmethod
    def unpack(cls, arrays: Arrays) -> "Graphones":
        """Undo `pack`."""
        rows = (text.split(" ") for text in unpack_texts(arrays["pairs"]))
        return cls([(mora, text) for mora, text in rows])
