"""The default method, from a tokenised batch to its decisions. docs/architecture.md follows it."""

import numpy as np

from katapair.arrays import Array
from katapair.extract.batch.reading import Batch, CorpusCounts
from katapair.extract.candidates import Candidates
from katapair.extract.context import Context, build_context
from katapair.extract.evidence.rivals import rival_spans
from katapair.extract.method.decide import Decisions, Scored, decide
from katapair.extract.method.propose import propose
from katapair.extract.method.shortlist import link_by_anchors, shortlist
from katapair.extract.method.stages import corrected, gather, score, shipped_networks
from katapair.extract.settings import Settings
from katapair.extract.weights import Networks
from katapair.models.classifier import probability

_HOPELESS_ODDS = -6.0
_LIKELY = 0.7
_USER_DOUBT = 0.05
"""The share of the doubt about a pair that is left once the user's lexicon lists it."""


def find_pairs(batch: Batch, counts: CorpusCounts, settings: Settings) -> Decisions:
    """Find each katakana word's partner in a batch that `read_batch` has tokenised."""
    return choose_pairs(*score_candidates(batch, counts, settings), settings)


def score_candidates(
    batch: Batch, counts: CorpusCounts, settings: Settings
) -> tuple[Context, Candidates]:
    """Give the candidates that have a chance, with all their evidence and the shipped log odds."""
    networks = shipped_networks()
    context = build_context(batch, counts, settings)
    candidates = propose(context, settings)

    # The two words alone, once for each distinct pair. The surest pairs link the sentences.
    pairs, pair = candidates.distinct_pairs()
    pairs = score(networks.words, gather("words", context, pairs))
    candidates = shortlist(context, candidates, pairs, pair)
    context = link_by_anchors(context, candidates)

    # The pair in its article and corpus; then against rivals that have been scored in theirs.
    candidates = score(networks.article, gather("article", context, candidates))
    candidates = contenders(candidates)
    candidates = score(networks.rivals, gather("rivals", context, candidates))
    return context, candidates


def choose_pairs(context: Context, candidates: Candidates, settings: Settings) -> Decisions:
    """Decide among scored candidates, once the user's weights have corrected their log odds."""
    scored = final_scores(context, corrected(candidates, settings.weights), shipped_networks())
    return decide(context.batch, scored, settings)


def contenders(candidates: Candidates) -> Candidates:
    """Keep the candidates that still have a chance, and those of the user's lexicon."""
    is_users = candidates.features["lexicon.user"] > 0
    return candidates.only((candidates.odds > _HOPELESS_ODDS) | is_users)


def _whole_expressions(context: Context, candidates: Candidates) -> Array:
    """Give odds in which a listed expression beats a word that is never seen outside it.

    キュー is listed for both file and file d'attente, and the shorter is no term by itself.
    """
    features, odds = candidates.features, candidates.odds
    bound = np.where(features["usage.in_phrase"] == 1, odds, -np.inf)
    _, of_part = rival_spans(context.batch.terms, candidates, bound)
    is_listed = (features["usage.expression"] > 0) & (features["lexicon.listed"] > 0)
    is_listed &= features["usage.whole"] == 1  # the rest of a compound may answer the other words
    return np.where(is_listed, np.maximum(odds, of_part + 0.1), odds)


def final_scores(context: Context, candidates: Candidates, networks: Networks) -> Scored:
    """Turn odds into scores. Of a word's likely terms, the translator's habitual one is preferred.

    French manuals hold "file" in their code samples, but ファイル is answered by "fichier".
    """
    features = candidates.features
    doubt = 1 - probability(_whole_expressions(context, candidates))
    doubt[features["lexicon.user"] > 0] *= _USER_DOUBT
    mentions = context.batch.katakana.mentions.counts[candidates.word_use]
    here = features["position.ja_share"] * (1 - 1 / mentions)
    habit = (here + features["cooccurrence.sentence_dice"]) / 2
    preference = (1 - doubt) * (1 + (1 - doubt >= _LIKELY) * habit)
    by_sound = networks.sound.odds(features) > 0
    return Scored(candidates, 1 - doubt, preference, by_sound, context.links.first)
