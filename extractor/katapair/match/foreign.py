"""Telling which sentences of a translation were not translated.

Real translations have passages left in English, and commands that stand alike on both sides.
"""

from collections.abc import Sequence
from enum import IntEnum
from functools import cache

import numpy as np

from katapair.arrays import Array, find
from katapair.models.vocabulary import shipped_vocabulary
from katapair.text.joined import JoinedTexts, Tokens
from katapair.text.language import LANGUAGES, SOURCE_LANGUAGE, Language, language
from katapair.text.latin import fold

_RAREST = 2.0
"""The Zipf frequency that is assumed of a word that a vocabulary lacks."""
_SLIGHT_LEAN = 0.4
"""Words that two languages share differ in Zipf frequency by about this much."""
_MOST_LEAN = 1.5
"""What one word may count for. A function word counts for this."""
_LEAST_LEAN = _MOST_LEAN
"""More than one word gives, so that a heading such as "Shell" is kept."""
_OUTWEIGHS = 2.0
"""A sentence that quotes as much English as it has words of its own is still translated."""
_KEY_BITS = 44
"""Enough that no two sentences of a batch have one sum of keys by chance."""
_CODE_POINTS = 0x3100
"""Those above, which are mostly kanji, share one key."""


class Untranslated(IntEnum):
    """Why a target sentence is passed over."""

    NO = 0
    FOREIGN = 1
    COPIED = 2

    def cause(self, lang: Language) -> str:
        """Word the reason for the closing account."""
        return f"not in {lang.name}" if self == self.FOREIGN else "the same on both sides"


def _leans(words: Sequence[str], lang: Language, other: Language) -> Array:
    """Give how much likelier each lower-case word is in the other language."""
    if other.code != SOURCE_LANGUAGE:
        leans = ((word in other.stop_words) - lang.is_function_word(word) for word in words)
        return np.array([_MOST_LEAN * lean for lean in leans], float)
    folded = list(map(fold, words))
    own, english = (shipped_vocabulary(each.code).zipf_of(folded) for each in (lang, other))
    lean: Array = np.maximum(english, _RAREST) - np.maximum(own, _RAREST)
    lean = np.sign(lean) * np.clip(np.abs(lean) - _SLIGHT_LEAN, 0, _MOST_LEAN)
    lean[[len(word) == 1 for word in words]] = 0
    lean[[not word.isascii() or word[-1] == "'" for word in words]] = -_MOST_LEAN
    return lean


def _foreign(tokens: Tokens, sentence: Array, count: int, lang: Language) -> Array:
    """Tell which sentences are in another language. Names, by their capitals, tell nothing."""
    is_lower = np.array([form.islower() for form in tokens.forms], bool)
    tells = is_lower[tokens.form] | (np.diff(sentence, prepend=-1) != 0)
    form, sentence, found = tokens.form[tells], sentence[tells], np.zeros(count, bool)
    used = np.flatnonzero(np.bincount(form, minlength=len(tokens.forms)))
    words, place = (
        [tokens.forms[number].lower() for number in used.tolist()],
        np.zeros(len(is_lower), int),
    )
    place[used] = np.arange(len(used))
    others = LANGUAGES if lang.code == SOURCE_LANGUAGE else (SOURCE_LANGUAGE,)
    for other in (language(code) for code in others if code != lang.code):
        lean = _leans(words, lang, other)[place[form]]
        away, home = (np.bincount(sentence, np.maximum(x, 0), count) for x in (lean, -lean))
        found |= (away > _OUTWEIGHS * home) & (away > home + _LEAST_LEAN)
    return found


@cache
def _letter_keys() -> Array:
    """Give each letter and digit a random key. Other signs get 0, as quotes and spaces differ."""
    keys = np.random.default_rng(0).integers(1, 1 << _KEY_BITS, _CODE_POINTS)
    keys[:-1][[not chr(code).isalnum() for code in range(_CODE_POINTS - 1)]] = 0
    return keys


def _copied(texts: Sequence[JoinedTexts], bounds: Sequence[Array]) -> Array:
    """Tell which target sentences have the very letters of one on their Japanese side."""
    sums = [
        np.add.reduceat(_letter_keys().take(side.codes, mode="clip"), starts[:-1])
        for side, starts in zip(texts, bounds, strict=True)
    ]
    ja, target = (
        total + (side.owner(starts[:-1]) << _KEY_BITS)
        for total, side, starts in zip(sums, texts, bounds, strict=True)
    )
    found: Array = (find(np.sort(ja), target) >= 0) & (sums[1] > 0)
    return found


def find_untranslated(
    texts: Sequence[JoinedTexts], bounds: Sequence[Array], prose: Tokens, lang: Language
) -> Array:
    """Give each target sentence an `Untranslated`.

    `texts` are the Japanese and the target texts, `bounds` the offsets of their sentences, and
    `prose` the target's words outside code.
    """
    sentence = np.searchsorted(bounds[1], prose.start, "right") - 1
    foreign = _foreign(prose, sentence, len(bounds[1]) - 1, lang)
    return np.where(_copied(texts, bounds), Untranslated.COPIED, foreign * Untranslated.FOREIGN)
