"""Gold pairs, and whether a found pair agrees with them."""

import logging
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from katapair.corpus.files import StrPath, display
from katapair.corpus.tables import read_table
from katapair.errors import InputError
from katapair.evaluate.verdicts import Found, Key, Subject, Verdict
from katapair.rules.entries import REJECTED
from katapair.text.kana import as_katakana, normalize
from katapair.text.latin import without_plural

log = logging.getLogger("katapair")

TRUE_KINDS = ("sound", "part", "meaning")
_KINDS = (*TRUE_KINDS, "neutral", REJECTED)
_TRUE_ANYWHERE = ("sound", "part", "neutral")
_LINK_WORDS = frozenset("and au aux de der des du en et la le les of the van von".split())  # noqa: SIM905
_KANJI_OR_HIRAGANA = re.compile("[ぁ-ゖ々〆㐀-鿿\uf900-\ufaff\U00020000-\U0003ffff]")
_PARTICLES = "ドデラルーの"
"""Left over between the labelled words of a name: a one-kana particle, or a final long mark."""

Bag = tuple[str, ...]
"""A target's words, sorted, with no case, accents, plural marks, initials or link words."""


@dataclass(frozen=True)
class Label:
    """One row of a gold file."""

    katakana: str
    target: str
    doc: str = ""
    kind: str = "sound"


@lru_cache(maxsize=1 << 16)
def bag_of(target: str) -> Bag:
    """Reduce a target to what is compared."""
    decomposed = unicodedata.normalize("NFKD", target.casefold().replace("œ", "oe"))
    plain = "".join(c for c in decomposed if not unicodedata.combining(c))
    words = re.findall(r"[^\W\d_]{2,}", plain)
    content = [word for word in words if word not in _LINK_WORDS]
    return tuple(sorted(without_plural(word, shortest=2) for word in content or words))


@lru_cache(maxsize=1 << 16)
def bare_word(text: str) -> str:
    """Give a word's standard form with no dots or spaces; of a katakana word, only the kana."""
    word = as_katakana(text) or normalize(text)
    return re.sub("[^ァ-ヺー]" if _is_katakana(word) else r"[\W_]", "", word)


def _is_katakana(word: str) -> bool:
    return not _KANJI_OR_HIRAGANA.search(word)


def _is_counted(word: str) -> bool:
    """One kanji is a word, but one katakana is only a particle of a name."""
    return len(word) > _is_katakana(word)


