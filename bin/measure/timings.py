"""Time and memory of each job."""

import sys
import time
from functools import cache
from itertools import islice, product
from pathlib import Path

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

import katapair as library
from katapair.arrays import Array
from katapair.corpus.tables import read_table
from katapair.match.dice import PAPER_CAP, DiceRules, DiceScorer, candidate_count
from katapair.rules.table import shipped_rules
from katapair.text.kana import as_katakana
from katapair.text.latin import encode, fold, words_of
from katapair.text.runs import find_runs
from measure.parts import ROOT, Places, Rows
from measure.processes import Command, in_turn, katapair, measure, own_time
from rebuild.sources import EDICT

_HEADER = ("run", "seconds", "MB")
_MOST_CANDIDATES = 20_000


def _extract(folder: Path, *options: str) -> Command:
    return katapair("extract", folder / "ja", folder / "fr", "--lang", "fr", *options)


def _compare(commands: dict[str, Command], runs: int) -> Rows:
    usages = in_turn(list(commands.values()), runs)
    yield *_HEADER, "time against the first"
    for name, usage in zip(commands, usages, strict=True):
        yield name, *usage.cells, f"{usage.seconds / usages[0].seconds:.2f}"


def _write_list(path: Path, lines: list[str]) -> Path:
    path.write_text("".join(line + "\n" for line in lines), "utf-8")
    return path


@cache
def _katakana(path: Path) -> list[str]:
    words = (as_katakana(row.cells["katakana"]) for row in read_table(path, ("katakana",)).rows)
    return list(dict.fromkeys(filter(None, words)))


def start(places: Places) -> Rows:
    sample, news = ROOT / "corpora" / "sample", places.data / "news" / "articles"
    commands = {
        "`--help`": katapair("--help"),
        "`extract`, the sample": _extract(sample),
        "`extract`, 62 news articles": _extract(news),
        "the same with `--method dice`": _extract(news, "--method", "dice"),
        "`spell`, one word": katapair("spell", "コンピューター"),
    }
    yield _HEADER
    for name, usage in zip(commands, in_turn(list(commands.values()), 5), strict=True):
        yield name, *usage.cells
    cold = measure(_extract(sample), env={"NUMBA_CACHE_DIR": str(places.scratch)})
    yield "the sample on the very first run, with compiling", *cold.cells


def pages(places: Places) -> Rows:
    baseline = Path(__file__).with_name("baseline.py")
    commands = {
        "cutlet + RapidFuzz": [sys.executable, baseline, places.pages / "ja", places.pages / "fr"],
        "`extract`": _extract(places.pages),
        "`extract --jobs 1`": _extract(places.pages, "--jobs", "1"),
        "`extract --words all`": _extract(places.pages, "--words", "all"),
    }
    return _compare(commands, 5)


def _ten_copies(places: Places) -> Path:
    for lang, copy in product(("ja", "fr"), range(10)):
        (places.scratch / lang).mkdir(exist_ok=True)
        (places.scratch / lang / str(copy)).symlink_to((places.pages / lang).resolve())
    return places.scratch


def more_pages(places: Places) -> Rows:
    commands = {"the pages": _extract(places.pages), "ten copies": _extract(_ten_copies(places))}
    return _compare(commands, 1)


def cluster(places: Places) -> Rows:
    """Two Dask workers, each a process of its own, on ten copies of the pages."""
    from distributed import LocalCluster

    folder = _ten_copies(places)
    with LocalCluster(2, threads_per_worker=1, dashboard_address=None) as workers:
        options = {"`--jobs 2`": ("--jobs", "2")}
        options["`--scheduler`, two workers"] = "--scheduler", workers.scheduler_address
        measure(_extract(places.pages, *options["`--scheduler`, two workers"]), watch=False)
        yield "run", "seconds", "CPU seconds of the `katapair` process itself"
        for name, each in options.items():
            yield name, *(f"{seconds:.1f}" for seconds in own_time(_extract(folder, *each)))


