"""Writing words out, and joining and merging ranked guesses."""

import math
from collections.abc import Iterable, Sequence
from heapq import nlargest
from typing import NamedTuple

from katapair.models.vocabulary import Vocabulary
from katapair.text.latin import fold


class Guess(NamedTuple):
    """One spelling, and whether a dictionary lists it, or all its words, for the katakana."""

    text: str
    probability: float
    listed: bool = False

    def times(self, share: float) -> "Guess":
        """Scale the probability."""
        return Guess(self.text, self.probability * share, self.listed)


class RankedGuesses(NamedTuple):
    """A word's guesses, best first."""

    guesses: list[Guess]
    cost: float
    """-log P(katakana) under the method's model."""


def as_score(probability: float) -> float:
    """Round to four significant digits, which keep the order of unlikely guesses too."""
    return float(f"{min(probability, 1.0):.4g}")


def write_word(
    key: str,
    listed: str | None,
    is_common: bool,
    name: bool,
    own_list: Vocabulary | None,
    shipped: Vocabulary | None,
) -> str:
    """Write a word with its accents, and a name with its capital. A user's list is followed."""
    text = key
    if own_list:
        text = own_list.written.get(key, key)
    elif shipped:
        text = shipped.written.get(key, key)
        if listed and (
            text == key or listed.isupper() or not (listed.isascii() and listed.isalpha())
        ):
            text = listed
        if is_common and text.istitle() and " " not in text:
            text = text.lower()
        name = name or not (is_common or (listed and not listed[0].isupper()))
    return text[0].upper() + text[1:] if name else text


def from_costs(spellings: Sequence[tuple[str, float]]) -> RankedGuesses:
    """Turn costs into shares of their total, best first."""
    if not spellings:
        return RankedGuesses([], math.inf)
    least = min(cost for _, cost in spellings)
    total = least - math.log(sum(math.exp(least - cost) for _, cost in spellings))
    ranked = sorted(spellings, key=lambda spelling: spelling[1])
    return RankedGuesses([Guess(text, math.exp(total - cost)) for text, cost in ranked], total)


def combine(parts: Sequence[Sequence[Guess]], keep: int) -> list[Guess]:
    """Give the likeliest phrases with one guess from each part. Each part comes best first."""
    best = list(parts[0][:keep]) if parts else []
    for part in parts[1:]:
        joined = (
            Guess(
                f"{left.text} {right.text}",
                left.probability * right.probability,
                left.listed and right.listed,
            )
            for rank, left in enumerate(best, 1)
            for right in part[: keep // rank]
        )
        best = nlargest(keep, joined, key=lambda guess: guess.probability)
    return best


def merge(guesses: Iterable[Guess], keep: int) -> list[Guess]:
    """Add up the guesses with the same letters, which are written like the likeliest of them."""
    merged: dict[str, Guess] = {}
    for guess in sorted(guesses, key=lambda guess: -guess.probability):
        first = merged.get(key := fold(guess.text))
        merged[key] = (
            first._replace(probability=first.probability + guess.probability) if first else guess
        )
    return nlargest(keep, merged.values(), key=lambda guess: guess.probability)
