"""Normalising katakana and splitting it into morae."""

import re
import unicodedata
from functools import lru_cache

DOT = "・"
LONG = "ー"
DOTS = "・･゠＝=·•‧∙⋅"
DASHES = "―—─━–‒−﹣"
LOOKALIKE_LONGS = "一‐‑－-"
LOOKALIKE_HIRAGANA = "へべぺり"
SMALL = "ァィゥェォャュョヮ"
NEVER_FIRST = ("ー", "ッ", "ン")
MAX_WORD = 64
"""Characters in a katakana word. Real ones reach about 30."""

_BEFORE_NFKC = str.maketrans(
    {"゛": "\u3099", "゜": "\u309a"}
    | dict.fromkeys(DOTS, DOT)
    | dict.fromkeys("\u00ad\u200b\u200c\u200d\u2060\ufeff", "")
)
_OLD_KANA = str.maketrans(
    {"ヷ": "ヴァ", "ヸ": "ヴィ", "ヹ": "ヴェ", "ヺ": "ヴォ", "ヰ": "イ", "ヱ": "エ"}
    | dict(zip("ㇰㇱㇲㇳㇴㇵㇶㇷㇸㇹㇺㇻㇼㇽㇾㇿ", "クシストヌハヒフヘホムラリルレロ", strict=True))
)
_DASH_FOR_LONG = re.compile(f"(?<=[ァ-ヴ])[{DASHES}]")
_HIRAGANA_INSIDE = re.compile(
    f"(?<=[ァ-ヴー])[{LOOKALIKE_HIRAGANA}]|[{LOOKALIKE_HIRAGANA}](?=[ァ-ヴー])"
)
_REPEAT = re.compile("([ァ-ヴ])([ヽヾ]+)")
_STRAY_MARK = re.compile("(?<=[ァ-ヴー])[\u3099\u309a]+")
_SEPARATORS = re.compile(rf"[\s{DOT}]+")
_WORD = "ー*[ァ-ヴ][ァ-ヴー]*"
_PHRASE = re.compile(f"{_WORD}(?:{DOT}{_WORD})*")
_MORA = re.compile(f"[^ッンー{DOT}][{SMALL}]?|[^{DOT}]")
_LOOKALIKE_LONG = re.compile(f"(?<=[ァ-ヴ])[{LOOKALIKE_LONGS}]")
_ILL_FORMED = re.compile(
    f"(?:^|{DOT})[{SMALL}ッー]|[ッーン{SMALL}][{SMALL}]|ッ[ッーン]|ーー|[^キギシジチヂニヒビピミリテデフヴ][ャュョ]"
)
_VARIANTS = {
    "ヴァ": "バ", "ヴィ": "ビ", "ヴェ": "ベ", "ヴォ": "ボ", "ヴュ": "ビュ", "ヴ": "ブ",
    "ァ": "ア", "ィ": "イ", "ゥ": "ウ", "ェ": "エ", "ォ": "オ", "ヂ": "ジ", "ヅ": "ズ",
    "ー": "", "ッ": "", DOT: "",
}  # fmt: skip
_VARIANT = re.compile("|".join(_VARIANTS))
_LONG_E = re.compile("(?<=[エケゲセゼテデネヘベペメレ])イ")
_TO_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}


def _repeat(match: re.Match[str]) -> str:
    plain = unicodedata.normalize("NFD", match[1])[0]
    voiced = unicodedata.normalize("NFC", plain + "\u3099")
    return match[1] + "".join(voiced if mark == "ヾ" else plain for mark in match[2])


def normalize(text: str) -> str:
    """The standard form of a katakana word or phrase: full width, composed, with ー and ・."""
    if _PHRASE.fullmatch(text) and "ヰ" not in text and "ヱ" not in text:
        return text
    text = unicodedata.normalize("NFKC", text.translate(_BEFORE_NFKC)).translate(_BEFORE_NFKC)
    text = _REPEAT.sub(_repeat, text.translate(_OLD_KANA)).translate(_OLD_KANA)
    text = _STRAY_MARK.sub("", text)
    text = _HIRAGANA_INSIDE.sub(lambda match: to_katakana(match[0]), text)
    text = _DASH_FOR_LONG.sub(LONG, _STRAY_MARK.sub("", text))
    return _SEPARATORS.sub(DOT, text).strip(DOT)


def as_katakana(text: str) -> str | None:
    """The standard form of a list entry that is all katakana, or None for any other entry."""
    word = _LOOKALIKE_LONG.sub(LONG, normalize(text))
    return word if _PHRASE.fullmatch(word) else None


def is_well_formed(word: str) -> bool:
    """Whether every small kana and mark stands where Japanese writing allows it."""
    return not _ILL_FORMED.search(word)


def to_katakana(text: str) -> str:
    """Turn hiragana into katakana."""
    return text.translate(_TO_KATAKANA)


@lru_cache(maxsize=1 << 16)
def morae(word: str) -> tuple[str, ...]:
    """A small vowel or glide joins the kana before it; ッ, ン and ー stand alone; ・ is dropped."""
    return tuple(_MORA.findall(word))


@lru_cache(maxsize=1 << 16)
def variant_key(word: str) -> str:
    """What spellings of one word have in common: コンピュータ and コンピューター, ヴァ and バ."""
    return _LONG_E.sub("", _VARIANT.sub(lambda match: _VARIANTS[match[0]], word))
