"""The two passes over one batch, as workers run them. What they return is plain stored data."""

import json
from dataclasses import dataclass

from katapair.corpus.article import Article, Loadable
from katapair.errors import InputError
from katapair.extract.batch import Batch, CorpusCounts, count_batch, read_batch
from katapair.extract.methods import score_by_dice, score_weighed
from katapair.extract.pair import Pair, Result
from katapair.extract.results import results_of
from katapair.extract.scorer import shipped_scorer
from katapair.extract.settings import Settings
from katapair.extract.weighing import Weighing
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


def survey(task: tuple[list[Loadable], Settings]) -> tuple[bytes, bytes]:
    """Decode, tokenise and count. Returns the stored `Batch` and `Survey`."""
    members, settings = task
    articles, skipped = [], []
    for member in members:
        try:
            articles.append(member.load())
        except InputError as error:
            skipped.append(str(error))
    batch = read_batch(articles or [Article("", "", "")], settings)
    warnings = [
        f"{batch.docs[article]}: skipped a run of more than {MAX_WORD} katakana"
        for article in dict.fromkeys(batch.ja.owner(batch.katakana.overlong).tolist())
    ]
    found = Survey(len(articles), len(batch.katakana.words), skipped, warnings, count_batch(batch))
    return to_bytes(pack(batch)), to_bytes(pack(found))


def extract(task: tuple[bytes, CorpusCounts, Settings]) -> bytes:
    """Weigh and decide. Returns the stored results."""
    stored, counts, settings = task
    batch = unpack(Batch, load_arrays(stored))
    if settings.method == "dice":
        scored = score_by_dice(batch, settings)
    else:
        scored = score_weighed(Weighing(batch, counts, settings), shipped_scorer())
    rows = [
        [
            *(
                [[getattr(p, name) for name in Pair.__slots__] for p in pairs]
                for pairs in (result.pairs, result.unmatched)
            ),
            result.article and list(vars(result.article).values()),
        ]
        for result in results_of(batch, scored, settings)
    ]
    return to_bytes({"results": pack_texts([json.dumps(rows, ensure_ascii=False)])})


def load_survey(stored: bytes) -> Survey:
    return unpack(Survey, load_arrays(stored))


def load_results(stored: bytes) -> list[Result]:
    def pair(doc, word, target, score, kind, ours, theirs, *contexts) -> Pair:  # type: ignore[no-untyped-def]
        return Pair(
            doc, word, target, score, kind, tuple(ours), theirs and tuple(theirs), *contexts
        )

    return [
        Result(
            [pair(*row) for row in pairs],
            [pair(*row) for row in unmatched],
            article and Article(*article),
        )
        for pairs, unmatched, article in json.loads(unpack_texts(load_arrays(stored)["results"])[0])
    ]


def warm_up(settings: Settings) -> None:
    """Load the models and kernels by running a tiny article."""
    batch, found = survey(([_WARM_UP], settings))
    extract((batch, load_survey(found).counts, settings))
