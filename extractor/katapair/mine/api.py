"""Mining as the library offers it."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from katapair.errors import KatapairError
from katapair.mine.bootstrap import CAREFUL, Miner, bootstrap
from katapair.mine.edits import EditModel
from katapair.mine.search import MineSettings, best_entries
from katapair.rules.entries import WordPair
from katapair.rules.learn import sort_user_pairs
from katapair.spell.phrases import as_score
from katapair.spell.speller import Spelling, as_counts, standard_form
from katapair.spell.wordlist import vocabulary_of
from katapair.text.language import language
from katapair.workers import Progress, no_progress

DEFAULT_THRESHOLD = 0.96
SEEDED_THRESHOLD = 0.8
"""The edit model knows less, so it is seldom as sure."""
Words = Iterable[str] | Mapping[str, int]


@dataclass(frozen=True)
class Mined:
    """The pairs that were found, and with a seed the final edit model."""

    pairs: list[Spelling]
    edits: EditModel | None


def mine(
    katakana: Words,
    targets: Words,
    lang: str,
    threshold: float | None,
    min_count: int,
    seed: Iterable[WordPair] | None,
    rounds: int,
    keep_above: float,
    jobs: int,
    progress: Progress = no_progress,
) -> Mined:
    """Mine as `mine_pairs` does, and keep the edit model too."""
    if threshold is None:
        threshold = DEFAULT_THRESHOLD if seed is None else SEEDED_THRESHOLD
    if not (0 <= threshold <= 1 and 0 <= keep_above <= 1 and rounds >= 0):
        raise KatapairError("thresholds must be between 0 and 1, and rounds not negative")
    if rounds and seed is None:
        raise KatapairError("--rounds needs --seed: the shipped models are not retrained")
    given = as_counts(katakana)
    standard = {text: standard_form(text, ocr=False) for text in given}
    counts: Counter[str] = Counter()
    for text, word in standard.items():
        counts[word] += given[text]
    words = [word for word, count in counts.items() if count >= min_count]
    miner = Miner(words, language(lang).code, vocabulary_of(as_counts(targets)), jobs, progress)
    edits = (
        None
        if seed is None
        else bootstrap(list(sort_user_pairs(seed).alignments), miner, rounds, keep_above)
    )
    found = best_entries(words, MineSettings(lang, miner.targets, edits), jobs, "mining", progress)
    best = dict(zip(words, found, strict=True))
    pairs = [
        Spelling(
            text, guess.text, as_score(guess.probability), "listed" if guess.listed else "guessed"
        )
        for text, word in standard.items()
        if (guess := best.get(word)) and as_score(guess.probability) >= threshold
    ]
    return Mined(sorted(pairs, key=lambda pair: -pair.score), edits)


def mine_pairs(
    katakana: Words,
    targets: Words,
    *,
    lang: str,
    threshold: float | None = None,
    min_count: int = 1,
    seed: Iterable[WordPair] | None = None,
    rounds: int = 0,
    keep_above: float = CAREFUL,
    jobs: int = 1,
) -> list[Spelling]:
    """Each katakana string's best target, surest first. Either list may map its words to counts."""
    return mine(katakana, targets, lang, threshold, min_count, seed, rounds, keep_above, jobs).pairs
