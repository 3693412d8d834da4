"""The terms that a word's kanji suggest, by what their other compounds stand for."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Numbering, NumberPairs, Ragged, bounds_of, maxima, pick
from katapair.extract.batch.reading import Batch
from katapair.extract.batch.tables import WordIds
from katapair.match.lexicon import IN_COMPOUNDS, kanji_lexicon
from katapair.text.language import language


class Suggested(NamedTuple):
    """Sorted pairs of a word and a row of `Terms.stems`, with how strongly its kanji suggest it."""

    pairs: NumberPairs
    best: Array
    mean: Array

    def of(self, words: WordIds, stems: Array) -> tuple[Array, Array]:
        """Give the best and the mean weight, over the word's kanji, for some pairs."""
        places = self.pairs.find(words, stems)
        return pick(self.best, places), pick(self.mean, places)


@lru_cache(maxsize=1 << 13)
def _stems_of(kanji: str, lang: str) -> list[tuple[str, float]]:
    glosses = kanji_lexicon(lang).glosses(kanji + IN_COMPOUNDS)
    return [(language(lang).stem(gloss.target), gloss.weight) for gloss in glosses]


def find_suggested(batch: Batch, lang: str) -> Suggested:
    """Join each word's kanji with the stems of the batch."""
    words, numbers = batch.ja.words, Numbering[str]()
    texts = zip(words.texts, words.is_katakana.tolist(), strict=True)
    kanji = [[] if is_kana else [numbers[c] for c in text if c >= "一"] for text, is_kana in texts]
    place = {stem: n for n, stem in enumerate(batch.target.terms.stems if numbers else ())}
    rows = [[(place[s], w) for s, w in _stems_of(each, lang) if s in place] for each in numbers]
    cells = np.array([cell for row in rows for cell in row], float).reshape(-1, 2)
    sizes = np.array(list(map(len, kanji)), np.int64)
    of_kanji = Ragged(cells, bounds_of(list(map(len, rows))))
    found = of_kanji.take(np.array([each for row in kanji for each in row], np.int64))
    word, (stem, weight) = np.repeat(np.arange(len(sizes)), sizes)[found.owners], found.items.T
    pairs, pair = NumberPairs.of(word, stem.astype(np.int64)).numbered()
    mean = np.bincount(pair, weight, len(pairs.keys)) / sizes[pairs.first]
    return Suggested(pairs, maxima(pair, weight, len(pairs.keys), 0.0), mean)
