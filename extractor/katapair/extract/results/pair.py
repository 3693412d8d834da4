"""A pair, and the result of one article."""

from dataclasses import dataclass, field
from typing import Literal

from katapair.corpus.article import Article

Kind = Literal["sound", "meaning", "guess"]
Span = tuple[int, int]


@dataclass(frozen=True, slots=True)
class Pair:
    """A katakana word and its counterpart in one article.

    The spans are character offsets of one occurrence in `Article.ja` and `Article.target`, and the
    contexts are the sentences around it. A `guess` has no place in the target text.

    `forms` gives each form in which the target stands beside the word, with how often it does.
    """

    doc: str
    katakana: str
    target: str
    score: float
    kind: Kind
    ja_span: Span
    target_span: Span | None
    ja_context: str
    target_context: str
    forms: tuple[tuple[str, int], ...] = ()

    @property
    def ja(self) -> str:
        """The Japanese word, in whatever script. It is the same as `katakana`."""
        return self.katakana

    @property
    def occurrences(self) -> int:
        """How many of the word's mentions in the article have this counterpart."""
        return sum(count for _, count in self.forms) or 1


@dataclass(frozen=True, slots=True)
class Result:
    """One article's pairs. Words with no partner are guesses with no target yet."""

    pairs: list[Pair]
    unmatched: list[Pair]
    article: Article | None
    mentions: list[list[tuple[Span, Span]]] = field(default_factory=list)
    """Where the article is kept: for each of `pairs`, the spans of all its paired mentions."""
