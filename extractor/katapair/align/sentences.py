"""Finding the sentences of each article that translate each other."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from katapair.align.linker import link_article, read_tables
from katapair.corpus.account import Account
from katapair.corpus.article import Article, Failure, Loadable, load_all
from katapair.corpus.scripts import has_japanese
from katapair.corpus.source import Corpus
from katapair.errors import InputError, KatapairError, stop
from katapair.extract.running.corpus import batches
from katapair.match.foreign import Untranslated, find_untranslated
from katapair.text.joined import JoinedTexts
from katapair.text.language import language
from katapair.text.target import tokenize
from katapair.workers import Progress, Workers, no_progress

DEFAULT_THRESHOLD = 0.5
_DIGEST_BYTES = 12
"""What is remembered of each row to tell repeats. A billion rows are unlikely to collide."""

Span = tuple[int, int]


@dataclass(frozen=True)
class SentencePair:
    """One or more Japanese sentences, their translation, and the probability of that.

    `doc` and `target_doc` name the two articles, and the spans are offsets in their texts.
    """

    doc: str
    ja: str
    target: str
    score: float
    target_doc: str = field(default="", compare=False)
    ja_span: Span = field(default=(0, 0), compare=False)
    target_span: Span = field(default=(0, 0), compare=False)


class _Outcome(NamedTuple):
    """What a batch gives."""

    pairs: list[SentencePair]
    read: int
    failures: list[Failure]
    passed_over: Counter[str]
    """Sentences, by cause."""


def _quote(text: str, start: int, end: int) -> tuple[str, Span]:
    """Give a stretch of text on one line, and its offsets without the spaces around it."""
    whole = text[start:end]
    start += len(whole) - len(whole.lstrip())
    return " ".join(whole.split()), (start, start + len(whole.strip()))


def _link_batch(lang: str, threshold: float, members: list[Loadable]) -> _Outcome:
    loaded = load_all(members)
    articles = [each for each in loaded if isinstance(each, Article)]
    found = _Outcome([], len(articles), [x for x in loaded if isinstance(x, Failure)], Counter())
    if not articles:
        return found
    texts = JoinedTexts.of([a.ja for a in articles]), JoinedTexts.of([a.target for a in articles])
    tables = read_tables(texts, lang)
    bounds = [side.bounds for side in tables.sentences]
    words = tokenize(texts[1], language(lang))
    prose = words.only(~texts[1].within([each.target_code for each in articles], words.start))
    # They are linked like the others, since they keep their neighbours in place.
    untranslated = find_untranslated(texts, bounds, prose, language(lang)).tolist()
    found.passed_over.update(Untranslated(why).cause(language(lang)) for why in untranslated if why)

    def quote(side: int, number: int, sentences: range) -> tuple[str, Span]:
        offsets = bounds[side][[sentences.start, sentences.stop]] - texts[side].bounds[number]
        return _quote(sides[side], *offsets.tolist())

    for number, article in enumerate(articles):
        sides = texts[0].text_of(number), texts[1].text_of(number)
        for bead in link_article(tables, number):
            ja, ja_span = quote(0, number, bead.ja)
            target, target_span = quote(1, number, bead.target)
            score = round(bead.score, 4)
            if (
                score < threshold
                or not (ja and target)
                or any(untranslated[n] for n in bead.target)
            ):
                continue
            if has_japanese(ja):
                places = article.target_doc or article.doc, ja_span, target_span
                found.pairs.append(SentencePair(article.doc, ja, target, score, *places))
            else:
                found.passed_over["not in Japanese"] += len(bead.ja)
    return found


def _without_repeats(pairs: list[SentencePair], seen: set[bytes]) -> Iterator[SentencePair]:
    for pair in pairs:
        row = f"{pair.ja}\n{pair.target}".encode("utf-8", "surrogatepass")
        if (digest := hashlib.blake2b(row, digest_size=_DIGEST_BYTES).digest()) not in seen:
            seen.add(digest)
            yield pair


def sentence_pairs(
    articles: Iterable[Article],
    lang: str,
    threshold: float | None,
    jobs: int,
    unique: bool = False,
    progress: Progress = no_progress,
) -> Iterator[SentencePair]:
    """Give each article's pairs in turn, in the order of the Japanese."""
    threshold = DEFAULT_THRESHOLD if threshold is None else threshold
    if not 0 <= threshold <= 1:
        raise KatapairError("the threshold must be between 0 and 1")
    link, read, seen = partial(_link_batch, language(lang).code, threshold), 0, set[bytes]()
    source: Iterable[Loadable] = articles.unloaded() if isinstance(articles, Corpus) else articles
    on_skip = articles.on_skip if isinstance(articles, Corpus) else stop
    account = articles.account if isinstance(articles, Corpus) else Account()
    with Workers(jobs, partial(link, [Article("", "ホテルの部屋", "Hotel")])) as workers:
        for outcome in workers.map(link, batches(source)):
            for failure in outcome.failures:
                on_skip(InputError(failure.message))
            for cause, count in outcome.passed_over.items():
                account.pass_over("sentence", cause, count)
            pairs = list(_without_repeats(outcome.pairs, seen)) if unique else outcome.pairs
            account.pass_over("row", "repeated", len(outcome.pairs) - len(pairs))
            yield from pairs
            read += outcome.read
            progress("aligning", outcome.read + len(outcome.failures))
    if isinstance(articles, Corpus):
        articles.count_read(read)


def align_sentences(
    articles: Iterable[Article],
    *,
    lang: str,
    threshold: float | None = None,
    jobs: int = 1,
    unique: bool = False,
) -> Iterator[SentencePair]:
    """Find the groups of sentences that translate each other, as `katapair sentences` does.

    With `unique`, a pair of texts that has been given once is not given again.
    """
    return sentence_pairs(articles, lang, threshold, jobs, unique)
