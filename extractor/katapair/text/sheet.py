"""Many texts laid end to end, so that they can be worked on as arrays."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from katapair.arrays import Array, bounds_of, distinct
from katapair.compiled import helper

_SENTENCE_END = re.compile(
    r"[。！？!?.](?:(?<=[。！？])[」』）]*+(?![とっ\n])"
    r"|(?<![A-Z].)(?<![A-Z][a-z].)(?<![A-Z][a-z][a-z].)[\"”»)]? +(?=[\"“«¿¡]?[A-ZÀ-Ý]))"
)
_WIDE_WEIGHT = 2.5
"""A Japanese character says about as much as this many letters."""
_FULL_WIDTH_SHIFT = 0xFEE0


def code_points(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


@dataclass(frozen=True)
class Sheet:
    """Each text ends with an added line feed. `bounds` are their offsets in `text`."""

    text: str
    bounds: Array

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Sheet":
        joined = "".join(text + "\n" for text in texts).replace("\0", " ")
        return cls(joined, bounds_of([len(text) + 1 for text in texts]))

    def owner(self, offsets: Array) -> Array:
        return np.searchsorted(self.bounds, offsets, "right") - 1

    def text_of(self, index: int) -> str:
        return self.text[self.bounds[index] : self.bounds[index + 1] - 1]

    def line_starts(self) -> Array:
        """Where each text and each line that is not blank begins."""
        codes = code_points(self.text)
        starts = np.append(0, np.flatnonzero(codes[:-1] == ord("\n")) + 1)
        is_ink = (codes > ord(" ")) & (codes != ord("\u3000")) & (codes != ord("\u00a0"))
        starts = starts[np.logical_or.reduceat(is_ink, starts)]
        return distinct(np.concatenate([self.bounds[:-1], starts]))

    def sentence_starts(self, texts: Array) -> Array:
        """Where sentences begin within the lines of the given texts."""
        spans = zip(self.bounds[texts].tolist(), self.bounds[texts + 1].tolist(), strict=True)
        ends = (m.end() for span in spans for m in _SENTENCE_END.finditer(self.text, *span))
        return np.fromiter(ends, np.int64)

    def weighed_lengths(self, bounds: Array) -> Array:
        """The lengths of the stretches between `bounds`, comparable across scripts."""
        wide = np.add.reduceat(code_points(self.text) > 0x2FFF, bounds[:-1], dtype=np.int64)
        lengths: Array = np.diff(bounds) + (_WIDE_WEIGHT - 1) * wide
        return lengths

    def chunks(self, is_gap: Array) -> tuple[Array, Array, list[str]]:
        """The stretches between gaps: where each begins, its number, and the distinct ones.

        `is_gap` is indexed by code point; its last item stands for all higher ones.
        """
        codes = code_points(self.text)
        found, firsts = np.empty((2, len(codes) // 2, 2), np.int64)
        slots = np.zeros(1 << len(codes).bit_length(), np.int32)
        count, kinds = _number_chunks(codes, is_gap, slots, found, firsts)
        texts = [self.text[start:end] for start, end in firsts[:kinds].tolist()]
        return found[:count, 0], found[:count, 1], texts

    def literals(self) -> Array:
        """Rows of start, end and hash for each number and Latin-script string, ignoring case."""
        codes = code_points(self.text)
        found = np.empty((len(codes), 3), np.int64)
        return found[: _scan_literals(codes, found)].copy()


@helper
def _same(codes: Array, start: int, end: int, other: int, other_end: int) -> bool:
    if end - start != other_end - other:
        return False
    while start < end and codes[start] == codes[other]:
        start, other = start + 1, other + 1
    return start == end


@helper
def _number_chunks(
    codes: Array, is_gap: Array, slots: Array, found: Array, firsts: Array
) -> tuple[int, int]:
    """`slots` is an open hash table that holds each distinct chunk's number plus one."""
    count = kinds = start = digest = 0
    for place in range(len(codes)):
        if not is_gap[min(codes[place], len(is_gap) - 1)]:
            digest = (digest + codes[place]) * 1_000_003 & 0xFF_FFFF_FFFF
            continue
        if place > start:
            slot = digest & (len(slots) - 1)
            while slots[slot] and not _same(
                codes, start, place, firsts[slots[slot] - 1, 0], firsts[slots[slot] - 1, 1]
            ):
                slot = (slot + 1) & (len(slots) - 1)
            if not slots[slot]:
                firsts[kinds, 0], firsts[kinds, 1] = start, place
                kinds += 1
                slots[slot] = kinds
            found[count, 0], found[count, 1] = start, slots[slot] - 1
            count += 1
        start, digest = place + 1, 0
    return count, kinds


@helper
def _kind(code: int) -> int:
    if ord("0") <= code <= ord("9"):
        return 1
    is_accented = 0xC0 <= code <= 0x17F and code != 0xD7 and code != 0xF7
    return 2 if ord("a") <= code <= ord("z") or is_accented or 0x300 <= code <= 0x36F else 0


@helper
def _scan_literals(codes: Array, found: Array) -> int:
    count = start = digest = last = 0
    for place in range(len(codes)):
        code = int(codes[place])
        code -= _FULL_WIDTH_SHIFT * (0xFF10 <= code <= 0xFF5A)
        code += 32 * (ord("A") <= code <= ord("Z"))
        kind = _kind(code)
        if kind != last:
            if last == 1 or (last == 2 and place - start > 1):
                found[count, 0], found[count, 1], found[count, 2] = start, place, digest
                count += 1
            start, digest, last = place, 0, kind
        digest = (digest * 1_000_003 + code) & 0xFF_FFFF_FFFF
    return count
