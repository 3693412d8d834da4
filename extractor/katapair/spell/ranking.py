"""The candidate spellings of single words, with all that the models and lists say of each."""

from collections.abc import Sequence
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
from katapair.spell.listings import LISTING_COLUMNS, UNLISTED, Listings, look_up
from katapair.spell.model import SpellingModel
from katapair.spell.network import network_costs
from katapair.spell.phonetic import Cascade, shipped_phonetic_model, word_costs
from katapair.spell.wordlist import WordSearch
from katapair.text.language import SOURCE_LANGUAGE, Language, language
from katapair.text.latin import encode, fold, words_of

Columns = dict[str, Array]

_BEAM, _BEAM_ALONE = 16, 40
_LIST_BEAM, _FROM_LIST = 60, 18
_SOUND_BEAM, _FROM_SOUND = 28, 6
_RESCORED, _RESCORED_SHORT, _RESCORED_ALONE = 17, 32, 32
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
        return Ragged(self.channel, self.of_word).owners


def _phrase_zipf(vocabulary: Vocabulary, words: list[str]) -> float:
    """No list counts a dictionary's phrases, so they are taken to be rarer than their words."""
    rarest = vocabulary.zipf_of(list(map(fold, words))).min()
    return float(np.clip(rarest - _PHRASE_RARITY, 0, _COMMONEST_PHRASE))


