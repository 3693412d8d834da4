"""Translations that no one dictionary holds, found by walking from sense to sense.

A sense is the set of words, in any language, that dictionaries give for one definition. From a
Japanese word's glosses the walk goes to the senses that hold them, on to those senses' words, and
once more. A sense counts for more the more of its words were reached. So the English "sound" leads
to the sense that also holds 音 and Klang, and hardly to the strait.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
import simplemma
from scipy.sparse import csr_array, diags_array

from katapair.arrays import Array, Numbering
from katapair.rules.entries import Entry
from katapair.text.kana import DOT, as_katakana
from rebuild import sources
from rebuild.packages import FREEDICT

Word = tuple[str, str]
"""A language's three-letter code, and a word of it."""
Weighted = dict[Word, float]

_FROM_JMDICT = {"edict": "eng", "jpn-fra": "fra", "jpn-deu": "deu"}
_BORROWERS = ("deu", "ita", "fra", "swe", "pol", "spa")
"""Languages that often borrow the English word that Japanese did."""
_BORROWED, _NAME_SEED = 0.25, 0.6
_KEPT_SENSES, _KEPT_WORDS = 150, 120
_COMPUTING = re.compile(
    "comput|informati|software|logiciel|ordinateur|tietot|datate|dator|komput|EDV"
)
_COMPUTING_BOOST = 4.0
"""Japanese takes its computing terms from English, so such a sense is a loanword's likelier one."""
_FLATTENING = 0.6
"""Lifts the weaker words between the two steps, or the walk would keep only the first sense."""
_CHUNK = 4000


def _ranked(glosses: Sequence[str], code: str, weight: float = 1.0) -> Weighted:
    """Weigh glosses from the first to the last. Long ones are definitions, and are left out."""
    bare = [sources.bare(gloss, code) for gloss in glosses]
    ranked = reversed(list(enumerate(bare)))
    return {(code, g): weight / (1 + n / 3) ** 0.5 for n, g in ranked if g and g.count(" ") < 4}


def _entry_glosses(entry: Entry, code: str) -> Weighted:
    found: Weighted = {}
    for rank, sense in enumerate(entry.senses):
        found = _ranked(sense.glosses, code, 1 / (1 + rank / 2)) | found
    return found


@cache
def _jmdict() -> dict[str, Weighted]:
    """Each Japanese headword or katakana reading with its glosses in English, French and German."""
    found: dict[str, Weighted] = defaultdict(dict)
    for name, code in _FROM_JMDICT.items():
        for entry in sources.entries(name):
            rare = entry.tags & {"arch", "obs", "obsc", "ok"} or (
                entry.readings and name == "edict"
            )
            scale = 0.6 if rare and "P" not in entry.tags else 1.0
            for headword in [*entry.headwords, *filter(as_katakana, entry.readings)]:
                glosses = found[headword.replace(DOT, "")]
                for word, weight in _entry_glosses(entry, code).items():
                    glosses[word] = max(glosses.get(word, 0.0), scale * weight)
    return found


@cache
def _names() -> dict[str, Weighted]:
    """Each katakana name of ENAMDICT with its English spellings."""
    return {
        word.replace(DOT, ""): _entry_glosses(entry, "eng")
        for entry in sources.entries("enamdict")
        if (word := as_katakana(entry.headwords[0]))
    }


def _senses() -> dict[tuple[str, str, frozenset[str], str], Weighted]:
    """Dictionaries from one Wiktionary share its definitions, so their translations are merged."""
    merged: dict[tuple[str, str, frozenset[str], str], Weighted] = defaultdict(dict)
    for name in FREEDICT:
        source, target = name.split("-")
        for entry in sources.entries(name):
            headword = entry.headwords[0].replace(DOT, "")
            for glosses, definition in entry.senses:
                sense = merged[source, headword, entry.tags, definition]
                sense |= {(source, headword): 1.0} | _ranked(glosses, target)
                if (
                    source == "jpn"
                ):  # JMdict's languages do not share senses; the first is likeliest
                    sense |= {w: x for w, x in _jmdict()[headword].items() if x > 0.7}
    return merged


def _key(word: Word) -> Word:
    """English writes compounds with a hyphen, a space or neither."""
    code, text = word[0], word[1].replace("-", "").replace(DOT, "")
    return code, text.replace(" ", "") if code == "eng" and len(text) > 7 else text


def _scale_rows(matrix: csr_array, factors: Array) -> csr_array:
    return csr_array(diags_array(factors) @ matrix)


def _row_maxima(matrix: csr_array) -> Array:
    return matrix.max(axis=1).toarray().ravel() + 1e-12


def _strongest(matrix: csr_array, keep: int) -> csr_array:
    matrix = csr_array(matrix)
    rows = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    order = np.argsort(rows - matrix.data / (1.001 * _row_maxima(matrix)[rows]))
    matrix.data[order[np.arange(len(rows)) - matrix.indptr[rows] >= keep]] = 0
    matrix.eliminate_zeros()
    return matrix


