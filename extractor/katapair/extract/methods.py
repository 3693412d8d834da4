"""The two ways of scoring a batch's candidates."""

import numpy as np

from katapair.arrays import Array, Ragged
from katapair.extract.batch import Batch
from katapair.extract.candidates import Candidates
from katapair.extract.decide import Scored
from katapair.extract.pair import DIGITS
from katapair.extract.scorer import Scorer
from katapair.extract.settings import Settings
from katapair.extract.weighing import Shortlist, Weighing
from katapair.match.dice import DiceScorer
from katapair.models.judge import probability

_SHORTEST_CONTENT_WORD = 3
_LIKELY = 0.7
_USER_DOUBT = 0.05
"""The share of the doubt about a pair that is left once the user's lexicon lists it."""


def _in_proportion(batch: Batch) -> Array:
    """For each Japanese sentence, the target sentence equally far into the article."""
    ours, theirs = batch.ja_sentences.of_article, batch.target_sentences.of_article
    return np.interp(np.arange(ours[-1]), ours, theirs).astype(np.int64)


def score_by_dice(batch: Batch, settings: Settings) -> Scored:
    """Each katakana noun against all the content words of its article."""
    ours, terms, theirs = batch.katakana.mentions, batch.terms, batch.terms.mentions
    is_content = ~terms.is_stop & (terms.letters.sizes >= _SHORTEST_CONTENT_WORD)
    uses = theirs.by_article(np.flatnonzero(is_content[theirs.word]), len(batch.docs))
    words = Ragged(theirs.word[uses.items], uses.bounds)
    scorer = DiceScorer(settings.rules.lattices(batch.katakana.words), terms.letters)
    # Cuts are chosen by their best scores, so those are needed even when under the threshold.
    floor = max(0.0, settings.threshold - 10**-DIGITS)
    found = [(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))]
    for use, (article, word) in enumerate(
        zip(ours.article.tolist(), ours.word.tolist(), strict=True)
    ):
        scores = scorer.against(word, words.row(article), 0.0, best_only=True)
        best = scores.max(initial=0.0)
        if settings.all_pairs and best > floor:
            scores = scorer.against(word, words.row(article), floor)
        places = np.flatnonzero((scores > 0) & (settings.all_pairs | (scores == best)))
        found.append((np.full(len(places), use), uses.row(article)[places], scores[places]))
    our_uses, their_uses, scores = map(np.concatenate, zip(*found, strict=True))
    # Of equal scores the longer word wins, as it is the less likely to match by chance.
    order = np.lexsort(
        (
            theirs.start[theirs.of_use.items[theirs.of_use.bounds[their_uses]]],
            -terms.letters.sizes[theirs.word[their_uses]],
            our_uses,
        )
    )
    candidates = Candidates(our_uses, their_uses).only(order)
    scores = scores[order]
    return Scored(candidates, scores, scores, np.ones(len(scores), bool), _in_proportion(batch))


def _habit(batch: Batch, shortlist: Shortlist) -> Array:
    """How regularly the translator puts each term for its word, from 0 to 1.

    French manuals hold "file" in their code samples, but ファイル is answered by "fichier".
    """
    mentions = batch.katakana.mentions.counts[shortlist.candidates.ours]
    here = shortlist.evidence["position.ja_share"] * (1 - 1 / mentions)
    habit: Array = (here + shortlist.evidence["cooccurrence.sentence_dice"]) / 2
    return habit


def score_weighed(weighing: Weighing, scorer: Scorer) -> Scored:
    shortlist = weighing.shortlist(scorer.words.odds(weighing.word_evidence))
    doubt = 1 - probability(scorer.context.odds(shortlist.evidence))
    doubt[shortlist.evidence["lexicon.user"] > 0] *= _USER_DOUBT
    by_sound = scorer.sound.odds(shortlist.evidence) > 0
    scores = 1 - doubt
    preference = scores * (1 + (scores >= _LIKELY) * _habit(weighing.batch, shortlist))
    return Scored(shortlist.candidates, scores, preference, by_sound, shortlist.links.first)
