"""The hand rules that override the networks, each with its reason.

Nothing else in the method reads a feature by its name.
"""

import numpy as np

from katapair.arrays import Array
from katapair.extract.batch.pieces import Cut
from katapair.extract.batch.tables import Flags
from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context
from katapair.extract.evidence.rivals import rival_spans

_MEANINGS = tuple(
    f"lexicon.{kind}" for kind in ("meaning", "bridged", "derived", "native", "attested", "user")
)
NEEDS = (
    *_MEANINGS,
    "lexicon.sound",
    "lexicon.source",
    "lexicon.listed",
    "channel.prefix_odds",
    "cognates.romaji_dice",
    "word.name",
    "usage.in_phrase",
    "usage.expression",
    "usage.whole",
    "position.ja_share",
    "cooccurrence.sentence_dice",
)
"""The features that these rules read. They are shown no others."""

_EXPRESSION_LEAD = 0.1
"""In log odds: enough to win, and too little to show in the score."""
_USER_DOUBT = 0.05
"""The share of the doubt about a pair that is left once the user's lexicon lists it."""
_LIKELY, _LIKELY_TERM = 0.7, 0.6
_WHOLE_TERM_CLAIM = 2.0
"""Two pieces can claim no more than their run does, so twice that always wins."""
_DICE_POWER = 6
"""This takes a Dice of 0.7, which is mere chance, to about 0.1."""


def _needed(candidates: Candidates) -> Features:
    return {name: column for name, column in candidates.features.items() if name in NEEDS}


def are_users(candidates: Candidates) -> Flags:
    """Tell which pairs the user's lexicon lists. No rule or network drops those."""
    return _needed(candidates)["lexicon.user"] > 0


def are_look_alikes(context: Context, candidates: Candidates) -> Flags:
    """Tell which candidates tie a native word to a term by sound alone.

    A name may read like a native word (ケン, Ken), so one that a dictionary lists is let through.
    """
    is_native = np.array([profile.entry.is_only_native for profile in context.profiles], bool)
    features = _needed(candidates)
    is_meant = sum(features[name] for name in _MEANINGS) > 0
    by_sound = (features["channel.prefix_odds"] > 0) | (features["cognates.romaji_dice"] > 0.6)
    is_name = (context.named[candidates.term_use] > 0) & (features["word.name"] > 0)
    found: Flags = is_native[candidates.word] & by_sound & ~is_meant & ~is_name
    return found


def are_function_words(context: Context, candidates: Candidates) -> Flags:
    """Tell which terms are function words, unless the katakana spells one (up, Will, US)."""
    target, features = context.batch.target, _needed(candidates)
    is_link = np.array([text in context.lang.link_words for text in target.terms.texts], bool)
    is_spelled = np.maximum(features["lexicon.source"], features["lexicon.sound"]) > 0
    is_acronym = target.share(target.mentions.all_capitals)[candidates.term_use] > 0
    is_wanted = (is_spelled & ~is_link[candidates.term]) | is_acronym
    found: Flags = target.terms.is_stop[candidates.term] & ~is_wanted & ~are_users(candidates)
    return found


def with_whole_expressions(context: Context, candidates: Candidates) -> Array:
    """Give log odds in which a listed expression beats a word that is never seen outside it.

    キュー is listed for both file and file d'attente, and the shorter is no term by itself.
    """
    features, log_odds = _needed(candidates), candidates.log_odds
    bound = np.where(features["usage.in_phrase"] == 1, log_odds, -np.inf)
    _, of_part = rival_spans(context.batch.target.terms, candidates, bound)
    is_listed = (features["usage.expression"] > 0) & (features["lexicon.listed"] > 0)
    is_listed &= features["usage.whole"] == 1  # the rest of a compound may answer the other words
    return np.where(is_listed, np.maximum(log_odds, of_part + _EXPRESSION_LEAD), log_odds)


def with_users_word(candidates: Candidates, scores: Array) -> Array:
    """Raise the scores of the pairs that the user's lexicon lists, as the user knows the text."""
    return np.where(are_users(candidates), 1 - (1 - scores) * _USER_DOUBT, scores)


def by_habit(context: Context, candidates: Candidates, scores: Array) -> Array:
    """Rank a word's likely terms by how habitually the translator uses them.

    French manuals hold "file" in their code samples, but ファイル is answered by "fichier".
    """
    features, mentions = _needed(candidates), context.batch.ja.uses.counts[candidates.word_use]
    here = features["position.ja_share"] * (1 - 1 / mentions)
    habit = (here + features["cooccurrence.sentence_dice"]) / 2
    preference: Array = scores * (1 + (scores >= _LIKELY) * habit)
    return preference


def whole_term_claims(
    context: Context, candidates: Candidates, scores: Array, by_sound: Flags
) -> Array:
    """Give each mention a factor by which a run with a listed translation outbids its pieces.

    パスワード is mot de passe, although mot and passe would each match a piece.
    """
    ja, is_listed = context.batch.ja, _needed(candidates)["lexicon.meaning"] > _LIKELY_TERM
    is_translated = (scores > _LIKELY_TERM) & is_listed & ~by_sound
    is_term = np.bincount(candidates.word_use, is_translated, len(ja.uses)) > 0
    return np.where(is_term[ja.mentions.use] & ja.mentions.has(Cut.WHOLE), _WHOLE_TERM_CLAIM, 1.0)


def dice_as_claim(dice: Array) -> Array:
    """Turn Dice, which is no probability, into a piece's claim on its run."""
    return dice**_DICE_POWER
