"""The two passes over one batch, as workers run them."""

import json
import pickle
import secrets
from dataclasses import dataclass
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from katapair.arrays import Array
from katapair.corpus.article import Article, Loadable, load_all
from katapair.extract.batch.reading import Batch, CorpusCounts, count_batch, read_batch
from katapair.extract.method.by_rules import find_pairs_by_rules
from katapair.extract.method.find import find_pairs
from katapair.extract.results.pair import Pair, Result
from katapair.extract.results.pairs import results_of
from katapair.extract.settings import Settings
from katapair.match.foreign import Untranslated
from katapair.models.records import pack, unpack
from katapair.models.store import load_arrays, pack_texts, to_bytes, unpack_texts
from katapair.output import replacing_bytes
from katapair.text.kana import MAX_WORD

_CELLS = attrgetter(*Pair.__slots__)
_WARM_UP = Article("", "ホテルのテスト。\n2", "L'hôtel Test-Test.\n2")


@dataclass(frozen=True)
class Survey:
    """What the first pass tells of a batch."""

    articles: int
    words: int
    skipped: list[str]
    warnings: list[str]
    untranslated: Array
    """How many target sentences have each `Untranslated`."""
    counts: CorpusCounts

    @classmethod
    def load(cls, stored: bytes) -> "Survey":
        """Read what `Passes.survey` stored."""
        return unpack(cls, load_arrays(stored))


class Passes(NamedTuple):
    """The tasks of one run.

    Work is stored as plain data. Only results that never outlive the run, as it is not
    `resumable`, are pickled, which is quicker.
    """

    settings: Settings
    resumable: bool
    scratch: Path | None = None
    """A folder that local workers share. Batches wait there, and only their names are sent."""

    def survey(self, members: list[Loadable]) -> tuple[bytes, bytes]:
        """Decode, tokenise and count. Returns the stored `Batch` and `Survey`."""
        loaded = load_all(members)
        articles = [each for each in loaded if isinstance(each, Article)]
        batch = read_batch(articles or [Article("", "", "")], self.settings)
        warnings = [
            f"{batch.docs[article]}: skipped a run of more than {MAX_WORD} katakana"
            for article in dict.fromkeys(batch.ja.texts.owner(batch.ja.overlong).tolist())
        ]
        skipped = [each.message for each in loaded if not isinstance(each, Article)]
        found = Survey(
            len(articles),
            len(batch.ja.words.texts),
            skipped,
            warnings,
            np.bincount(batch.untranslated, minlength=len(Untranslated)),
            count_batch(batch),
        )
        return self._store_batch(batch), to_bytes(pack(found))

    def _store_batch(self, batch: Batch) -> bytes:
        stored = to_bytes(pack(batch))
        if not self.scratch:
            return stored
        with replacing_bytes(self.scratch / (name := secrets.token_hex(8))) as file:
            file.write(stored)
        return name.encode()

    def _load_batch(self, stored: bytes) -> Batch:
        return unpack(
            Batch, load_arrays(self.scratch / stored.decode() if self.scratch else stored)
        )

    def extract(self, task: tuple[bytes, CorpusCounts]) -> bytes:
        """Score and decide. Returns the stored results."""
        (stored, counts), settings = task, self.settings
        batch = self._load_batch(stored)
        if settings.method == "auto":
            decisions = find_pairs(batch, counts, settings)
        else:
            decisions = find_pairs_by_rules(batch, settings)
        rows = list(map(_as_row, results_of(batch, decisions, settings)))
        if not self.resumable:
            return pickle.dumps(rows, 5)
        return to_bytes({"results": pack_texts([json.dumps(rows, ensure_ascii=False)])})

    def load_results(self, stored: bytes) -> list[Result]:
        """Read what `extract` stored."""
        if not self.resumable:
            return list(map(_as_result, pickle.loads(stored)))
        return list(map(_as_result, json.loads(unpack_texts(load_arrays(stored)["results"])[0])))

    def warm_up(self) -> None:
        """Load the models and kernels by running a tiny article."""
        batch, found = self.survey([_WARM_UP])
        self.extract((batch, Survey.load(found).counts))


def _as_row(result: Result) -> list[Any]:
    article = result.article and [result.article.doc, result.article.ja, result.article.target]
    return [
        list(map(_CELLS, result.pairs)),
        list(map(_CELLS, result.unmatched)),
        article,
        result.mentions,
    ]


def _as_pair(cells: list[Any] | tuple[Any, ...]) -> Pair:
    return Pair(*(cells if isinstance(cells, tuple) else map(_as_tuples, cells)))


def _as_tuples(cell: Any) -> Any:
    """JSON has no tuples."""
    return tuple(map(_as_tuples, cell)) if isinstance(cell, list) else cell


def _as_result(row: list[Any]) -> Result:
    found, unmatched, article, mentions = row
    return Result(
        [*map(_as_pair, found)],
        [*map(_as_pair, unmatched)],
        article and Article(*article),
        [list(_as_tuples(each)) for each in mentions],
    )
