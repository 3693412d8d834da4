"""Many texts laid end to end, so that they can be worked on as arrays."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from operator import itemgetter

import numpy as np

from katapair.arrays import Array, Numbering, bounds_of, distinct, spread
from katapair.compiled import no_alloc_kernel
from katapair.hashing import EMPTY, MIXER, find_slot, new_slots
from katapair.text.sentences import sentence_starts

_WIDE_WEIGHT = 2.5
"""A Japanese character says about as much as this many letters."""
_FIRST_CHUNKS = 30_000
"""A hash table for so many distinct chunks stays in the processor's cache, and mostly does."""

Token = tuple[int, int, str]
"""A start, an end, and the form of what lies between."""
Splitter = Callable[[list[str]], Sequence[Sequence[Token]]]


@dataclass(frozen=True)
class Tokens:
    """Tokens in the order of the text. `form` indexes `forms`, the distinct ones."""

    start: Array
    end: Array
    form: Array
    forms: list[str]

    def only(self, kept: Array) -> "Tokens":
        """Keep the tokens of a mask."""
        return Tokens(self.start[kept], self.end[kept], self.form[kept], self.forms)


@dataclass(frozen=True)
class JoinedTexts:
    """Texts in one string, each ended by an added line feed. `bounds` are their offsets."""

    text: str
    bounds: Array

    @classmethod
    def of(cls, texts: Sequence[str]) -> "JoinedTexts":
        """Join texts."""
        joined = "\n".join([*texts, ""]).replace("\0", " ")
        return cls(joined, bounds_of([len(text) + 1 for text in texts]))

    def __reduce__(self) -> tuple[type, tuple[str, Array]]:
        return JoinedTexts, (self.text, self.bounds)  # without the cached code points

    @cached_property
    def codes(self) -> Array:
        """The code point of each character."""
        return np.frombuffer(self.text.encode("utf-32-le", "surrogatepass"), np.uint32)

    def owner(self, offsets: Array) -> Array:
        """Give the number of the text that holds each offset."""
        return np.searchsorted(self.bounds, offsets, "right") - 1

    def text_of(self, index: int) -> str:
        """Give one text back."""
        return self.text[self.bounds[index] : self.bounds[index + 1] - 1]

    def within(self, spans: Sequence[Sequence[tuple[int, int]]], offsets: Array) -> Array:
        """Tell which offsets lie in a span. Each text has its own sorted spans, counted from 0."""
        edges = np.fromiter(chain.from_iterable(chain.from_iterable(spans)), np.int64)
        edges += np.repeat(self.bounds[:-1], [2 * len(each) for each in spans])
        inside: Array = np.searchsorted(edges, offsets, "right") % 2 == 1
        return inside

    def line_starts(self) -> Array:
        """Find where each text and each line that is not blank begins."""
        codes = self.codes
        starts = np.append(0, np.flatnonzero(codes[:-1] == ord("\n")) + 1)
        is_ink = (codes > ord(" ")) & (codes != ord("\u3000")) & (codes != ord("\u00a0"))
        starts = starts[np.logical_or.reduceat(is_ink, starts)]
        return distinct(np.concatenate([self.bounds[:-1], starts]))

    def sentence_starts(self, texts: Array) -> Array:
        """Find where sentences begin within the lines of the given texts."""
        spans = zip(self.bounds[texts].tolist(), self.bounds[texts + 1].tolist(), strict=True)
        starts = chain.from_iterable(sentence_starts(self.text, *span) for span in spans)
        return np.fromiter(starts, np.int64)

    def weighted_lengths(self, bounds: Array) -> Array:
        """Measure the stretches between `bounds`, in a way that is comparable across scripts."""
        wide = np.diff(np.searchsorted(np.flatnonzero(self.codes > 0x2FFF), bounds))
        lengths: Array = np.diff(bounds) + (_WIDE_WEIGHT - 1) * wide
        return lengths

    def tokenize(self, is_gap: Array, split: Splitter) -> Tokens:
        """Cut the text into chunks at gaps, and have `split` tokenise each distinct chunk once.

        `is_gap` is indexed by code point; its last item stands for all higher ones.
        """
        found, firsts = np.empty((2, len(self.codes) // 2 + 1, 2), np.int64)
        count, kinds, room = -1, 0, _FIRST_CHUNKS
        while count < 0:
            slots, digests, room = new_slots(room), np.empty(room, np.int64), 8 * room
            count, kinds = _number_chunks(self.codes, is_gap, slots, digests, found, firsts)
        chunks = split([self.text[a:b] for a, b in zip(*firsts[:kinds].T.tolist(), strict=True)])
        tokens = list(chain.from_iterable(chunks))
        forms: Numbering[str] = Numbering()
        start, end = (np.fromiter(map(itemgetter(field), tokens), np.int64) for field in (0, 1))
        form = forms.of(map(itemgetter(2), tokens))

        bounds, (offset, chunk) = bounds_of(list(map(len, chunks))), found[:count].T
        sizes = np.diff(bounds)[chunk]
        token, base = spread(bounds[chunk], sizes), np.repeat(offset, sizes)
        return Tokens(base + start[token], base + end[token], form[token], list(forms))


@no_alloc_kernel
def _number_chunks(
    codes: Array, is_gap: Array, slots: Array, digests: Array, found: Array, firsts: Array
) -> tuple[int, int]:
    """Fill `found` with each chunk's start and number, and `firsts` with each number's first span.

    Chunks are told apart by digests of 64 bits. Returns the count of chunks, which is -1 if
    `digests` has no room for all, and the count of distinct ones.
    """
    count = kinds = start = digest = 0
    for place in range(len(codes)):
        if not is_gap[min(codes[place], len(is_gap) - 1)]:
            digest = (digest + codes[place]) * MIXER
            continue
        if place > start:
            slot = find_slot(slots, digests, digest)
            if slots[slot] == EMPTY:
                if kinds == len(digests):
                    return -1, kinds
                firsts[kinds, 0], firsts[kinds, 1] = start, place
                slots[slot], digests[kinds] = kinds, digest
                kinds += 1
            found[count, 0], found[count, 1] = start, slots[slot]
            count += 1
        start, digest = place + 1, 0
    return count, kinds
