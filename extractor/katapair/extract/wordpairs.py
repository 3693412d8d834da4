"""The evidence that two words give of themselves, whatever article they stand in."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from katapair.arrays import Array, Numbering, Ragged, bounds_of, find, pick
from katapair.extract.profile import LISTINGS, TRAITS, Probe, profiler
from katapair.extract.settings import Settings
from katapair.match.channel import channel_evidence
from katapair.match.cognates import Probes, cognate_evidence
from katapair.match.dice import DiceScorer
from katapair.models.joint import shipped_joint_model
from katapair.models.vocabulary import COMMON_WORD, NAME, shipped_vocabulary
from katapair.text.language import SOURCE_LANGUAGE, language
from katapair.text.latin import encode, fold
from katapair.text.sounds import sound_keys

Evidence = dict[str, Array]
"""Columns named `source.measure`."""


def _probes(rows: Sequence[Sequence[Probe]], by_sound: bool) -> Probes:
    texts = [text for row in rows for text, _ in row]
    weights = np.array([weight for row in rows for _, weight in row], np.float64)
    letters = encode(sound_keys(texts) if by_sound else texts)
    return Probes(letters, weights, bounds_of(list(map(len, rows))))


class _Listed:
    """The lexicons' weights for pairs of a word's number and a key's number."""

    def __init__(self, rows: list[tuple[int, int, int, float]]) -> None:
        table = np.array(rows, np.float64).reshape(-1, 4)
        word, key, column = table[:, :3].T.astype(np.int64)
        self.keys, inverse = np.unique(word << 32 | key, return_inverse=True)
        self.weights = np.zeros((len(self.keys) + 1, len(LISTINGS)))
        np.maximum.at(self.weights, (inverse, column), table[:, 3])

    def of(self, words: Array, keys: Array) -> Array:
        return self.weights[find(self.keys, words << 32 | keys)]


class WordPairs:
    """Numbered katakana words against numbered target terms."""

    def __init__(self, words: Sequence[str], terms: Sequence[str], settings: Settings) -> None:
        self._words, self._terms, self._settings = words, terms, settings
        self._lang = language(settings.lang)
        self.profiles = list(map(profiler(settings.lang, settings.lexicon), words))
        self._folded = list(map(fold, terms))
        self._letters = encode(self._folded)
        self.sounds = encode(sound_keys(self._folded))
        self.romaji = _probes([[(each.romaji, 1.0)] for each in self.profiles], by_sound=True)
        self.sources = _probes([each.sources for each in self.profiles], by_sound=True)
        self.glosses = _probes([each.glosses for each in self.profiles], by_sound=True)

        stems: Numbering[str] = Numbering()
        singulars: Numbering[str] = Numbering()
        self.stem = stems.of(map(self._lang.stem, terms))
        self._singular = singulars.of(map(self._lang.singular, self._folded))
        listings = [(i, item) for i, each in enumerate(self.profiles) for item in each.listings]
        self.by_stem = _Listed(
            [(i, stems[s], column, weight) for i, (s, _, column, weight) in listings if s in stems]
        )
        self._by_form = _Listed(
            [(i, singulars[s], c, weight) for i, (_, s, c, weight) in listings if s in singulars]
        )

    @cached_property
    def _morae(self) -> Ragged:
        return shipped_joint_model().graphones.encode(self._words)

    def _lexicon_evidence(self, words: Array, terms: Array) -> Evidence:
        by_form = self._by_form.of(words, self._singular[terms])
        weights = np.maximum(by_form, self.by_stem.of(words, self.stem[terms]))
        traits = np.array([each.traits for each in self.profiles], np.float64)
        traits = traits.reshape(-1, len(TRAITS))[words]
        return (
            {f"lexicon.{name}": weights[:, i] for i, name in enumerate(LISTINGS)}
            | {"lexicon.best": weights.max(axis=1), "lexicon.same_form": by_form.max(axis=1)}
            | {"lexicon.listed": 1.0 * (weights.max(axis=1) > 0)}
            | {f"word.{name}": traits[:, i] for i, name in enumerate(TRAITS)}
        )

    def _word_evidence(self, words: Array, terms: Array) -> Evidence:
        used, terms = np.unique(terms, return_inverse=True)
        folded = [self._folded[term] for term in used.tolist()]
        texts = [self._terms[term] for term in used.tolist()]
        vocabulary = shipped_vocabulary(self._lang.code)
        places = vocabulary.places(folded)[terms]
        flags = pick(vocabulary.flags, places)
        letters, morae = self._letters.sizes[used][terms], self._morae.sizes[words]
        romaji = self.romaji.texts.sizes[words]
        return {
            "word.morae": np.log(np.clip(morae, 1, 12)),
            "word.letters": np.log(np.clip(letters, 1, 20)),
            "word.length_ratio": np.log((self.sounds.sizes[used][terms] + 1) / (romaji + 1)),
            "word.zipf": pick(vocabulary.zipf, places),
            "word.source_zipf": shipped_vocabulary(SOURCE_LANGUAGE).zipf_of(folded)[terms],
            "word.common": 1.0 * (flags & COMMON_WORD > 0),
            "word.proper": 1.0 * (flags & NAME > 0),
            "word.stop": np.array([text in self._lang.stop_words for text in texts], float)[terms],
            "word.parts": np.array([text.count(" ") for text in texts], float)[terms],
            "word.lends": np.full(len(words), self._lang.lends),
        }

    def evidence(self, words: Array, terms: Array) -> Evidence:
        spelled = _probes([each.sources for each in self.profiles], by_sound=False)
        return (
            channel_evidence(shipped_joint_model(), self._morae, self._letters, words, terms)
            | cognate_evidence("romaji", self.romaji, self.sounds, words, terms)
            | cognate_evidence("source", self.sources, self.sounds, words, terms)
            | cognate_evidence("spelling", spelled, self._letters, words, terms)
            | cognate_evidence("gloss", self.glosses, self.sounds, words, terms)
            | self._lexicon_evidence(words, terms)
            | self._word_evidence(words, terms)
        )

    def dice(self, words: Array, terms: Array) -> Array:
        scorer = DiceScorer(self._settings.rules.lattices(self._words), self._letters)
        return scorer.pairs(words, terms)
