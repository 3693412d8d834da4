"""The two passes over one batch, as workers run them."""

import json
import pickle
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

from katapair.corpus.article import Article, Loadable, load_all
from katapair.extract.batch.reading import Batch, CorpusCounts, count_batch, read_batch
from katapair.extract.method.by_rules import find_pairs_by_rules
from katapair.extract.method.find import find_pairs
from katapair.extract.results.pair import Pair, Result
from katapair.extract.results.pairs import results_of
from katapair.extract.settings import Settings
from katapair.models.records import pack, unpack
from katapair.models.store import load_arrays, pack_texts, to_bytes, unpack_texts
from katapair.text.kana import MAX_WORD

_WARM_UP = Article("", "ホテルのテスト。\n2", "L'hôtel Test-Test.\n2")


@dataclass(frozen=True)
class Survey:
    """What the first pass tells of a batch."""

    articles: int
    words: int
    skipped: list[str]
    warnings: list[str]
    counts: CorpusCounts


class Passes(NamedTuple):
    """The tasks of one run.

    Work that is `resumable` is stored as plain data. Other work never outlives the run, and is
    pickled, which is quicker.
    """

    settings: Settings
    resumable: bool

    def survey(self, members: list[Loadable]) -> tuple[bytes, bytes]:
        """Decode, tokenise and count. Returns the stored `Batch` and `Survey`."""
        loaded = load_all(members)
        articles = [each for each in loaded if isinstance(each, Article)]
        batch = read_batch(articles or [Article("", "", "")], self.settings)
        warnings = [
            f"{batch.docs[article]}: skipped a run of more than {MAX_WORD} katakana"
            for article in dict.fromkeys(batch.ja.owner(batch.katakana.overlong).tolist())
        ]
        skipped = [each.message for each in loaded if not isinstance(each, Article)]
        found = Survey(
            len(articles), len(batch.katakana.words), skipped, warnings, count_batch(batch)
        )
        stored = to_bytes(pack(batch)) if self.resumable else pickle.dumps(batch, 5)
        return stored, to_bytes(pack(found))

    def extract(self, task: tuple[bytes, CorpusCounts]) -> bytes:
        """Score and decide. Returns the stored results."""
        (stored, counts), settings = task, self.settings
        batch = unpack(Batch, load_arrays(stored)) if self.resumable else pickle.loads(stored)
        if settings.method == "auto":
            decisions = find_pairs(batch, counts, settings)
        else:
            decisions = find_pairs_by_rules(batch, settings)
        return _store_results(results_of(batch, decisions, settings))

    def warm_up(self) -> None:
        """Load the models and kernels by running a tiny article."""
        batch, found = self.survey([_WARM_UP])
        self.extract((batch, load_survey(found).counts))


def load_survey(stored: bytes) -> Survey:
    """Read what `Passes.survey` stored."""
    return unpack(Survey, load_arrays(stored))


def _store_results(results: list[Result]) -> bytes:
    cells = attrgetter(*Pair.__slots__)
    rows = [
        [
            list(map(cells, result.pairs)),
            list(map(cells, result.unmatched)),
            result.article and [result.article.doc, result.article.ja, result.article.target],
        ]
        for result in results
    ]
    return to_bytes({"results": pack_texts([json.dumps(rows, ensure_ascii=False)])})


def load_results(stored: bytes) -> list[Result]:
    """Read what `Passes.extract` stored."""

    def pairs(rows: list[list[Any]]) -> list[Pair]:
        for row in rows:  # JSON has no tuples
            row[5:7] = tuple(row[5]), row[6] and tuple(row[6])
        return [Pair(*row) for row in rows]

    return [
        Result(pairs(found), pairs(unmatched), article and Article(*article))
        for found, unmatched, article in json.loads(unpack_texts(load_arrays(stored)["results"])[0])
    ]
