"""Runs of Japanese nouns in any script, as MeCab finds them."""

import re
from collections.abc import Iterator, Sequence
from enum import StrEnum
from functools import lru_cache

import numpy as np

from katapair.text.japanese import PIECE, parts_of_speech
from katapair.text.joined import JoinedTexts, Token, Tokens

KATAKANA = re.compile("[ァ-ヿｦ-ﾟ]+")
_KANJI = re.compile("[一-鿿々〆㐀-䶿豈-﫿]+")
_FORMAL_NOUNS = frozenset(
    """こと 事 もの ため 為 よう とき ところ 場合 際 うち はず わけ つもり ほう ほか まま
    とおり 通り ごと など 等 たち 達 ら さん くん ちゃん さま 氏 たび あと なか おかげ
    せい""".split()  # noqa: SIM905
)
"""Nouns and suffixes that only serve the grammar or politeness."""
_DIGITS = [*range(ord("0"), ord("9") + 1), *range(ord("０"), ord("９") + 1)]
_IS_GAP = np.ones(ord("ﾟ") + 2, bool)
for _first, _last in ("々〆", "ぁゟ", "ァヺ", "ーヾ", "㐀鿿", "豈﫿", "ｦﾟ"):
    _IS_GAP[ord(_first) : ord(_last) + 1] = False


class Role(StrEnum):
    """What a morpheme may be in a term."""

    NOUN = "n"
    NAME = "N"
    COUNTER = "c"
    """A noun that counts when it follows a number, as 年 does."""
    PREFIX = "p"
    SUFFIX = "s"
    BOUND = "b"
    """Kanji that is no noun, such as a numeral. MeCab cuts unknown names into these."""


Morpheme = tuple[Role, str]


def _role(surface: str, tags: tuple[str, ...]) -> Role | None:
    if surface in _FORMAL_NOUNS:
        return None
    if tags[0] == "名詞" and tags[1] != "数詞":
        is_counter = "助数詞" in tags[2]
        return Role.NAME if tags[1] == "固有名詞" else Role.COUNTER if is_counter else Role.NOUN
    if tags[0] == "形状詞" and tags[1] == "一般":
        return Role.NOUN
    if tags[0] == "接頭辞" or tags[:2] in (("接尾辞", "名詞的"), ("接尾辞", "形状詞的")):
        return Role.PREFIX if tags[0] == "接頭辞" else Role.SUFFIX
    return Role.BOUND if _KANJI.fullmatch(surface) and tags[0] != "代名詞" else None


def _runs(chunk: str) -> Iterator[Token]:
    start, end, form = 0, 0, ""
    for surface, tags in (*parts_of_speech(chunk), ("", ("",))):
        if surface and (role := _role(surface, tags)):
            form += role + surface + " "
        else:
            if form and not KATAKANA.fullmatch(chunk, start, end):
                yield start, end, form
            start, form = end + len(surface), ""
        end += len(surface)


@lru_cache(maxsize=1 << 15)
def _split(chunk: str) -> Sequence[Token]:
    """MeCab takes no more than a piece at once, so a word may be lost where two pieces meet."""
    starts = () if KATAKANA.fullmatch(chunk) else range(0, len(chunk), PIECE)
    return [(at + a, at + b, form) for at in starts for a, b, form in _runs(chunk[at : at + PIECE])]


def find_noun_runs(texts: JoinedTexts) -> Tokens:
    """Find the runs of nouns that are not all katakana. `morphemes` reads their forms."""
    runs = texts.tokenize(_IS_GAP, lambda chunks: list(map(_split, chunks)))
    before = texts.codes[runs.start - 1]
    before = np.where(before == ord(" "), texts.codes[runs.start - 2], before)
    counts = np.array([form[0] == Role.COUNTER for form in runs.forms], bool)[runs.form]
    counted = [Role.BOUND + form[1:] for form in runs.forms]
    form = runs.form + len(runs.forms) * (counts & np.isin(before, _DIGITS))
    used, form = np.unique(form, return_inverse=True)
    forms = runs.forms + counted
    return Tokens(runs.start, runs.end, form, [forms[number] for number in used.tolist()])


def morphemes(form: str) -> list[Morpheme]:
    """Give the morphemes of a run."""
    return [(Role(each[0]), each[1:]) for each in form.split()]
