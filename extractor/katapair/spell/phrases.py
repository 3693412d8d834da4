"""Writing words out, and joining and merging ranked guesses."""

import math
from collections.abc import Iterable, Sequence
from heapq import nlargest
from typing import NamedTuple

from katapair.models.vocabulary import Vocabulary
from katapair.text.latin import fold


class Guess(NamedTuple):
    text: str
    probability: float


class RankedGuesses(NamedTuple):
    guesses: list[Guess]
    cost: float
    """-log P(katakana) under the method's model."""


def as_score(chance: float) -> float:
    """Four significant digits, which keep the order of unlikely guesses too."""
    return float(f"{min(chance, 1.0):.4g}")


def write_word(
    key: str,
    listed: str | None,
    is_common: bool,
    name: bool,
    own_list: Vocabulary | None,
    shipped: Vocabulary | None,
) -> str:
    """With its accents, and a capital if it is a name. A user's list is followed to the letter."""
    text = key
    if own_list:
        text = own_list.written.get(key, key)
    elif shipped:
        text = shipped.written.get(key, key)
        if listed and (text == key or listed.isupper()):
            text = listed
        if is_common and text.istitle() and " " not in text:
            text = text.lower()
        name = name or not (is_common or listed)
    return text[0].upper() + text[1:] if name else text


def from_costs(spellings: Sequence[tuple[str, float]]) -> RankedGuesses:
    """Costs as shares of their total, best first."""
    if not spellings:
        return RankedGuesses([], math.inf)
    least = min(cost for _, cost in spellings)
    total = least - math.log(sum(math.exp(least - cost) for _, cost in spellings))
    ranked = sorted(spellings, key=lambda spelling: spelling[1])
    return RankedGuesses([Guess(text, math.exp(total - cost)) for text, cost in ranked], total)


def combine(parts: Sequence[Sequence[Guess]], keep: int) -> list[Guess]:
    """The likeliest phrases with one guess from each part. Each part comes best first."""
    best = list(parts[0][:keep]) if parts else []
    for part in parts[1:]:
        joined = (
            Guess(f"{left.text} {right.text}", left.probability * right.probability)
            for rank, left in enumerate(best, 1)
            for right in part[: keep // rank]
        )
        best = nlargest(keep, joined, key=lambda guess: guess.probability)
    return best


def merge(guesses: Iterable[Guess], keep: int) -> list[Guess]:
    """Guesses with the same letters add up, and are written like the likeliest of them."""
    merged: dict[str, Guess] = {}
    for guess in sorted(guesses, key=lambda guess: -guess.probability):
        first = merged.get(key := fold(guess.text))
        merged[key] = Guess(first.text, first.probability + guess.probability) if first else guess
    return nlargest(keep, merged.values(), key=lambda guess: guess.probability)
