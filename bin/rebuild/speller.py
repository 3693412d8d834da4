"""rules/speller: the shipped spelling model, whose joint n-gram model extraction uses too."""

from functools import cache

from katapair.rules.alignment import Alignment
from katapair.rules.dictionaries import WordPair
from katapair.rules.learn import word_alignments
from katapair.shipped import shipped
from katapair.spell.model import fit_model
from rebuild import lexicons, sources


@cache
def aligned_words() -> dict[WordPair, Alignment]:
    """English, French and names together: a word list tells the languages apart later."""
    aligned = lexicons.sorted_pairs().alignments
    french = [*sources.pairs("fra-jpn", "jpn-fra"), *sources.borrowed(["fre"])]
    pairs = lexicons.source_words() | {pair: aligned[pair] for pair in french if pair in aligned}
    return word_alignments(pairs)


def rebuild() -> None:
    shipped("speller").mkdir(exist_ok=True)
    fit_model(sorted(set(aligned_words().values())), jobs=2, min_count=2).save(shipped("speller"))
