"""What the shipped lexicons say of a word's spelling."""

import re
from typing import NamedTuple

from katapair.match.lexicon import BY_SOUND, Gloss, Source
from katapair.match.lookup import DictionaryEntry, look_up
from katapair.models.vocabulary import shipped_vocabulary
from katapair.text.language import SOURCE_LANGUAGE, Language
from katapair.text.latin import fold

LISTING_COLUMNS = ("usual", "loan", "source", "listed_name", "unidic", "variant", "meaning")
_USUAL, _LOAN, _SOURCE, _NAME, _UNIDIC, _VARIANT, _MEANING = range(7)
_PLAIN = re.compile(r"[^\W\d_]+(?:[ '-][^\W\d_]+)*")
_ACCENT = re.compile(r"(?<=[aeiou])'(?!s\b)")
"""ENAMDICT writes an accent as an apostrophe: Garci'a."""
_MAJOR_PLACE, _SURE_LOAN, _SURE_NAME = 0.8, 0.7, 0.8
_KNOWN_NAME = 3.0
_TRANSLATED = (Source.SOUND, Source.MEANING)


class Listings(NamedTuple):
    """The spellings that are listed for one word."""

    weights: list[tuple[str, int, float]]
    """Rows of a folded spelling, its place in `LISTING_COLUMNS`, and its weight."""
    forms: dict[str, str]
    """How each folded spelling is written."""
    names: frozenset[str]
    """The folded spellings that are listed only with a capital."""
    source: str
    """The folded English word that was borrowed, if one is known."""
    has_loan: bool
    only_meanings: bool
    native: bool
    famous: bool
    """Whether it is a name so well known that both EDICT and UniDic hold it."""

    @property
    def is_no_loan(self) -> bool:
        """Whether dictionaries know the word, but only as a native one or a clipping."""
        is_name = any(column == _NAME for _, column, _ in self.weights)
        return (self.only_meanings or self.native) and not is_name


UNLISTED = Listings([], {}, frozenset(), "", False, False, False, False)


def listings_of(word: str, lang: Language) -> Listings:
    """Gather a word's listed spellings, those of the target language first."""
    entry = look_up(word, lang.code)
    # UniDic knows few words that the lexicon does not, and MeCab is slow on the rest.
    token = entry.unidic if entry.english or len(word) < 5 else None
    # Another language's cognate may be too far from the katakana to be listed as a loan.
    meanings = [Source.MEANING] + [Source.BRIDGED] * (lang.code != SOURCE_LANGUAGE)
    own_columns = {Source.USUAL: _USUAL, Source.SOUND: _LOAN} | dict.fromkeys(meanings, _MEANING)
    own, english = (
        [
            (gloss.target, columns[gloss.source] if gloss.exact else _VARIANT, gloss.weight)
            for gloss in glosses
            if gloss.source in columns and (gloss.exact or gloss.source in BY_SOUND)
        ]
        for glosses, columns in (
            (entry.glosses, own_columns),
            (entry.english, {Source.SOUND: _SOURCE, Source.NAME: _NAME}),
        )
    )
    english = [(_ACCENT.sub("", t) if c == _NAME else t, c, w) for t, c, w in english]
    english += [(token.source, _UNIDIC, 1.0)] if token and token.source else []
    written = [
        row
        for rows in (own, english)
        for row in sorted(rows, key=lambda row: (row[1] == _VARIANT, -row[2], row[1]))
        if _PLAIN.fullmatch(row[0]) and fold(row[0])
    ]
    rows = sorted(((fold(text), c, w) for text, c, w in written), key=lambda r: (r[1], -r[2]))
    forms = {fold(text): text for text, _, _ in reversed(written)}
    commons = {fold(text) for text, column, _ in written if text.islower() and column != _UNIDIC}
    names = frozenset(key for key, text in forms.items() if text[0].isupper()) - commons
    # A name's capital is kept, since common words lose theirs when they are written out.
    forms |= {fold(t): t for t, _, _ in reversed(written) if t.istitle() and fold(t) not in names}
    has_loan = any(column in (_LOAN, _SOURCE) for _, column, _ in rows)
    is_meant = any(g.exact and g.source in (Source.MEANING, Source.NATIVE) for g in entry.english)
    source = next((key for key, column, _ in rows if column == _SOURCE), "")
    is_native = bool(token and token.is_native) and not has_loan
    is_famous = bool(token and token.is_name) and source in names
    only_meanings = is_meant and not has_loan
    return Listings(rows, forms, names, source, has_loan, only_meanings, is_native, is_famous)


def _usual_place(entry: DictionaryEntry, lang: Language) -> str | None:
    """Give a place's best translation, if that is well known. ENAMDICT has only the local names."""
    zipf_of = shipped_vocabulary(lang.code).zipf_of
    names = _proper(entry.glosses) or _proper(entry.english)
    ranks = {
        gloss.target: (gloss.weight, zipf_of([fold(gloss.target)])[0])
        for gloss in reversed(names)
        if gloss.source in _TRANSLATED and gloss.weight > _SURE_NAME
    }
    best = max(ranks, key=ranks.__getitem__, default=None)
    return best if best and ranks[best][1] >= _KNOWN_NAME else None


def _proper(glosses: list[Gloss]) -> list[Gloss]:
    return [g for g in glosses if g.exact and g.target[0].isupper() and not g.target.isupper()]


def usual_name(word: str, lang: Language) -> str | None:
    """Give the name by which the target language knows a country, a city or another proper noun.

    A word that is above all a common loan, as センター is, has none, unless it names a country. Nor
    has a given name, although dictionaries translate those (Pierre for Peter).
    """
    entry = look_up(word, lang.code)
    english = [gloss for gloss in entry.english if gloss.exact and gloss.weight > _SURE_LOAN]
    commons = [g for g in english if g.source in _TRANSLATED and g.target[0].islower()]
    is_person = bool(entry.unidic and entry.unidic.is_person)
    # A listed transliteration is the name itself, unless hardly any text has it (Munchen).
    sounds = [
        fold(g.target) for g in entry.glosses if g.source in BY_SOUND and g.weight > _SURE_NAME
    ]
    known = shipped_vocabulary(lang.code).zipf_of
    is_loan = bool(sounds) and not (
        entry.unidic and entry.unidic.is_name and known(sounds).max() < _KNOWN_NAME
    )

    def is_usual(gloss: Gloss) -> bool:
        if gloss.source == Source.USUAL and gloss.weight > _MAJOR_PLACE:
            return gloss.weight > 0.9 or not any(g.source == Source.SOUND for g in commons)
        is_name = not (commons or is_person or is_loan or lang.capitalizes_nouns)
        return is_name and gloss.source == Source.MEANING and gloss.weight > _SURE_NAME

    usual = filter(is_usual, _proper(entry.glosses))
    best = min(usual, key=lambda gloss: (gloss.source != Source.USUAL, -gloss.weight), default=None)
    if best:
        return best.target
    is_place = entry.unidic and entry.unidic.is_name and not (is_person or commons)
    return _usual_place(entry, lang) if is_place and not lang.capitalizes_nouns else None
