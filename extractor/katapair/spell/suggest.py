"""Guessing spellings for the words that extraction left with no partner."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from katapair.extract.pair import DIGITS, Result
from katapair.extract.profile import profiler
from katapair.spell.speller import SpellSettings, phrase_speller


def with_guesses(results: Iterable[Result], lang: str) -> Iterator[Result]:
    """Each result with a pair of the kind `guess` for every unmatched word that is not native."""
    spell = phrase_speller(SpellSettings(lang, top=1))
    for result in results:
        loans = [p for p in result.unmatched if not profiler(lang, None)(p.katakana).only_native]
        guesses = [
            replace(pair, target=text, score=round(chance, DIGITS))
            for pair, spelled in zip(loans, spell([[pair.katakana] for pair in loans]), strict=True)
            for text, chance in spelled.guesses
        ]
        yield Result(result.pairs + guesses, [], result.article)
