"""Choosing a table's columns by what they hold and what they are called."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from katapair.corpus.scripts import JAPANESE, has_kana, likely_language
from katapair.errors import InputError
from katapair.text.kana import as_katakana
from katapair.text.language import JAPANESE_CODES, LANGUAGES, language

_JAPANESE_NAMES = """japanese japonais japonaise japanisch japonés giapponese katakana kana 日本語
    和文 和訳 カタカナ"""
_OTHER_LANGUAGES = """zh ko pt ru nl pl sv chinese korean portuguese russian dutch chinois coréen
    portugais russe néerlandais 中国語 韓国語"""
_TEXT_NAMES = """source src target tgt trg translation traduction übersetzung traducción traduzione
    cible text texte texto testo sentence sentences segment term terme word words mot query lemma
    原文 訳文 訳語 翻訳 訳 用語 単語 文"""
_REMARK_NAMES = """comment comments commentaire commentaires kommentar kommentare comentario
    comentarios commento commenti note notes nota notas remark remarks remarque remarques anmerkung
    anmerkungen bemerkung bemerkungen observation observations observaciones feedback status
    備考 注 コメント メモ"""
_OTHER_NAMES = f"""{_REMARK_NAMES} id ids doc docid key url uri link domain speaker author name
    context contexte definition définition example exemple score kind pos rank tag tags lang
    language langue locale file path date count counts frequency freq variants forms title no
    番号 話者 品詞 順位 頻度"""
_LANGUAGE_WORDS = {"lang", "language", "langue", "locale"}
"""Alone they head a column of language codes, but in lang_fr they head French text."""
_PREPOSITION = re.compile(r"(?<=\w )(?:en|de|it|es)(?= \w)|^(?:En|De)(?= [a-zà-ÿ])(?! text)")
_LONGEST_CODE = 3
_WORDY = re.compile(r"[A-Za-zÀ-ÿ]{2}")
_MACHINE = re.compile(r"\S*(?:://|@|_|\w\.\w|\d|/)\S*")
_LANGUAGE_TAG = re.compile(r"[a-z]{2,3}(?:[-_]\w{2,4})?")
_KANJI = re.compile("[一-鿿]")
_CLEAR_LEAD = 2.0


@cache
def _languages_by_name() -> dict[str, str]:
    names = dict.fromkeys((*JAPANESE_CODES, *_JAPANESE_NAMES.split()), JAPANESE)
    for each in map(language, LANGUAGES):
        names |= dict.fromkeys([*each.codes, *each.names, each.name.lower()], each.code)
    return names | {name: name for name in _OTHER_LANGUAGES.split()}


@cache
def _japanese_words() -> re.Pattern[str]:
    """Match the names of languages, which stand in a heading with no space: フランス語訳."""
    return re.compile("|".join(name for name in _languages_by_name() if _KANJI.search(name)))


@cache
def _named_language(heading: str) -> str | None:
    """A language's name says more than a code, and the en of Texte en clair is none."""
    names = _languages_by_name()
    words = [word for word in _words(_PREPOSITION.sub("", heading)) if word in names]
    spelt_out = [word for word in words if len(word) > _LONGEST_CODE or not word.isascii()]
    return next((names[word] for word in [*spelt_out, *words]), None)


def _words(name: str) -> list[str]:
    name = re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", name))
    return re.findall(r"[^\W_\d]+", _japanese_words().sub(r" \g<0> ", name).lower())


def has_japanese(cell: str) -> bool:
    """Tell whether there is any kana or kanji."""
    return has_kana(cell) or bool(_KANJI.search(cell))


def is_heading(cell: str) -> bool:
    """Tell whether a cell reads as a column's name."""
    known = {*_languages_by_name(), *_TEXT_NAMES.split(), *_OTHER_NAMES.split()}
    words = _words(cell) if len(cell) < 40 and not cell.endswith((".", "。", "!", "?")) else []
    return 0 < len(words) <= 2 * sum(word in known for word in words)


