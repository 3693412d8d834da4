"""What the translators of Chromium put for each katakana word: the terms of everyday computing."""

import re
import struct
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path

import simplemma

from katapair.text.japanese import analyze
from katapair.text.language import language
from katapair.text.latin import tidy
from rebuild import sources
from rebuild.expressions import expressions

_LOCALES = Path("/usr/lib/chromium/locales")
_MARKUP = re.compile(r"<[^>]*>|\$\d|\{[^{}]*\{|https?:\S+")
_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*'?")
_LONGEST_MESSAGE = 300
_ROUNDS = 6
_LEAST_COUNT, _LEAST_SHARE = 2.5, 0.08


def _messages(lang: str) -> dict[int, str]:
    """Read a resource pack of version 5: a header, then ids with their offsets."""
    data = min(_LOCALES.glob(f"{lang}*.pak"), key=lambda path: len(path.name)).read_bytes()
    (count,) = struct.unpack_from("<H", data, 8)
    index = struct.iter_unpack("<HI", data[12 : 12 + 6 * (count + 1)])
    texts = {key: data[start:end] for (key, start), (_, end) in pairwise(index)}
    return {
        key: _MARKUP.sub(" ", text.decode("utf-8", "replace"))
        for key, text in texts.items()
        if len(text) < _LONGEST_MESSAGE
    }


@cache
def _japanese_words() -> dict[int, set[str]]:
    """Katakana words, and the kanji words that must get their own share of the translation."""
    listed = {word for word, _ in sources.pairs("edict")}

    def words(run: str) -> list[str]:
        parts = [token.surface for token in analyze(run)]
        return [run] if run in listed and min(map(len, parts)) < 4 else parts

    return {
        key: {word for run in re.findall("[ァ-ヴー]{2,}", text) for word in words(run)}
        | set(re.findall("[一-鿿]{1,2}|[A-Za-z]+", text))
        for key, text in _messages("ja").items()
    }


def _content_words(text: str, lang: str) -> set[str]:
    """Give the lemmas of a message. A fixed expression counts as one."""
    words, found = _WORD.findall(tidy(text).lower()), set()
    while words:
        size = 3 if (fixed := _by_stems(lang).get(language(lang).stem(" ".join(words[:3])))) else 1
        if fixed or not language(lang).is_function_word(words[0]):
            found.add(fixed or simplemma.lemmatize(words[0], lang))
        del words[:size]
    return {word for word in found if len(word) > 1}


@cache
def _by_stems(lang: str) -> dict[str, str]:
    return {language(lang).stem(text): text for text in reversed(expressions(lang))}


def attested(lang: str) -> Iterator[tuple[str, str, float]]:
    """Give katakana words, lemmas and P(lemma | word), by IBM Model 1 (Brown et al. 1993)."""
    japanese = _japanese_words()
    distinct = {
        (("", *sorted(japanese[key])), tuple(sorted(_content_words(text, lang))))
        for key, text in _messages(lang).items()
        if key in japanese
    }
    shares: dict[tuple[str, str], float] = defaultdict(lambda: 1.0)
    for _ in range(_ROUNDS):
        counts: Counter[tuple[str, str]] = Counter()
        totals: Counter[str] = Counter()
        for words, lemmas in sorted(distinct):
            for lemma in lemmas:
                total = sum(shares[word, lemma] for word in words)
                for word in words:
                    counts[word, lemma] += (count := shares[word, lemma] / total)
                    totals[word] += count
        shares = {pair: count / (totals[pair[0]] + 1) for pair, count in counts.items()}
    for (word, lemma), share in shares.items():
        if (
            "ァ" <= word[:1] <= "ヴ"
            and counts[word, lemma] >= _LEAST_COUNT
            and share >= _LEAST_SHARE
        ):
            yield word, lemma, share
