"""The default method: cut a run into words, rank each word's spellings, and write them out."""

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, lowest_per_owner, pick
from katapair.match.lexicon import Source
from katapair.match.lookup import look_up
from katapair.models.ngram import stretch_costs
from katapair.models.trie import best_sequences
from katapair.models.vocabulary import Vocabulary, shipped_vocabulary
from katapair.spell.listings import usual_name
from katapair.spell.model import SpellingModel
from katapair.spell.phonetic import word_costs
from katapair.spell.phrases import Guess, RankedGuesses, combine, merge, write_word
from katapair.spell.probabilities import probabilities, shipped_ranking
from katapair.spell.ranking import CandidateTable, Ranker
from katapair.spell.wordlist import WordSearch, list_costs
from katapair.text.kana import NEVER_FIRST
from katapair.text.language import Language

_SHORTEST_COMPOUND = 5
_CUT_BEAM = 8
_CUTS_TRIED = 3
_CUT_MARGIN, _SHORT_CUT_MARGIN, _SHORT_RUN = 4.0, 2.0, 7
"""A cut is tried if it costs at most this much more than the best. A short run is seldom cut."""
_CUT_COST = 2.0
_CHEAPEST_WORD = 12.0
_UNKNOWN_COST = 2.0
_UNKNOWN_MORA = 0.3
"""The longer a run, the less likely it is one word that no list knows."""
_USUAL_MORAE = 5
_LISTED_COST = 14.0
_OFF_LIST_COST = 2.0
_LIST_COUNT_WEIGHT = 0.5
_LISTED_NAME_SHARE = 0.7
_EXONYM_LIKENESS, _EXONYM_LEAD, _EXONYM_BOOST = 0.82, 0.8, 5.0
_REMEMBERED = 20_000


class _Word(NamedTuple):
    general: list[Guess]
    as_name: list[Guess]
    cost: float
    """-log P(katakana), by which cuts and OCR readings are compared."""

    @property
    def is_name(self) -> bool:
        return bool(self.general) and self.general[0].text[0].isupper()


def _unknown_costs(kana_costs: Array, morae: Array) -> Array:
    costs: Array = (
        kana_costs + _UNKNOWN_COST + _UNKNOWN_MORA * np.maximum(morae - _USUAL_MORAE, 0) ** 2
    )
    return costs


def _everyday_costs(own_list: Vocabulary, lang: Language) -> Array:
    """In a long list with no counts, it is the everyday words that make likely compounds."""
    shipped = shipped_vocabulary(lang.code)
    places = shipped.places([key.decode() for key in own_list.keys.tolist()])
    return pick(word_costs(shipped, lang, names=False), places, np.inf)


def _are_exonyms(found: CandidateTable, vocabulary: Vocabulary) -> Array:
    """Tell which candidates are the target language's own form of a famous name (Poutine).

    Lexicons list few of these, and the ranking alone would take the listed English form. One is
    like that form, begins with its letter, and is much commoner in the target language.
    """
    columns, owners = found.columns, found.owners
    sources = [each.source for each in found.listings]
    is_translated = np.bincount(owners, columns["usual"] + columns["loan"] + columns["meaning"]) > 0
    is_open = np.array([each.famous for each in found.listings], bool) & ~is_translated
    lead = np.minimum(columns["own_lead"], columns["zipf"] - vocabulary.zipf_of(sources)[owners])
    is_alike = columns["own_cognate"] >= _EXONYM_LIKENESS
    is_alike &= np.array(found.keys, "U1") == np.array(sources, "U1")[owners]
    is_other_word = (columns["common"] > 0) | (columns["bearers"] > 0)
    are: Array = is_open[owners] & is_alike & (lead > _EXONYM_LEAD) & ~is_other_word
    return are


