"""Extraction over a whole corpus, in two streamed passes.

The first pass reads batches of articles and counts co-occurrence. The second gives each batch the
counts of the whole corpus and decides. Batches depend on the input alone, never on the workers,
so the results do not either.
"""

import logging
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from katapair.cluster import fingerprint
from katapair.corpus.account import Account
from katapair.corpus.article import Loadable
from katapair.errors import InputError, OnSkip
from katapair.extract.batch.reading import CorpusCounts
from katapair.extract.results.pair import Result
from katapair.extract.running import tasks
from katapair.extract.running.workdir import WorkDir, digest
from katapair.match.foreign import Untranslated
from katapair.text.language import language
from katapair.workers import Mapper, Progress

log = logging.getLogger("katapair")


@dataclass(frozen=True)
class Run:
    """One run over a corpus."""

    passes: tasks.Passes
    workers: Mapper
    work: WorkDir
    progress: Progress

    def _in_order(
        self, function: Callable[[Any], Any], jobs: Iterable[tuple[str, Any]]
    ) -> Iterator[tuple[str, Any]]:
        """Give each job's key and outcome. One whose task is None is done, and has none."""
        waiting: deque[tuple[str, bool]] = deque()

        def unfinished() -> Iterator[Any]:
            for key, task in jobs:
                waiting.append((key, task is None))
                if task is not None:
                    yield task

        for outcome in self.workers.map(function, unfinished()):
            while waiting[0][1]:
                yield waiting.popleft()[0], None
            yield waiting.popleft()[0], outcome
        yield from ((key, None) for key, _ in waiting)

    def _keyed(self, batches: Iterable[list[Loadable]]) -> Iterator[tuple[str, Any]]:
        """Name each batch. Only work that may be resumed needs a digest of its content."""
        if not self.passes.resumable:
            yield from ((str(number), batch) for number, batch in enumerate(batches))
            return
        made_by = fingerprint(), self.passes.settings.signature
        for batch in batches:
            key = digest([*made_by, *(part for article in batch for part in article.content())])
            done = self.work.has(key, "batch") & self.work.has(key, "counts")
            yield key, None if done else batch

    def _survey(self, key: str) -> tasks.Survey:
        return tasks.Survey.load(self.work.read(key, "counts"))

    def first_pass(
        self, batches: Iterable[list[Loadable]], on_skip: OnSkip, account: Account
    ) -> tuple[list[str], int]:
        """Tokenise and count. Returns the keys of the stored batches, and the articles read."""
        keys, words, read, resumed = [], 0, 0, 0
        lang = language(self.passes.settings.lang)
        for key, outcome in self._in_order(self.passes.survey, self._keyed(batches)):
            for kind, data in zip(("batch", "counts"), outcome or (), strict=False):
                self.work.write(key, kind, data)
            survey = self._survey(key)
            for message in survey.skipped:
                on_skip(InputError(message))
            for message in survey.warnings:
                log.warning("%s", message)
            for why in (Untranslated.FOREIGN, Untranslated.COPIED):
                account.pass_over("sentence", why.cause(lang), int(survey.untranslated[why]))
            keys += [key] * bool(survey.articles)
            words, read = words + survey.words, read + survey.articles
            resumed += survey.articles * (outcome is None)
            self.progress("reading", survey.articles)
        if resumed:
            log.info("resuming: %d of %d articles were read before", resumed, read)
        if read and not words:
            kind = "nouns" if self.passes.settings.words == "all" else "katakana words"
            log.warning("the Japanese text holds no %s", kind)
        return keys, read

    def second_pass(self, keys: list[str]) -> Iterator[Result]:
        """Score and decide."""
        total = CorpusCounts.total(lambda: (self._survey(key).counts for key in keys))
        settings = self.passes.settings
        corpus = digest([*keys, str(settings.unmatched), str(settings.keep_articles)])

        def jobs() -> Iterator[tuple[str, Any]]:
            for key in keys:
                if self.work.has(name := digest([corpus, key]), "pairs"):
                    yield name, None
                    continue
                yield name, (self.work.read(key, "batch"), total.about(self._survey(key).counts))

        for name, outcome in self._in_order(self.passes.extract, jobs()):
            if outcome is not None and self.passes.resumable:
                self.work.write(name, "pairs", outcome)
            results = self.passes.load_results(outcome or self.work.read(name, "pairs"))
            self.progress("matching", len(results))
            yield from results
