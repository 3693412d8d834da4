"""The last stage of Knight and Graehl (1997): which printed katakana OCR may have read as this."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from katapair.arrays import Array
from katapair.corpus.files import StrPath
from katapair.models.joint import JointModel
from katapair.models.ngram import sequence_costs
from katapair.models.records import pack, unpack
from katapair.models.store import load_arrays, save_arrays
from katapair.models.trie import best_sequences
from katapair.rules.alignment import train_aligner
from katapair.shipped import shipped
from katapair.text.kana import DOT, LONG, as_katakana, is_well_formed, to_katakana

PRINTED = (
    "".join(c for c in map(chr, range(ord("ァ"), ord("ヴ") + 1)) if c not in "ヰヱヮ") + LONG + DOT
)
_LONGEST = 2
_RAREST = 2e-4
_PRIOR_SHARE = 0.04
_UNEXPLAINED = 9.0
"""The cost of dropping a character that no kana is known to turn into."""
_READINGS_TRIED = 250


@dataclass(frozen=True)
class OcrModel:
    """-log P(seen | printed), where one printed character is seen as one or two."""

    printed: list[str]
    seen: list[str]
    costs: Array

    @classmethod
    def train(
        cls,
        scans: Sequence[tuple[str, str]],
        glyphs: str,
        likeness: Callable[[list[str], list[str]], Array],
    ) -> "OcrModel":
        """EM on printed and recognised lines, smoothed by each kana's `likeness` to `glyphs`."""

        def seed(units: list[str], texts: list[str]) -> Array:
            return np.array(
                [[0.9 if t == u else 1e-3 if len(t) < 2 else 1e-5 for t in texts] for u in units]
            )

        usable = [
            (line, unicodedata.normalize("NFKC", text))
            for line, text in scans
            if abs(len(line) - len(text)) <= 3
        ]
        lines, texts = zip(*usable, strict=True)
        aligner = train_aligner(lines, texts, seed, _LONGEST, discount=0.7)
        seen = list(dict.fromkeys([*aligner.spellings, *glyphs]))
        probabilities = np.pad(aligner.emit, ((0, 0), (0, len(seen) - len(aligner.spellings))))
        singles = [index for index, text in enumerate(seen) if len(text) == 1]
        probabilities[:, singles] += _PRIOR_SHARE * likeness(
            aligner.units, [seen[i] for i in singles]
        )
        probabilities /= probabilities.sum(axis=1, keepdims=True)
        probabilities[:, seen.index("")] = 0  # lost characters would flood the search
        unit, text = np.nonzero(probabilities > _RAREST)
        return cls(
            [aligner.units[index] for index in unit],
            [seen[index] for index in text],
            -np.log(probabilities[unit, text]).astype(np.float32),
        )

    def save(self, path: StrPath) -> None:
        """Write the model."""
        save_arrays(path, pack(self))

    @cached_property
    def _sources(self) -> dict[str, list[tuple[str, float]]]:
        sources = defaultdict(list)
        for printed, seen, cost in zip(self.printed, self.seen, self.costs.tolist(), strict=True):
            sources[seen].append((printed, cost))
        return dict(sources)

    def readings(self, seen: str, joint: JointModel, keep: int) -> list[tuple[str, float]]:
        """The `keep` likeliest well-formed katakana words, with their channel costs."""

        def pieces(start: int) -> list[tuple[int, float, str]]:
            found = [
                (end, cost, printed)
                for end in range(start + 1, min(len(seen), start + _LONGEST) + 1)
                for printed, cost in self._sources.get(seen[start:end], ())
            ]
            kana = to_katakana(seen[start])
            return [*found, (start + 1, _UNEXPLAINED, kana if kana in PRINTED else "")]

        costs: dict[str, float] = {}
        for cost, parts in best_sequences(len(seen), pieces, _READINGS_TRIED):
            word = "".join(parts).strip(DOT)
            if as_katakana(word) == word and is_well_formed(word):
                costs.setdefault(word, cost)
        words = list(costs)
        ranks = sequence_costs(joint.kana, joint.graphones.encode(words), np.inf)
        order = np.argsort(0.6 * ranks + list(costs.values()), kind="stable")[:keep]
        return [(words[index], costs[words[index]]) for index in order]


@cache
def shipped_ocr_model() -> OcrModel:
    """Load the model that comes with katapair."""
    return unpack(OcrModel, load_arrays(shipped("ocr.npz")))
