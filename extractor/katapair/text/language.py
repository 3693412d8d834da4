"""Target languages. Each is a data file in languages/."""

import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path

from katapair.errors import KatapairError

_FOLDER = Path(__file__).parent / "languages"
LANGUAGES = tuple(sorted(path.stem for path in _FOLDER.glob("*.toml")))
JAPANESE_CODES = ("ja", "jpn", "jp")
SOURCE_LANGUAGE = "en"
"""Most loanwords come from it, so its spellings are evidence in every other language."""


@dataclass(frozen=True, eq=False)
class Language:
    code: str
    name: str
    codes: list[str]
    stemmer: str
    rules: str
    lends: float
    capitalizes_nouns: bool
    elisions: list[str]
    clitics: list[str]
    plurals: list[str]
    link_words: frozenset[str]
    stop_words: frozenset[str]

    @cached_property
    def stem(self) -> Callable[[str], str]:
        """From a word or phrase to its folded Snowball stems, with spaces between."""
        import Stemmer

        from katapair.text.latin import fold, words_of

        stem_word = Stemmer.Stemmer(self.stemmer, 0).stemWord

        @lru_cache(maxsize=1 << 17)
        def stem(text: str) -> str:
            text = text.lower()
            if text.isalpha():
                return fold(stem_word(text))
            return " ".join(fold(stem_word(word)) for word in words_of(text))

        return stem

    def singular(self, folded: str) -> str:
        """A folded word without what may be a plural mark."""
        for ending in self.plurals:
            if folded.endswith(ending) and len(folded) > len(ending) + 2:
                return folded.removesuffix(ending).removesuffix("e")
        return folded.removesuffix("e") if len(folded) > 3 else folded


@cache
def language(code: str) -> Language:
    if code not in LANGUAGES:
        raise KatapairError(f"unknown language {code!r}: choose from {', '.join(LANGUAGES)}")
    data = tomllib.loads((_FOLDER / f"{code}.toml").read_text("utf-8"))
    for name in ("link_words", "stop_words"):
        data[name] = frozenset(data[name].split())
    return Language(code, **data)


def primary_code(tag: str) -> str:
    """`ja` from `ja-JP`, `ja_JP` or `JA`."""
    return tag.strip().lower().replace("_", "-").partition("-")[0]
