"""Target languages. Each is a data file in languages/, whose keys are the fields of `Language`."""

import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any

from katapair.errors import KatapairError

_FOLDER = Path(__file__).parent / "languages"
LANGUAGES = tuple(sorted(path.stem for path in _FOLDER.glob("*.toml")))
JAPANESE_CODES = ("ja", "jpn", "jp")
SOURCE_LANGUAGE = "en"
"""Most loanwords come from it, so its spellings are evidence in every other language."""


@dataclass(frozen=True, eq=False)
class Language:
    """What katapair knows of one target language."""

    code: str
    name: str
    codes: list[str]
    """Its two-letter code, its ISO 639-3 code, and any others that files use."""
    names: list[str]
    """What else the headers of tables call it."""
    stemmer: str
    """The name of its Snowball stemmer."""
    rules: str
    """The language whose rule table it uses."""
    lends: float
    """The share of katakana loanwords that come from its own words."""
    capitalizes_nouns: bool
    head_last: bool
    """Whether a term's last word takes its plural, as in error messages."""
    elisions: list[str]
    """Words that stand before an apostrophe, as in l'hôtel."""
    clitics: list[str]
    """Endings that stand after one, as in Trump's."""
    plurals: list[str]
    infinitives: tuple[str, ...]
    participles: tuple[str, ...]
    """Endings of verb forms that dictionaries also list as adjectives."""
    negations: tuple[str, ...]
    """Prefixes that make a word its opposite."""
    derivations: frozenset[str]
    """The endings of words for peoples, languages and followers, with their feminine forms."""
    name_articles: frozenset[str]
    """Function words that may open a name, as in Le Havre."""
    link_words: frozenset[str]
    """Function words that may stand inside a name or term."""
    openers: frozenset[str]
    """Words that are only ever the first half of a term, as in hors ligne."""
    stop_words: frozenset[str]
    hyphenated: frozenset[str]
    """The halves that keep their hyphen where a line ends at it, as in grand-père."""
    abbreviations: frozenset[str]
    """Words whose point ends no sentence, as a name or a number follows: Dr, cf."""
    rebuild: Mapping[str, Any]
    """The sources and sizes of its shipped data, for bin/rebuild-rules."""

    @cached_property
    def stem(self) -> Callable[[str], str]:
        """The function from a word or phrase to its folded Snowball stems, with spaces between."""
        import Stemmer

        from katapair.text.latin import fold, words_of

        stem_word = Stemmer.Stemmer(self.stemmer, 0).stemWord

        @lru_cache(maxsize=1 << 17)
        def stem(text: str) -> str:
            text = text.lower()
            if text.isalpha():
                return fold(stem_word(text))
            return " ".join(map(stem, words_of(text)))

        return stem

    @cached_property
    def derived_endings(self) -> tuple[str, ...]:
        """The `derivations`, in the singular and the plural."""
        return tuple(end + plural for end in self.derivations for plural in ("", *self.plurals))

    @cached_property
    def singular(self) -> Callable[[str], str]:
        """The function that strips what may be a plural mark, and a final e, from a folded word."""
        from katapair.text.latin import without_plural

        @lru_cache(maxsize=1 << 17)
        def singular(folded: str) -> str:
            folded = without_plural(folded, self.plurals)
            return folded.removesuffix("e") if len(folded) > 3 else folded

        return singular

    def is_function_word(self, word: str) -> bool:
        """Tell whether a lower-case word is a stop word or an elided one."""
        return word in self.stop_words or word.endswith("'")


@cache
def language(code: str) -> Language:
    """Load a language by its two-letter code."""
    if code not in LANGUAGES:
        raise KatapairError(f"unknown language {code!r}: choose from {', '.join(LANGUAGES)}")
    data = tomllib.loads((_FOLDER / f"{code}.toml").read_text("utf-8"))
    for name in (
        "derivations",
        "name_articles",
        "link_words",
        "openers",
        "stop_words",
        "abbreviations",
        "hyphenated",
    ):
        data[name] = frozenset(data[name].split())
    for name in ("infinitives", "participles", "negations"):
        data[name] = tuple(data[name].split())
    return Language(code, **data)


def primary_code(tag: str) -> str:
    """Give `ja` for `ja-JP`, `ja_JP` or `JA`."""
    return tag.strip().lower().replace("_", "-").partition("-")[0]
