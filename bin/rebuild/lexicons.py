"""rules/lexicon-*.tsv.gz: what katakana words may stand for in each language."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
from wordfreq import zipf_frequency

from katapair.match.channel import channel_odds
from katapair.match.lexicon import Gloss, Lexicon, Source
from katapair.models.joint import shipped_joint_model
from katapair.shipped import shipped
from katapair.text.japanese import analyze
from katapair.text.kana import DOT, as_katakana, to_katakana
from katapair.text.language import SOURCE_LANGUAGE, language
from katapair.text.latin import encode, fold, is_latin, tidy, words_of
from rebuild import catalogues, cldr, expressions, sources, speller
from rebuild.packages import FREEDICT
from rebuild.senses import has_common_sense, sense_graph

_DERIVED = re.compile("([ァ-ヴー]{2,})(?:人|語|の|的|系|風|式|製|する|化|な|る|国|州|教|教徒)")
_PLACE = re.compile("([ァ-ヴー]{2,})[一-鿿]+")
_LEAST_SHARE = 0.006
_LEAST_ZIPF = 2.0

Entries = dict[str, dict[str, Gloss]]


def _written_in_katakana(word: str, headword: str, reading: str, tags: frozenset[str]) -> bool:
    if word == reading or "on-mim" in tags or {"uk", "P"} <= tags:
        return True
    tokens = analyze(word) if "P" in tags or "uk" in tags else ()
    return len(tokens) == 1 and tokens[0].lemma == headword


@cache
def _headwords() -> list[tuple[str, str, Source]]:
    """List katakana words, each with a Japanese headword whose glosses tell its meaning."""
    found: dict[tuple[str, str], Source] = {}
    for entry in (entry for n in ("edict", "jpn-fra", "jpn-deu") for entry in sources.entries(n)):
        for headword in entry.headwords:
            if as_katakana(headword):
                continue
            if derived := _DERIVED.fullmatch(headword):
                found[derived[1], headword] = Source.DERIVED
            for reading in (entry.readings or [headword]) if entry.tags and not derived else ():
                word = as_katakana(to_katakana(reading)) or ""
                if len(word) > 1 and _written_in_katakana(word, headword, reading, entry.tags):
                    found[word, headword] = Source.MEANING if word == reading else Source.NATIVE
    for word, _ in sources.pairs(
        "edict", "enamdict", *(name for name in FREEDICT if "jpn" in name)
    ):
        found[word.replace(DOT, ""), word.replace(DOT, "")] = Source.MEANING
    return sorted((word.replace(DOT, ""), head, how) for (word, head), how in found.items())


def _is_term(text: str, lang: str) -> bool:
    """Tell whether a gloss is plain words that neither begin nor end with a function word."""
    if not is_latin(text) or re.search(r'[\d/"{}#!?:*…_=+<>]|\.\.|^-|-$', text):
        return False
    first, *rest = words_of(text)
    stops, prepositions = language(lang).stop_words, language(lang).link_words
    may_open = first not in stops or first in prepositions - language(lang).name_articles
    return not rest or (may_open and rest[-1] not in stops)


def translations(headwords: Sequence[str], lang: str, least: float) -> Iterator[list[Gloss]]:
    """Give each headword's listed and bridged glosses, weighted on a logarithmic scale."""
    graph, code = sense_graph(), sources.three_letters(lang)
    for headword, bridged in zip(headwords, graph.bridged(headwords, code), strict=True):
        listed, glosses = graph.direct(headword, code), []
        for target in listed | bridged:
            share = bridged.get(target, 0.0)
            weight = 0.9 + math.log(max(share, _LEAST_SHARE)) / 6
            if target in listed:
                is_word = (
                    lang == SOURCE_LANGUAGE or target.istitle() or zipf_frequency(target, lang)
                )
                gloss = Gloss(target, Source.MEANING, max(weight, 0.2 + 0.4 * listed[target]) + 0.1)
            else:
                is_word = share >= least and zipf_frequency(target, lang) >= _LEAST_ZIPF
                gloss = Gloss(target, Source.BRIDGED, weight)
            if (
                is_word
                and (listed or target[0].isupper() or has_common_sense(headword))
                and _is_term(target, lang)
            ):
                glosses.append(gloss._replace(target=tidy(target)))
        yield glosses


