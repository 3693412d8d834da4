"""rules/readings.tsv.gz: how words and single kanji are read.

KANJIDIC says which readings a kanji has. They are ranked by how often they serve in the words of
ENAMDICT and EDICT, which also show the voiced and doubled forms, and some that KANJIDIC lacks.
"""

import math
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from katapair.match.reading_table import (
    LONGEST_LISTED,
    Known,
    Reading,
    Readings,
    ReadingTable,
    standard_form,
)
from katapair.shipped import shipped
from katapair.text.japanese import _tagger
from katapair.text.kana import LONG, to_katakana
from katapair.text.syllables import joined_keys, reading_key
from rebuild import sources

_WORD = re.compile("[ァ-ヶ]*[一-鿿][ァ-ヶ一-鿿]*")
_KANA = re.compile("[ァ-ヴー]+")
_NEVER_FIRST = tuple("ァィゥェォャュョッンー")
_CONTINUATIVE = str.maketrans("ウクグスツヌブムル", "イキギシチニビミリ")
_KANA_FIELD = 17
"""Where UniDic gives a word's reading in kana."""
_ANALYSES = 6
"""MeCab's best analyses of a word, among which its other usual readings are sought."""

_USUAL_PRIOR = 0.5
"""The count with which a reading of KANJIDIC starts."""
_VARIANT_PRIOR = 0.05
"""Likewise for its voiced and doubled forms."""
_LEAST_SIGHTINGS = 2
"""A reading that KANJIDIC lacks must be left over in this many words, as one may be irregular."""
_COMMON_WEIGHT = 5.0
"""A word that MeCab knows counts as this many of the others, most of which are very rare."""
_LEAST_SHARE = 2e-5
"""A kanji's rarer readings only match by chance."""

_MECAB_WEIGHT = 12.0
"""MeCab's reading is right about three times in four where a name has several."""
_USUAL_WEIGHT = 3.0
"""For the other readings in UniDic, and those that EDICT marks as common."""
_UNLISTED_WEIGHT = 0.3
"""What is kept back for the readings that no dictionary lists."""

Listing = dict[str, dict[str, set[str]]]
"""Each word's readings in katakana, each with the marks of the dictionaries that give it."""
Counts = dict[tuple[str, bool], Counter[str]]
"""How often a kanji has each reading, at the start of a word (True) and elsewhere."""


def _variants(reading: str) -> Iterator[str]:
    """Give a reading as it is voiced or doubled in a compound, or joined to it by の."""
    marked = (unicodedata.normalize("NFC", reading[0] + mark) for mark in "\u3099\u309a")
    for form in (reading, *(kana + reading[1:] for kana in marked if len(kana) == 1)):
        yield form
        yield form[:-1] + "ッ" if len(form) > 1 and form[-1] in "ツチクキ" else form
    yield reading + "ノ"


def _kanjidic() -> Counts:
    """Give every reading its starting count. A verb may be read with its unwritten ending."""
    counts: Counts = defaultdict(Counter)
    lines = (sources.EDICT / "kanjidic").read_text("euc_jp").splitlines()[1:]
    for kanji, *fields in (line.partition("{")[0].split() for line in [*lines, "ヶ ガ カ"]):
        usual = []
        for field in fields:
            stem, _, ending = to_katakana(field).replace("-", "").partition(".")
            if _KANA.fullmatch(stem):
                noun = ending[:-1] + ending[-1:].translate(_CONTINUATIVE)
                usual += [stem, stem + ending, stem + noun, stem + ending.removesuffix("ル")]
        priors = {form: _VARIANT_PRIOR for reading in usual for form in _variants(reading)}
        for is_first in (True, False):
            counts[kanji, is_first].update(priors | dict.fromkeys(usual, _USUAL_PRIOR))
    return counts


def _unidic_readings(word: str) -> list[str]:
    """Give MeCab's reading and then UniDic's others, if it takes the word as one."""
    if len(_tagger()(word)) > 1:
        return []
    whole = (nodes[0] for nodes in _tagger().nbestToNodeList(word, _ANALYSES) if len(nodes) == 1)
    return [node.feature[_KANA_FIELD] for node in whole if len(node.feature) > _KANA_FIELD]


def _listing() -> Listing:
    found: Listing = defaultdict(lambda: defaultdict(set))
    written = {}
    for name in ("enamdict", "edict"):
        for entry in sources.entries(name):
            word = standard_form(entry.headwords[0])
            if len(word) <= LONGEST_LISTED and _WORD.fullmatch(word):
                written.setdefault(word, entry.headwords[0])
                for reading in filter(_KANA.fullmatch, map(to_katakana, entry.readings)):
                    found[word][reading] |= {name, *["usual"] * ("P" in entry.tags)}
    for word, text in written.items():
        for rank, reading in enumerate(filter(_KANA.fullmatch, _unidic_readings(text))):
            found[word][reading].add("usual" if rank else "mecab")
    return found


