"""Rough sound keys, in which a word and the romanisation of its katakana look alike."""

import re
from collections.abc import Sequence

_SPELLING = [
    (re.compile(pattern), sound)
    for pattern, sound in (
        ("ph", "f"),
        ("t?s?ch|[st]h|ts|c(?=[eiy])", "s"),
        ("qu", "k"),
        ("x", "ks"),
        ("g(?<=[aeiou]g)h|h(?<=[^aeiou\n]h)", ""),
        ("m(?=[bp])", "n"),
    )
]
_MERGED = str.maketrans("cqlvzjyw", "kkrbsgiu")
_DOUBLED = re.compile(r"([a-z])(?=\1)")
_ADDED_VOWEL = re.compile("(?<=[bfgkmprsz])u(?![aiueo])|(?<=[td])o(?![aiueo])")
_NO_VOWELS = str.maketrans("", "", "aeiou")


def sound_keys(folded: Sequence[str]) -> list[str]:
    """Letters that Japanese does not tell apart are merged, and doubles made single."""
    text = "\n".join(folded)  # one pass over all words is many times quicker than one each
    for pattern, sound in _SPELLING:
        text = pattern.sub(sound, text)
    return _DOUBLED.sub("", text.translate(_MERGED)).split("\n")[: len(folded)]


def without_added_vowels(romaji: str) -> str:
    """Drop the u and o that Japanese puts after a bare consonant."""
    return _ADDED_VOWEL.sub("", romaji)


def consonants(key: str) -> str:
    """Drop the vowels of a sound key."""
    return key.translate(_NO_VOWELS)