def _meanings(lang: str) -> Entries:
    rows, found = _headwords(), defaultdict(list)
    translated = translations([headword for _, headword, _ in rows], lang, _LEAST_SHARE)
    for (word, _, source), glosses in zip(rows, translated, strict=True):
        found[word] += (
            g if source == Source.MEANING else g._replace(source=source) for g in glosses
        )
    entries: Entries = defaultdict(dict)
    for word, glosses in found.items():
        for gloss in sorted(
            glosses, key=lambda g: (-g.weight, g.source != Source.MEANING, g.target)
        ):
            if len(entries[word]) < language(lang).rebuild["glosses"]:
                entries[word].setdefault(gloss.target, gloss)
    return entries


def _mark_transliterations(entries: Entries) -> None:
    """Mark the glosses that the joint model takes for the katakana's own spelling."""
    pairs = [
        (word, gloss)
        for word, glosses in entries.items()
        for gloss in glosses.values()
        if gloss.source == Source.MEANING or (gloss.source == Source.BRIDGED and gloss.weight > 0.5)
    ]
    model, rows = shipped_joint_model(), np.arange(len(pairs))
    morae = model.graphones.encode([word for word, _ in pairs])
    odds = channel_odds(model, morae, encode([fold(g.target) for _, g in pairs]), rows, rows)
    for (word, gloss), whole in zip(pairs, odds.whole.tolist(), strict=True):
        if whole > 0 or (word, gloss.target) in speller.alignments():
            entries[word][gloss.target] = gloss._replace(source=Source.SOUND)


def _source_glosses() -> Iterator[tuple[str, Gloss]]:
    """Give the names and borrowed words, which the English lexicon holds for all languages."""
    whole = {pair for pair in speller.source_pairs() if pair in speller.alignments()}
    for word, target in sources.pairs("enamdict"):
        if target.count(" ") < 2 and DOT not in word and (word, target) not in whole:
            yield word, Gloss(target, Source.MEANING, 0.5)
    for word, target in speller.source_words():
        source = Source.NAME if target[0].isupper() else Source.SOUND
        yield word, Gloss(target, source, 0.9 if (word, target) in whole else 0.5)
    for word, target in sorted(whole):
        if " " in target and DOT not in word and target.count(" ") < 3:
            yield word, Gloss(target, Source.NAME if target[0].isupper() else Source.SOUND, 0.9)


def _without_rank(name: str, lang: str) -> str:
    """Give Pärnu for Comté de Pärnu, since the katakana does not say "county"."""
    links = "|".join(sorted(language(lang).link_words - language(lang).name_articles))
    match = re.fullmatch(rf"(\w+) (?:{links})[ '’](\w.*)", name)
    return match[2] if match and _rank_counts(lang)[match[1].lower()] > 5 else name


@cache
def _rank_counts(lang: str) -> Counter[str]:
    return Counter(name.target.split()[0].lower() for name in cldr.names(lang))


def _cldr_glosses(lang: str) -> Iterator[tuple[str, Gloss]]:
    """Give usual names, and the names of things such as ドイツ語 as derived ones."""
    for kind, ja, target in cldr.names(lang):
        weight = {"territory": 0.9, "city": 0.8}.get(kind, 0.6)
        if not is_latin(target) or re.search(r"[\d:/]", target):
            continue
        if kind == "subdivision":
            target = _without_rank(target, lang)
        if word := as_katakana(ja):
            source = Source.USUAL if kind in cldr.PLACES else Source.MEANING
            yield word.replace(DOT, ""), Gloss(tidy(target), source, weight)
        elif (stem := _PLACE.fullmatch(ja.replace(DOT, ""))) and kind != "emoji":
            yield stem[1], Gloss(tidy(target), Source.DERIVED, weight)


def _lexicon(lang: str) -> Lexicon:
    entries = _meanings(lang)
    _mark_transliterations(entries)
    if lang == SOURCE_LANGUAGE:
        for word, gloss in _source_glosses():
            entries[word].setdefault(gloss.target, gloss)
    rows = defaultdict(list, {word: list(glosses.values()) for word, glosses in entries.items()})
    for word, gloss in _cldr_glosses(lang):
        if gloss.source == Source.USUAL or gloss.target not in entries[word]:
            rows[word].append(gloss)
    for word, gloss in catalogues.attested(lang, expressions.by_stems(lang)):
        if as_katakana(word):
            rows[word].append(gloss)
    return Lexicon.of({word: dict.fromkeys(glosses) for word, glosses in rows.items() if glosses})


def rebuild(lang: str) -> None:
    """Write the katakana lexicon of a language."""
    _lexicon(lang).save(shipped(f"lexicon-{lang}.tsv.gz"))