@dataclass(frozen=True)
class Column:
    """A column's place and name, with the cells of the first rows that are not empty."""

    place: int
    name: str
    cells: list[str]
    rows: int

    def __str__(self) -> str:
        return f"{self.place + 1} ({self.name})" if self.name else str(self.place + 1)

    def cell_of(self, row: Sequence[str]) -> str:
        """Give its cell of a row, unless that only copies Japanese that is yet to be translated."""
        cell = row[self.place] if self.place < len(row) else ""
        is_target = self.named_language not in (None, JAPANESE)
        return "" if is_target and row.count(cell) > 1 and has_japanese(cell) else cell

    def share(self, test: Callable[[str], object]) -> float:
        """Give the share of the cells that pass a test."""
        return sum(map(bool, map(test, self.cells))) / max(1, len(self.cells))

    @property
    def named_language(self) -> str | None:
        """The language that its name gives."""
        return _named_language(self.name)

    @property
    def name_rank(self) -> int:
        """3 for a language's text, 2 for text, 1 for a name that says nothing, 0 for other data."""
        words = set(_words(self.name))
        if self.named_language and self.share(_LANGUAGE_TAG.fullmatch) < 0.9:
            words -= _LANGUAGE_WORDS
        if words & set(_OTHER_NAMES.split()) - ({"name", "title"} if len(words) > 1 else set()):
            return 0
        return 3 if self.named_language else 2 if words & set(_TEXT_NAMES.split()) else 1

    @property
    def is_remarks(self) -> bool:
        """Whether its name says that it holds remarks on the text."""
        return not set(_words(self.name)).isdisjoint(_REMARK_NAMES.split())

    @property
    def is_japanese(self) -> bool:
        """Whether it holds Japanese."""
        return self.share(has_kana) > 0.1 and self.share(has_japanese) > 0.4

    @property
    def is_latin(self) -> bool:
        """Whether it holds words in Latin script, rather than ids, addresses or language codes."""
        codes = self.share(
            lambda cell: (
                len(cell) < 6
                and cell[:2].lower() in _languages_by_name()
                and not cell[2:3].isalpha()
            )
        )
        wordy = self.share(lambda cell: _WORDY.search(cell) and not _MACHINE.fullmatch(cell))
        return wordy >= 0.5 and self.share(has_kana) < 0.4 and codes < 0.9

    @property
    def text_size(self) -> float:
        """How much different text it holds."""
        return sum(map(len, set(self.cells)))

    @property
    def term_likeness(self) -> float:
        """High where every row has a different cell of few words, as a list of terms has."""
        words = sum(len(cell.split()) for cell in self.cells) / len(self.cells)
        return (
            len(set(self.cells))
            / self.rows
            / words
            * (0.2 + self.share(lambda c: not re.search(r"\d", c)))
        )


def _choose(
    found: Sequence[Column], what: str, measure: Callable[[Column], float], place: str
) -> Column:
    """Take the best-named column, or of several the one that clearly leads by `measure`."""
    if not found:
        raise InputError(f"{place}: no column of {what}")
    rank = max(column.name_rank for column in found)
    best, *others = sorted((c for c in found if c.name_rank == rank), key=measure, reverse=True)
    if close := [column for column in others if _CLEAR_LEAD * measure(column) > measure(best)]:
        listed = " or ".join(map(str, sorted([best, *close], key=lambda column: column.place)))
        raise InputError(f"{place}: column {listed} could hold the {what}; choose with --fields")
    return best


def japanese_column(columns: Sequence[Column], place: str, terms: bool) -> Column:
    """Choose the column of Japanese text or, with `terms`, of katakana words, if there are any."""
    if terms:
        found = [column for column in columns if column.share(as_katakana) > 0]
        found = found or [c for c in columns if c.share(lambda x: has_kana(x) or _KANJI.search(x))]
        named = [column for column in found if column.name_rank]
        return _choose(
            named or found,
            "katakana words",
            lambda c: len(set(filter(as_katakana, c.cells))) or 1,
            place,
        )
    found = [
        c for c in columns if c.is_japanese or (c.named_language == JAPANESE and c.share(has_kana))
    ]
    found = [
        column for column in found if column.named_language == JAPANESE and column.name_rank
    ] or found
    return _choose(found, "Japanese text", lambda column: column.text_size, place)


def target_column(columns: Sequence[Column], lang: str | None, place: str, terms: bool) -> Column:
    """Choose the column in the target language, or with no `lang` in any Latin script."""
    what = f"{language(lang).name if lang else 'Latin-script'} {'words' if terms else 'text'}"
    named = [c for c in columns if lang and c.named_language == lang and c.name_rank == 3]
    if named and not any(column.share(_WORDY.search) for column in named):
        raise InputError(f"{place}: column {named[0]} holds no {what}")
    latin = [c for c in columns if c.is_latin or (c in named and c.share(_WORDY.search) > 0.5)]
    found = [c for c in latin if not lang or c.named_language in (lang, None, JAPANESE)]
    found = [c for c in found if c.name_rank or (len(columns) == 1 and not c.is_remarks)]
    if len(found) > 1 and lang and not terms:
        guesses = [column.named_language or likely_language(column.cells) for column in found]
        wanted = (
            (lang,) if lang in guesses else (None, *guesses) if None not in guesses else (None,)
        )
        found = [column for column, guess in zip(found, guesses, strict=True) if guess in wanted]
    if latin and not found:
        raise InputError(
            f"{place}: no column of {what} among {', '.join(map(str, latin))}; choose with --fields"
        )
    return _choose(found, what, lambda c: c.term_likeness if terms else c.text_size, place)
