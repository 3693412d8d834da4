"""Telling a text's language from its script and its function words."""

import re
from collections.abc import Iterable

from katapair.errors import InputError
from katapair.text.language import LANGUAGES, language

JAPANESE = "ja"
_KANA = re.compile("[ぁ-ヺｦ-ﾝ]")
_WORD = re.compile(r"[^\W\d_]+")
_SAMPLE = 4000
_CLEAR_LEAD = 2


def has_kana(text: str) -> bool:
    """Tell whether there is any kana."""
    return bool(_KANA.search(text))


def is_japanese(text: str) -> bool:
    """Tell whether a tenth of the opening is kana."""
    sample = text[:_SAMPLE]
    wide = len(sample) - len(sample.encode("latin-1", "ignore"))  # a quick first test
    return wide > 0.1 * len(sample) and len(_KANA.findall(sample)) > 0.1 * len(sample)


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
