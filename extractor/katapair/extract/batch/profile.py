"""A word's dictionary entries in the forms that matching needs, made once per word."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from katapair.extract.batch.phrases import term_stem
from katapair.match.lexicon import Gloss, Lexicon, Source
from katapair.match.lookup import DictionaryEntry, look_up
from katapair.text.compounds import KATAKANA
from katapair.text.language import SOURCE_LANGUAGE, language
from katapair.text.latin import fold
from katapair.text.romaji import romanize
from katapair.text.sounds import sound_keys, without_added_vowels

LISTING_KINDS = ("sound", "meaning", "bridged", "derived", "native", "attested", "source", "user")
"""The ways in which a target may be listed for a word. `source` is as the borrowed word."""
_KIND = {
    Source.SOUND: "sound",
    Source.NAME: "sound",
    Source.MEANING: "meaning",
    Source.USUAL: "meaning",
    Source.BRIDGED: "bridged",
    Source.DERIVED: "derived",
    Source.NATIVE: "native",
    Source.ATTESTED: "attested",
    Source.USER: "user",
}
_NUMBER = {source: LISTING_KINDS.index(kind) for source, kind in _KIND.items()}
_MOST_PROBES = 6
_SURE_PHRASE = 0.55
Probe = tuple[str, float]


class ListedTarget(NamedTuple):
    """A target that is listed for the word."""

    stem: str
    singular: str
    kind: int
    """A place in `LISTING_KINDS`."""
    weight: float
    is_name: bool


class Profile(NamedTuple):
    """All that is known of a word by itself."""

    entry: DictionaryEntry
    listings: list[ListedTarget]
    spellings: list[Probe]
    """Folded spellings of the word that was borrowed."""
    romaji_sounds: list[Probe]
    source_sounds: list[Probe]
    gloss_sounds: list[Probe]
    """The sound keys of its romanisation, of those spellings, and of its likeliest glosses."""


def _probes(glosses: Iterable[Gloss]) -> list[Probe]:
    best: dict[str, float] = {}
    for gloss in sorted(glosses, key=lambda gloss: -gloss.weight):
        if len(best) == _MOST_PROBES:
            break
        best.setdefault(fold(gloss.target), gloss.weight)
    return [probe for probe in best.items() if probe[0]]


@lru_cache(maxsize=1 << 15)
def listed_phrases(word: str, lang_code: str, own_words: Lexicon | None) -> list[str]:
    """Give the stems of a word's glosses that have several words.

    A doubtful gloss is no reason to take words such as "de France" for a term.
    """
    entry, lang, found = look_up(word, lang_code), language(lang_code), []
    for gloss in entry.glosses + entry.borrowed + (own_words.glosses(word) if own_words else []):
        if not gloss.target.isalpha() and " " in (stem := term_stem(gloss.target, lang)):
            is_sure = gloss.weight > _SURE_PHRASE and gloss.source != Source.DERIVED
            found += [stem] * (is_sure or stem.partition(" ")[0] not in lang.link_words)
    return found


@lru_cache(maxsize=4)
def profiler(lang_code: str, own_words: Lexicon | None) -> Callable[[str], Profile]:
    """Make the function that profiles a word, for a language and the user's lexicon."""
    lang = language(lang_code)

    @lru_cache(maxsize=1 << 17)
    def forms(target: str) -> tuple[str, str]:
        return term_stem(target, lang), lang.singular(fold(target))

    def listing(gloss: Gloss, kind: int, capitals_tell: bool) -> ListedTarget:
        is_name = capitals_tell and gloss.target[0].isupper()
        return ListedTarget(*forms(gloss.target), kind, gloss.weight, is_name)

    @lru_cache(maxsize=1 << 15)
    def profile(word: str) -> Profile:
        entry = look_up(word, lang_code)
        glosses = entry.glosses + (own_words.glosses(word) if own_words else [])
        borrowed, as_source = entry.borrowed, LISTING_KINDS.index("source")
        listings = [listing(g, _NUMBER[g.source], not lang.capitalizes_nouns) for g in glosses]
        listings += [listing(gloss, as_source, True) for gloss in borrowed]
        meanings = [g for g in entry.english if g.source == Source.MEANING and g.weight > 0.5]
        if KATAKANA.fullmatch(word):
            spellings = _probes(borrowed + [g._replace(weight=g.weight / 2) for g in meanings[:2]])
            romaji = [(without_added_vowels(romanize(word)), 1.0)]
        else:  # nothing was borrowed, but the English may have a cognate that the lexicon lacks
            spellings, romaji = _probes(entry.english * (lang.code != SOURCE_LANGUAGE)), []
        groups = romaji, spellings, _probes(glosses)
        keys = iter(sound_keys([text for group in groups for text, _ in group]))
        sounds = ([(next(keys), weight) for _, weight in group] for group in groups)
        return Profile(entry, listings, spellings, *sounds)

    return profile
