"""Cutting both sides of a batch into sentences."""

from collections.abc import Sequence

import numpy as np

from katapair.arrays import Array, distinct
from katapair.corpus.article import Article
from katapair.match.links import Sentences
from katapair.text.joined import JoinedTexts

_SENTENCE_LIKE_LINE = 220
_USEFUL_SEGMENT = 600
"""Aligned segments that are longer than this on average are articles rather than sentences."""


def sentences_at(texts: JoinedTexts, *starts: Array) -> Sentences:
    """Make the sentences that begin at these offsets."""
    bounds = distinct(np.concatenate([*starts, texts.bounds]))
    return Sentences(bounds, np.searchsorted(bounds, texts.bounds), texts.weighted_lengths(bounds))


def find_sentences(
    articles: Sequence[Article], ja: JoinedTexts, target: JoinedTexts
) -> tuple[list[Sentences], Array]:
    """Give both sides' sentences, and tell which articles came with them aligned.

    Where both sides have as many lines, and these are short, the lines are the sentences.
    """
    sizes = np.diff(target.bounds)
    segments = np.array([len(article.segments) for article in articles])
    aligned = (segments > 1) & (sizes < _USEFUL_SEGMENT * segments)
    lines = [texts.line_starts() for texts in (ja, target)]
    ja_lines = np.diff(np.searchsorted(lines[0], ja.bounds))
    target_lines = np.diff(np.searchsorted(lines[1], target.bounds))
    by_line = aligned | ((ja_lines == target_lines) & (sizes < _SENTENCE_LIKE_LINE * target_lines))
    sides = []
    for side, texts in enumerate((ja, target)):
        given = [
            texts.bounds[number] + np.array(articles[number].segments)[:, side]
            for number in np.flatnonzero(aligned).tolist()
        ]
        starts = lines[side][~aligned[texts.owner(lines[side])]]
        inside = texts.sentence_starts(np.flatnonzero(~by_line))
        sides.append(sentences_at(texts, starts, inside, *given))
    counts = [np.diff(side.of_passage) for side in sides]
    return sides, aligned & (counts[0] == counts[1])
