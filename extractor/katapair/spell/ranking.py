"""The candidate spellings of single words, with all that the models and lists say of each."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cpdist

from katapair.arrays import Array, Ragged, bounds_of, lowest_per_owner, pick
from katapair.models.joint import STRAY_LETTER, align_pairs
from katapair.models.ngram import sequence_costs
from katapair.models.vocabulary import (
    BEARERS_SHIFT,
    BORROWED,
    COMMON_WORD,
    NAME,
    Vocabulary,
    shipped_vocabulary,
)
from katapair.spell.context import ContextScorer
from katapair.spell.joint_search import best_spellings
from katapair.spell.listings import LISTING_COLUMNS, UNLISTED, Listings, listings_of
from katapair.spell.model import SpellingModel
from katapair.spell.network import network_costs
from katapair.spell.phonetic import Cascade, shipped_phonetic_model, word_costs
from katapair.spell.wordlist import WordSearch
from katapair.text.language import SOURCE_LANGUAGE, Language, language
from katapair.text.latin import encode, fold, words_of

Columns = dict[str, Array]

_BEAM, _BEAM_ALONE = 16, 40
_LIST_BEAM, _FROM_LIST = 80, 24
_SOUND_BEAM, _FROM_SOUND = 28, 6
_RESCORED, _RESCORED_SHORT, _RESCORED_ALONE = 22, 32, 32
_SHORT = 5
"""Words of up to this many morae have the most look-alikes, and are the cheapest to score."""
_FREQUENCY_PULL = 1.5
_LISTED_PULL = 12.0
_SOUND_FLOOR = 14.0
_PHRASE_RARITY, _COMMONEST_PHRASE = 1.0, 3.5
_HOPELESS = 28.0
_WORST = 25.0
_VARIANTS = LISTING_COLUMNS.index("variant")


class CandidateTable(NamedTuple):
    """The candidate spellings of some words, as folded `keys` with columns of features."""

    keys: list[str]
    of_word: Array
    """Bounds: each word's candidates lie side by side."""
    columns: Columns
    word_features: Columns
    """One row per word, for the possibility that none of its candidates is right."""
    channel: Array
    """-log P(katakana | key)."""
    kana_costs: Array
    listings: list[Listings]

    @property
    def owners(self) -> Array:
        """The word of each candidate."""
        return Ragged(self.channel, self.of_word).owners


class _Aligned(NamedTuple):
    """Candidates with what the cheap models say, one row each."""

    keys: list[str]
    owner: Array
    morae: Ragged
    paths: Ragged
    joint: Array
    strays: Array
    letters: Array
    sound: Array
    """How far the cost by English sounds is under a floor."""

    def only(self, rows: Array) -> "_Aligned":
        keys, ragged = [self.keys[row] for row in rows.tolist()], (self.morae, self.paths)
        morae, paths = (column.take(rows) for column in ragged)
        return _Aligned(keys, self.owner[rows], morae, paths, *(c[rows] for c in self[4:]))


def _phrase_zipf(vocabulary: Vocabulary, words: list[str]) -> float:
    """No list counts a dictionary's phrases, so they are taken to be rarer than their words."""
    rarest = vocabulary.zipf_of(list(map(fold, words))).min()
    return float(np.clip(rarest - _PHRASE_RARITY, 0, _COMMONEST_PHRASE))


