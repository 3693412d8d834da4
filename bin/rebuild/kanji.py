"""rules/kanji-*.tsv.gz: what words that hold kanji, and single kanji, may stand for."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import permutations

from rapidfuzz.fuzz import partial_ratio
from wordfreq import top_n_list

from katapair.match.lexicon import IN_COMPOUNDS, Gloss, Lexicon, Source
from katapair.shipped import shipped
from katapair.text.kana import to_katakana
from katapair.text.language import SOURCE_LANGUAGE, language
from katapair.text.latin import fold, is_latin, tidy, words_of
from katapair.text.romaji import romanize
from rebuild import catalogues, cldr, expressions, sources
from rebuild.lexicons import translations

_KANJI = re.compile("[一-鿿]")
_NOUN = re.compile("[ァ-ヿ一-鿿々]{1,6}|[一-鿿]{1,3}[ぁ-ゖ][一-鿿]{0,2}[いきしちみりえけせめれ]?")
"""The shape of the rarer words that are kept, which leaves out verbs and idioms."""
_COMMON_WORDS = 60_000
_GLOSSES = {True: 16, False: 4}
"""For a common word and for a rare one, which has fewer senses."""
_LEAST_SHARE = 0.015
"""Of a headword's paths through the bridging languages."""
_ROMANISED = 85
"""A name this like its reading, of 100, is found by the readings and needs no gloss."""
_STEMS_PER_KANJI = 70
_LEAST_TIE = 0.012
"""Below this, a kanji and a stem share entries by chance."""

Rows = dict[str, list[Gloss]]


@cache
def _headwords() -> dict[str, bool]:
    """List the words, and tell which are common."""
    common, found = set(top_n_list("ja", _COMMON_WORDS)), defaultdict(bool)
    for entry in sources.entries("edict"):
        for word in filter(_KANJI.search, entry.headwords):
            if (is_common := word in common or "P" in entry.tags) or _NOUN.fullmatch(word):
                found[word] |= is_common
    return dict(sorted(found.items()))


def _words(lang: str) -> Rows:
    words = _headwords()
    return {
        word: sorted(glosses, key=lambda g: (-g.weight, g.target))[: _GLOSSES[words[word]]]
        for word, found in zip(words, translations(list(words), lang, _LEAST_SHARE), strict=True)
        if (glosses := [gloss for gloss in found if gloss.target.count(" ") < 3])
    }


def _foreign_names() -> Iterator[tuple[str, Gloss]]:
    """Give the names that are not spelled as they are read: Chinese and Korean ones, mostly."""
    for entry in sources.entries("enamdict"):
        word = entry.headwords[0]
        if not (entry.readings and re.fullmatch("[一-鿿々]{2,6}", word)):
            continue
        romaji = re.sub("(?<=[ou])u", "", romanize(to_katakana(entry.readings[0])))
        for name in entry.glosses:
            parts = [re.sub("(?<=[ou])u", "", fold(part)) for part in words_of(name)]
            if (
                is_latin(name)
                and name[0].isupper()
                and len(parts) <= 3
                and not re.search(r"\d", name)
            ):
                orders = map("".join, permutations(parts))
                is_read = any(partial_ratio(each, romaji) >= _ROMANISED for each in orders)
                if not is_read and not any(len(part) > 3 and part in romaji for part in parts):
                    yield word, Gloss(tidy(name), Source.NAME, 0.8)


def _in_compounds(rows: Rows, lang_code: str) -> Rows:
    """Give each kanji the words that keep turning up in the glosses of its compounds.

    The tie is the cosine of the two over the entries, which count by their glosses' weights.
    """
    lang, forms = language(lang_code), defaultdict(Counter)
    together, entries = defaultdict(Counter), Counter()
    of_kanji, of_stem = Counter(), Counter()
    for word, glosses in rows.items():
        kanji, stems = set(_KANJI.findall(word)), Counter()
        for gloss in glosses:
            parts = [part for part in words_of(gloss.target) if part not in lang.stop_words]
            for part in (part for part in parts if part.islower() and len(part) > 2):
                stems[lang.stem(part)] = max(stems[lang.stem(part)], gloss.weight / len(parts))
                forms[lang.stem(part)][part] += 1
        for stem, weight in stems.items():
            of_stem[stem] += weight / len(kanji)
            for each in kanji:
                together[each][stem] += weight / len(kanji)
                entries[each, stem] += 1
        of_kanji.update(dict.fromkeys(kanji, bool(stems) / len(kanji)))
    found = {}
    for kanji, stems in together.items():
        ties = {
            stem: weight / math.sqrt(of_kanji[kanji] * of_stem[stem])
            for stem, weight in stems.items()
            if entries[kanji, stem] > 1
        }
        best = sorted(ties, key=lambda stem: (-ties[stem], stem))[:_STEMS_PER_KANJI]
        found[kanji + IN_COMPOUNDS] = [
            Gloss(
                forms[stem].most_common(1)[0][0],
                Source.DERIVED,
                1 - math.log(ties[stem], _LEAST_TIE),
            )
            for stem in best
            if ties[stem] > _LEAST_TIE
        ]
    return {key: glosses for key, glosses in found.items() if glosses}


def rebuild(lang: str) -> None:
    """Write a language's lexicon of words in kanji."""
    rows = _words(lang)
    rows |= _in_compounds(rows, lang)
    for word, gloss in catalogues.attested(lang, expressions.by_stems(lang)):
        if len(word) > 1 and word in _headwords():
            rows.setdefault(word, []).append(gloss)
    for kind, ja, target in cldr.names(lang):
        if kind in cldr.PLACES and re.fullmatch("[一-鿿]+", ja) and is_latin(target):
            rows.setdefault(ja, []).append(Gloss(tidy(target), Source.USUAL, 0.9))
    for word, gloss in _foreign_names() if lang == SOURCE_LANGUAGE else ():
        if all(gloss.target != known.target for known in rows.setdefault(word, [])):
            rows[word].append(gloss)
    Lexicon.of(rows).save(shipped(f"kanji-{lang}.tsv.gz"))
