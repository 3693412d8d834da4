"""Merging a corpus's pairs into one list."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from katapair.extract.results.lemmas import dictionary_form
from katapair.extract.results.pair import Pair
from katapair.text.kana import variant_key
from katapair.text.latin import fold, without_plural, words_of


@dataclass(frozen=True)
class GlossaryEntry:
    """A pair for a whole corpus. `score` and `example` are from its best article."""

    katakana: str
    target: str
    score: float
    articles: int
    variants: tuple[str, ...]
    """The other katakana spellings."""
    example: Pair
    forms: tuple[str, ...] = ()
    """The forms in which the target was seen, commonest first."""


@dataclass
class _Tally:
    example: Pair
    last_doc: str | None = None
    articles: int = 0
    words: Counter[str] = field(default_factory=Counter)
    targets: Counter[str] = field(default_factory=Counter)
    forms: Counter[str] = field(default_factory=Counter)


def _lemma(pair: Pair, lang: str | None) -> str:
    return dictionary_form(pair.target, lang, pair.katakana) if lang else pair.target


def entry_key(pair: Pair, lang: str | None) -> tuple[str, str, bool]:
    """Give what pairs share that differ only in katakana spelling, case, accents or inflection."""
    words = map(without_plural, map(fold, words_of(_lemma(pair, lang))))
    return variant_key(pair.katakana), "".join(words), pair.kind == "guess"


def _usual_target(targets: Counter[str]) -> str:
    """The shortest form, so the singular. Lower case wins, as a capital may open a sentence."""
    return min(targets, key=lambda t: (t.isupper(), len(fold(t)), not t.islower(), -targets[t], t))


def build_glossary(pairs: Iterable[Pair], *, lang: str | None = None) -> list[GlossaryEntry]:
    """Merge pairs into entries, those in most articles first. An article's must come together.

    With `lang`, targets get their dictionary forms: italien for italiennes.
    """
    tallies: dict[tuple[str, str, bool], _Tally] = {}
    for pair in pairs:
        if (key := entry_key(pair, lang)) not in tallies:
            tallies[key] = _Tally(pair)
        tally = tallies[key]
        tally.articles += pair.doc != tally.last_doc
        tally.last_doc = pair.doc
        tally.words[pair.katakana] += 1
        tally.targets[_lemma(pair, lang)] += 1
        tally.forms[pair.target] += 1
        if pair.score > tally.example.score:
            tally.example = pair
    entries = []
    for tally in tallies.values():
        usual, *others = (word for word, _ in tally.words.most_common())
        target, best = _usual_target(tally.targets), tally.example
        forms = tuple(form for form, _ in tally.forms.most_common())
        entries.append(
            GlossaryEntry(usual, target, best.score, tally.articles, tuple(others), best, forms)
        )
    return sorted(entries, key=lambda e: (-e.articles, -e.score, e.katakana, e.target))
