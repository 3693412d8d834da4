"""Guessing spellings for the words that extraction left with no partner."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from katapair.extract.method.decide import DIGITS
from katapair.extract.results.pair import Result
from katapair.extract.settings import Settings
from katapair.match.lookup import look_up
from katapair.spell.speller import SpellSettings, phrase_speller


def with_guesses(results: Iterable[Result], settings: Settings) -> Iterator[Result]:
    """Add a pair of the kind `guess` for every unmatched word that is not native."""
    spell = phrase_speller(SpellSettings(settings.lang, top=1))
    for result in results:
        loans = [
            p for p in result.unmatched if not look_up(p.katakana, settings.lang).is_only_native
        ]
        guesses = [
            replace(pair, target=guess.text, score=round(guess.probability, DIGITS))
            for pair, ranked in zip(loans, spell([[pair.katakana] for pair in loans]), strict=True)
            for guess in ranked.guesses
            if not settings.rejects(pair.katakana, guess.text)
        ]
        yield replace(result, pairs=result.pairs + guesses)
