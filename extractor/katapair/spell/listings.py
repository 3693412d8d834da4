"""What the shipped lexicons say of a word's spelling."""

import re
from typing import NamedTuple

from katapair.match.lexicon import Source, shipped_lexicon
from katapair.text.japanese import analyze
from katapair.text.language import SOURCE_LANGUAGE, Language
from katapair.text.latin import fold

LISTING_COLUMNS = ("loan", "source", "listed_name", "unidic", "variant", "meaning")
_LOAN, _SOURCE, _NAME, _UNIDIC, _VARIANT, _MEANING = range(6)
_BY_SOUND = (Source.SOUND, Source.NAME)
_PLAIN = re.compile(r"[^\W\d_]+(?:[ '-][^\W\d_]+)*")


class Listings(NamedTuple):
    weights: list[tuple[str, int, float]]
    """Rows of a folded spelling, its place in `LISTING_COLUMNS`, and its weight."""
    forms: dict[str, str]
    """How each folded spelling is written."""
    source: str
    """The folded English word that was borrowed, if one is known."""
    has_loan: bool
    only_meanings: bool
    native: bool

    @property
    def is_no_loan(self) -> bool:
        """Dictionaries know the word, but only as a native one or a clipping."""
        is_name = any(column == _NAME for _, column, _ in self.weights)
        return (self.only_meanings or self.native) and not is_name


UNLISTED = Listings([], {}, "", False, False, False)


def look_up(word: str, lang: Language) -> Listings:
    english = shipped_lexicon(SOURCE_LANGUAGE).glosses(word)
    own = english if lang.code == SOURCE_LANGUAGE else shipped_lexicon(lang.code).glosses(word)
    # UniDic knows few words that the lexicon does not, and MeCab is slow on the rest.
    tokens = analyze(word) if english or len(word) < 5 else ()
    whole = tokens[0] if len(tokens) == 1 else None
    # Another language's cognate may be too far from the katakana to be listed as a loan.
    meanings = [Source.MEANING] + [Source.BRIDGED] * (own is not english)
    rows = [
        (gloss.target, columns[gloss.source] if gloss.exact else _VARIANT, gloss.weight)
        for glosses, columns in (
            (own, {Source.SOUND: _LOAN} | dict.fromkeys(meanings, _MEANING)),
            (english, {Source.SOUND: _SOURCE, Source.NAME: _NAME}),
        )
        for gloss in glosses
        if gloss.source in columns and (gloss.exact or gloss.source in _BY_SOUND)
    ]
    rows += [(whole.source, _UNIDIC, 1.0)] if whole and whole.source else []
    rows = sorted(
        (row for row in rows if _PLAIN.fullmatch(row[0]) and fold(row[0])),
        key=lambda row: (row[1], -row[2]),
    )
    has_loan = any(column in (_LOAN, _SOURCE) for _, column, _ in rows)
    is_meant = any(g.exact and g.source in (Source.MEANING, Source.NATIVE) for g in english)
    forms = {fold(text): text for text, _, _ in reversed(rows)}
    # A name's capital is kept, since common words lose theirs when they are written out.
    forms |= {fold(text): text for text, _, _ in reversed(rows) if text.istitle()}
    return Listings(
        [(fold(text), column, weight) for text, column, weight in rows],
        forms,
        next((fold(text) for text, column, _ in rows if column == _SOURCE), ""),
        has_loan,
        is_meant and not has_loan,
        bool(whole and whole.is_native) and not has_loan,
    )
