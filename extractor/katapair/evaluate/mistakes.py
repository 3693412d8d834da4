"""The wrong and the missed pairs of a run, with the sentences that they stand in."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import Literal

from katapair.corpus.article import Article
from katapair.evaluate.gold import bag_of, bare_word
from katapair.evaluate.verdicts import Found, Judge, Key
from katapair.text.kana import DOT, normalize
from katapair.text.sentences import sentence_starts

_ALTERNATIVES = " | "
"""Stands between several targets in one cell."""
_MOST_MENTIONS = 50
"""Of a frequent word, so many sentences are enough to find a fitting pair among."""


@dataclass(frozen=True)
class Mistake:
    """A pair that the run has and the gold has not, or the other way round."""

    error: Literal["wrong", "missed"]
    doc: str
    ja: str
    target: str
    score: float | None
    """A missed pair has one only if the run found it under the threshold."""
    instead: str
    """What the gold has in place of a wrong pair, or the run in place of a missed one."""
    ja_sentence: str = ""
    target_sentence: str = ""


def find_mistakes(rows: Iterable[Found], gold: Judge, threshold: float | None) -> list[Mistake]:
    """List the wrong pairs that reach the threshold, then the missed ones; the surest first."""
    least = -math.inf if threshold is None else threshold
    expected: dict[Key, list[str]] = defaultdict(list)
    for key, (_, target) in gold.entries.items():
        expected[key[:2]].append(target)
    wrong: dict[tuple[Key, ...], Mistake] = {}
    best_right: dict[Key, float] = {}
    best_wrong: dict[Key, str] = {}
    for row in sorted(rows, key=lambda row: -row.score):
        verdict = gold.verdict(row)
        for key in verdict.right:
            best_right.setdefault(key, row.score)
        for key in verdict.wrong:
            best_wrong.setdefault(key[:2], row.target)
        if verdict.wrong and row.score >= least and verdict.wrong not in wrong:
            instead = _ALTERNATIVES.join(expected.get(verdict.wrong[0][:2], ()))
            found = row.doc, row.katakana, row.target, row.score
            wrong[verdict.wrong] = Mistake("wrong", *found, instead)
    missed = [
        Mistake("missed", key[0], *texts, best_right.get(key), best_wrong.get(key[:2], ""))
        for key, texts in gold.entries.items()
        if key not in best_right or best_right[key] < least
    ]
    missed.sort(key=lambda mistake: math.inf if mistake.score is None else -mistake.score)
    return [*wrong.values(), *missed]


def _sentences(text: str) -> list[str]:
    lines = ((line, [0, *sentence_starts(line), len(line)]) for line in text.split("\n"))
    pieces = (line[start:end].strip() for line, cuts in lines for start, end in pairwise(cuts))
    return list(filter(None, pieces))


def _located(mistakes: Sequence[Mistake], article: Article) -> Iterator[Mistake]:
    """Give each mistake the two sentences, of those that hold its words, that are nearest."""
    ja, target = _sentences(article.ja), _sentences(article.target)
    plain = [normalize(sentence).replace(DOT, "") for sentence in ja]
    bags = [set(bag_of(sentence)) for sentence in target]

    @cache
    def holding_word(word: str) -> list[int]:
        bare = bare_word(word)
        return [n for n, sentence in enumerate(plain) if bare in sentence or word in ja[n]]

    @cache
    def holding_term(term: str) -> list[int]:
        wanted = set(bag_of(term))
        found = [n for n, bag in enumerate(bags) if wanted and wanted <= bag]
        return found or [n for n, sentence in enumerate(target) if term and term in sentence]

    for mistake in mistakes:
        lefts, rights = holding_word(mistake.ja), holding_term(mistake.target)
        gaps = (
            (abs(a / len(ja) - b / len(target)), a, b)
            for a in lefts[:_MOST_MENTIONS]
            for b in rights
        )
        if nearest := min(gaps, default=None):
            lefts, rights = [nearest[1]], [nearest[2]]
        shown = ja[lefts[0]] if lefts else "", target[rights[0]] if rights else ""
        yield replace(mistake, ja_sentence=shown[0], target_sentence=shown[1])


def with_sentences(mistakes: Iterable[Mistake], articles: Iterable[Article]) -> list[Mistake]:
    """Add each pair's sentences. One with no doc gets those of the first article that has both."""

    def shown(mistake: Mistake) -> int:
        return 2 * bool(mistake.ja_sentence) + bool(mistake.target_sentence)

    found = list(mistakes)
    by_doc: dict[str, list[int]] = defaultdict(list)
    for number, mistake in enumerate(found):
        by_doc[mistake.doc].append(number)
    for article in articles:
        numbers = [*by_doc[article.doc], *by_doc[""]]
        if numbers := [
            n for n in numbers if not (found[n].ja_sentence and found[n].target_sentence)
        ]:
            located = _located([found[number] for number in numbers], article)
            for number, mistake in zip(numbers, located, strict=True):
                found[number] = max(found[number], mistake, key=shown)
    return found
