"""Proposing the few terms of an article that are worth weighing for each katakana word."""

import numpy as np

from katapair.arrays import Array, NumberPairs, Ragged, join
from katapair.extract.batch.phrases import Shape
from katapair.extract.batch.pieces import Cut
from katapair.extract.batch.reading import Batch, linked_groups
from katapair.extract.candidates import Candidates, Reason
from katapair.extract.context import Context
from katapair.extract.settings import Settings
from katapair.match.cognates import most_alike

_MOST_ALIKE = {"romaji": 5, "source": 3, "gloss": 2}
_CLOSEST, _TELLING_DICE = 3, 0.15
_MOST_NAMES = 8
"""Elimination is not tried in sentences with more names than this."""


def _uses_of(batch: Batch, wanted: NumberPairs, key_of_term: Array) -> NumberPairs:
    """Pair each use of a word with the uses, in its article, of the terms that have its keys."""
    ja, target = batch.katakana.mentions, batch.terms.mentions
    keys = wanted.distinct().rows(len(batch.katakana.words)).take(ja.word)
    present = np.flatnonzero(np.isin(key_of_term, wanted.second)[target.word])
    sought, found = join(
        NumberPairs.of(ja.article[keys.owners], keys.items).keys,
        NumberPairs.of(target.article[present], key_of_term[target.word[present]]).keys,
    )
    return NumberPairs.of(keys.owners[sought], present[found])


def _by_likeness(context: Context) -> NumberPairs:
    batch, ja, target = context.batch, context.batch.katakana.mentions, context.batch.terms.mentions
    is_plain = batch.terms.shape[target.word] & int(Shape.PLAIN) > 0
    uses = target.by_article(np.flatnonzero(is_plain), len(batch.docs))
    terms = Ragged(target.word[uses.items], uses.bounds)
    words = Ragged(ja.word, ja.by_article(np.arange(len(ja.word)), len(batch.docs)).bounds)
    places = np.hstack(
        [
            most_alike(context.probes[name], context.term_sounds, words, terms, keep)
            for name, keep in _MOST_ALIKE.items()
        ]
    )
    return NumberPairs.of(np.nonzero(places >= 0)[0], uses.items[places[places >= 0]])


def _by_cooccurrence(context: Context) -> NumberPairs:
    batch, found = context.batch, []
    for counts in (context.counts.articles, context.counts.sentences):
        closest = counts.closest(_CLOSEST, _TELLING_DICE)
        pair, word = join(closest.first, batch.katakana.keys)
        found.append(NumberPairs.of(word, closest.second[pair]).keys)
    return _uses_of(batch, NumberPairs(np.concatenate(found)), batch.terms.keys[batch.terms.stem])


def _by_elimination(context: Context) -> NumberPairs:
    """Pair the katakana that may be names with the names of the linked sentences."""
    katakana, terms = context.batch.katakana, context.batch.terms
    ja, target = katakana.mentions, terms.mentions
    ja_groups, target_groups = linked_groups(context.batch, context.links)
    may_be_name = katakana.has(Cut.RUN_IS_NAME) | katakana.has(Cut.RUN_UNKNOWN)
    words = np.flatnonzero(may_be_name & katakana.has(Cut.WHOLE) & (ja_groups[ja.sentence] >= 0))
    names = np.flatnonzero(terms.named & ~terms.is_stop[target.word[target.use]])
    group = target_groups[target.sentence[names]]
    few = np.bincount(group + 1)[group + 1] <= _MOST_NAMES
    word, name = join(ja_groups[ja.sentence[words]], group[few])
    return NumberPairs.of(ja.use[words[word]], target.use[names[few][name]])


def without_rejected(batch: Batch, candidates: Candidates, settings: Settings) -> Candidates:
    """Drop the pairs that the user has rejected."""
    if not settings.rejected:
        return candidates
    pairs, place = candidates.distinct_pairs()
    words, terms = batch.katakana.words, batch.terms.texts
    rows = zip(pairs.word.tolist(), pairs.term.tolist(), strict=True)
    rejected = np.array([settings.rejects(words[word], terms[term]) for word, term in rows], bool)
    return candidates.only(~rejected[place])


def propose(context: Context, settings: Settings) -> Candidates:
    """Pair each word with the terms that look like it, are listed for it, or go with it."""
    found = {
        Reason.LIKENESS: _by_likeness(context),
        Reason.LEXICON: _uses_of(context.batch, context.by_stem.pairs, context.by_stem.form),
        Reason.COOCCURRENCE: _by_cooccurrence(context),
        Reason.ELIMINATION: _by_elimination(context),
    }
    uses, place = NumberPairs(np.concatenate([each.keys for each in found.values()])).numbered()
    reason = np.zeros(len(uses.keys), np.int64)
    sizes = [len(each.keys) for each in found.values()]
    np.bitwise_or.at(reason, place, np.repeat(list(map(int, found)), sizes))
    candidates = Candidates.of(context.batch, uses.first, uses.second, reason)
    return without_rejected(context.batch, candidates, settings)
