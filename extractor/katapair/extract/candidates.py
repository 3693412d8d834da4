"""Choosing the few target terms of an article that are worth weighing for each katakana word."""

from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Ragged, distinct, find, group, spread
from katapair.extract.batch import Batch, CorpusCounts
from katapair.extract.wordpairs import WordPairs
from katapair.match.cognates import most_alike
from katapair.match.cooccurrence import keys_of

_BY_ROMAJI, _BY_SOURCE, _BY_GLOSS, _BY_COOCCURRENCE = 5, 3, 2, 3


class Candidates(NamedTuple):
    """Pairs of a katakana use and a term use of the same article, sorted."""

    ours: Array
    theirs: Array

    def only(self, kept: Array) -> "Candidates":
        return Candidates(self.ours[kept], self.theirs[kept])


def _with_key(batch: Batch, words: Array, keys: Array, key_of_term: Array) -> Array:
    """Each use of a word, with the uses in its article of the terms that have the word's keys."""
    ours, theirs = batch.katakana.mentions, batch.terms.mentions
    wanted = group(words, keys, len(batch.katakana.words)).take(ours.word)
    use = wanted.owners
    present = theirs.article << 32 | key_of_term[theirs.word]
    order = np.argsort(present, kind="stable")
    present, sought = present[order], ours.article[use] << 32 | wanted.items
    first = np.searchsorted(present, sought)
    sizes = np.searchsorted(present, sought, "right") - first
    found: Array = np.repeat(use, sizes) << 32 | order[spread(first, sizes)]
    return found


def find_candidates(batch: Batch, pairs: WordPairs, counts: CorpusCounts) -> Candidates:
    ours, terms, theirs = batch.katakana.mentions, batch.terms, batch.terms.mentions
    listed = pairs.by_stem.keys
    found = [_with_key(batch, listed >> 32, listed & 0xFFFF_FFFF, pairs.stem)]

    word_keys = keys_of(batch.katakana.words)
    order = np.argsort(word_keys)
    partners = (each.nominations(_BY_COOCCURRENCE) for each in (counts.articles, counts.sentences))
    words, stems = map(np.concatenate, zip(*partners, strict=True))
    words = order[find(word_keys[order], words)]
    found.append(_with_key(batch, words, stems, keys_of(terms.stems)[terms.stem]))

    open_uses = theirs.by_article(np.flatnonzero(terms.is_open[theirs.word]), len(batch.docs))
    article_terms = Ragged(theirs.word[open_uses.items], open_uses.bounds)
    article_words = Ragged(ours.word, np.searchsorted(ours.article, np.arange(len(batch.docs) + 1)))
    searches = (pairs.romaji, _BY_ROMAJI), (pairs.sources, _BY_SOURCE), (pairs.glosses, _BY_GLOSS)
    for probes, keep in searches:
        places = most_alike(probes, pairs.sounds, article_words, article_terms, keep)
        use, slot = np.nonzero(places >= 0)
        found.append(use << 32 | open_uses.items[places[use, slot]])
    keys = distinct(np.concatenate(found))
    return Candidates(keys >> 32, keys & 0xFFFF_FFFF)
