"""A key that a reading shares with all its romanisations: トウキョウ, Tōkyō and Toukyou are tokyo.

Keys are in Kunrei spelling with every long vowel short, and with q for the doubling of a consonant.
"""

import re
from functools import lru_cache

from katapair.text.kana import morae
from katapair.text.latin import fold
from katapair.text.romaji import hepburn

DOUBLING = "q"

_KUNREI = {
    "shi": "si", "sh": "sy", "chi": "ti", "ch": "ty", "tsu": "tu", "fu": "hu", "ji": "zi", "j": "zy"
}  # fmt: skip
_HEPBURN = re.compile("|".join(_KUNREI))
_DOUBLED = re.compile(r"([bcdfghkpstz])(?=\1)|t(?=ch)")
_LONG_VOWEL = re.compile("(?<=o)[ou]+|(?<=u)u+|(?<=a)a+|(?<=i)i+|(?<=e)e+")
_LABIAL_N = re.compile("m(?=[bpm])")
_SYLLABLES = re.compile("(?:(?:q?[bdghkpstz]y?|[mnr]y?|[fwy])?[aeiou]|n)+")
_FOREIGN_LETTER = re.compile("[lvx]|[bfgjkmprwyz]$")
_LENGTHENED_BY = {"a": "a", "i": "i", "u": "u", "e": "e", "o": "ou"}

_RESPELLINGS = [
    (re.compile(pattern), plain, cost)
    for pattern, plain, cost in (
        ("oh", "o", 1.0),  # Ohno, Satoh
        ("(?<=[aeioun])s$", "", 2.0),  # futons
        ("(?<=[kgnhbpmr])i(?=[ou])", "y", 2.0),  # Tokio
        ("(?<![bghkmnpr])ye", "e", 2.0),  # yen, Inouye
        ("(?<=[kg])w(?=a)", "", 2.0),  # Kwannon
        ("ou", "u", 3.0),  # French: Foukouoka
        ("(?<![cst])s?ch", "sh", 3.0),  # Hirochima, and the German Hiroschima
        ("ts?ch", "ch", 3.0),  # Kamakoura-tchô
        ("d(?=[jz])", "", 3.0),  # Foudji, kudzu
        ("(?<=g)u(?=[ei])", "", 3.0),  # Hiroshigué
        ("(?<=[aeiou])ss(?=[aeiou])", "s", 3.0),  # Nagassaki
        ("c(?=[aou])", "k", 3.0),  # caraté
    )
]
"""Other ways to write a sound, with the usual way and minus the log of how often they are used."""

_RARE_SPELLING = re.compile("(?<![cs])hu|[stz]i|[stz]y|tu|d[iu]|ou|([aeou])\\1")
_RARE_SPELLING_COST = 1.5
"""Kunrei and doubled vowels are rare, but make romaji of many other words: time, site, house."""


def _key(letters: str) -> str:
    letters = _DOUBLED.sub(DOUBLING, _LABIAL_N.sub("n", letters))
    return _LONG_VOWEL.sub("", _HEPBURN.sub(lambda match: _KUNREI[match[0]], letters))


@lru_cache(maxsize=1 << 14)
def reading_key(katakana: str) -> str:
    """Give the key of a reading, or of a piece of one."""
    return _key("".join(DOUBLING if mora == "ッ" else hepburn(mora) for mora in morae(katakana)))


def lengthening(key: str) -> str:
    """Give the vowels that leave no trace after a key, since they may only lengthen its last."""
    return _LENGTHENED_BY.get(key[-1:], "")


def joined_keys(first: str, second: str) -> str:
    """Give the key of two readings, one after the other."""
    return first + second.lstrip(lengthening(first))


@lru_cache(maxsize=1 << 17)
def spelling_keys(word: str) -> dict[str, float]:
    """Give the keys of what a word may romanise, each with the log probability of its spelling."""
    letters = fold(word)
    if _FOREIGN_LETTER.search(letters) or DOUBLING in letters:
        return {}
    spellings = {letters: 0.0}
    for pattern, plain, cost in _RESPELLINGS:
        if pattern.search(letters):
            respelled = {pattern.sub(plain, text): odds - cost for text, odds in spellings.items()}
            spellings = respelled | spellings
    found: dict[str, float] = {}
    for text, odds in spellings.items():
        if _SYLLABLES.fullmatch(key := _key(text)):
            odds -= _RARE_SPELLING_COST * len(_RARE_SPELLING.findall(text))
            found[key] = max(odds, found.get(key, odds))
    return found
