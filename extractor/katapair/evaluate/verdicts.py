"""The rows of a run, and what any kind of gold says of them."""

from collections.abc import Mapping, Set
from typing import Literal, NamedTuple, Protocol

Subject = Literal["words", "articles", "sentences"]
"""What a run pairs: it is the output of `extract`, of `align` or of `sentences`."""
Key = tuple[str, ...]
"""Tells one thing that is counted from another. It opens with the doc and the Japanese."""


class Found(Protocol):
    """Anything that has the four columns of a pair."""

    @property
    def doc(self) -> str: ...
    @property
    def katakana(self) -> str: ...
    @property
    def target(self) -> str: ...
    @property
    def score(self) -> float: ...


class FoundRow(NamedTuple):
    """A pair as a file gives it. In a link, `katakana` is a Japanese article or sentence."""

    doc: str
    katakana: str
    target: str
    score: float


class Verdict(NamedTuple):
    """The gold's entries that a row finds, and the mistakes that it makes. It may do neither."""

    right: tuple[Key, ...] = ()
    wrong: tuple[Key, ...] = ()


class Judge(Protocol):
    """Gold of any subject."""

    @property
    def subject(self) -> Subject: ...
    @property
    def by_article(self) -> bool: ...
    @property
    def entries(self) -> Mapping[Key, tuple[str, str]]:
        """All that there is to find, each with its Japanese and its target as the gold has them."""

    @property
    def sound_words(self) -> Set[Key]: ...
    def counts(self, word: str) -> bool: ...
    def verdict(self, row: Found) -> Verdict: ...
