"""What the translators of software put for each katakana word: the terms of everyday computing.

Only programs under permissive licences are read.
"""

import json
import math
import re
import struct
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise
from pathlib import Path

import polib
import simplemma

from katapair.match.lexicon import Gloss, Source
from katapair.text.japanese import analyze
from katapair.text.language import SOURCE_LANGUAGE, language
from katapair.text.latin import tidy
from rebuild import sources

_CHROMIUM = Path("/usr/lib/chromium/locales")
_TYPESCRIPT = "/usr/share/nodejs/typescript/lib/{lang}/diagnosticMessages.generated.json"
_GETTEXT = (
    *(
        f"/usr/share/locale/{{lang}}/LC_MESSAGES/{name}.mo"
        for name in ("postgres-15", "psql-15", "pg_dump-15", "sphinx", "subversion")
    ),
    "/usr/lib/python3/dist-packages/django/conf/locale/{lang}/LC_MESSAGES/django.mo",
    "/usr/share/cups/locale/{lang}/cups_{lang}.po",
)
_MARKUP = re.compile(r"<[^>]*>|[$%][\w$.()-]+|\{[^{}]*\{|https?:\S+")
_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*'?")
_LONGEST_MESSAGE = 300
_ROUNDS = 6
_LEAST_COUNT, _LEAST_SHARE = 2.5, 0.08

Key = tuple[str, object]
"""A program, and its name for a message."""
Message = tuple[tuple[str, ...], tuple[str, ...]]
"""The Japanese words of a message, and the lemmas of its translation."""


def _chromium(lang: str) -> dict[Key, str]:
    """Read a resource pack of version 5: a header, then ids with their offsets."""
    data = min(_CHROMIUM.glob(f"{lang}*.pak"), key=lambda path: len(path.name)).read_bytes()
    (count,) = struct.unpack_from("<H", data, 8)
    index = struct.iter_unpack("<HI", data[12 : 12 + 6 * (count + 1)])
    spans = pairwise(index)
    return {("Chromium", n): data[a:b].decode("utf-8", "replace") for (n, a), (_, b) in spans}


def _gettext(pattern: str, lang: str) -> dict[Key, str]:
    path = Path(pattern.format(lang="ja" if lang == SOURCE_LANGUAGE else lang))
    if not path.exists():
        return {}
    entries = (polib.mofile if path.suffix == ".mo" else polib.pofile)(str(path))
    if lang == SOURCE_LANGUAGE:
        return {(pattern, entry.msgid): entry.msgid for entry in entries}
    return {(pattern, e.msgid): e.msgstr for e in entries if e.msgstr not in ("", e.msgid)}


def _messages(lang: str) -> dict[Key, str]:
    texts, typescript = _chromium(lang), Path(_TYPESCRIPT.format(lang=lang))
    if typescript.exists():
        texts |= {("TypeScript", n): t for n, t in json.loads(typescript.read_bytes()).items()}
    for pattern in _GETTEXT:
        texts |= _gettext(pattern, lang)
    return {
        key: _MARKUP.sub(" ", text)
        for key, text in texts.items()
        if len(text.encode()) < _LONGEST_MESSAGE
    }


@cache
def _japanese_words() -> dict[Key, set[str]]:
    """Katakana words; kanji two by two, as most terms are; and words in Latin letters."""
    listed = {word for word, _ in sources.pairs("edict")}

    def words(run: str) -> list[str]:
        parts = [token.surface for token in analyze(run)]
        return [run] if run in listed and min(map(len, parts)) < 4 else parts

    return {
        key: {word for run in re.findall("[ァ-ヴー]{2,}", text) for word in words(run)}
        | set(re.findall("[一-鿿]{1,2}|[A-Za-z]+", text))
        for key, text in _messages("ja").items()
    }


@cache
def message_words(lang: str) -> dict[Key, list[str]]:
    """Give the words of each message, in lower case."""
    return {key: _WORD.findall(tidy(text).lower()) for key, text in _messages(lang).items()}


def _content_words(words: list[str], lang: str, expressions: Mapping[str, str]) -> set[str]:
    """Give the lemmas of a message. A fixed expression counts as one."""
    found = set()
    while words:
        fixed = expressions.get(language(lang).stem(joined(words[:3])))
        if fixed or not language(lang).is_function_word(words[0]):
            found.add(fixed or simplemma.lemmatize(words[0], lang))
        words = words[3 if fixed else 1 :]
    return {word for word in found if len(word) > 1}


def joined(words: Sequence[str]) -> str:
    """Write words as a phrase, with no space after an elision."""
    return " ".join(words).replace("' ", "'")


def _model_1(messages: list[Message]) -> Iterator[tuple[str, str, float]]:
    """Give Japanese words, lemmas and P(lemma | word), by IBM Model 1 (Brown et al. 1993)."""
    shares: dict[tuple[str, str], float] = defaultdict(lambda: 1.0)
    for _ in range(_ROUNDS):
        counts: Counter[tuple[str, str]] = Counter()
        totals: Counter[str] = Counter()
        for words, lemmas in messages:
            for lemma in lemmas:
                total = sum(shares[word, lemma] for word in words)
                for word in words:
                    counts[word, lemma] += (count := shares[word, lemma] / total)
                    totals[word] += count
        shares = {pair: count / (totals[pair[0]] + 1) for pair, count in counts.items()}
    for (word, lemma), share in shares.items():
        if not word.isascii() and counts[word, lemma] >= _LEAST_COUNT and share >= _LEAST_SHARE:
            yield word, lemma, share


def attested(lang: str, expressions: Mapping[str, str]) -> Iterator[tuple[str, Gloss]]:
    """Give glosses, weighted by the best P(lemma | word) in all the programs or in any one.

    Each team has its own habits, which the largest program would drown. `expressions` maps the
    stems of phrases to their dictionary forms.
    """
    japanese, programs = _japanese_words(), defaultdict(set)
    for key, words in message_words(lang).items():
        if key in japanese:
            lemmas = tuple(sorted(_content_words(words, lang, expressions)))
            programs[key[0]].add((("", *sorted(japanese[key])), lemmas))
    best: dict[tuple[str, str], float] = {}
    for messages in (set().union(*programs.values()), *programs.values()):
        for word, lemma, share in _model_1(sorted(messages)):
            best[word, lemma] = max(share, best.get((word, lemma), 0.0))
    for (word, lemma), share in sorted(best.items()):
        yield word, Gloss(lemma, Source.ATTESTED, 0.95 + math.log(share) / 4.5)
