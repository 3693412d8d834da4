"""Radicals that stand for the kanji of the same shape, as in text that was copied from a PDF."""

import re
import unicodedata

_RADICAL = re.compile("[\u2e80-\u2fd5]")
_KANJI = {chr(code): unicodedata.normalize("NFKC", chr(code)) for code in range(0x2E80, 0x2FD6)}
# Unicode gives these no kanji, or an old form that Japanese no longer writes.
_KANJI.update(
    zip(
        "⺟⺠⻁⻄⻑⻘⻝⻣⻤⻨⻩⻫⻭⻯⻲⼾⾭⿈⿊",
        "母民虎西長青食骨鬼麦黄斉歯竜亀戸青黄黒",
        strict=True,
    )
)


def with_kanji(text: str) -> str:
    """Replace each radical by its kanji. No offset changes."""
    return _RADICAL.sub(lambda radical: _KANJI[radical[0]], text)
