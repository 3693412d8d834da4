"""The hand rules that override the networks, each with its reason.

Nothing else in the method reads a feature by its name.
"""

import re

import numpy as np

from katapair.arrays import Array, NumberPairs
from katapair.extract.batch.phrases import Shape
from katapair.extract.batch.pieces import Cut
from katapair.extract.batch.tables import Flags
from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context
from katapair.extract.evidence.rivals import NO_RIVAL, rival_spans
from katapair.text.compounds import KATAKANA
from katapair.text.latin import words_of
from katapair.text.romaji import romanize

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
    "channel.letters_left",
    "readings.read",
    "word.name",
    "word.common",
    "word.derived",
    "usage.in_phrase",
    "usage.expression",
    "usage.whole",
    "usage.named",
    "usage.term_count",
    "sentences.won",
    "sentences.won_share",
    "position.target_share",
    "position.ja_share",
    "sentences.met",
    "word.foreign",
    "word.parts",
    "cooccurrence.sentence_dice",
    "cooccurrence.sentence_behind",
    "cooccurrence.sentence_count",
    "cooccurrence.sentence_share",
)
"""The features that these rules read. They are shown no others."""

_EXPRESSION_LEAD = 0.1
"""In log odds: enough to win, and too little to show in the score."""
_USER_DOUBT = 0.05
"""The share of the doubt about a pair that is left once the user's lexicon lists it."""
_LIKELY = 0.7
"""Below this score a term is no rendering, however habitual."""
_LIKELY_TERM = 0.6
"""A gloss's weight or a pair's score must pass this for a rule to build on it."""
_WHOLE_TERM_CLAIM = 2.0
"""Two pieces can claim no more than their run does, so twice that always wins."""
_AS_CLOSE = 0.05
"""A difference in Dice that one or two sentences make."""
_FEW = 3
"""So many sentences may hold a word and an expression by chance."""
_STEADY = 0.8
"""Of the mentions on each side. One in five may be left to a pronoun."""
_RARE_SHARE = 0.06
"""A rendering in less than this share of a frequent word's sentences is no habit."""
_FOREIGN = 0.5
"""By this much Zipf frequency, a word is three times as common in English."""
_STRAY = 0.7
"""Times this, no score reaches a default threshold, but a lower threshold still shows it."""
_ALIKE = 0.6
"""Unrelated words seldom reach this Dice."""
_SURE = 0.95
"""What a rule is worth: more than the default threshold, and less than the surest pairs."""
_NEGATED = re.compile("(?<=[ァ-ヿ一-鿿])[をのが]?(?:解除|無効|禁止|防止|不可|なし|無し)")
_NEGATING_PREFIXES = [ord(kanji) for kanji in "非不無未反脱"]
_SYLLABLES = re.compile("(?:[bdghjkmnprstwyz]{1,2}[aeiou]+n?)+")
_DICE_POWER = 6
"""This takes a Dice of 0.7, which is mere chance, to about 0.1."""


def _needed(candidates: Candidates) -> Features:
    return {name: column for name, column in candidates.features.items() if name in NEEDS}


def are_users(candidates: Candidates) -> Flags:
    """Tell which pairs the user's lexicon lists. No rule or network drops those."""
    return _needed(candidates)["lexicon.user"] > 0


def _are_native(context: Context, candidates: Candidates) -> Flags:
    is_native = np.array([profile.entry.is_only_native for profile in context.profiles], bool)
    return is_native[candidates.word]


def _are_romanised_names(context: Context, candidates: Candidates) -> Flags:
    """Tell which terms always have a capital, and are the plain romanisation of their katakana."""
    ja, target, features = context.batch.ja, context.batch.target, _needed(candidates)
    found: Flags = (features["cognates.romaji_dice"] > _ALIKE) & (features["word.common"] == 0)
    found &= target.share(target.mentions.capital)[candidates.term_use] == 1
    pairs = zip(candidates.word[found].tolist(), candidates.term[found].tolist(), strict=True)
    found[found] = [romanize(ja.words.texts[w]) == target.terms.folded[t] for w, t in pairs]
    return found


def with_romanised_names(context: Context, candidates: Candidates, scores: Array) -> Array:
    """Raise the names that are Japanese words, as ツバメ is Tsubame, where their sentences agree.

    The labelled texts are translations into Japanese, so the networks have hardly seen one.
    """
    found = _are_native(context, candidates) & (_needed(candidates)["position.ja_share"] > 0)
    found[found] = _are_romanised_names(context, candidates.only(found))
    return np.where(found, np.maximum(scores, _SURE), scores)


