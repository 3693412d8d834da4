"""Spelling words and phrases by any method, with or without OCR errors."""

import threading
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any, Literal

import numpy as np

from katapair.arrays import pick
from katapair.corpus.files import StrPath
from katapair.errors import InputError, KatapairError, OnSkip, stop
from katapair.models.vocabulary import COMMON_WORD, Vocabulary, shipped_vocabulary
from katapair.spell.auto import AutoSpeller
from katapair.spell.capitals import with_both_cases
from katapair.spell.context import BEAM, VARIANTS, ContextSpeller
from katapair.spell.model import load_model
from katapair.spell.ocr import shipped_ocr_model
from katapair.spell.phonetic import Cascade, shipped_phonetic_model, word_costs
from katapair.spell.phrases import (
    Guess,
    RankedGuesses,
    as_score,
    combine,
    from_costs,
    merge,
    write_word,
)
from katapair.spell.wordlist import list_costs, vocabulary_of
from katapair.text.kana import DOT, MAX_WORD, as_katakana, normalize
from katapair.text.language import SOURCE_LANGUAGE, language
from katapair.workers import Progress, Workers, chunks, no_progress

Method = Literal["auto", "context", "phonetic"]
Variant = Literal["A", "B", "C", "D", "E"]
PhraseSpeller = Callable[[Sequence[list[str]]], list[RankedGuesses]]
"""Spells many phrases at once. Each is given as the runs between its dots."""

MOST_GUESSES = 200
_CHUNK = 200
_READINGS = 10
_LEAST_READING = 1e-3
_LIST_BEAM = 400


@dataclass(frozen=True)
class Spelling:
    """A spelling of `katakana`, which is as it was given. `score` is its probability."""

    katakana: str
    target: str
    score: float
    source: Literal["listed", "guessed"] = "guessed"
    """Whether a dictionary or CLDR lists it for the word, or for each of its words."""


@dataclass(frozen=True)
class SpellSettings:
    """The options of `spell_words`."""

    lang: str
    top: int = 10
    method: Method = "auto"
    variant: Variant = "E"
    model: StrPath | None = None
    names: bool = False
    ocr: bool = False
    own_list: Vocabulary | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        language(self.lang)
        if self.method not in ("auto", "context", "phonetic") or self.variant not in VARIANTS:
            raise KatapairError("the method must be auto, context or phonetic; the variant A to E")
        if not 1 <= self.top <= MOST_GUESSES:
            raise KatapairError(f"top must be between 1 and {MOST_GUESSES}")
        if self.method == "phonetic" and (self.model or self.lang != SOURCE_LANGUAGE):
            raise KatapairError(
                "--method phonetic rests on the shipped English pronunciations, "
                "so it needs --lang en and takes no --model"
            )


def _by_runs(spell_run: Callable[[str], list[tuple[str, float]]], top: int) -> PhraseSpeller:
    cached = lru_cache(maxsize=1 << 12)(lambda run: from_costs(spell_run(run)))

    def spell(runs: list[str]) -> RankedGuesses:
        parts, costs = zip(*map(cached, runs), strict=True)
        return RankedGuesses(combine([merge(part, top) for part in parts], top), sum(costs))

    return lambda phrases: list(map(spell, phrases))


def _written(keys: Sequence[str], settings: SpellSettings) -> list[str]:
    shipped = None if settings.model else shipped_vocabulary(settings.lang)
    flags = pick(shipped.flags, shipped.places(keys)) if shipped else np.zeros(len(keys), int)
    return [
        write_word(key, None, bool(flag & COMMON_WORD), settings.names, settings.own_list, shipped)
        for key, flag in zip(keys, flags.tolist(), strict=True)
    ]


def _context_speller(settings: SpellSettings) -> PhraseSpeller:
    speller, own_list = (
        ContextSpeller(load_model(settings.model).context, settings.variant),
        settings.own_list,
    )

    def spell_run(run: str) -> list[tuple[str, float]]:
        found = dict(speller.spellings(run, _LIST_BEAM if own_list else max(BEAM, settings.top)))
        keys = [key for key in found if not own_list or own_list.places([key])[0] >= 0]
        return list(zip(_written(keys, settings), map(found.__getitem__, keys), strict=True))

    return _by_runs(spell_run, settings.top)


def _phonetic_speller(settings: SpellSettings) -> PhraseSpeller:
    english, own_list = shipped_vocabulary(SOURCE_LANGUAGE), settings.own_list
    costs = word_costs(english, language(SOURCE_LANGUAGE), settings.names)
    if own_list:
        places = own_list.places([key.decode() for key in english.keys.tolist()])
        costs = pick(list_costs(own_list), places, np.inf)
    cascade = Cascade(shipped_phonetic_model(), costs)

    def spell_run(run: str) -> list[tuple[str, float]]:
        found = cascade.phrases(run, 2 * settings.top + 5)
        return [
            (" ".join(_written(list(map(english.key, places)), settings)), cost)
            for cost, places in found
        ]

    return _by_runs(spell_run, settings.top)


