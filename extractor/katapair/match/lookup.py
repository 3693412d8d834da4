"""Looking a Japanese word up in the lexicons and in UniDic, for every job."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from katapair.match.lexicon import BY_SOUND, Gloss, Source, kanji_lexicon, shipped_lexicon
from katapair.text.compounds import KATAKANA
from katapair.text.japanese import Token, analyze
from katapair.text.kana import to_katakana
from katapair.text.language import SOURCE_LANGUAGE


@dataclass(frozen=True)
class DictionaryEntry:
    """What the shipped dictionaries say of one word."""

    word: str
    glosses: list[Gloss]
    """In the target language."""
    english: list[Gloss]
    """In English, with the names of any origin."""

    @cached_property
    def unidic(self) -> Token | None:
        """UniDic's entry, if it has the word whole."""
        tokens = analyze(self.word)
        return tokens[0] if len(tokens) == 1 and tokens[0].is_known else None

    @cached_property
    def borrowed(self) -> list[Gloss]:
        """The spellings of the word or name that was borrowed, UniDic's among them."""
        found, tokens = [g for g in self.english if g.source in BY_SOUND], analyze(self.word)
        if all(token.source for token in tokens):
            spelling, whole = " ".join(token.source for token in tokens), len(tokens) == 1
            found.append(Gloss(spelling, Source.SOUND, 0.9 if whole else 0.5, whole))
        return found

    @cached_property
    def best_weight(self) -> float:
        """The weight of its best gloss in the target language."""
        return max((gloss.weight for gloss in self.glosses), default=0)

    def _is_listed(self, as_name: bool) -> bool:
        by_sound = (gloss for gloss in self.english if gloss.exact and gloss.source in BY_SOUND)
        return any(gloss.target[0].isupper() == as_name for gloss in by_sound)

    @cached_property
    def is_loan(self) -> bool:
        """Whether it is listed as the transliteration of a common word."""
        return self._is_listed(as_name=False)

    @cached_property
    def is_name(self) -> bool:
        """Whether it is listed as the transliteration of a name."""
        return self._is_listed(as_name=True)

    @cached_property
    def is_only_native(self) -> bool:
        """Whether it is a Japanese word that no dictionary also knows as a loan."""
        token = self.unidic
        return bool(token and token.is_native and not token.source and not self.is_loan)


@lru_cache(maxsize=1 << 13)
def look_up(word: str, lang: str) -> DictionaryEntry:
    """Look up a word in standard form, with no dots."""
    lexicon = shipped_lexicon
    if not KATAKANA.fullmatch(key := to_katakana(word)):
        lexicon, key = kanji_lexicon, word
    english = lexicon(SOURCE_LANGUAGE).glosses(key)
    if not english and lexicon is kanji_lexicon and (part := KATAKANA.search(word)):
        entry = look_up(part[0], lang)  # カスタム化 is glossed by カスタム
        own, english = (
            [g._replace(source=Source.DERIVED) for g in each]
            for each in (entry.glosses, entry.english)
        )
        return DictionaryEntry(word, own, english)
    own = english if lang == SOURCE_LANGUAGE else lexicon(lang).glosses(key)
    return DictionaryEntry(word, own, english)