def are_of_longer_terms(context: Context, candidates: Candidates) -> Flags:
    """Tell which terms translate a longer Japanese term that the katakana is always a part of.

    ロック解除 is déverrouiller, but ロック is its opposite; カツ丼 is katsudon, but カツ is not.
    """
    ja, terms, features = context.batch.ja, context.batch.target.terms, _needed(candidates)
    codes, start, end = ja.texts.codes, ja.mentions.start, ja.mentions.end
    negated_at = [match.start() for match in _NEGATED.finditer(ja.texts.text)]
    is_negated = np.isin(end, negated_at) | np.isin(codes[start - 1], _NEGATING_PREFIXES)
    is_negative = np.array([text.startswith(context.lang.negations) for text in terms.texts], bool)
    is_open = (features["lexicon.source"] + features["lexicon.sound"] == 0) & ~are_users(candidates)
    is_opposite = (ja.share(is_negated) == 1)[candidates.word_use] & is_negative[candidates.term]

    is_bound = ja.share((codes[end] >= ord("一")) & (codes[end] <= ord("鿿"))) == 1
    goes_on = is_bound[candidates.word_use] & (features["channel.letters_left"] > 1)
    goes_on &= ja.words.is_katakana[candidates.word] & (features["word.derived"] == 0)
    pairs = zip(candidates.word[goes_on].tolist(), candidates.term[goes_on].tolist(), strict=True)
    goes_on[goes_on] = [_is_romaji_after(ja.words.texts[w], terms.folded[t]) for w, t in pairs]
    found: Flags = (is_opposite | goes_on) & is_open
    return found


def are_of_shorter_names(context: Context, candidates: Candidates) -> Flags:
    """Tell which names belong to the katakana in a longer word: モネ展 is not Monet."""
    words, features = context.batch.ja.words, _needed(candidates)
    is_mixed = (
        np.array([bool(KATAKANA.search(text)) for text in words.texts], bool) & ~words.is_katakana
    )
    is_own = (features["lexicon.meaning"] + features["readings.read"] > 0) | are_users(candidates)
    is_name = (context.named[candidates.term_use] > 0) & (features["word.common"] == 0)
    found: Flags = is_mixed[candidates.word] & is_name & ~is_own
    return found


def _is_romaji_after(katakana: str, term: str) -> bool:
    rest = term.removeprefix(romanize(katakana))
    return rest != term and bool(_SYLLABLES.fullmatch(rest))


def are_by_sound(context: Context, candidates: Candidates, as_katakana: Flags) -> Flags:
    """Tell which pairs are related by sound. For other words than katakana the readings decide."""
    is_katakana = context.batch.ja.words.is_katakana[candidates.word]
    return np.where(is_katakana, as_katakana, _needed(candidates)["readings.read"] > 0)