@lru_cache(maxsize=2)
def _speller(settings: SpellSettings, _model_version: int, _thread: int) -> PhraseSpeller:
    if settings.method == "context":
        return _context_speller(settings)
    if settings.method == "phonetic":
        return _phonetic_speller(settings)
    lang = None if settings.model else language(settings.lang)
    return AutoSpeller(
        load_model(settings.model), lang, settings.own_list, settings.top, settings.names
    )


def phrase_speller(settings: SpellSettings) -> PhraseSpeller:
    """Give the speller, which is kept between calls, but not across threads or retraining."""
    return _speller(settings, id(load_model(settings.model)), threading.get_ident())


def _finished(word: str, guesses: list[Guess], settings: SpellSettings) -> list[Guess]:
    """Only the default method, on the shipped lists, can tell that a word is a name too."""
    if settings.method != "auto" or settings.model or settings.own_list or settings.names:
        return guesses
    return with_both_cases(word, guesses, settings.lang, settings.top)


def _through_ocr(seen: str, settings: SpellSettings) -> list[Guess]:
    """The guesses of each likely reading, weighed by how well it explains what was seen."""
    spell, joint = phrase_speller(settings), load_model(settings.model).joint
    parts = []
    for part in seen.split(DOT):
        if readings := shipped_ocr_model().readings(part, joint, _READINGS):
            spelled = spell([word.split(DOT) for word, _ in readings])
            costs = [
                (w, c + s.cost) for (w, c), s in zip(readings, spelled, strict=True) if s.guesses
            ]
            parts.append(from_costs(costs).guesses)
    whole = [
        reading for reading in combine(parts, _READINGS) if reading.probability > _LEAST_READING
    ]
    spelled = spell([reading.text.replace(" ", DOT).split(DOT) for reading in whole])
    guesses = (
        guess.times(reading.probability)
        for reading, each in zip(whole, spelled, strict=True)
        for guess in each.guesses
    )
    return _finished(whole[0].text, merge(guesses, settings.top), settings) if whole else []


def _spell_chunk(
    settings: SpellSettings, words: list[tuple[str, str]]
) -> list[list[tuple[str, str, float, Any]]]:
    if settings.ocr:
        found = [_through_ocr(word, settings) for _, word in words]
    else:
        ranked = phrase_speller(settings)([word.split(DOT) for _, word in words])
        found = [_finished(w, r.guesses, settings) for (_, w), r in zip(words, ranked, strict=True)]
    return [
        [
            (given, text, as_score(p), "listed" if listed else "guessed")
            for text, p, listed in guesses
        ]
        for (given, _), guesses in zip(words, found, strict=True)
    ]


def standard_form(text: str, ocr: bool) -> str:
    """Give what is spelled for a line of input. OCR output need only be mostly katakana."""
    if len(text) > 4 * MAX_WORD or len(word := normalize(text)) > MAX_WORD:
        raise InputError(f"longer than {MAX_WORD} characters")
    if (
        ocr
        and 2 * sum(unicodedata.name(c, "").startswith("KATAKANA") for c in word) >= len(word) > 0
    ):
        return word
    if not (katakana := as_katakana(text)):
        raise InputError(f"{text!r} is not katakana")
    return katakana


def spell_lines(
    lines: Iterable[tuple[str, str]],
    settings: SpellSettings,
    jobs: int = 1,
    on_skip: OnSkip = stop,
    progress: Progress = no_progress,
) -> Iterator[list[Spelling]]:
    """Spell each usable line. A line comes with its place, for messages."""

    def usable() -> Iterator[tuple[str, str]]:
        for place, text in lines:
            try:
                yield text, standard_form(text, settings.ocr)
            except InputError as error:
                on_skip(InputError(f"{place}: {error}"))

    spell = partial(_spell_chunk, settings)
    with Workers(jobs, partial(spell, [("", "ホテルテスト")])) as workers:
        for spelled in workers.map(spell, chunks(usable(), _CHUNK)):
            progress("spelling", len(spelled))
            yield from ([Spelling(*row) for row in rows] for rows in spelled)


def as_counts(words: Iterable[str] | Mapping[str, int]) -> Mapping[str, int]:
    """Count the words of a list."""
    if isinstance(words, str):
        raise KatapairError("give a list of words, not one string")
    return Counter(words)


def spell_words(
    words: Iterable[str],
    *,
    lang: str,
    top: int = 10,
    method: Method = "auto",
    variant: Variant = "E",
    model: StrPath | None = None,
    vocabulary: Iterable[str] | Mapping[str, int] | None = None,
    names: bool = False,
    ocr: bool = False,
    jobs: int = 1,
    on_skip: OnSkip = stop,
) -> Iterator[Spelling]:
    """Give each word's or phrase's `top` spellings, best first. The options are `spell`'s."""
    own_list = None if vocabulary is None else vocabulary_of(as_counts(vocabulary))
    settings = SpellSettings(lang, top, method, variant, model, names, ocr, own_list)
    lines = (
        (f"word {n}", w) for n, w in enumerate([words] if isinstance(words, str) else words, 1)
    )
    return (each for found in spell_lines(lines, settings, jobs, on_skip) for each in found)
