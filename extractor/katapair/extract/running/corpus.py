"""Setting a run up: its batches, its workers and its work folder."""

import contextlib
from collections.abc import Iterable, Iterator
from typing import TypeVar

from katapair.cluster import connect
from katapair.corpus.account import Account
from katapair.corpus.article import Article, Loadable
from katapair.corpus.files import StrPath
from katapair.corpus.source import Corpus
from katapair.errors import stop
from katapair.extract.results.pair import Result
from katapair.extract.running.passes import Run
from katapair.extract.running.tasks import Passes
from katapair.extract.running.workdir import open_work_dir
from katapair.extract.settings import Settings, Words, warn_of_idle_options
from katapair.text.target import pos_pipeline
from katapair.workers import Progress, Workers, no_progress

Member = TypeVar("Member", bound=Loadable)

BATCH_ARTICLES = 450
BATCH_BYTES = 9 << 20
_ALL_WORDS_PARTS = 5
"""With all its words an article has several times the candidates, so batches are smaller."""


def batches(articles: Iterable[Member], words: Words = "katakana") -> Iterator[list[Member]]:
    """Group articles by their number and size."""
    batch: list[Member] = []
    size, parts = 0, _ALL_WORDS_PARTS if words == "all" else 1
    for article in articles:
        if parts * len(batch) >= BATCH_ARTICLES or parts * size >= BATCH_BYTES:
            yield batch
            batch, size = [], 0
        batch.append(article)
        size += article.size
    if batch:
        yield batch


def extract_results(
    articles: Iterable[Article],
    settings: Settings,
    jobs: int = 1,
    scheduler: str | None = None,
    work_dir: StrPath | None = None,
    progress: Progress = no_progress,
) -> Iterator[Result]:
    """Give each article's result, in the order of the corpus."""
    warn_of_idle_options(settings)
    if settings.pos_model and not scheduler:
        pos_pipeline(settings.pos_model)
    source: Iterable[Loadable] = articles.unloaded() if isinstance(articles, Corpus) else articles
    if scheduler or work_dir:  # local workers read the files themselves, unless they are digested
        source = (article.fetched() for article in source)
    with contextlib.ExitStack() as stack:
        work = stack.enter_context(open_work_dir(work_dir))
        passes = Passes(settings, bool(work_dir), None if scheduler or work_dir else work.folder)
        if isinstance(articles, Corpus) and articles.begun:  # another core is reading meanwhile
            passes.warm_up()
        local = stack.enter_context(Workers(jobs, passes.warm_up))
        run = Run(
            passes, stack.enter_context(connect(scheduler)) if scheduler else local, work, progress
        )
        on_skip = articles.on_skip if isinstance(articles, Corpus) else stop
        account = articles.account if isinstance(articles, Corpus) else Account()
        keys, read = run.first_pass(batches(source, settings.words), on_skip, account)
        if isinstance(articles, Corpus):
            articles.count_read(read)
        yield from run.second_pass(keys) if keys else ()
