"""Merging a corpus's pairs into one list."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from katapair.extract.pair import Pair
from katapair.text.kana import variant_key
from katapair.text.latin import fold, words_of


@dataclass(frozen=True)
class GlossaryEntry:
    """The commonest spellings of a pair. `score` and `example` are from its best article."""

    katakana: str
    target: str
    score: float
    articles: int
    variants: tuple[str, ...]
    """The other katakana spellings."""
    example: Pair


@dataclass
class _Tally:
    example: Pair
    last_doc: str | None = None
    articles: int = 0
    words: Counter[str] = field(default_factory=Counter)
    targets: Counter[str] = field(default_factory=Counter)


def entry_key(pair: Pair) -> tuple[str, str, bool]:
    """Equal for pairs that differ only in katakana spelling, case, accents or a plural mark."""
    words = (
        word[:-1] if len(word) > 3 and word[-1] in "sx" else word
        for word in map(fold, words_of(pair.target))
    )
    return variant_key(pair.katakana), "".join(words), pair.kind == "guess"


def _usual_target(targets: Counter[str]) -> str:
    """The shortest form, so the singular. Lower case wins, as a capital may open a sentence."""
    return min(targets, key=lambda t: (t.isupper(), len(fold(t)), not t.islower(), -targets[t], t))


def build_glossary(pairs: Iterable[Pair]) -> list[GlossaryEntry]:
    """The entries in most articles come first. Each article's pairs must come together."""
    tallies: dict[tuple[str, str, bool], _Tally] = {}
    for pair in pairs:
        if (key := entry_key(pair)) not in tallies:
            tallies[key] = _Tally(pair)
        tally = tallies[key]
        tally.articles += pair.doc != tally.last_doc
        tally.last_doc = pair.doc
        tally.words[pair.katakana] += 1
        tally.targets[pair.target] += 1
        if pair.score > tally.example.score:
            tally.example = pair
    entries = []
    for tally in tallies.values():
        usual, *others = (word for word, _ in tally.words.most_common())
        target, best = _usual_target(tally.targets), tally.example
        entries.append(
            GlossaryEntry(usual, target, best.score, tally.articles, tuple(others), best)
        )
    return sorted(entries, key=lambda e: (-e.articles, -e.score, e.katakana, e.target))
