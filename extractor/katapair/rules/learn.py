"""Building a rule table from word pairs."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from katapair.errors import NothingToLearnError
from katapair.rules.alignment import Alignment
from katapair.rules.classes import CLASSES, SortedPairs, sort_pairs
from katapair.rules.entries import Entry, WordPair, katakana_pairs
from katapair.rules.table import RuleTable, ranked
from katapair.text.kana import NEVER_FIRST
from katapair.text.latin import fold

MIN_SHARE = 0.02
"""Dice weighs all rules alike, so rare ones mostly let wrong words through."""
_SILENT_FACTOR = 10
"""A silent spelling lets a mora match anything, so it needs this many times the share."""


@dataclass(frozen=True)
class LearnedRules:
    """A rule table, with the counts of the pairs that it was learned from."""

    table: RuleTable
    classes: Mapping[str, int]
    """How many distinct pairs are corresponding, abbreviated, inverted, related and unrelated."""


def count_rules(alignments: Iterable[Alignment], min_share: float = MIN_SHARE) -> RuleTable:
    """Count each mora's spellings, and keep those that are common enough."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for alignment in alignments:
        for unit, spelling in alignment:
            counts[unit][spelling] += 1
    kept = {}
    for unit, found in counts.items():
        floor, most = min_share * found.total(), max(found.values())
        kept[unit] = {
            spelling: count
            for spelling, count in sorted(found.items())
            if count >= min(most, floor if spelling else floor * _SILENT_FACTOR)
        }
    return ranked(kept)


def sort_user_pairs(pairs: Iterable[WordPair]) -> SortedPairs:
    """Class and align pairs as a user gave them, of which some must correspond."""
    usable = list(katakana_pairs(Entry.of_pair(katakana, target) for katakana, target in pairs))
    if not usable or not (result := sort_pairs(usable)).alignments:
        raise NothingToLearnError("no pair corresponds by sound, so there is nothing to learn from")
    return result


def build_rules(pairs: Iterable[WordPair], *, min_share: float = MIN_SHARE) -> LearnedRules:
    """Learn from the (katakana, target) pairs that correspond by sound.

    A spelling is kept if it has at least `min_share` of its unit's count; a silent one needs ten
    times that.
    """
    result = sort_user_pairs(pairs)
    table = count_rules(result.alignments.values(), min_share)
    return LearnedRules(table, {name: result.classes.count(name) for name in CLASSES})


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
