"""Where the review page finds its words and sentences. Browsers count offsets in UTF-16 units."""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from katapair.align.sentences import align_sentences
from katapair.corpus.article import Article
from katapair.extract.results.pair import Result, Span
from katapair.text.latin import tidy

Spelling = tuple[str, str, bool]
"""A word and a target as they are written, and whether the target is a guess."""

_ASTRAL = re.compile("[\U00010000-\U0010ffff]")
_RUN = re.compile("[ァ-ヺーｦ-ﾟ]+|[一-鿿]+")
_HIRAGANA = re.compile("[ぁ-ゖ]+")
_LEAST_LINK = 0.2
"""A doubtful counterpart is still a better place to start reading than none."""
_FREQUENT = 2
_MOST_UNPAIRED = 1000
"""Nobody works through a longer list of words by hand."""


class Offsets:
    """Turns spans of an article's two texts into a browser's offsets."""

    def __init__(self, article: Article) -> None:
        texts = article.ja, article.target
        self._astral = [[found.start() for found in _ASTRAL.finditer(text)] for text in texts]

    def __call__(self, *spans: Span | None) -> list[int]:
        """Give the starts and ends of a Japanese span and, if there is one, of a target span."""
        sides = zip(spans, self._astral, strict=False)
        return [at + bisect_left(astral, at) for span, astral in sides for at in span or ()]


def places_by_spelling(results: Sequence[Result]) -> dict[Spelling, list[list[int]]]:
    """Give each paired mention as its article's number and its offsets on both sides.

    A pair with no recorded mentions, such as a guess, has its own spans.
    """
    places: dict[Spelling, list[list[int]]] = defaultdict(list)
    for number, result in enumerate(results):
        article = result.article or Article("", "", "")
        offsets = Offsets(article)
        for pair, mentions in zip_longest(result.pairs, result.mentions):
            forms = dict(pair.forms)
            for ja, target in mentions or [(pair.ja_span, pair.target_span)]:
                written = tidy(article.target[slice(*target)]) if target else ""
                form = written if written in forms else pair.target
                places[pair.katakana, form, pair.kind == "guess"].append(
                    [number, *offsets(ja, target)]
                )
    return places


def sentence_links(articles: Sequence[Article], lang: str) -> list[list[list[int]]]:
    """Give the offsets of each article's sentences that translate each other."""
    numbered = (replace(article, doc=str(number)) for number, article in enumerate(articles))
    offsets = list(map(Offsets, articles))
    links: list[list[list[int]]] = [[] for _ in articles]
    for pair in align_sentences(numbered, lang=lang, threshold=_LEAST_LINK):
        links[int(pair.doc)].append(offsets[int(pair.doc)](pair.ja_span, pair.target_span))
    return links


def unpaired_words(results: Sequence[Result]) -> list[tuple[str, int, list[str]]]:
    """Give the frequent words that have no pair anywhere, with their counts and spellings."""
    paired = {p.katakana for result in results for p in result.pairs}
    counts: Counter[str] = Counter()
    spellings: dict[str, dict[str, None]] = {}
    for result in results:
        text = result.article.ja if result.article else ""
        runs = Counter(_RUN.findall(text))
        for word, pair in {p.katakana: p for p in result.unmatched}.items():
            written = text[slice(*pair.ja_span)]
            if written and word not in paired and not _HIRAGANA.fullmatch(word):
                # Inside a longer run of its script, it is part of another word.
                is_run = _RUN.fullmatch(written)
                counts[word] += max(1, runs[written]) if is_run else text.count(written)
                spellings.setdefault(word, {})[written] = None
    commonest = counts.most_common(_MOST_UNPAIRED)
    return [(word, count, list(spellings[word])) for word, count in commonest if count >= _FREQUENT]
