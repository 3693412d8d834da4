"""Katakana in Latin letters: Hepburn, and a reversible variant of it."""

import re
from functools import cache

from katapair.text.kana import DOT, LONG, morae

_ROWS = {
    "アイウエオ": "a i u e o",
    "カキクケコ": "ka ki ku ke ko",
    "ガギグゲゴ": "ga gi gu ge go",
    "サシスセソ": "sa shi su se so",
    "ザジズゼゾ": "za ji zu ze zo",
    "タチツテト": "ta chi tsu te to",
    "ダヂヅデド": "da ji zu de do",
    "ナニヌネノ": "na ni nu ne no",
    "ハヒフヘホ": "ha hi fu he ho",
    "バビブベボ": "ba bi bu be bo",
    "パピプペポ": "pa pi pu pe po",
    "マミムメモ": "ma mi mu me mo",
    "ヤユヨ": "ya yu yo",
    "ラリルレロ": "ra ri ru re ro",
    "ワヰヱヲンヴ": "wa i e o n vu",
    "ァィゥェォャュョヮ": "a i u e o ya yu yo wa",
}
_KANA = {k: r for row, text in _ROWS.items() for k, r in zip(row, text.split(), strict=True)}
_BEFORE_SMALL = {"イ": "y", "ウ": "w", "ク": "kw", "グ": "gw"}
VOWELS = "aeiou"


@cache
def hepburn(mora: str) -> str:
    """One mora's Hepburn spelling; ッ and ー have none of their own."""
    base = _KANA.get(mora[0], "")
    if len(mora) == 1:
        return base
    small = _KANA[mora[1]]
    if base.endswith(small):  # a small vowel that only lengthens: キィ
        return base
    consonant = _BEFORE_SMALL.get(mora[0], base[:-1])
    if consonant.endswith(("sh", "ch", "j", "y")):
        small = small.removeprefix("y")
    if consonant.endswith("w"):
        small = small.removeprefix("w")
    if mora[1] == "ェ" and base.endswith("i") and consonant not in ("sh", "ch", "j", "y"):
        consonant += "y"
    return consonant + small


def _join(spellings: list[tuple[str, str]], lone_long: str, lone_double: str) -> str:
    text = ""
    for index, (mora, spelling) in enumerate(spellings):
        following = spellings[index + 1][1][:1] if index + 1 < len(spellings) else ""
        if mora == LONG:
            text += text[-1] if text and text[-1] in VOWELS else lone_long
        elif mora == "ッ":
            doubles = following.isalpha() and following not in VOWELS + "nx"
            text += following if doubles else lone_double
        else:
            text += spelling
    return text


def romanize(word: str) -> str:
    """Hepburn with long vowels and consonants doubled: コンピューター is konpyuutaa."""
    return _join([(mora, hepburn(mora)) for mora in morae(word)], "", "")


def _reversible_table() -> dict[str, str]:
    table = {kana: _KANA[kana] for kana in _KANA if kana not in "ァィゥェォャュョヮ"}
    table |= {"ヂ": "dji", "ヅ": "dzu", "ヲ": "qo", "ヰ": "qi", "ヱ": "qe"}
    table |= {small: "x" + _KANA[small] for small in "ァィゥェォャュョヮ"}
    digraphs = [base + small for base in "キギシジチニヒビピミリフヴテデ" for small in "ャュョ"]
    digraphs += [base + small for base in "フヴツウクグ" for small in "ァィェォ"]
    for mora in [*digraphs, "シェ", "ジェ", "チェ", "イェ", "ティ", "ディ", "トゥ", "ドゥ"]:
        if hepburn(mora) not in table.values():
            table[mora] = hepburn(mora)
    return table | {DOT: " "}


_REVERSIBLE = _reversible_table()
_FROM_REVERSIBLE = {text: mora for mora, text in _REVERSIBLE.items()} | {"-": LONG, "xtu": "ッ"}
_UNIT = re.compile("|".join(sorted(_REVERSIBLE, key=len, reverse=True)) + "|.")
_SYLLABLE = re.compile("|".join(sorted(_FROM_REVERSIBLE, key=len, reverse=True)) + "|.")


def romanize_reversibly(word: str) -> str:
    """Hepburn that `from_reversible` can undo: ンア is n'a, and アア is a'a where アー is aa."""
    spellings: list[tuple[str, str]] = []
    last = ""
    for unit in _UNIT.findall(word):
        spelling = _REVERSIBLE.get(unit, "")
        if (last == "n" and spelling.startswith((*VOWELS, "y"))) or spelling == last != "":
            spelling = "'" + spelling
        spellings.append((unit, spelling))
        last = spelling[-1:] or (last if unit == LONG and last in VOWELS else "")
    return _join(spellings, "-", "xtu'")


def from_reversible(text: str) -> str:
    """Undo `romanize_reversibly`."""
    word = ""
    for match in _SYLLABLE.finditer(text):
        syllable, before = match[0], text[match.start() - 1 : match.start()]
        if syllable in VOWELS and syllable == before:
            word += LONG
        elif syllable != "'":
            word += _FROM_REVERSIBLE.get(syllable, "ッ")
    return word
