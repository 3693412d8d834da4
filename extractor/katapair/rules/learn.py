"""Building a rule table from word pairs."""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from katapair.errors import KatapairError, NothingToLearnError
from katapair.rules.alignment import Alignment
from katapair.rules.classes import CLASSES, SortedPairs, clean_alignments, sort_pairs
from katapair.rules.entries import Entry, WordPair, katakana_pairs
from katapair.rules.table import RuleTable, ranked
from katapair.text.kana import NEVER_FIRST, variant_key
from katapair.text.latin import fold

MIN_SHARE = 0.02
"""Dice weighs all rules alike, so rare ones mostly let wrong words through."""
_SHARE_FACTORS = {0: 10, 1: 2}
"""Spellings of so few letters fit wrong words by chance, and need this many times the share."""
_MARKS = ("ー", "ッ")
"""Only these may be silent. A vowel that seems so (スパイ, spy) is just misaligned."""


@dataclass(frozen=True)
class LearnedRules:
    """A rule table, with the counts of the pairs that it was learned from."""

    table: RuleTable
    classes: Mapping[str, int]
    """How many distinct pairs are corresponding, abbreviated, inverted, related and unrelated."""
    learned_from: int = 0
    """How many pairs the table counts: those that correspond cleanly, or the sample of them."""
    held_out: tuple[WordPair, ...] = ()
    """Corresponding pairs whose katakana words the table has not seen."""


def _least_share(unit: str, spelling: str, min_share: float) -> float:
    if min_share and not spelling and unit not in _MARKS:
        return 1.0
    return min_share * _SHARE_FACTORS.get(len(spelling), 1)


def count_rules(alignments: Iterable[Alignment], min_share: float = MIN_SHARE) -> RuleTable:
    """Count each mora's spellings, and keep the commonest and those that are common enough."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for alignment in alignments:
        for unit, spelling in alignment:
            counts[unit][spelling] += 1
    kept = {}
    for unit, found in counts.items():
        total, most = found.total(), max(found.values())
        kept[unit] = {
            spelling: count
            for spelling, count in sorted(found.items())
            if count >= min(most, total * _least_share(unit, spelling, min_share))
        }
    return ranked(kept)


def sort_user_pairs(pairs: Iterable[WordPair]) -> SortedPairs:
    """Class and align pairs as a user gave them, of which some must correspond."""
    usable = list(katakana_pairs(Entry.of_pair(katakana, target) for katakana, target in pairs))
    if not usable or not (result := sort_pairs(usable)).alignments:
        raise NothingToLearnError("no pair corresponds by sound, so there is nothing to learn from")
    return result


def _split(
    pairs: Collection[WordPair], share: float, rng: random.Random
) -> tuple[list[WordPair], list[WordPair]]:
    """Hold out a share of the katakana words, each with all its variants and targets."""
    words = sorted({variant_key(katakana) for katakana, _ in pairs})
    size = math.ceil(share * len(words))
    if size == len(words):
        raise NothingToLearnError(f"too few words correspond ({size}) to hold any out")
    unseen = set(rng.sample(words, size))
    kept = [pair for pair in pairs if variant_key(pair[0]) not in unseen]
    return kept, [pair for pair in pairs if variant_key(pair[0]) in unseen]


def build_rules(
    pairs: Iterable[WordPair],
    *,
    min_share: float = MIN_SHARE,
    sample: int | None = None,
    holdout: float = 0.0,
    seed: int = 0,
) -> LearnedRules:
    """Learn from the (katakana, target) pairs that correspond cleanly by sound.

    Args:
        pairs: A dictionary's pairs, of any kind and in any order.
        min_share: The share of its mora's count that a spelling needs; short ones need more.
        sample: Count the rules of only this many clean pairs, as the paper does with 512.
        holdout: The share of the corresponding words to set aside, for testing the table.
        seed: Decides which pairs are sampled and held out.
    """
    if not 0 <= holdout < 1 or (sample is not None and sample < 1):
        raise KatapairError("the holdout must be from 0 to under 1, and the sample at least 1")
    result, rng = sort_user_pairs(pairs), random.Random(seed)
    kept, held_out = _split(result.alignments, holdout, rng)
    clean = list(clean_alignments(kept).values())
    if len(clean) < (sample or 1):
        wanted = f"a sample of {sample}" if sample else "a table"
        raise NothingToLearnError(f"{len(clean)} pairs correspond cleanly, too few for {wanted}")
    chosen = rng.sample(clean, sample) if sample else clean
    classes = {name: result.classes.count(name) for name in CLASSES}
    return LearnedRules(count_rules(chosen, min_share), classes, len(chosen), tuple(held_out))


def _cut_into_words(alignments: Mapping[WordPair, Alignment]) -> set[WordPair]:
    """Wherever a word ends together with a mora."""
    found = set()
    for (_, target), alignment in alignments.items():
        words = target.split()
        start, letters = 0, ""
        for end, (_, spelling) in enumerate(alignment, 1):
            letters += spelling
            following = alignment[end] if end < len(alignment) else ("", "$")
            if not following[1] or following[0] in NEVER_FIRST:
                continue
            for size in range(1, len(words) + 1):
                if letters == fold("".join(words[:size])) != "":
                    katakana = "".join(mora for mora, _ in alignment[start:end])
                    found.add((katakana, " ".join(words[:size])))
                    start, letters, words = end, "", words[size:]
                    break
    return found


def word_alignments(alignments: Mapping[WordPair, Alignment]) -> dict[WordPair, Alignment]:
    """The single words of aligned pairs, sorted again, as one good word can carry a bad one."""
    return sort_user_pairs(_cut_into_words(alignments)).alignments
