"""Looking a katakana word up in the lexicons and in UniDic, for every job."""

from functools import lru_cache
from typing import NamedTuple

from katapair.match.lexicon import BY_SOUND, Gloss, Source, shipped_lexicon
from katapair.text.japanese import Token, analyze
from katapair.text.language import SOURCE_LANGUAGE


class DictionaryEntry(NamedTuple):
    """What the shipped dictionaries say of one katakana word."""

    word: str
    glosses: list[Gloss]
    """In the target language."""
    english: list[Gloss]
    """In English, with the names of any origin."""

    @property
    def unidic(self) -> Token | None:
        """UniDic's entry, if it has the word whole."""
        tokens = analyze(self.word)
        return tokens[0] if len(tokens) == 1 and tokens[0].is_known else None

    @property
    def borrowed(self) -> list[Gloss]:
        """The spellings of the word or name that was borrowed, UniDic's among them."""
        found, tokens = [g for g in self.english if g.source in BY_SOUND], analyze(self.word)
        if all(token.source for token in tokens):
            spelling, whole = " ".join(token.source for token in tokens), len(tokens) == 1
            found.append(Gloss(spelling, Source.SOUND, 0.9 if whole else 0.5, whole))
        return found

    @property
    def is_only_native(self) -> bool:
        """Whether it is a Japanese word that no dictionary also knows as a loan."""
        is_native = bool(self.unidic and self.unidic.is_native)
        return is_native and not any(g.exact and g.source == Source.SOUND for g in self.borrowed)


@lru_cache(maxsize=1 << 13)
def look_up(word: str, lang: str) -> DictionaryEntry:
    """Look up a word in standard form, with no dots."""
    english = shipped_lexicon(SOURCE_LANGUAGE).glosses(word)
    own = english if lang == SOURCE_LANGUAGE else shipped_lexicon(lang).glosses(word)
    return DictionaryEntry(word, own, english)
