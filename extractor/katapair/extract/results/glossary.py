"""Merging a corpus's pairs into one list."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from katapair.extract.results.lemmas import dictionary_form
from katapair.extract.results.pair import Pair
from katapair.match.lexicon import Source
from katapair.match.lookup import look_up
from katapair.models.vocabulary import shipped_vocabulary
from katapair.text.kana import variant_key
from katapair.text.latin import fold, without_plural, words_of

_EVERYDAY_ZIPF = 6.0
"""No content word is more frequent than this, once in a thousand words."""
_PHRASE_RARITY = 1.0
"""A phrase is taken to be ten times as rare as its rarest word."""
_MOST_RARITY = 3.5
"""Names are rarer still, but are no more the text's own than its technical terms are."""
_STRAY_SHARE = 0.1
"""A derivative that is this rare beside a rendering is a turn of phrase, and no second term."""
_SHARED_LETTERS = 4
"""Fewer are often only a prefix."""
EntryKey = tuple[str, str, bool]


@dataclass(frozen=True)
class GlossaryEntry:
    """A word and one of its renderings in a whole corpus. `score` and `example` are the best."""

    katakana: str
    target: str
    score: float
    articles: int
    variants: tuple[str, ...]
    """The word's other spellings."""
    example: Pair
    forms: tuple[str, ...] = ()
    """The forms in which the target was seen, commonest first."""
    occurrences: int = 1
    """How many of the word's mentions are rendered so."""

    @property
    def ja(self) -> str:
        """The Japanese word, in whatever script. It is the same as `katakana`."""
        return self.katakana


@dataclass
class _Tally:
    example: Pair
    last_doc: str | None = None
    articles: int = 0
    words: Counter[str] = field(default_factory=Counter)
    targets: Counter[str] = field(default_factory=Counter)
    forms: Counter[str] = field(default_factory=Counter)

    def add(self, pair: Pair, form: str, lemma: str, count: int) -> None:
        self.articles += pair.doc != self.last_doc
        self.last_doc = pair.doc
        self.words[pair.katakana] += count
        self.targets[lemma] += count
        self.forms[form] += count
        if (form == pair.target, pair.score) > (
            self.example.target in self.forms,
            self.example.score,
        ):
            self.example = pair

    def entry(self) -> GlossaryEntry:
        usual, *others = (word for word, _ in self.words.most_common())
        target, best = _usual_target(self.targets), self.example
        forms = tuple(form for form, _ in self.forms.most_common())
        counts = self.articles, tuple(others), best, forms, self.forms.total()
        return GlossaryEntry(usual, target, best.score, *counts)


def _lemma(pair: Pair, form: str, lang: str | None) -> str:
    return dictionary_form(form, lang, pair.katakana) if lang and form else form


def entry_key(pair: Pair, lang: str | None, form: str | None = None) -> EntryKey:
    """Give what pairs share that differ only in Japanese spelling, case, accents or inflection.

    `form` is one of the pair's `forms`, if not its target.
    """
    words = map(without_plural, map(fold, words_of(_lemma(pair, form or pair.target, lang))))
    return variant_key(pair.katakana), "".join(words), pair.kind == "guess"


def _usual_target(targets: Counter[str]) -> str:
    """Take the shortest first word, so the singular; and lower case, as sentences add capitals."""

    def rank(target: str) -> tuple[bool, int, bool, int, str]:
        first = len(fold(target.partition(" ")[0]))
        return target.isupper(), first, not target.islower(), -targets[target], target

    return min(targets, key=rank)


def _is_derived(rare: GlossaryEntry, usual: GlossaryEntry, lang: str) -> bool:
    """Tell whether a rare word only begins as another rendering does: bouclant beside boucle.

    One that a dictionary gives for the word is a term of its own, as tableau is beside table.
    """
    start, is_rare = (
        fold(rare.target)[:_SHARED_LETTERS],
        rare.occurrences <= _STRAY_SHARE * usual.occurrences,
    )
    if not is_rare or " " in rare.target or len(start) < _SHARED_LETTERS:
        return False
    meanings = (
        g.target for g in look_up(rare.katakana, lang).glosses if g.source == Source.MEANING
    )
    return (
        any(fold(word).startswith(start) for word in words_of(usual.target))
        and rare.target not in meanings
    )


def _ranked(renderings: list[GlossaryEntry], lang: str | None) -> list[GlossaryEntry]:
    """Put a word's commonest rendering first, and count a stray derivative as one of its forms."""
    renderings = sorted(renderings, key=lambda e: (-e.occurrences, -e.articles, -e.score, e.target))
    kept: list[GlossaryEntry] = []
    for entry in renderings:
        for place, usual in enumerate(kept):
            if lang and _is_derived(entry, usual, lang):
                count = usual.occurrences + entry.occurrences
                kept[place] = replace(usual, forms=usual.forms + entry.forms, occurrences=count)
                break
        else:
            kept.append(entry)
    return kept


def _keyness(renderings: list[GlossaryEntry], lang: str | None) -> float:
    """Tell how much a word is the text's own: frequent here, with a rendering rare elsewhere."""
    rarity = 1.0
    if lang and (words := [fold(word) for word in words_of(renderings[0].target)]):
        zipf = shipped_vocabulary(lang).zipf_of(words).min() - _PHRASE_RARITY * (len(words) > 1)
        rarity = min(_EVERYDAY_ZIPF - zipf, _MOST_RARITY)
    return math.log1p(sum(entry.occurrences for entry in renderings)) ** 2 * rarity


def build_glossary(
    pairs: Iterable[Pair], *, lang: str | None = None, min_count: int = 1
) -> list[GlossaryEntry]:
    """Merge pairs into an entry for each rendering. An article's pairs must come together.

    A word's renderings stand together, the commonest first. With `lang`, targets get their
    dictionary forms, and the text's own terms come before everyday words. Renderings with fewer
    than `min_count` occurrences are left out.
    """
    tallies: dict[EntryKey, _Tally] = {}
    for pair in pairs:
        for form, count in pair.forms or ((pair.target, 1),):
            if (key := entry_key(pair, lang, form)) not in tallies:
                tallies[key] = _Tally(pair)
            tallies[key].add(pair, form, _lemma(pair, form, lang), count)
    words: dict[str, list[GlossaryEntry]] = defaultdict(list)
    for (word, *_), tally in tallies.items():
        words[word].append(tally.entry())
    kept = (
        [e for e in _ranked(each, lang) if e.occurrences >= min_count] for each in words.values()
    )
    ranked = sorted(filter(None, kept), key=lambda each: (-_keyness(each, lang), each[0].katakana))
    return [entry for renderings in ranked for entry in renderings]