def are_look_alikes(context: Context, candidates: Candidates) -> Flags:
    """Tell which candidates tie a native word to a term by sound alone.

    A name may read like a native word (ケン, Ken), so one that a dictionary lists, or that
    is spelled letter for letter, is let through.
    """
    features = _needed(candidates)
    is_meant = sum(features[name] for name in _MEANINGS) > 0
    by_sound = (features["channel.prefix_odds"] > 0) | (features["cognates.romaji_dice"] > _ALIKE)
    is_name = (context.named[candidates.term_use] > 0) & (features["word.name"] > 0)
    found: Flags = _are_native(context, candidates) & by_sound & ~is_meant & ~is_name
    found &= context.batch.ja.words.is_katakana[candidates.word]
    found[found] = ~_are_romanised_names(context, candidates.only(found))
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

    キュー is listed for both file and file d'attente, and the shorter is no term by itself. An
    expression counts as listed where the corpus ties it to the word as closely as any other term.
    So do a hyphenated word seen thrice (cliquer-glisser) and a word with its opener (hors ligne).
    """
    features, log_odds = _needed(candidates), candidates.log_odds
    bound = np.where(features["usage.in_phrase"] == 1, log_odds, -np.inf)
    _, of_part = rival_spans(context.batch.target.terms, candidates, bound)
    is_usual = features["cooccurrence.sentence_behind"] < _AS_CLOSE
    is_usual &= features["cooccurrence.sentence_count"] > np.log(_FEW)
    is_listed, terms = features["lexicon.listed"] > 0, context.batch.target.terms
    is_joined = (terms.shape[candidates.term] & int(Shape.PLAIN) > 0) & (of_part > NO_RIVAL)
    is_joined &= features["usage.named"] == 0
    wins = (features["usage.expression"] > 0) & (is_listed | is_usual)
    wins |= is_joined & (is_listed | (features["usage.term_count"] > np.log(_FEW - 0.5)))
    wins &= features["usage.whole"] == 1  # the rest of a compound may answer the other words
    heads = (terms.texts[term].partition(" ")[0] for term in candidates.term[is_joined].tolist())
    wins[is_joined] |= np.array([head in context.lang.openers for head in heads], bool)
    return np.where(wins, np.maximum(log_odds, of_part + _EXPRESSION_LEAD), log_odds)


def with_listed_terms(context: Context, candidates: Candidates, scores: Array) -> Array:
    """Raise a word in kanji with a gloss of several words, as chance seldom puts those together.

    The word links that the network learned from hold too few such terms to teach it that.
    """
    features = _needed(candidates)
    found = (features["word.parts"] > 0) & (features["lexicon.meaning"] > _LIKELY_TERM)
    found &= ~context.batch.ja.words.is_katakana[candidates.word] & (
        features["position.ja_share"] > 0
    )
    return np.where(found, np.maximum(scores, _SURE), scores)


def with_steady_pairs(context: Context, candidates: Candidates, scores: Array) -> Array:
    """Raise a likely pair whose words answer each other again and again, and seldom stand apart.

    The networks learned mostly from short articles, where counting never proves so much.
    """
    features = _needed(candidates)
    shares = np.minimum(features["sentences.won_share"], features["position.target_share"])
    found = (
        (features["sentences.won"] > np.log1p(_FEW + 1))
        & (shares > _STEADY)
        & (scores > _LIKELY_TERM)
    )
    return np.where(found, np.maximum(scores, _SURE), scores)


def without_guesses(context: Context, candidates: Candidates, scores: Array) -> Array:
    """Lower a word in kanji that no linked sentence ties to its term, unless that is a gloss.

    In two articles written apart, a stem is no evidence: 男性 is mâle but not mal, 党 not partie.
    """
    batch, features = context.batch, _needed(candidates)
    is_met = (
        (features["sentences.met"] > 0) | (features["readings.read"] > 0) | are_users(candidates)
    )
    is_guess = ~batch.ja.words.is_katakana[candidates.word] & ~is_met & (scores > _LIKELY_TERM)

    def is_gloss(word: int, term: int) -> bool:
        entry, text = context.profiles[word].entry, batch.target.terms.texts[term]
        forms = {text, *map(text.removesuffix, context.lang.plurals)}
        glosses = (g for g in (*entry.glosses, *entry.borrowed) if g.weight > _LIKELY_TERM)
        return any(" ".join(words_of(gloss.target.lower())) in forms for gloss in glosses)

    pairs = candidates.word[is_guess].tolist(), candidates.term[is_guess].tolist()
    is_guess[is_guess] = np.logical_not(list(map(is_gloss, *pairs)))
    return np.where(is_guess, _STRAY * scores, scores)


def without_strays(context: Context, candidates: Candidates, scores: Array) -> Array:
    """Lower a frequent word's rare renderings, if they are English or in no lexicon.

    Each passage of a book is another chance for a look-alike: a stray "system", or versionnées.
    """
    features = _needed(candidates)
    is_english = features["word.foreign"] > _FOREIGN
    is_rare = features["cooccurrence.sentence_share"] < np.log(_RARE_SHARE)
    # The counts go by stem, so they cannot tell system from système.
    stem = context.batch.target.terms.stem[candidates.term]
    met = scores * np.expm1(features["sentences.met"])
    _, twins = NumberPairs.of(candidates.word, stem).numbered()
    is_twin = np.bincount(twins, np.where(is_english, -met, met))[twins] > 0
    is_stray = np.where(is_english, is_rare | is_twin, is_rare & (features["lexicon.listed"] == 0))
    return np.where(is_stray, _STRAY * scores, scores)


def with_users_word(context: Context, candidates: Candidates, scores: Array) -> Array:
    """Raise the scores of the pairs that the user's lexicon lists, as the user knows the text."""
    return np.where(are_users(candidates), 1 - (1 - scores) * _USER_DOUBT, scores)


ON_SCORES = (
    with_romanised_names,
    with_listed_terms,
    with_steady_pairs,
    without_guesses,
    without_strays,
    with_users_word,
)
"""The rules that change scores, in the order in which they do."""


def by_habit(context: Context, candidates: Candidates, scores: Array) -> Array:
    """Rank a word's likely terms by how habitually the translator uses them.

    French manuals hold "file" in their code samples, but ファイル is answered by "fichier".
    """
    features, mentions = _needed(candidates), context.batch.ja.uses.counts[candidates.word_use]
    here = features["position.ja_share"] * (1 - 1 / mentions)
    habit = (here + features["cooccurrence.sentence_dice"]) / 2
    preference: Array = scores * (1 + (scores >= _LIKELY) * habit)
    return preference


ON_SHORTLIST = are_look_alikes, are_function_words, are_of_longer_terms, are_of_shorter_names
"""The rules that drop candidates."""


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
