"""The default method, from a tokenised batch to its decisions. docs/architecture.md follows it."""

from katapair.extract.batch.reading import Batch, CorpusCounts
from katapair.extract.candidates import Candidates
from katapair.extract.context import Context, build_context
from katapair.extract.method import overrides
from katapair.extract.method.decide import Decisions, Scored, best_at_mentions, decide
from katapair.extract.method.propose import propose
from katapair.extract.method.shortlist import link_by_anchors, shortlist
from katapair.extract.method.stages import corrected, gather, score, shipped_networks
from katapair.extract.settings import Settings
from katapair.extract.weights import Networks
from katapair.models.classifier import probability

_HOPELESS_ODDS = -6.0


def find_pairs(batch: Batch, counts: CorpusCounts, settings: Settings) -> Decisions:
    """Find each Japanese word's partner in a batch that `read_batch` has tokenised."""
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
    pairs = score(networks, "words", context, gather("words", context, pairs))
    candidates = shortlist(context, candidates, pairs, pair)
    context = link_by_anchors(context, candidates)

    # The pair in its article and corpus; then against rivals that have been scored in theirs.
    candidates = score(networks, "article", context, gather("article", context, candidates))
    candidates = contenders(candidates)
    candidates = score(networks, "rivals", context, gather("rivals", context, candidates))
    return context, candidates


def choose_pairs(context: Context, candidates: Candidates, settings: Settings) -> Decisions:
    """Decide among scored candidates, once the user's weights have corrected their log odds."""
    scored = final_scores(context, corrected(candidates, settings.weights), shipped_networks())
    return decide(context.batch, scored, settings)


def contenders(candidates: Candidates) -> Candidates:
    """Keep the candidates that still have a chance, and those of the user's lexicon."""
    return candidates.only((candidates.log_odds > _HOPELESS_ODDS) | overrides.are_users(candidates))


def final_scores(context: Context, candidates: Candidates, networks: Networks) -> Scored:
    """Turn log odds into scores, with the hand rules."""
    scores = probability(overrides.with_whole_expressions(context, candidates))
    for rule in overrides.ON_SCORES:
        scores = rule(context, candidates, scores)
    by_sound = overrides.are_by_sound(
        context, candidates, networks.sound.odds(candidates.features) > 0
    )
    claims = best_at_mentions(context.batch.ja, candidates, scores)
    claims *= overrides.whole_term_claims(context, candidates, scores, by_sound)
    preference = overrides.by_habit(context, candidates, scores)
    return Scored(candidates, scores, preference, by_sound, claims, context.links)
