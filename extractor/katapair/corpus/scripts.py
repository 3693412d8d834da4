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