def longer_articles(places: Places) -> Rows:
    """In this process, as starting up would hide the difference."""
    folder = places.data / "news" / "articles"
    articles = list(library.read_corpus(folder / "ja", folder / "fr", lang="fr"))[:60]
    yield "stories in an article", "seconds for each article", "against one story"
    list(library.extract_pairs(articles, lang="fr"))

    def seconds(size: int) -> float:
        groups = [articles[first : first + size] for first in range(0, 60, size)]
        joined = [
            library.Article(g[0].doc, "".join(a.ja for a in g), "".join(a.target for a in g))
            for g in groups
        ]
        started = time.perf_counter()
        list(library.extract_pairs(joined, lang="fr"))
        return (time.perf_counter() - started) / len(joined)

    sizes = 1, 10, 60
    medians = np.median([list(map(seconds, sizes)) for _ in range(15)], axis=0)
    for size, each in zip(sizes, medians, strict=True):
        yield size, each, f"{each / medians[0]:.1f}"


def _race(rules: DiceRules, words: list[str], targets: list[str]) -> Array:
    """Seconds for the kernel on all pairs, for the kernel on the best, and for enumeration."""
    times = [time.perf_counter()]
    scorer, terms = DiceScorer(rules.lattices(words), encode(targets)), np.arange(len(targets))
    every = [scorer.against(word, terms, 0.0) for word in range(len(words))]
    times.append(time.perf_counter())
    scorer = DiceScorer(rules.lattices(words), encode(targets))
    best = [scorer.against(word, terms, 0.0, best_only=True).max() for word in range(len(words))]
    times.append(time.perf_counter())
    spelled = (list(map("".join, product(*rules.lattice(word)))) for word in words)
    plain = [cdist(each, targets, scorer=Indel.normalized_similarity).max(0) for each in spelled]
    times.append(time.perf_counter())
    np.testing.assert_allclose(every, plain, atol=1e-6)
    np.testing.assert_allclose(best, np.max(plain, axis=1), atol=1e-6)
    return np.diff(times)


def dice(places: Places) -> Rows:
    """Every katakana run against every word of its segment."""
    folder = places.data / "news" / "loose"
    segments = [
        (
            sorted({word for run in find_runs(a.ja) if (word := as_katakana(run[0]))}),
            sorted(set(filter(None, map(fold, words_of(a.target))))),
        )
        for a in library.read_corpus(folder / "ja", folder / "fr", lang="fr")
    ]
    yield "rules", "pairs", "enumeration, s", "kernel, every score", "kernel, each word's best"
    for cap in (PAPER_CAP, None):
        rules = DiceRules(shipped_rules("fr"), cap)
        _race(rules, ["ア"], ["a"])
        races = [
            ([w for w in words if candidate_count(rules.lattice(w)) <= _MOST_CANDIDATES], targets)
            for words, targets in segments
        ]
        *kernel, plain = sum(_race(rules, *race) for race in races)
        pairs = sum(len(words) * len(targets) for words, targets in races)
        gains = (f"{plain / seconds:.1f} times as fast" for seconds in kernel)
        yield "with the cap" if cap else "no cap", f"{pairs:,}", f"{plain:.2f}", *gains


def learning(places: Places) -> Rows:
    yield _HEADER
    build = katapair("rules", "build", EDICT / "edict", EDICT / "enamdict")
    yield "`rules build`, EDICT and ENAMDICT", *measure(build).cells
    train = katapair("train", places.data / "names" / "train.tsv", "-o", places.scratch / "model")
    yield "`train`, 63,246 names", *measure(train).cells


def spelling(places: Places) -> Rows:
    words = _katakana(places.data / "names" / "dev.tsv")
    listed = _write_list(places.scratch / "words.txt", words)
    (usage,) = in_turn([katapair("spell")], 3, str(listed))
    yield *_HEADER, "words a second"
    yield (
        f"`spell`, the 10 best of {len(words):,} names",
        *usage.cells,
        round(len(words) / usage[0]),
    )


def mining(places: Places) -> Rows:
    lists = (_katakana(places.data / name) for name in ("names/train.tsv", "names/dev.tsv"))
    words = list(islice(dict.fromkeys(word for each in lists for word in each), 60_000))
    listed = _write_list(places.scratch / "words.txt", words)
    usage = measure(katapair("mine", listed, places.data / "words" / "vocabulary-en.txt"))
    yield _HEADER
    yield f"`mine`, {len(words):,} strings against 112,000 words", *usage.cells