@dataclass(frozen=True)
class Ranker:
    """Gathers and describes candidates. With no `lang` it looks at no shipped list of words."""

    model: SpellingModel
    lang: Language | None
    search: WordSearch | None
    listed_only: bool

    @cached_property
    def _context(self) -> ContextScorer:
        return ContextScorer(self.model.context, self.model.joint.graphones)

    @cached_property
    def _cascade(self) -> Cascade:
        costs = word_costs(shipped_vocabulary(SOURCE_LANGUAGE), language(SOURCE_LANGUAGE), False)
        return Cascade(shipped_phonetic_model(), costs)

    @cached_property
    def _is_spoken(self) -> Array:
        words = len(shipped_vocabulary(SOURCE_LANGUAGE).keys)
        return np.bincount(shipped_phonetic_model().words.items, minlength=words) > 0

    def candidates(self, words: Sequence[str], top: int) -> CandidateTable:
        """Propose spellings, keep the promising ones, and have the costly models score those."""
        joint, lang = self.model.joint, self.lang
        units = joint.graphones.encode(words)
        listings = [listings_of(word, lang) if lang else UNLISTED for word in words]
        proposed = self._propose(words, units, listings, top)
        kept = proposed.only(self._promising(proposed, listings, top))
        of_word = bounds_of(np.bincount(kept.owner))
        costs = self._model_costs(kept, of_word)

        # Costs count from those of the word's likeliest spelling.
        likeliest = lowest_per_owner(kept.owner, costs["left"] + costs["right"], 1)
        columns = {
            name: np.clip(column - column[likeliest][kept.owner], -_WORST, _WORST)
            for name, column in costs.items()
        } | {"strays": kept.strays}
        kana, size = sequence_costs(joint.kana, units, np.inf), units.sizes + 1
        of_words = {
            "morae": np.log(size),
            "kana": kana / size,
            "fit": costs["left"][likeliest] / size,
        }
        if lang:
            columns |= self._list_columns(kept, listings, lang)
            columns["channel_per_mora"] = np.minimum(costs["channel"] / size[kept.owner], 4)
            of_words["lends"] = np.full(len(words), lang.lends)
            for name in ("has_loan", "only_meanings", "native"):
                of_words[name] = np.array([getattr(each, name) for each in listings])
        channel = costs["channel"] + STRAY_LETTER * kept.strays
        return CandidateTable(kept.keys, of_word, columns, of_words, channel, kana, listings)

    def _spellings(self, word: str, morae: Array, listings: Listings, top: int) -> dict[str, float]:
        beam = max(_BEAM, top + 4) if self.search else max(_BEAM_ALONE, 2 * top)
        keys = [*listings.forms, *best_spellings(self.model.joint, morae, beam)]
        if self.search:
            keys += self.search.whole_words(morae, max(_LIST_BEAM, 4 * top), max(_FROM_LIST, top))
        found = dict.fromkeys(keys or ["h"], 0.0)
        if self.lang:
            for place, cost in self._cascade.words(word, _SOUND_BEAM, _FROM_SOUND).items():
                found[shipped_vocabulary(SOURCE_LANGUAGE).key(place)] = max(
                    0.0, _SOUND_FLOOR - cost
                )
        return found

    def _propose(
        self, words: Sequence[str], units: Ragged, listings: list[Listings], top: int
    ) -> _Aligned:
        """Take spellings from the lexicons, the joint model, the word list and the cascade."""
        found = [self._spellings(w, units.row(n), listings[n], top) for n, w in enumerate(words)]
        keys = [key for each in found for key in each]
        owner = np.repeat(np.arange(len(words)), list(map(len, found)))
        morae, letters = units.take(owner), encode(keys)
        aligned = align_pairs(self.model.joint, morae, letters)
        alone = sequence_costs(self.model.joint.letters, letters, np.inf)
        sound = np.array([gain for each in found for gain in each.values()])
        paths = Ragged(aligned.paths, morae.bounds)
        return _Aligned(keys, owner, morae, paths, aligned.costs, aligned.strays, alone, sound)

    def _promising(self, found: _Aligned, listings: list[Listings], top: int) -> Array:
        """Choose, by the cheap evidence, the rows that the costly models will see."""
        keys, owner = found.keys, found.owner
        is_listed = np.array(
            [k in listings[w].forms for k, w in zip(keys, owner.tolist(), strict=True)]
        )
        cost = found.joint - _LISTED_PULL * is_listed - 0.5 * found.sound
        if self.lang:
            vocabulary = shipped_vocabulary(self.lang.code)
            places = vocabulary.places(keys)
            cost -= _FREQUENCY_PULL * pick(vocabulary.zipf, places, -1) + 0.4 * found.letters * (
                places >= 0
            )
        if self.listed_only and self.search:
            cost -= _LISTED_PULL * (self.search.vocabulary.places(keys) >= 0)
        room = np.full(len(owner), _RESCORED_ALONE)
        if self.search:
            behind = cost - cost[lowest_per_owner(owner, cost, 1)][owner]
            room = np.where(found.morae.sizes <= _SHORT, _RESCORED_SHORT, _RESCORED)
            room *= (behind < _HOPELESS) | is_listed
        return lowest_per_owner(owner, cost, np.maximum(room, top + 2))

    def _model_costs(self, found: _Aligned, of_word: Array) -> Columns:
        """Give each model's cost, along the joint model's alignment."""
        model, morae, paths = self.model, found.morae, found.paths
        backward = Ragged(np.maximum(paths.items, 0), paths.bounds).reversed()
        left, right = (
            network_costs(network, way, model.joint.graphones.tables, morae, paths.items, of_word)
            for network, way in zip(model.networks, (1, -1), strict=True)
        )
        costs = {
            "joint": found.joint,
            "backward": sequence_costs(model.backward, backward, np.inf)[::-1],
            "left": left,
            "right": right,
            "channel": self._context.costs(morae, paths.items, letter_model=False),
            "letters": found.letters,
            "length": np.array(list(map(len, found.keys))),
        }
        if not self.lang:  # word frequencies say all that this letter model does
            costs["context"] = self._context.costs(morae, paths.items, letter_model=True)
        return costs

    def _list_columns(self, found: _Aligned, listings: list[Listings], lang: Language) -> Columns:
        """Give what the lexicons and the word lists say."""
        keys, owners = found.keys, found.owner.tolist()
        vocabulary, english = shipped_vocabulary(lang.code), shipped_vocabulary(SOURCE_LANGUAGE)
        places, in_english = vocabulary.places(keys), english.places(keys)
        zipf, flags = pick(vocabulary.zipf, places), pick(vocabulary.flags, places)
        for index in np.flatnonzero(places < 0).tolist():
            listed_form = listings[owners[index]].forms.get(keys[index])
            if listed_form and len(parts := words_of(listed_form)) > 1:
                zipf[index] = _phrase_zipf(vocabulary, parts)
        row = dict(zip(zip(owners, keys, strict=True), range(len(keys)), strict=True))
        listed = np.zeros((len(LISTING_COLUMNS), len(keys) + 1))
        for word, each in enumerate(listings):
            for key, column, weight in reversed(each.weights):
                listed[column, row.get((word, key), -1)] = weight
        sources, listed = [listings[word].source for word in owners], listed[:, :-1]
        is_common, english_zipf = flags & COMMON_WORD > 0, pick(english.zipf, in_english)
        likeness = cpdist(keys, sources, scorer=Indel.normalized_similarity)
        return dict(zip(LISTING_COLUMNS, listed, strict=True)) | {
            "zipf": zipf,
            "everyday": np.maximum(zipf - 4, 0),
            "known": zipf > 0,
            "common": is_common,
            "name": flags & NAME > 0,
            "bearers": flags >> BEARERS_SHIFT,
            "listed": listed[:_VARIANTS].max(axis=0) > 0,
            # A word that has katakana of its own is seldom written in other katakana.
            "elsewhere": ((pick(english.flags, in_english) | flags) & BORROWED > 0)
            & ~listed.any(axis=0),
            "plural": np.array([key[-1] == "s" for key in keys]) & is_common,
            "stop": np.array([key in lang.stop_words for key in keys]),
            "source_zipf": english_zipf,
            "own_lead": np.clip(zipf - english_zipf, -2, 2) * (zipf > 0),
            "spoken": pick(self._is_spoken, in_english),
            "cognate": likeness * is_common,
            "own_cognate": likeness * (zipf > english_zipf + 0.3),
            "sound": found.sound,
            "heard": found.sound > 0,
        }
