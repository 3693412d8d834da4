"""rules/lexicon-*.tsv.gz: what each katakana word may stand for in each language."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from wordfreq import zipf_frequency

from katapair.match.lexicon import Gloss, Lexicon, Source
from katapair.rules.alignment import Alignment
from katapair.rules.classes import SortedPairs, sort_pairs
from katapair.rules.dictionaries import WordPair
from katapair.rules.learn import word_alignments
from katapair.shipped import shipped
from katapair.text.japanese import analyze
from katapair.text.kana import DOT, as_katakana, to_katakana
from katapair.text.language import LANGUAGES, SOURCE_LANGUAGE
from katapair.text.latin import is_latin, tidy
from rebuild import bridges, sources

_DERIVED = re.compile("([ァ-ヴー]{2,})(?:人|語|の|的|系|風|式|製|する|化|な|る|国|州)")
_MOST_GLOSSES = {"en": 30, "fr": 30, "de": 14, "es": 14}
_LEAST_BRIDGED = 0.004
_LEAST_ZIPF = 2.0

Entries = dict[str, dict[str, Gloss]]


@cache
def _headwords() -> dict[str, list[tuple[str, Source]]]:
    """For each katakana word, the Japanese headwords whose glosses tell its meaning."""
    found: dict[str, dict[str, Source]] = defaultdict(dict)
    names = ("edict", "jpn-fra", "jpn-deu")
    for entry in (entry for name in names for entry in sources.entries(name)):
        for headword in entry.headwords:
            if word := as_katakana(headword):
                found[word.replace(DOT, "")][headword.replace(DOT, "")] = Source.MEANING
            elif derived := _DERIVED.fullmatch(headword):
                found[derived[1]][headword] = Source.DERIVED
            elif entry.tags:
                for reading in entry.readings or [headword]:
                    word = as_katakana(to_katakana(reading))
                    if (
                        word
                        and len(word) > 1
                        and _written_in_katakana(word, headword, reading, entry.tags)
                    ):
                        found[word][headword] = Source.MEANING if word == reading else Source.NATIVE
    for word, _ in sources.pairs("fra-jpn", "eng-jpn"):
        found[word.replace(DOT, "")][word.replace(DOT, "")] = Source.MEANING
    return {word: list(headwords.items()) for word, headwords in found.items()}


def _written_in_katakana(word: str, headword: str, reading: str, tags: frozenset[str]) -> bool:
    if word == reading or "on-mim" in tags or {"uk", "P"} <= tags:
        return True
    tokens = analyze(word) if "P" in tags or "uk" in tags else ()
    return len(tokens) == 1 and tokens[0].lemma == headword


def _weight(share: float, is_bridged: bool) -> float:
    """On a logarithmic scale, as the files keep one digit."""
    weight = 0.9 + math.log(max(share, _LEAST_BRIDGED)) / 6.5
    return weight if is_bridged else max(weight, 0.4) + 0.1


@cache
def _meanings(lang: str) -> Entries:
    code = sources.THREE_LETTERS[lang]
    matrices = bridges.direct("jpn", code), bridges.bridged("jpn", code)
    listed, bridged = (bridges.Translations(matrix, "jpn", code) for matrix in matrices)
    entries: Entries = defaultdict(dict)
    for word, headwords in _headwords().items():
        glosses = []
        for headword, source in headwords:
            own = listed.of(headword)
            for target, share in (dict.fromkeys(own, 0.0) | bridged.of(headword)).items():
                is_bridged = target not in own
                if is_bridged and (
                    share < _LEAST_BRIDGED or zipf_frequency(target, lang) < _LEAST_ZIPF
                ):
                    continue
                if is_latin(target) and not re.search(r'[\d/"{}]', target):
                    how = Source.BRIDGED if is_bridged and source == Source.MEANING else source
                    glosses.append(Gloss(tidy(target), how, _weight(share, is_bridged)))
        for gloss in sorted(glosses, key=lambda gloss: (-gloss.weight, gloss.target)):
            if len(entries[word]) < _MOST_GLOSSES[lang]:
                entries[word].setdefault(gloss.target, gloss)
    return entries


def meaning_pairs(lang: str) -> list[WordPair]:
    """The pairs of a language's lexicon that may be transliterations."""
    return [
        (word, gloss.target)
        for word, glosses in _meanings(lang).items()
        for gloss in glosses.values()
        if gloss.source == Source.MEANING
        or (gloss.source == Source.BRIDGED and gloss.weight > 0.5 and " " not in gloss.target)
    ]


@cache
def source_pairs() -> list[WordPair]:
    """English glosses, names, and the source words that EDICT gives."""
    return sources.pairs("edict", "enamdict", "eng-jpn") + sources.borrowed()


@cache
def sorted_pairs() -> SortedPairs:
    """The pairs of all languages, sorted by one model of what corresponds."""
    return sort_pairs(source_pairs() + [pair for lang in LANGUAGES for pair in meaning_pairs(lang)])


@cache
def source_words() -> dict[WordPair, Alignment]:
    aligned = sorted_pairs().alignments
    return word_alignments({pair: aligned[pair] for pair in source_pairs() if pair in aligned})


def _source_glosses() -> Iterator[tuple[str, Gloss]]:
    aligned = sorted_pairs().alignments
    whole = {pair: aligned[pair] for pair in source_pairs() if pair in aligned}
    for word, target in sources.pairs("enamdict"):
        if target.count(" ") < 2 and DOT not in word and (word, target) not in whole:
            yield word, Gloss(target, Source.MEANING, 0.5)
    for word, target in source_words():
        source = Source.NAME if target[0].isupper() else Source.SOUND
        yield word, Gloss(target, source, 0.9 if (word, target) in whole else 0.5)
    for word, target in whole:
        if " " in target and DOT not in word and target.count(" ") < 3:
            yield word, Gloss(target, Source.NAME if target[0].isupper() else Source.SOUND, 0.9)


def rebuild() -> None:
    aligned = sorted_pairs().alignments
    for lang in LANGUAGES:
        entries: Entries = defaultdict(dict)
        for word, glosses in _meanings(lang).items():
            for target, gloss in glosses.items():
                sounds_alike = (word, target) in aligned and gloss.source != Source.NATIVE
                entries[word][target] = (
                    gloss._replace(source=Source.SOUND) if sounds_alike else gloss
                )
        if lang == SOURCE_LANGUAGE:
            for word, gloss in _source_glosses():
                entries[word].setdefault(gloss.target, gloss)
        rows = {word: glosses.values() for word, glosses in entries.items() if glosses}
        Lexicon.of(rows).save(shipped(f"lexicon-{lang}.tsv.gz"))
