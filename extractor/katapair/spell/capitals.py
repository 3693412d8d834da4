"""Giving both forms of a spelling that is a common word and a well-known name: bush and Bush."""

from katapair.arrays import pick
from katapair.match.lexicon import BY_SOUND, Source
from katapair.match.lookup import look_up
from katapair.models.vocabulary import BEARERS_SHIFT, COMMON_WORD, shipped_vocabulary
from katapair.spell.phrases import Guess
from katapair.text.latin import fold

_OTHER_SHARE = 0.25
"""No shipped list counts capitals, so the less usual form gets a fixed share."""
_WELL_KNOWN = 2
"""ENAMDICT lists nearly every word as a surname once. A second entry is a person of note."""


def _other_form(word: str, text: str, lang: str) -> Guess | None:
    """Give `text` in the other case, if `word` stands for that too."""
    if not (text.isalpha() and (text.islower() or text.istitle())):
        return None
    entry, vocabulary = look_up(word, lang), shipped_vocabulary(lang)
    flags = int(pick(vocabulary.flags, vocabulary.places([fold(text)]))[0])
    has_bearers = flags >> BEARERS_SHIFT >= _WELL_KNOWN.bit_length()
    other = text.swapcase()[0] + text[1:]
    listed = {g.source for g in entry.glosses if g.exact and g.target == other}
    if listed & {Source.SOUND, Source.USUAL}:
        return Guess(other, 0, True)
    if text.islower():
        as_name = any(g.exact and g.source in BY_SOUND and g.target == other for g in entry.english)
        return Guess(other, 0, True) if as_name and has_bearers else None
    return Guess(other, 0) if has_bearers and flags & COMMON_WORD else None


def with_both_cases(word: str, guesses: list[Guess], lang: str, top: int) -> list[Guess]:
    """Add the best guess in the other case, if it is both a word and a name.

    Every guess gives up the same share for it, so they keep their order. It comes third at worst.
    """
    if not guesses or not (other := _other_form(word, guesses[0].text, lang)):
        return guesses
    share = _OTHER_SHARE * guesses[0].probability
    kept = [guess.times(1 - share) for guess in guesses]
    rest = (guess._replace(probability=min(guess.probability, share)) for guess in kept[2:])
    found = [*kept[:2], other._replace(probability=share), *rest]
    return sorted(found, key=lambda guess: -guess.probability)[:top]