def _alignments(
    word: str, reading: str, counts: Counts, is_first: bool = True
) -> Iterator[tuple[str, ...]]:
    """Give the ways to share a reading out among the characters of a word."""
    known = counts.get((word[0], is_first)) or {word[0]}
    if len(word) == 1:
        yield from [(reading,)] * (reading in known)
        return
    for cut in range(1, len(reading)):
        if reading[:cut] in known:
            for rest in _alignments(word[1:], reading[cut:], counts, False):
                yield reading[:cut], *rest


def _left_over(word: str, reading: str, counts: Counts) -> Iterator[tuple[str, bool, str]]:
    """Give what one kanji of two must be read as, if the other is read as usual."""
    for cut in range(1, len(reading)):
        head, tail = reading[:cut], reading[cut:]
        if not tail.startswith(_NEVER_FIRST):
            if counts[word[0], True][head] >= _USUAL_PRIOR:
                yield word[1], False, tail
            if counts[word[1], False][tail] >= _USUAL_PRIOR:
                yield word[0], True, head


def _counts(listing: Listing) -> Counts:
    """Count the readings of each kanji in the listed words, where they can be told apart."""
    priors = _kanjidic()
    counts: Counts = defaultdict(Counter, {place: Counter(seen) for place, seen in priors.items()})
    new: Counter[tuple[str, bool, str]] = Counter()
    for word, readings in listing.items():
        for reading, marks in readings.items():
            weight = _COMMON_WEIGHT if marks & {"mecab", "usual"} else 1.0
            ways = list(_alignments(word, reading, priors))
            for way in ways:
                for place, (kanji, piece) in enumerate(zip(word, way, strict=True)):
                    counts[kanji, place == 0][piece] += weight / len(ways)
            if len(word) == 1:  # a name of one kanji also follows a surname
                counts[word, False][reading] += weight * _USUAL_PRIOR
            elif len(word) == 2 and not ways and LONG not in reading:
                new.update(_left_over(word, reading, priors))
    for (kanji, is_first, piece), count in new.items():
        if count >= _LEAST_SIGHTINGS:
            counts[kanji, is_first][piece] += count * _USUAL_PRIOR
    return counts


def _shares(counts: Counter[str]) -> dict[str, float]:
    by_key: dict[str, float] = defaultdict(float)
    for reading, count in counts.items():
        by_key[reading_key(reading)] += count
    total = sum(by_key.values())
    return {key: count / total for key, count in by_key.items() if key}


def _ranked(counts: Counts, is_first: bool) -> dict[str, Readings]:
    return {
        kanji: {
            key: Reading(math.log(share), Known.COMPOSED, False)
            for key, share in _shares(seen).items()
            if share >= _LEAST_SHARE
        }
        for (kanji, place), seen in counts.items()
        if place == is_first and seen and not _KANA.fullmatch(kanji)
    }


def _weighed(readings: Mapping[str, set[str]]) -> Readings:
    """Share a word's probability out among its listed readings."""
    by_key: dict[str, set[str]] = defaultdict(set)
    for reading, marks in readings.items():
        by_key[reading_key(reading)] |= marks
    weights = {
        key: _MECAB_WEIGHT if "mecab" in marks else _USUAL_WEIGHT if "usual" in marks else 1.0
        for key, marks in by_key.items()
    }
    total, found = sum(weights.values()) + _UNLISTED_WEIGHT, {}
    for key, marks in by_key.items():
        is_name = "enamdict" in marks
        known = Known.MECAB if "mecab" in marks else Known.NAME if is_name else Known.WORD
        found[key] = Reading(math.log(weights[key] / total), known, is_name)
    return found


def _is_compound(word: str, readings: Readings, words: Mapping[str, Readings]) -> bool:
    """Tell whether a word is only read as two shorter ones are, so that it need not be stored."""
    joined = {
        joined_keys(head, tail)
        for cut in range(2, len(word) - 1)
        for head in words.get(word[:cut], ())
        for tail in words.get(word[cut:], ())
    }
    return readings.keys() <= joined


def rebuild() -> None:
    """Write the table."""
    listing = _listing()
    counts = _counts(listing)
    words = {word: _weighed(readings) for word, readings in listing.items()}
    kept = {word: each for word, each in words.items() if not _is_compound(word, each, words)}
    table = ReadingTable.of(kept, _ranked(counts, True), _ranked(counts, False))
    table.save(shipped("readings.tsv.gz"))
