"""Proposing the few terms of an article that are worth weighing for each Japanese word."""

import numpy as np

from katapair.arrays import Array, NumberPairs, Ragged, distinct, join
from katapair.extract.batch.phrases import Shape
from katapair.extract.batch.pieces import Cut
from katapair.extract.batch.reading import Batch, linked_groups
from katapair.extract.candidates import Candidates, Reason
from katapair.extract.context import Context
from katapair.extract.meetings import find_meetings
from katapair.extract.settings import Settings
from katapair.match.cognates import most_alike

_MOST_ALIKE = {"romaji": 5, "source": 3, "gloss": 2}
_CLOSEST, _TELLING_DICE = 3, 0.15
_MOST_NAMES = 8
"""Elimination is not tried in sentences with more names than this."""


def _uses_of(batch: Batch, wanted: NumberPairs, key_of_term: Array) -> NumberPairs:
    """Pair each use of a word with the uses, in its article, of the terms that have its keys."""
    ja, target = batch.ja, batch.target
    keys = wanted.distinct().rows(len(batch.ja.words.texts)).take(ja.uses.word)
    present = np.flatnonzero(np.isin(key_of_term, wanted.second)[target.uses.word])
    sought, found = join(
        NumberPairs.of(ja.uses.passage[keys.owners], keys.items).keys,
        NumberPairs.of(target.uses.passage[present], key_of_term[target.uses.word[present]]).keys,
    )
    return NumberPairs.of(keys.owners[sought], present[found])


def _by_likeness(context: Context) -> NumberPairs:
    batch, ja, target = context.batch, context.batch.ja, context.batch.target
    is_plain = batch.target.terms.shape[target.uses.word] & int(Shape.PLAIN) > 0
    uses = target.uses.by_passage(np.flatnonzero(is_plain), batch.passages)
    terms = Ragged(target.uses.word[uses.items], uses.bounds)
    words = Ragged(ja.uses.word, ja.uses.by_passage(np.arange(len(ja.uses)), batch.passages).bounds)
    places = np.hstack(
        [
            most_alike(context.probes[name], context.term_sounds, words, terms, keep)
            for name, keep in _MOST_ALIKE.items()
        ]
    )
    return NumberPairs.of(np.nonzero(places >= 0)[0], uses.items[places[places >= 0]])


def _by_kanji(context: Context) -> NumberPairs:
    """Pair words with the terms that their kanji suggest, but only in linked sentences."""
    batch = context.batch
    uses = _uses_of(batch, context.suggested.pairs, batch.target.terms.stem)
    found = Candidates.of(batch, uses.first, uses.second, np.zeros(len(uses.keys), np.int64))
    return uses.at(
        distinct(find_meetings(batch, context.links, found).row) if len(found) else found.word
    )


def _by_cooccurrence(context: Context) -> NumberPairs:
    batch, found = context.batch, []
    for counts in (context.counts.articles, context.counts.sentences):
        closest = counts.closest(_CLOSEST, _TELLING_DICE)
        pair, word = join(closest.first, batch.ja.words.keys)
        found.append(NumberPairs.of(word, closest.second[pair]).keys)
    return _uses_of(
        batch, NumberPairs(np.concatenate(found)), batch.target.terms.keys[batch.target.terms.stem]
    )


def _by_elimination(context: Context) -> NumberPairs:
    """Pair the words that may be names with the names of the linked sentences."""
    ja, target, terms = context.batch.ja, context.batch.target, context.batch.target.terms
    ja_groups, target_groups = linked_groups(context.batch, context.links)
    may_be_name = ja.mentions.has(Cut.RUN_IS_NAME) | ja.mentions.has(Cut.RUN_UNKNOWN)
    words = np.flatnonzero(
        may_be_name & ja.mentions.has(Cut.WHOLE) & (ja_groups[ja.mentions.sentence] >= 0)
    )
    names = np.flatnonzero(
        target.mentions.named & ~terms.is_stop[target.uses.word[target.mentions.use]]
    )
    group = target_groups[target.mentions.sentence[names]]
    few = np.bincount(group + 1)[group + 1] <= _MOST_NAMES
    word, name = join(ja_groups[ja.mentions.sentence[words]], group[few])
    return NumberPairs.of(ja.mentions.use[words[word]], target.mentions.use[names[few][name]])


def without_rejected(batch: Batch, candidates: Candidates, settings: Settings) -> Candidates:
    """Drop the pairs that the user has rejected."""
    if not settings.rejected:
        return candidates
    pairs, place = candidates.distinct_pairs()
    words, terms = batch.ja.words.texts, batch.target.terms.texts
    rows = zip(pairs.word.tolist(), pairs.term.tolist(), strict=True)
    rejected = np.array([settings.rejects(words[word], terms[term]) for word, term in rows], bool)
    return candidates.only(~rejected[place])


def propose(context: Context, settings: Settings) -> Candidates:
    """Pair each word with the terms that look like it, are listed for it, or go with it."""
    found = {
        Reason.LIKENESS: _by_likeness(context),
        Reason.LEXICON: _uses_of(context.batch, context.by_stem.pairs, context.by_stem.form),
        Reason.READING: _uses_of(
            context.batch, context.readings.pairs, np.arange(len(context.by_stem.form))
        ),
        Reason.KANJI: _by_kanji(context),
        Reason.COOCCURRENCE: _by_cooccurrence(context),
        Reason.ELIMINATION: _by_elimination(context),
    }
    uses, place = NumberPairs(np.concatenate([each.keys for each in found.values()])).numbered()
    reason = np.zeros(len(uses.keys), np.int64)
    sizes = [len(each.keys) for each in found.values()]
    np.bitwise_or.at(reason, place, np.repeat(list(map(int, found)), sizes))
    candidates = Candidates.of(context.batch, uses.first, uses.second, reason)
    return without_rejected(context.batch, candidates, settings)