class AutoSpeller:
    """Spells by all the models. With no `lang` it uses no shipped list; with no list, no cuts."""

    def __init__(
        self,
        model: SpellingModel,
        lang: Language | None,
        own_list: Vocabulary | None,
        top: int,
        names: bool,
    ) -> None:
        self._joint, self._own_list, self._top, self._names = model.joint, own_list, top, names
        self._lang = lang
        self._shipped = shipped_vocabulary(lang.code) if lang else None
        self._weights = shipped_ranking(lang is None)
        self._search = None
        if own_list:
            self._costs = self._list_costs = list_costs(own_list)
            if lang:
                self._costs = np.minimum(self._costs, _everyday_costs(own_list, lang))
            self._search = WordSearch(model.joint, own_list, self._costs)
        elif lang:
            self._costs = word_costs(shipped_vocabulary(lang.code), lang, names=False)
            self._search = WordSearch(model.joint, shipped_vocabulary(lang.code), self._costs)
        self._ranker = Ranker(model, lang, self._search, own_list is not None)
        self._words: dict[str, _Word] = {}

    def _ranked(
        self, found: CandidateTable, rows: Array, names: bool, boost: Array
    ) -> list[list[Guess]]:
        shares, owners = probabilities(found, self._weights, names, boost), found.owners
        rows = rows[lowest_per_owner(owners[rows], -shares[rows], self._top)]
        is_common = found.columns["common"] if self._shipped else np.zeros(len(owners), bool)
        ranked: list[list[Guess]] = [[] for _ in found.listings]
        columns = (
            rows.tolist(),
            owners[rows].tolist(),
            shares[rows].tolist(),
            is_common[rows].tolist(),
        )
        for row, word, share, common in zip(*columns, strict=True):
            key = found.keys[row]
            listed = found.listings[word].forms.get(key)
            common &= key not in found.listings[word].names
            text = write_word(key, listed, common, names, self._own_list, self._shipped)
            ranked[word].append(Guess(text, share, listed is not None))
        return ranked

    def _learn(self, words: Iterable[str], as_names: bool) -> None:
        """Rank the spellings of those words that are not remembered, all in one go."""
        words = [
            w
            for w in dict.fromkeys(words)
            if w not in self._words or (as_names and not self._words[w].as_name)
        ]
        if not words:
            return
        found = self._ranker.candidates(words, self._top)
        boost, rows = np.zeros(len(found.keys)), np.arange(len(found.keys))
        costs = _unknown_costs(found.kana_costs, self._joint.graphones.encode(words).sizes)
        if self._shipped and not self._own_list:
            boost = _EXONYM_BOOST * _are_exonyms(found, self._shipped)
        if self._search:
            places = self._search.vocabulary.places(found.keys)
            priors = pick(self._costs, places, np.inf)
            if self._own_list:
                # Words off the list keep some of their chance, so a score tells when none fits.
                typical = np.median(self._list_costs[::97])
                by_count = _LIST_COUNT_WEIGHT * (typical - pick(self._list_costs, places, np.inf))
                boost, rows = np.where(places >= 0, by_count, -_OFF_LIST_COST), rows[places >= 0]
            if self._shipped:
                priors = np.where(found.columns["listed"], np.minimum(priors, _LISTED_COST), priors)
            known = np.bincount(
                found.owners[rows], np.exp(-(priors + found.channel)[rows]), len(words)
            )
            costs = -np.logaddexp(np.log(known + 1e-300), -costs)
        general = self._ranked(found, rows, self._names, boost)
        named = self._ranked(found, rows, True, boost) if as_names and not self._names else general
        for word, plain, name, cost in zip(words, general, named, costs.tolist(), strict=True):
            self._words[word] = _Word(plain, name if as_names else [], cost)

    def _cuts(self, run: str) -> list[list[str]]:
        """The run, and the likeliest ways to cut it into words by a quick search of the list."""
        graphones, search = self._joint.graphones, self._search
        morae = np.array(graphones.units(run), np.int64)
        if not search or len(morae) < _SHORTEST_COMPOUND:
            return [[run]]
        names = [graphones.names[mora] for mora in morae.tolist()]
        ends = [end for end in range(2, len(morae) - 1) if names[end] not in NEVER_FIRST] + [
            len(morae)
        ]

        def words_from(start: int) -> list[tuple[int, float, int]]:
            costs = _unknown_costs(
                stretch_costs(self._joint.kana, morae, start), np.arange(len(morae) + 1) - start
            )
            if self._own_list:
                costs[: len(morae) + (start > 0)] = np.inf
                costs[-1] += _OFF_LIST_COST
            hit_ends, _, hit_costs = search.hits(morae, start, _CUT_BEAM)
            np.minimum.at(costs, hit_ends, hit_costs)
            prices = (costs + _CUT_COST).tolist()
            return [
                (end, prices[end], end)
                for end in ends
                if end - start > 1 and prices[end] < math.inf
            ]

        margin = _SHORT_CUT_MARGIN if len(morae) <= _SHORT_RUN else _CUT_MARGIN
        found = best_sequences(len(morae), words_from, _CUTS_TRIED, margin - _CHEAPEST_WORD)
        offsets, text = [0, *accumulate(map(len, names))], "".join(names)
        cuts = [cut for cost, cut in found if cost < found[0][0] + margin and len(cut) > 1]
        return [
            [run],
            *([text[offsets[a] : offsets[b]] for a, b in pairwise((0, *cut))] for cut in cuts),
        ]

    def _run(self, cuts: list[list[str]], names: bool) -> RankedGuesses:
        options = [[self._words[word] for word in cut] for cut in cuts]
        costs = [sum(word.cost + _CUT_COST for word in words) for words in options]
        shares = [math.exp(min(costs) - cost) for cost in costs]
        guesses = []
        for words, share in zip(options, shares, strict=True):
            name = names or (len(words) > 1 and any(word.is_name for word in words))
            joined = combine([word.as_name if name else word.general for word in words], self._top)
            guesses += [guess.times(share / sum(shares)) for guess in joined]
        return RankedGuesses(
            merge(guesses, self._top) if len(cuts) > 1 else guesses,
            min(costs) - math.log(sum(shares)),
        )

    def _with_listed_first(
        self, guesses: list[Guess], runs: list[str], lang: Language
    ) -> list[Guess]:
        """Put first a place's usual name, or else the full names that are listed for a phrase."""
        word = "".join(runs)
        usual = None if self._names else usual_name(word, lang)
        glosses = look_up(word, lang.code).english if len(runs) > 1 else ()
        full = [
            gloss.target for gloss in glosses if gloss.source == Source.NAME and " " in gloss.target
        ]
        if not (listed := [usual] if usual else full):
            return guesses
        rest = (guess.times(1 - _LISTED_NAME_SHARE) for guess in guesses)
        first = (Guess(text, _LISTED_NAME_SHARE / len(listed), True) for text in listed)
        return merge([*first, *rest], self._top)

    def _phrase(self, cuts: list[list[list[str]]]) -> RankedGuesses:
        # In a dotted phrase, one clear name makes the others names too.
        names = len(cuts) > 1 and any(self._words[run[0][0]].is_name for run in cuts)
        parts, costs = zip(*(self._run(run, names) for run in cuts), strict=True)
        guesses = combine(parts, self._top)
        if self._lang and not self._own_list:
            guesses = self._with_listed_first(guesses, [run[0][0] for run in cuts], self._lang)
        return RankedGuesses(guesses, sum(costs))

    def __call__(self, phrases: Sequence[list[str]]) -> list[RankedGuesses]:
        """Spell phrases, each given as the runs between its dots."""
        if len(self._words) > _REMEMBERED:
            self._words.clear()
        cuts = {
            run: self._cuts(run) for run in dict.fromkeys(run for runs in phrases for run in runs)
        }
        parts = (
            word
            for runs in phrases
            for run in runs
            for cut in cuts[run]
            for word in cut
            if len(runs) > 1 or len(cut) > 1
        )
        self._learn(parts, as_names=True)
        self._learn(cuts, as_names=False)
        return [self._phrase([cuts[run] for run in runs]) for runs in phrases]