class Gold:
    """The right pairs of a corpus. Labels with no `doc` hold for it as a whole.

    Labels that are all katakana judge only katakana words, and labels with none only the others.
    """

    subject: Subject = "words"

    def __init__(self, labels: Iterable[Label]) -> None:
        self._partners: dict[tuple[str, str], dict[Bag, str]] = defaultdict(dict)
        self._excused: set[tuple[str, Bag]] = set()
        self.entries: dict[Key, tuple[str, str]] = {}
        self.sound_words: set[Key] = set()
        self._docs: set[str] = set()
        self._mentioned: set[str] = set()
        self._rejected: set[tuple[str, Bag]] = set()
        for label in labels:
            word, bag = bare_word(label.katakana), bag_of(label.target)
            self._docs.add(label.doc)
            self._mentioned.add(word)
            if label.kind == REJECTED and bag:
                self._rejected.add((word, bag))
            if label.kind in _TRUE_ANYWHERE:
                self._excused.add((word, bag))
            if label.kind in TRUE_KINDS:
                known = self._partners[label.doc, word]
                known[bag] = min(known.get(bag, label.kind), label.kind, key=TRUE_KINDS.index)
                if _is_counted(word):
                    self.entries.setdefault((label.doc, word), (word, label.target))
                    self.sound_words.update([(label.doc, word)] * (label.kind == "sound"))
        self.by_article = any(doc for doc, _ in self._partners)
        self.words = set(self.entries)
        self.is_review = bool(self._rejected) and not self.by_article
        self._scripts = set(map(_is_katakana, self._mentioned))

    @property
    def is_katakana(self) -> bool:
        """Whether all of its words are."""
        return all(self._scripts)

    def counts(self, word: str) -> bool:
        """Tell whether a word's pairs count at all, by its script and its length."""
        word = bare_word(word)
        return _is_katakana(word) in self._scripts and _is_counted(word)

    def covers(self, doc: str, katakana: str) -> bool:
        """Tell whether the labels speak of a word: by its article or, with no docs, by itself."""
        word = bare_word(katakana)
        if self.by_article:
            return doc in self._docs and _is_katakana(word) in self._scripts
        return word in self._mentioned

    def rejects(self, word: str, target: str) -> bool:
        """Tell whether a label says that this very pair is wrong."""
        return (bare_word(word), bag_of(target)) in self._rejected

    def kind(self, doc: str, katakana: str, target: str) -> str | None:
        """Give the kind of a labelled pair, or None."""
        return self._partners.get((doc, bare_word(katakana)), {}).get(bag_of(target))

    def _cut(self, doc: str, word: str, left: Counter[str]) -> tuple[str, ...] | None:
        """Labelled words, longest first, that make up `word` and use up the target words `left`."""
        if not word:
            return None if left else ()
        for size in range(len(word), 0, -1):
            for bag in self._partners.get((doc, word[:size]), ()):
                fits = Counter(bag) <= left
                if fits or _LINK_WORDS.issuperset(bag):
                    rest = self._cut(doc, word[size:], left - Counter(bag) if fits else left)
                    if rest is not None:
                        return (word[:size], *rest)
        return self._cut(doc, word[1:], left) if word[0] in _PARTICLES else None

    def judge(self, doc: str, katakana: str, target: str) -> tuple[str, ...] | None:
        """Give the labelled words that a pair finds: none if it is neutral, None if wrong."""
        word, bag = bare_word(katakana), bag_of(target)
        if _is_katakana(word) not in self._scripts:
            return ()
        found = self._cut(doc if self.by_article else "", word, Counter(bag))
        return found or (() if (word, bag) in self._excused else None)

    def verdict(self, row: Found) -> Verdict:
        """Judge a row of a run."""
        doc, word = row.doc if self.by_article else "", bare_word(row.katakana)
        found = self.judge(doc, word, row.target) if _is_counted(word) else ()
        if found is None:
            return Verdict(wrong=((doc, word, " ".join(bag_of(row.target))),))
        return Verdict(tuple((doc, part) for part in found if _is_counted(part)))


def read_labels(
    path: StrPath, encoding: str | None, lang: str | None = None, fields: Sequence[str] = ()
) -> list[Label]:
    """Read the rows of a gold file."""
    table = read_table(path, ("katakana", "target"), encoding, lang, fields)
    labels = []
    for row in table.rows:
        cells = row.cells
        word = bare_word(cells["katakana"])
        if not word:
            if cells["katakana"]:
                log.warning("%s", table.error(row, f"{cells['katakana']!r} is not Japanese"))
            continue
        kind = cells.get("kind", "").lower() or ("sound" if cells["target"] else REJECTED)
        if kind not in _KINDS:
            raise table.error(row, f"the kind {kind!r} is not one of {', '.join(_KINDS)}")
        labels.append(Label(word, cells["target"], cells.get("doc", ""), kind))
    return labels


def read_gold(
    path: StrPath,
    encoding: str | None = None,
    *,
    lang: str | None = None,
    fields: Sequence[str | int] = (),
) -> Gold:
    """Read a pair list, with or without the columns `doc` and `kind`.

    `lang` and `fields` choose its columns, as for `read_pairs`.
    """
    gold = Gold(read_labels(path, encoding, lang, list(map(str, fields))))
    if not gold.words:
        raise InputError(f"{display(path)}: no gold pairs")
    return gold