class Ranker:
    """With no `lang`, nothing that ships is looked at: no lexicon, frequency or pronunciation."""

    def __init__(
        self,
        model: SpellingModel,
        lang: Language | None,
        search: WordSearch | None,
        listed_only: bool,
    ) -> None:
        self._model, self._lang, self._search, self._listed_only = model, lang, search, listed_only
        self._context = ContextScorer(model.context, model.joint.graphones)
        if lang:
            self._english = shipped_vocabulary(SOURCE_LANGUAGE)
            spoken = shipped_phonetic_model()
            self._cascade = Cascade(
                spoken, word_costs(self._english, language(SOURCE_LANGUAGE), False)
            )
            self._is_spoken = np.bincount(spoken.words.items, minlength=len(self._english.keys)) > 0

    def _candidates(
        self, word: str, morae: Array, listings: Listings, top: int
    ) -> dict[str, float]:
        """Each with how far its cost by sound is under the floor."""
        beam = max(_BEAM, top + 4) if self._search else max(_BEAM_ALONE, 2 * top)
        keys = [*listings.forms, *best_spellings(self._model.joint, morae, beam)]
        if self._search:
            keys += self._search.whole_words(morae, max(_LIST_BEAM, 4 * top), max(_FROM_LIST, top))
        found = dict.fromkeys(keys or ["h"], 0.0)
        if self._lang:
            for place, cost in self._cascade.words(word, _SOUND_BEAM, _FROM_SOUND).items():
                found[self._english.key(place)] = max(0.0, _SOUND_FLOOR - cost)
        return found

    def spellings(self, words: Sequence[str], top: int) -> CandidateTable:
        model, joint, lang = self._model, self._model.joint, self._lang
        units = joint.graphones.encode(words)
        listings = [look_up(word, lang) if lang else UNLISTED for word in words]
        found = [
            self._candidates(words[i], units.row(i), listings[i], top) for i in range(len(words))
        ]
        keys = [key for each in found for key in each]
        owner = np.repeat(np.arange(len(words)), list(map(len, found)))
        morae, letters = units.take(owner), encode(keys)
        aligned = align_pairs(joint, morae, letters)
        alone = sequence_costs(joint.letters, letters, np.inf)

        # The costly models see only what the cheap evidence likes.
        sound = np.array([gain for each in found for gain in each.values()])
        is_listed = np.array(
            [key in listings[i].forms for i, each in enumerate(found) for key in each]
        )
        promise = aligned.costs - _LISTED_PULL * is_listed - 0.5 * sound
        if lang:
            places = shipped_vocabulary(lang.code).places(keys)
            promise -= _FREQUENCY_PULL * pick(
                shipped_vocabulary(lang.code).zipf, places, -1
            ) + 0.4 * alone * (places >= 0)
        if self._listed_only and self._search:
            promise -= _LISTED_PULL * (self._search.vocabulary.places(keys) >= 0)
        room = np.full(len(owner), _RESCORED_ALONE)
        if self._search:
            behind = promise - promise[lowest_per_owner(owner, promise, 1)][owner]
            room = np.where(morae.sizes <= _SHORT, _RESCORED_SHORT, _RESCORED)
            room *= (behind < _HOPELESS) | is_listed
        kept = lowest_per_owner(owner, promise, np.maximum(room, top + 2))
        keys, owner = [keys[index] for index in kept.tolist()], owner[kept]
        of_word = bounds_of(np.bincount(owner))
        paths, morae = Ragged(aligned.paths, morae.bounds).take(kept), morae.take(kept)
        backward = Ragged(np.maximum(paths.items, 0), paths.bounds).reversed()
        left, right = (
            network_costs(network, direction, joint.graphones.tables, morae, paths.items, of_word)
            for network, direction in zip(model.networks, (1, -1), strict=True)
        )
        channel = self._context.costs(morae, paths.items, letter_model=False)
        costs = {
            "joint": aligned.costs[kept],
            "backward": sequence_costs(model.backward, backward, np.inf)[::-1],
            "left": left,
            "right": right,
            "channel": channel,
            "letters": alone[kept],
            "length": letters.sizes[kept],
        }
        if not lang:  # word frequencies say all that this letter model does
            costs["context"] = self._context.costs(morae, paths.items, letter_model=True)
        likeliest = lowest_per_owner(owner, left + right, 1)
        columns = {
            name: np.clip(c - c[likeliest][owner], -_WORST, _WORST) for name, c in costs.items()
        }
        columns["strays"] = aligned.strays[kept]
        kana, size = sequence_costs(joint.kana, units, np.inf), units.sizes + 1
        word_features = {"morae": np.log(size), "kana": kana / size, "fit": left[likeliest] / size}
        if lang:
            columns |= self._word_columns(keys, places[kept], owner, listings, lang)
            columns |= {"sound": sound[kept], "heard": sound[kept] > 0}
            columns["channel_per_mora"] = np.minimum(channel / size[owner], 4)
            word_features["lends"] = np.full(len(words), lang.lends)
            for name in ("has_loan", "only_meanings", "native"):
                word_features[name] = np.array([getattr(each, name) for each in listings])
        return CandidateTable(
            keys,
            of_word,
            columns,
            word_features,
            channel + STRAY_LETTER * aligned.strays[kept],
            kana,
            listings,
        )

    def _word_columns(
        self, keys: list[str], places: Array, owner: Array, listings: list[Listings], lang: Language
    ) -> Columns:
        vocabulary, owners = shipped_vocabulary(lang.code), owner.tolist()
        zipf, flags = pick(vocabulary.zipf, places), pick(vocabulary.flags, places)
        for index in np.flatnonzero(places < 0).tolist():
            listed_form = listings[owners[index]].forms.get(keys[index])
            if listed_form and len(parts := words_of(listed_form)) > 1:
                zipf[index] = _phrase_zipf(vocabulary, parts)
        english = places if vocabulary is self._english else self._english.places(keys)
        row = dict(zip(zip(owners, keys, strict=True), range(len(keys)), strict=True))
        listed = np.zeros((len(LISTING_COLUMNS), len(keys) + 1))
        for word, each in enumerate(listings):
            for key, column, weight in reversed(each.weights):
                listed[column, row.get((word, key), -1)] = weight
        sources = [listings[word].source for word in owners]
        is_common = flags & COMMON_WORD > 0
        return dict(zip(LISTING_COLUMNS, listed[:, :-1], strict=True)) | {
            "zipf": zipf,
            "everyday": np.maximum(zipf - 4, 0),
            "known": zipf > 0,
            "common": is_common,
            "name": flags & NAME > 0,
            "bearers": flags >> BEARERS_SHIFT,
            "listed": listed[:_VARIANTS, :-1].max(axis=0) > 0,
            # A word that has katakana of its own is seldom written in other katakana.
            "elsewhere": (pick(self._english.flags, english) & BORROWED > 0)
            & ~listed[:, :-1].any(axis=0),
            "plural": np.array([key[-1] == "s" for key in keys]) & is_common,
            "stop": np.array([key in lang.stop_words for key in keys]),
            "source_zipf": pick(self._english.zipf, english),
            "spoken": pick(self._is_spoken, english),
            "cognate": cpdist(keys, sources, scorer=Indel.normalized_similarity) * is_common,
        }
