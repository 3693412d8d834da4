"""The methods `dice` and `tsuji`, which score by a rule table alone."""

from dataclasses import replace

import numpy as np

from katapair.arrays import Ragged
from katapair.extract.batch.reading import Batch
from katapair.extract.batch.tables import Flags
from katapair.extract.batch.terms import TargetSide
from katapair.extract.candidates import Candidates
from katapair.extract.method.decide import DIGITS, Decisions, Scored, best_at_mentions, decide
from katapair.extract.method.overrides import dice_as_claim
from katapair.extract.method.propose import without_rejected
from katapair.extract.settings import Settings
from katapair.match.dice import DiceScorer
from katapair.text.nouns import non_nouns

_SHORTEST_TARGET = 3
"""Shorter words are mostly abbreviations, which nearly any two morae can spell."""


def _are_compared(target: TargetSide, settings: Settings) -> Flags:
    """Flag the target's uses that are nouns, or for `dice` all its content words."""
    terms, term = target.terms, target.uses.word
    if settings.method == "tsuji" and settings.pos_model:
        return (terms.letters.sizes > 0)[term]  # the tagger has left only nouns
    compared: Flags = (~terms.is_stop & (terms.letters.sizes >= _SHORTEST_TARGET))[term]
    if settings.method == "tsuji":
        others = non_nouns(settings.lang)
        is_noun = np.array([text not in others for text in terms.texts], bool)
        compared &= is_noun[term] | (target.share(target.mentions.named) > 0)
    return compared


def find_pairs_by_rules(batch: Batch, settings: Settings) -> Decisions:
    """Score each katakana noun against the nouns, or the content words, of its article."""
    ja, terms, target = batch.ja, batch.target.terms, batch.target
    uses = target.uses.by_passage(np.flatnonzero(_are_compared(target, settings)), batch.passages)
    words = Ragged(target.uses.word[uses.items], uses.bounds)
    scorer = DiceScorer(settings.rules.lattices(batch.ja.words.texts), terms.letters)
    # Cuts are chosen by their best scores, so those are needed even when under the threshold.
    floor = max(0.0, settings.threshold - 10**-DIGITS)
    wants_all = settings.all_pairs or bool(settings.rejected)
    found = [(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))]
    for use, (article, word) in enumerate(
        np.stack([ja.uses.passage, ja.uses.word], axis=1).tolist()
    ):
        scores = scorer.against(word, words.row(article), 0.0, best_only=True)
        best = scores.max(initial=0.0)
        if wants_all and best > floor:
            scores = scorer.against(word, words.row(article), floor)
        places = np.flatnonzero((scores > 0) & (wants_all | (scores == best)))
        found.append((np.full(len(places), use), uses.row(article)[places], scores[places]))
    word_use, term_use, scores = map(np.concatenate, zip(*found, strict=True))
    candidates = replace(Candidates.of(batch, word_use, term_use, 0 * word_use), log_odds=scores)

    # Of equal scores the longer word wins, as it is the less likely to match by chance.
    opening = target.mentions.start[
        target.uses.mentions.items[target.uses.mentions.bounds[term_use]]
    ]
    order = np.lexsort((opening, -terms.letters.sizes[candidates.term], word_use))
    candidates = without_rejected(batch, candidates.only(order), settings)
    scores, by_sound = candidates.log_odds, np.ones(len(candidates), bool)
    claims = dice_as_claim(best_at_mentions(ja, candidates, scores))
    scored = Scored(candidates, scores, scores, by_sound, claims, batch.links)
    return decide(batch, scored, settings)