class SenseGraph:
    """The senses of all the dictionaries, as a matrix of senses by words."""

    def __init__(self, senses: Sequence[Weighted], boosts: Array) -> None:
        self._numbers: Numbering[Word] = Numbering()
        self._forms: dict[int, Counter[str]] = defaultdict(Counter)
        for sense in senses:
            for word in sense:
                self._forms[self._numbers[_key(word)]][word[1]] += 1
        self._codes = np.array([code for code, _ in self._numbers])
        self._members = self._matrix(senses)
        self._holders = csr_array(self._members.T)
        self._sizes = self._members.sum(axis=1)
        # A sense that many dictionaries translate is a word's likelier one.
        prior = csr_array(_scale_rows(self._members, boosts * self._sizes**0.5).T)
        self._to_senses = _scale_rows(prior, (prior.sum(axis=1) + 4) ** -0.75)

    def _matrix(self, rows: Sequence[Weighted]) -> csr_array:
        numbered = (
            {self._numbers[key]: x for w, x in row.items() if (key := _key(w)) in self._numbers}
            for row in rows
        )
        cells = [(n, word, x) for n, row in enumerate(numbered) for word, x in row.items()]
        row, column, weight = np.array(cells).reshape(-1, 3).T
        shape = len(rows), len(self._numbers)
        return csr_array((weight, (row.astype(int), column.astype(int))), shape=shape)

    def _step(self, words: csr_array, seeds: csr_array) -> csr_array:
        """Go from weighted words to the words of their senses.

        A sense needs a seed or two other words: one alone may be there in another of its senses.
        """
        held = (words @ self._holders).power(2)
        alone = (words - seeds).power(2) @ self._holders.power(2)
        support = csr_array(abs(held - alone))
        shared = support.multiply(support > 1e-6).sqrt() @ diags_array((self._sizes + 3) ** -0.5)
        return _strongest((words @ self._to_senses).multiply(shared), _KEPT_SENSES) @ self._members

    def direct(self, word: str, code: str) -> dict[str, float]:
        """Give the translations that one dictionary lists for a Japanese word."""
        found = {}
        if (number := self._numbers.get(_key(("jpn", word)))) is not None:
            held = self._holders.indices[slice(*self._holders.indptr[number : number + 2])]
            for sense in held.tolist():
                span = slice(*self._members.indptr[sense : sense + 2])
                for other in self._members.indices[span].tolist():
                    if self._codes[other] == code:
                        found[self._written(other)] = 0.5
        return found | {text: x for (c, text), x in _jmdict().get(word, {}).items() if c == code}

    def _written(self, number: int) -> str:
        return self._forms[number].most_common(1)[0][0]

    def bridged(self, words: Sequence[str], code: str) -> Iterator[dict[str, float]]:
        """Give each Japanese word's translations, with strengths that are mostly under 1."""
        in_language = diags_array(1.0 * (self._codes == code))
        for first in range(0, len(words), _CHUNK):
            seeds = self._matrix(list(map(_seeds, words[first : first + _CHUNK])))
            near = _strongest(self._step(seeds, seeds), _KEPT_WORDS)
            near = 0.7 * _scale_rows(near, 1 / (_row_maxima(near) + 0.05)).power(_FLATTENING)
            far = _strongest(self._step(seeds.maximum(near), seeds) @ in_language, _KEPT_WORDS)
            far = _scale_rows(far, 1 / (_row_maxima(far) + 0.3))
            for start, end in zip(far.indptr, far.indptr[1:], strict=False):
                texts = map(self._written, far.indices[start:end].tolist())
                yield dict(zip(texts, far.data[start:end].tolist(), strict=True))


def has_common_sense(headword: str) -> bool:
    """Tell whether a word is more than a name. A mere name must not be bridged to common words."""
    return headword in _jmdict() or headword not in _names()


def _seeds(headword: str) -> Weighted:
    """A Japanese word, its glosses, the verbs behind English -ing forms, and fellow borrowings."""
    glosses, more = _jmdict().get(headword, {}), {}
    for (code, text), weight in glosses.items():
        if code == "eng" and text.isalpha() and text.endswith("ing"):
            more["eng", simplemma.lemmatize(text, "en", greedy=True)] = 0.7 * weight
        if code == "eng" and len(text) > 4 and as_katakana(headword):
            for other in _BORROWERS:
                more[other, text.capitalize() if other == "deu" else text] = _BORROWED * weight
    names = {name: _NAME_SEED * weight for name, weight in _names().get(headword, {}).items()}
    return more | names | glosses | {("jpn", headword): 1.0}


@cache
def sense_graph() -> SenseGraph:
    """Build the graph of all the dictionaries, once."""
    senses = _senses()
    is_computing = np.array([bool(_COMPUTING.search(definition)) for *_, definition in senses])
    return SenseGraph(list(senses.values()), np.where(is_computing, _COMPUTING_BOOST, 1.0))
