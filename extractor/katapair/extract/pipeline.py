"""Extraction over a whole corpus, in two streamed passes.

The first pass reads batches of articles and counts co-occurrence. The second gives each batch the
counts of the whole corpus and decides. Batches depend on the input alone, never on the workers,
so the results do not either.
"""

import logging
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from katapair.corpus.article import Article, Loadable
from katapair.corpus.files import StrPath
from katapair.corpus.source import Corpus
from katapair.errors import InputError, OnSkip, stop
from katapair.extract import tasks
from katapair.extract.batch import CorpusCounts
from katapair.extract.pair import Result
from katapair.extract.settings import Settings
from katapair.extract.workdir import WorkDir, digest, open_work_dir
from katapair.match.cooccurrence import Counts
from katapair.text.target import pos_pipeline
from katapair.workers import Progress, Workers, no_progress

log = logging.getLogger("katapair")

BATCH_ARTICLES = 256
BATCH_BYTES = 6 << 20


def _batches(articles: Iterable[Loadable]) -> Iterator[list[Loadable]]:
    batch: list[Loadable] = []
    size = 0
    for article in articles:
        if len(batch) == BATCH_ARTICLES or size >= BATCH_BYTES:
            yield batch
            batch, size = [], 0
        batch.append(article)
        size += article.size
    if batch:
        yield batch


def _content(article: Loadable) -> Iterator[str | bytes]:
    yield article.doc
    if isinstance(article, Article):
        yield from (article.ja, article.target)
        return
    for side in (article.ja, article.target):
        yield from (side.name, side.data, str(side.encoding))


class _Run:
    def __init__(self, settings: Settings, workers: Workers, work: WorkDir) -> None:
        self.settings, self.workers, self.work = settings, workers, work
        self.resumed = 0

    def _in_order(
        self, function: Callable[[Any], Any], jobs: Iterable[tuple[str, Any]]
    ) -> Iterator[tuple[str, Any]]:
        """Each job's key and outcome. A job whose task is None is done already, and has none."""
        waiting: deque[tuple[str, bool]] = deque()

        def unfinished() -> Iterator[Any]:
            for key, task in jobs:
                waiting.append((key, task is None))
                if task is not None:
                    yield task

        for outcome in self.workers.map(
            function, unfinished(), partial(tasks.warm_up, self.settings)
        ):
            while waiting[0][1]:
                yield waiting.popleft()[0], None
            yield waiting.popleft()[0], outcome
        yield from ((key, None) for key, _ in waiting)

    def first_pass(
        self, articles: Iterable[Loadable], on_skip: OnSkip, progress: Progress
    ) -> list[str]:
        signature = self.settings.signature

        def jobs() -> Iterator[tuple[str, Any]]:
            for batch in _batches(articles):
                key = digest([signature, *(part for each in batch for part in _content(each))])
                done = self.work.has(key, "batch") & self.work.has(key, "counts")
                yield key, None if done else (batch, self.settings)

        keys, words, read = [], 0, 0
        for key, outcome in self._in_order(tasks.survey, jobs()):
            for kind, data in zip(("batch", "counts"), outcome or (), strict=False):
                self.work.write(key, kind, data)
            survey = self._survey(key)
            for message in survey.skipped:
                on_skip(InputError(message))
            for message in survey.warnings:
                log.warning("%s", message)
            keys += [key] * bool(survey.articles)
            words, read = words + survey.words, read + survey.articles
            self.resumed += survey.articles * (outcome is None)
            progress("reading", survey.articles)
        if self.resumed:
            log.info("resuming: %d of %d articles were read before", self.resumed, read)
        if read and not words:
            log.warning("the Japanese text holds no katakana words")
        return keys

    def _survey(self, key: str) -> tasks.Survey:
        return tasks.load_survey(self.work.read(key, "counts"))

    def second_pass(self, keys: list[str], progress: Progress) -> Iterator[Result]:
        articles = Counts.total(self._survey(key).counts.articles for key in keys)
        sentences = Counts.total(self._survey(key).counts.sentences for key in keys)
        corpus = digest([*keys, str(self.settings.unmatched), str(self.settings.keep_articles)])

        def jobs() -> Iterator[tuple[str, Any]]:
            for key in keys:
                if self.work.has(name := digest([corpus, key]), "pairs"):
                    yield name, None
                    continue
                own = self._survey(key).counts
                counts = CorpusCounts(articles.about(own.articles), sentences.about(own.sentences))
                yield name, (self.work.read(key, "batch"), counts, self.settings)

        for name, outcome in self._in_order(tasks.extract, jobs()):
            if outcome is not None:
                self.work.write(name, "pairs", outcome)
            results = tasks.load_results(outcome or self.work.read(name, "pairs"))
            progress("matching", len(results))
            yield from results


def extract_results(
    articles: Iterable[Article],
    settings: Settings,
    jobs: int = 1,
    scheduler: str | None = None,
    work_dir: StrPath | None = None,
    progress: Progress = no_progress,
) -> Iterator[Result]:
    """Each article's result, in the order of the corpus."""
    if settings.pos_model and not scheduler:
        pos_pipeline(settings.pos_model)
    source: Iterable[Loadable] = articles.unloaded() if isinstance(articles, Corpus) else articles
    on_skip = articles.on_skip if isinstance(articles, Corpus) else stop
    with open_work_dir(work_dir) as work, Workers(jobs, scheduler) as workers:
        run = _Run(settings, workers, work)
        if keys := run.first_pass(source, on_skip, progress):
            yield from run.second_pass(keys, progress)
        elif isinstance(articles, Corpus):
            raise InputError(f"{articles.ja}: none of its articles could be read")
