"""What the dictionaries say of a katakana word, gathered once however often it occurs."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from katapair.match.lexicon import Gloss, Lexicon, Source, shipped_lexicon
from katapair.text.japanese import analyze
from katapair.text.language import SOURCE_LANGUAGE, language
from katapair.text.latin import fold
from katapair.text.romaji import romanize
from katapair.text.sounds import without_added_vowels

LISTINGS = ("sound", "meaning", "bridged", "derived", "native", "source", "user")
"""The columns in which a gloss's weight may stand. `source` holds the English glosses."""
TRAITS = ("loan", "name", "glossed", "best_gloss", "unidic", "unidic_name", "native", "mecab_words")
_COLUMN = {
    Source.SOUND: 0,
    Source.NAME: 0,
    Source.MEANING: 1,
    Source.BRIDGED: 2,
    Source.DERIVED: 3,
    Source.NATIVE: 4,
    Source.USER: 6,
}
_SOURCE_COLUMN = LISTINGS.index("source")
_BY_SOUND = (Source.SOUND, Source.NAME)
_MOST_PROBES = 6
Probe = tuple[str, float]


class Listing(NamedTuple):
    stem: str
    singular: str
    column: int
    weight: float


class Profile(NamedTuple):
    romaji: str
    listings: list[Listing]
    sources: list[Probe]
    """Folded spellings of the word that was borrowed."""
    glosses: list[Probe]
    """The likeliest folded translations."""
    traits: tuple[float, ...]
    only_native: bool
    """A Japanese word that no dictionary also knows as a loan."""


def _probes(glosses: list[Gloss]) -> list[Probe]:
    best: dict[str, float] = {}
    for gloss in sorted(glosses, key=lambda gloss: -gloss.weight):
        if len(best) == _MOST_PROBES:
            break
        best.setdefault(fold(gloss.target), gloss.weight)
    return [probe for probe in best.items() if probe[0]]


@lru_cache(maxsize=4)
def profiler(lang_code: str, own_words: Lexicon | None) -> Callable[[str], Profile]:
    lang = language(lang_code)

    @lru_cache(maxsize=1 << 17)
    def forms(target: str) -> tuple[str, str]:
        return lang.stem(target), lang.singular(fold(target))

    @lru_cache(maxsize=1 << 15)
    def profile(word: str) -> Profile:
        tokens = analyze(word)
        whole = tokens[0] if len(tokens) == 1 and tokens[0].is_known else None
        english = shipped_lexicon(SOURCE_LANGUAGE).glosses(word)
        own = own_words.glosses(word) if own_words else []
        glosses = shipped_lexicon(lang_code).glosses(word) + own
        sources = [gloss for gloss in english if gloss.source in _BY_SOUND]
        if all(token.source for token in tokens):
            spelling = " ".join(token.source for token in tokens)
            sources.append(Gloss(spelling, Source.SOUND, 0.9 if whole else 0.5, bool(whole)))
        exact = [gloss for gloss in sources if gloss.exact]
        is_native = bool(whole and whole.is_native)
        listings = [Listing(*forms(g.target), _COLUMN[g.source], g.weight) for g in glosses]
        listings += [Listing(*forms(g.target), _SOURCE_COLUMN, g.weight) for g in sources]
        meanings = [g for g in english if g.source == Source.MEANING and g.weight > 0.5]
        traits = (
            any(gloss.source == Source.SOUND for gloss in exact),
            any(gloss.source == Source.NAME for gloss in exact),
            any(gloss.exact for gloss in glosses),
            max((gloss.weight for gloss in glosses), default=0.0),
            bool(whole),
            bool(whole and whole.is_name),
            is_native,
            min(len(tokens), 4),
        )
        return Profile(
            romaji=without_added_vowels(romanize(word)),
            listings=listings,
            sources=_probes(sources + [g._replace(weight=g.weight / 2) for g in meanings[:2]]),
            glosses=_probes(glosses),
            traits=traits,
            only_native=is_native and not any(g.source == Source.SOUND for g in exact),
        )

    return profile
