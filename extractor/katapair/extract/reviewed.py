"""The user's decisions, applied to pairs as the glossary tells them apart."""

import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from katapair.extract.results.glossary import GlossaryEntry, entry_key
from katapair.extract.results.lemmas import dictionary_form
from katapair.extract.results.pair import Pair
from katapair.rules.entries import Decision, WordPair
from katapair.text.kana import DOT, LONG, normalize, variant_key
from katapair.text.latin import tidy, without_plural, words_of


def _word_key(word: str) -> str:
    return variant_key(normalize(word))


def _bare(word: str) -> str:
    return word.replace(DOT, "").removesuffix(LONG)


@lru_cache(maxsize=1 << 16)
def _entry_keys(word: str, target: str, lang: str) -> frozenset[Hashable]:
    """A capital keeps a word from being lemmatised, so the lower case is tried too."""
    forms = {target, target.lower()}
    pairs = (Pair("", word, form, 0.0, "sound", (0, 0), None, "", "") for form in forms)
    return frozenset(entry_key(pair, lang) for pair in pairs)


def _singulars(target: str) -> list[str]:
    return [without_plural(word) for word in words_of(tidy(target).lower())]


def _unaccented(words: list[str]) -> bytes:
    return unicodedata.normalize("NFKD", "".join(words)).encode("ascii", "ignore")


def likeness(word: str, target: str, other: str, lang: str) -> int:
    """Give 2 for two forms of one target, 1 if only accents part them (Colón, colons), or 0."""
    word = normalize(word)
    ours, theirs = _singulars(target), _singulars(other)
    if "".join(ours) == "".join(theirs):
        return 2
    if _unaccented(ours) == _unaccented(theirs):
        return 1
    return 0 if _entry_keys(word, target, lang).isdisjoint(_entry_keys(word, other, lang)) else 2


def _is_dictionary_form(word: str, target: str, lang: str) -> bool:
    return dictionary_form(target.lower(), lang, normalize(word)).lower() == target.lower()


@dataclass(frozen=True)
class Rejections:
    """The rejected targets of each word, and the accepted ones that may overrule them."""

    lang: str
    targets: dict[str, tuple[list[str], list[str]]]

    @classmethod
    def of(
        cls, rejected: Iterable[WordPair], accepted: Iterable[WordPair], lang: str
    ) -> "Rejections":
        """Gather them by word, in an order that does not depend on the files'."""
        targets: dict[str, tuple[list[str], list[str]]] = {}
        for word, target in sorted(set(rejected)):
            targets.setdefault(_word_key(word), ([], []))[0].append(target)
        for word, target in sorted(set(accepted)) if targets else ():
            if (key := _word_key(word)) in targets:
                targets[key][1].append(target)
        return cls(lang, targets)

    def __hash__(self) -> int:
        return hash((self.lang, len(self.targets)))

    def cover(self, word: str, target: str) -> bool:
        """Tell whether a pair is rejected.

        To reject an inflected form and accept another corrects the form, so the pair stays. But
        once a dictionary form is rejected, no accepted form saves those that are rejected by name.
        """
        if not (decided := self.targets.get(_word_key(word))):
            return False
        rejected, accepted = decided
        named = set(map(str.lower, rejected))
        alike = {each: likeness(word, target, each, self.lang) for each in (*rejected, *accepted)}
        if target.lower() in named and any(
            alike[each] == 2 and _is_dictionary_form(word, each, self.lang) for each in rejected
        ):
            return True
        in_favour = (alike[each] for each in accepted if each.lower() not in named)
        return max(alike[each] for each in rejected) > max(in_favour, default=0)


def bans(line: Decision, lang: str) -> bool:
    """Tell whether a line rejects a pair, and does not merely give it another form."""
    return line.is_rejected and not (
        line.term and likeness(line.word, line.target, line.term, lang) == 2
    )


class Review:
    """The lines of the user's lists, to be looked up by glossary entry."""

    def __init__(self, lines: Iterable[Decision], lang: str) -> None:
        self.lines, self._lang = list(lines), lang
        self._by_word: dict[str, list[Decision]] = defaultdict(list)
        for line in self.lines:
            self._by_word[_word_key(line.word)].append(line)

    def about(self, entry: GlossaryEntry) -> list[Decision]:
        """Give the lines that speak of an entry, in any of its forms."""
        word, forms = entry.katakana, (entry.target, *entry.forms)
        spellings = set(map(_bare, (word, *entry.variants)))
        return [
            line
            for line in self._by_word.get(_word_key(word), ())
            if _bare(line.word) in spellings
            and any(likeness(word, form, line.target, self._lang) == 2 for form in forms)
        ]

    def head(self, line: Decision) -> Decision:
        """Give the first line that says the same of the same pair."""
        return next(
            other
            for other in self._by_word[_word_key(line.word)]
            if (other.is_rejected, other.term) == (line.is_rejected, line.term)
            and (
                (line.term and not line.is_rejected)
                or likeness(line.word, line.target, other.target, self._lang) == 2
            )
        )

    def respelled(self, entries: Sequence[GlossaryEntry]) -> Iterator[GlossaryEntry]:
        """Give each entry the target that the reviewer settled on, unless another has it."""
        taken = {(_word_key(entry.katakana), entry.target) for entry in entries if self.lines}
        for entry in entries:
            terms = {x.target: x.term for x in self.about(entry) if x.term and not x.is_rejected}
            known = (terms[form] for form in (entry.target, *entry.forms, *terms) if form in terms)
            if (term := next(known, "")) and (_word_key(entry.katakana), term) not in taken:
                taken.add((_word_key(entry.katakana), term))
                entry = replace(entry, target=term)
            yield entry
