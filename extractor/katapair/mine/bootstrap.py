"""Growing the edit model on the pairs that it mines, for as long as that helps."""

import logging
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice

import numpy as np

from katapair.mine.edits import EditModel, EditTrainer
from katapair.mine.search import EditSearch, MineSettings, best_entries
from katapair.models.vocabulary import Vocabulary
from katapair.rules.entries import WordPair
from katapair.text.kana import DOT
from katapair.text.latin import fold
from katapair.workers import Progress

log = logging.getLogger("katapair")

CAREFUL = 0.7
"""The least score of a mined pair that is trained on."""
_HELD_OUT_SHARE, _MOST_HELD_OUT = 0.2, 1000


@dataclass(frozen=True)
class Miner:
    """The two lists that each round mines."""

    words: Sequence[str]
    lang: str
    targets: Vocabulary
    jobs: int
    progress: Progress

    def rounds(
        self, trainer: EditTrainer, keep_above: float
    ) -> Iterator[tuple[EditModel, list[WordPair]]]:
        """The seed's model, then each later one, with the mined pairs that it was trained on."""
        mined: list[WordPair] = []
        for number in count(1):
            model = trainer.train(mined)
            yield model, mined
            settings = MineSettings(self.lang, self.targets, model)
            found = best_entries(self.words, settings, self.jobs, f"round {number}", self.progress)
            guesses = zip(self.words, found, strict=True)
            mined = [(word, g.text) for word, g in guesses if g and g.probability >= keep_above]


def with_words(targets: Vocabulary, words: Sequence[str]) -> Vocabulary:
    """A test needs its answers in the list. Those that are missing get the median frequency."""
    zipf = dict(
        zip((key.decode() for key in targets.keys.tolist()), targets.zipf.tolist(), strict=True)
    )
    return Vocabulary.of(dict.fromkeys(map(fold, words), float(np.median(targets.zipf))) | zipf)


def accuracy(model: EditModel, test: Sequence[WordPair], targets: Vocabulary) -> float:
    """Give the share of the test pairs whose target is the model's best entry."""
    search = EditSearch(model, targets)
    best = (search.best([word.replace(DOT, "")]) for word, _ in test)
    right = (
        bool(found) and fold(found[0].text) == fold(target)
        for found, (_, target) in zip(best, test, strict=True)
    )
    return sum(right) / max(1, len(test))


def bootstrap(seed: Sequence[WordPair], miner: Miner, rounds: int, keep_above: float) -> EditModel:
    """A fifth of the seed is held out, and the first round that does worse on it is undone."""
    mined: list[WordPair] = []
    if rounds:
        shuffled = random.Random(0).sample(sorted(set(seed)), len(set(seed)))
        size = min(int(_HELD_OUT_SHARE * len(shuffled)), _MOST_HELD_OUT)
        test, trainer = shuffled[:size], EditTrainer(shuffled[size:])
        answers, tested = (
            with_words(miner.targets, [target for _, target in test]),
            {w for w, _ in test},
        )
        # The test's own words are not mined, or the model would be tested on what it learned.
        unseen = replace(miner, words=[word for word in miner.words if word not in tested])
        best = 0.0
        for number, (model, pairs) in enumerate(
            islice(unseen.rounds(trainer, keep_above), rounds + 1)
        ):
            score = accuracy(model, test, answers)
            log.info(
                "round %d: %d mined pairs, accuracy %.3f on %d held-out seed pairs",
                number,
                len(pairs),
                score,
                size,
            )
            if score < best or (number and pairs == mined):
                log.info("stopping with round %d, as this one is no better", number - 1)
                break
            best, mined = score, pairs
    return EditTrainer(sorted(set(seed))).train(mined)
