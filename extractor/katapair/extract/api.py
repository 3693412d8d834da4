"""Extraction as the library offers it."""

from collections.abc import Iterable, Iterator

from katapair.corpus.article import Article
from katapair.corpus.files import StrPath
from katapair.extract.results.pair import Pair
from katapair.extract.running.corpus import extract_results
from katapair.extract.settings import Method, Words, make_settings
from katapair.extract.weights import Weights
from katapair.match.dice import PAPER_CAP
from katapair.rules.entries import WordPair
from katapair.rules.table import RuleTable


def extract_pairs(
    articles: Iterable[Article],
    *,
    lang: str,
    method: Method = "auto",
    threshold: float | None = None,
    rules: RuleTable | None = None,
    cap: int | None = PAPER_CAP,
    hepburn: bool = True,
    lexicon: Iterable[WordPair] = (),
    rejected: Iterable[WordPair] = (),
    weights: Weights | None = None,
    pos_model: str | None = None,
    all_pairs: bool = False,
    phrases: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
    work_dir: StrPath | None = None,
    words: Words = "katakana",
) -> Iterator[Pair]:
    """Give the pairs of each article in turn. The options are those of `katapair extract`.

    All articles are read before the first pair comes, since they are evidence for each other.
    """
    settings = make_settings(
        lang, method, threshold, rules, cap, hepburn, lexicon, rejected,
        weights=weights, pos_model=pos_model, all_pairs=all_pairs, phrases=phrases, words=words,
    )  # fmt: skip
    results = extract_results(articles, settings, jobs, scheduler, work_dir)
    return (pair for result in results for pair in result.pairs)
