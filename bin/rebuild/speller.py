"""rules/speller: the shipped spelling model, whose joint n-gram model extraction uses too."""

from functools import cache

from wordfreq import word_frequency

from katapair.rules.alignment import Alignment
from katapair.rules.classes import sort_pairs
from katapair.rules.entries import WordPair
from katapair.rules.learn import word_alignments
from katapair.shipped import shipped
from katapair.spell.model import fit_model
from katapair.text.language import SOURCE_LANGUAGE
from katapair.text.latin import fold
from rebuild import sources

_RAREST, _COMMONEST = 1e-8, 1e-5
"""Frequencies are held between these, or a few everyday words would outweigh all the names."""


@cache
def source_pairs() -> list[WordPair]:
    """Give English glosses, names, and the source words that EDICT names."""
    return sources.pairs("edict", "enamdict", "eng-jpn") + sources.borrowed()


@cache
def alignments() -> dict[WordPair, Alignment]:
    """Align the English, French and name pairs that correspond by sound."""
    return sort_pairs(source_pairs() + sources.pairs("fra-jpn", "jpn-fra")).alignments


@cache
def source_words() -> dict[WordPair, Alignment]:
    """Align the single words of the English and name pairs."""
    aligned = alignments()
    return word_alignments({pair: aligned[pair] for pair in source_pairs() if pair in aligned})


@cache
def aligned_words() -> dict[WordPair, Alignment]:
    """Align the single words of all languages: a word list tells the languages apart later."""
    aligned = alignments()
    french = [*sources.pairs("fra-jpn", "jpn-fra"), *sources.borrowed(["fre"])]
    return word_alignments(source_words() | {p: aligned[p] for p in french if p in aligned})


def rebuild() -> None:
    """Train the model. Its letter model learns from the same words, weighted by frequency."""
    frequencies = {
        fold(word): min(word_frequency(word, SOURCE_LANGUAGE, minimum=_RAREST), _COMMONEST)
        for _, word in sorted(aligned_words())
    }
    shipped("speller").mkdir(exist_ok=True)
    model = fit_model(sorted(set(aligned_words().values())), frequencies, jobs=2, min_count=2)
    model.save(shipped("speller"))
