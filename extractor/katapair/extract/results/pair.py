"""A pair, and the result of one article."""

from dataclasses import dataclass
from typing import Literal

from katapair.corpus.article import Article

Kind = Literal["sound", "meaning", "guess"]
Span = tuple[int, int]


@dataclass(frozen=True, slots=True)
class Pair:
    """A katakana word and its counterpart in one article.

    The spans are character offsets of one occurrence in `Article.ja` and `Article.target`, and the
    contexts are the sentences around it. A `guess` has no place in the target text.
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


@dataclass(frozen=True, slots=True)
class Result:
    """One article's pairs. Words with no partner are guesses with no target yet."""

    pairs: list[Pair]
    unmatched: list[Pair]
    article: Article | None
