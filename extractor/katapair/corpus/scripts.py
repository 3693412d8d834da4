"""Telling a text's language from its script and its function words."""

import re
from collections import Counter
from collections.abc import Iterable

from katapair.errors import InputError
from katapair.text.language import LANGUAGES, language

JAPANESE = "ja"
_KANA = re.compile("[ぁ-ヺｦ-ﾝ]")
_KANJI = re.compile("[㐀-鿿]")
_WORD = re.compile(r"[^\W\d_]+")
_ORDINARY = re.compile(
    "[A-Za-z0-9À-ſ\u0300-\u030f.,:;'’\"()«»/?!\u3001-\u9fff\uac00-\ud7a3\uff01-\uff9f\\s-]+"
)
_RULE = re.compile(r"([^\w\ufffd])\1+")
_ONE_SCRIPT = 0.8
"""Of the letters of a text in Russian or Arabic, at least so many lie in one block of 256."""
_SAMPLE = 4000
_CLEAR_LEAD = 2
_CHINESE = re.compile("[的是们們这這说說]")
"""Characters that Chinese uses all the time, and Japanese far less than kana."""
_NOT_LATIN = re.compile("[^\0-\u036f\u1e00-\u1eff\ufb00-\ufb06Ａ-ｚ]")
_LEAST_JAPANESE = 0.005
"""The share of a Japanese page that is kana or kanji, even if it is mostly code or quotation."""
_FEW_WORDS = 5
_OUTWEIGHS = 3
"""A page that is partly translated is kept, unless another language has so many times more."""
_LEAST_FUNCTION_WORDS = 0.08
"""The share of them in prose. Code and lists of titles have fewer."""


def has_kana(text: str) -> bool:
    """Tell whether there is any kana."""
    return bool(_KANA.search(text))


def has_japanese(text: str) -> bool:
    """Tell whether there is any kana or kanji."""
    return has_kana(text) or bool(_KANJI.search(text))


def is_japanese(text: str) -> bool:
    """Tell whether a tenth of the opening is kana."""
    sample = text[:_SAMPLE]
    wide = len(sample) - len(sample.encode("latin-1", "ignore"))  # a quick first test
    return wide > 0.1 * len(sample) and len(_KANA.findall(sample)) > 0.1 * len(sample)


def is_noise(text: str) -> bool:
    """Tell whether a text is mostly stray signs, as from a font with no map to characters."""
    middle = max(len(text) // 2, _SAMPLE // 2)
    sample = text[: _SAMPLE // 2] + text[middle : middle + _SAMPLE // 2]
    if 4 * len(_ORDINARY.sub("", sample)) < len(sample):  # the usual text
        return False
    sample = _RULE.sub(r"\1", "".join(sample.split()))
    odd = _ORDINARY.sub("", sample)
    blocks = Counter(ord(each) >> 8 for each in odd if each.isalpha())
    is_one_script = blocks and max(blocks.values()) > _ONE_SCRIPT * len(odd)
    return 2 * len(odd) > len(sample) and not is_one_script and not likely_language([text])


def likely_language(texts: Iterable[str]) -> str | None:
    """Give the language whose function words clearly lead in the texts, if one does."""
    text = " ".join(texts)[: 10 * _SAMPLE]
    if len(_KANA.findall(text)) > 0.03 * len(text):
        return JAPANESE
    words = _WORD.findall(text.lower())
    counts = {code: sum(map(language(code).stop_words.__contains__, words)) for code in LANGUAGES}
    second, best = sorted(counts, key=counts.__getitem__)[-2:]
    return best if counts[best] >= max(1.3 * counts[second], counts[second] + _CLEAR_LEAD) else None


def swapped_sides(place: str) -> InputError:
    """Make the error for Japanese that was given as the target."""
    return InputError(
        f"{place}: Japanese on the target side; are the sides swapped? Japanese comes first"
    )


def is_in_language(text: str, code: str) -> bool:
    """Tell whether a page may be in a language. One that is too short to tell may be."""
    text = text[: 10 * _SAMPLE]
    words = _WORD.findall(text)
    if code == JAPANESE:
        kana, kanji = len(_KANA.findall(text)), len(_KANJI.findall(text))
        if len(_CHINESE.findall(text)) > kana + _CLEAR_LEAD:
            return False
        return kana + kanji >= _LEAST_JAPANESE * len(text) or len(words) < _FEW_WORDS
    letters = "".join(words)
    if len(_NOT_LATIN.findall(letters)) > max(len(letters) / 2, _FEW_WORDS):
        return False
    # Capitals are left as they are, so that Los Angeles is no Spanish.
    counts, own = Counter(words), language(code).stop_words
    for other in (language(each).stop_words for each in LANGUAGES if each != code):
        away, home = (
            sum(counts[w] for w in only & counts.keys()) for only in (other - own, own - other)
        )
        if away > max(_OUTWEIGHS * home + _CLEAR_LEAD, _LEAST_FUNCTION_WORDS * len(words)):
            return False
    return True
