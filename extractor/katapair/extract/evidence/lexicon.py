"""Evidence from dictionaries."""

import numpy as np

from katapair.arrays import pick
from katapair.extract.batch.profile import LISTING_KINDS
from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context
from katapair.models.vocabulary import BORROWED, COMMON_WORD, NAME, shipped_vocabulary


class Dictionaries:
    """Whether the lexicons list the pair, or give either word another partner."""

    name = "lexicon"
    stage = "words"
    needs = ()
    features = {
        "sound": "its weight as a listed transliteration",
        "meaning": "as a listed translation",
        "bridged": "as a translation reached through other languages",
        "derived": "as the gloss of a derived word, such as ドイツ人",
        "native": "as the meaning of a Japanese word that reads the same",
        "attested": "as what software translators put for the word",
        "source": "as the word that was borrowed",
        "user": "in the user's lexicon",
        "as_word": "of any kind, as a common word",
        "as_name": "of any kind, as a name",
        "best": "the highest of those weights",
        "same_form": "the same, where the forms differ at most in number",
        "listed": "whether it is listed at all",
        "best_gloss": "the weight of the word's best gloss",
        "name_by_stem": "the term is a name that only shares its stem with a gloss",
        "name_for_word": "it is listed only as a name, and the term is a common word",
        "false_friend": "the term is a common word that the word's own glosses lack",
        "loan_elsewhere": "the word is a listed loan, but not of this term",
        "name_elsewhere": "the word is a listed name, but not this one",
        "term_elsewhere": "the term has listed katakana, but not this word",
    }

    def measure(self, context: Context, candidates: Candidates) -> Features:
        """Look each pair up, by its stem and by its singular."""
        word, term = candidates.word, candidates.term
        by_form = context.by_singular.of(word, term)
        weights = np.maximum(by_form, context.by_stem.of(word, term))
        best = weights.max(axis=1)
        entries = [profile.entry for profile in context.profiles]
        is_loan = np.array([entry.is_loan for entry in entries], bool)[word]
        is_name = np.array([entry.is_name for entry in entries], bool)[word]
        best_gloss = np.array([entry.best_weight for entry in entries])[word]
        vocabulary = shipped_vocabulary(context.lang.code)
        flags = pick(
            vocabulary.flags, vocabulary.places_of(context.batch.target.terms.folded, term)
        )
        kinds = dict(zip((*LISTING_KINDS, "as_word", "as_name"), weights.T, strict=True))
        own = sum(kinds[kind] for kind in LISTING_KINDS if kind != "source")
        is_common = flags & COMMON_WORD > 0
        return kinds | {
            "best": best,
            "same_form": by_form.max(axis=1),
            "listed": best > 0,
            "best_gloss": best_gloss,
            "name_by_stem": (best > by_form.max(axis=1)) & (flags & (NAME | COMMON_WORD) == NAME),
            "name_for_word": (best > 0) & (kinds["as_word"] == 0) & is_common,
            "false_friend": is_common * best_gloss * (own == 0),
            "loan_elsewhere": is_loan & (best == 0),
            "name_elsewhere": is_name & (best == 0),
            "term_elsewhere": (flags & BORROWED > 0) & (best == 0),
        }
