"""What the sources of evidence may look at: a batch, the corpus's counts and the dictionaries."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array, Numbering, NumberPairs, Ragged
from katapair.extract.batch.kanji import Suggested, find_suggested
from katapair.extract.batch.profile import LISTING_KINDS, ListedTarget, Profile, profiler
from katapair.extract.batch.reading import Batch, CorpusCounts
from katapair.extract.batch.romanised import Romanised, find_romanised
from katapair.extract.settings import Settings
from katapair.match.cognates import Probes, probes_of
from katapair.match.links import Links
from katapair.text.language import Language, language
from katapair.text.latin import encode
from katapair.text.sounds import sound_keys


class Listed(NamedTuple):
    """The lexicons' weights for the batch's words, with terms compared in one form."""

    form: Array
    """The number of each term's form."""
    pairs: NumberPairs
    """Sorted pairs of a word and a form."""
    weights: Array
    """For each of them, and last for any other, a weight for each of `LISTING_KINDS`; then the
    best weights as a common word and as a name."""

    def of(self, words: Array, terms: Array) -> Array:
        """Give a row of weights for each pair."""
        return self.weights[self.pairs.find(words, self.form[terms])]


@dataclass(frozen=True)
class Context:
    """A batch, with the tables about its words that several steps of the method share."""

    batch: Batch
    counts: CorpusCounts
    lang: Language
    profiles: list[Profile]
    by_stem: Listed
    by_singular: Listed
    probes: dict[str, Probes]
    """The sound keys that each word's partner may resemble."""
    term_sounds: Ragged
    readings: Romanised
    suggested: Suggested
    named: Array
    """For each term use, the share of its mentions that are written as names are."""
    links: Links
    own_votes: NumberPairs
    own_vote_weights: Array
    """The pairs of uses that served as anchors for `links`, and what each vote of theirs weighs."""


def _listed(rows: Sequence[list[ListedTarget]], field: int, term_forms: Sequence[str]) -> Listed:
    forms: Numbering[str] = Numbering()
    form = forms.of(term_forms)
    cells = [
        (word, forms[item[field]], item.kind, item.is_name, item.weight)  # type: ignore[index]
        for word, row in enumerate(rows)
        for item in row
        if item[field] in forms
    ]
    table = np.fromiter(chain.from_iterable(cells), np.float64).reshape(-1, 5)
    word, listed_form, kind, is_name = table[:, :4].T.astype(np.int64)
    pairs, place = NumberPairs.of(word, listed_form).numbered()
    weights = np.zeros((len(pairs.keys) + 1, len(LISTING_KINDS) + 2))
    for column in (kind, len(LISTING_KINDS) + is_name):
        np.maximum.at(weights, (place, column), table[:, 4])
    return Listed(form, pairs, weights)


def build_context(batch: Batch, counts: CorpusCounts, settings: Settings) -> Context:
    """Look the batch's words up."""
    lang, terms = language(settings.lang), batch.target.terms
    profiles = list(map(profiler(settings.lang, settings.lexicon), batch.ja.words.texts))
    listings = [profile.listings for profile in profiles]
    return Context(
        batch,
        counts,
        lang,
        profiles,
        by_stem=_listed(listings, 0, [terms.stems[stem] for stem in terms.stem.tolist()]),
        by_singular=_listed(listings, 1, list(map(lang.singular, terms.folded))),
        probes={
            "romaji": probes_of([profile.romaji_sounds for profile in profiles]),
            "source": probes_of([profile.source_sounds for profile in profiles]),
            "gloss": probes_of([profile.gloss_sounds for profile in profiles]),
        },
        term_sounds=encode(sound_keys(terms.folded)),
        readings=find_romanised(batch, settings.lang),
        suggested=find_suggested(batch, settings.lang),
        named=batch.target.share(batch.target.mentions.named),
        links=batch.links,
        own_votes=NumberPairs(np.zeros(0, np.int64)),
        own_vote_weights=np.zeros(0),
    )
