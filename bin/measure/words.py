"""The accuracy of `spell` and `mine` on the labelled word lists."""

import random
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache, partial
from itertools import accumulate, islice
from pathlib import Path
from unittest import mock

from katapair import Spelling, mine_pairs, read_pairs, spell_words, train_model
from katapair.corpus.lists import read_target_list
from katapair.corpus.tables import read_table
from katapair.errors import stop
from katapair.evaluate.plot import new_axes, save_axes
from katapair.mine.api import DEFAULT_THRESHOLD
from katapair.mine.bootstrap import CAREFUL, Miner, accuracy, with_words
from katapair.mine.edits import EditTrainer
from katapair.rules.learn import sort_user_pairs
from katapair.spell import auto, speller
from katapair.spell.context import VARIANTS
from katapair.spell.probabilities import RankingWeights
from katapair.spell.wordlist import vocabulary_of
from katapair.text.kana import as_katakana
from katapair.text.latin import fold
from katapair.workers import no_progress
from measure.parts import IMAGES, Places, Rows
from rebuild import cldr, ranking, sources

Answers = dict[str, set[str]]
Job = Callable[[list[str]], Iterable[Spelling]]
_LISTS = (
    "words-en",
    "words-fr",
    "wiki-en",
    "wiki-fr",
    "unseen-en",
    "phrases-en",
    "phrases-joined-en",
    "phrases-ocr-en",
)
_FOLDS, _JOBS = 4, 2
_SEED, _MINED, _ROUNDS = 1000, 10_000, 5
_FILTERS = {"careful": CAREFUL, "greedy": 0.0}
_spell = partial(spell_words, on_skip=lambda _: None)


def _answers(path: Path) -> Answers:
    answers = defaultdict(set)
    for _, cells in read_table(path, ("katakana", "target")).rows:
        answers[cells["katakana"]].update(filter(None, [fold(cells["target"])]))
    return dict(answers)


def _tops(found: Iterable[Spelling], answers: Answers) -> str:
    right = defaultdict(list)
    for each in found:
        right[each.katakana].append(fold(each.target) in answers[each.katakana])
    shares = (sum(any(r[:n]) for r in right.values()) / len(answers) for n in (1, 10))
    return " / ".join(f"{share:.3f}" for share in shares)


def _fold_of(word: str) -> int:
    return zlib.crc32(word.encode()) % _FOLDS


@cache
def _weights() -> list[RankingWeights]:
    examples = [ranking.examples_of(lang) for lang in ("en", "fr")]
    words = [word for each in examples for word in each.words]
    folds = ({word for word in words if _fold_of(word) == k} for k in range(_FOLDS))
    return [ranking.fit_ranking(examples, held_out) for held_out in folds]


def _cross_validated(job: Job, words: Iterable[str]) -> list[Spelling]:
    """Each word goes through weights that were fitted without it."""
    found: list[Spelling] = []
    for number, weights in enumerate(_weights()):
        with mock.patch.object(auto, "shipped_ranking", return_value=weights):
            speller._speller.cache_clear()
            found += job([word for word in words if _fold_of(word) == number])
    speller._speller.cache_clear()
    return found


def spelling(places: Places) -> Rows:
    """Give top-1 and top-10 on each word list."""
    yield "list", "default, cross-validated", "default, as shipped", "context", "phonetic"
    for name in _LISTS:
        answers = _answers(places.data / "words" / f"{name}.tsv")
        spell = partial(_spell, lang=name[-2:], ocr="ocr" in name)
        found = _cross_validated(spell, answers), spell(answers)
        methods = ("context", "phonetic") if name.endswith("en") else ("context",)
        others = [_tops(spell(answers, method=m, jobs=_JOBS), answers) for m in methods]
        yield name, *(_tops(each, answers) for each in found), *[*others, ""][:2]


def places_by_name(_: Places) -> Rows:
    """Spell CLDR's countries and cities, with case and accents. It checks the lexicon only."""
    yield "language", "names", "top-1"
    for lang in ("en", "fr"):
        usual = defaultdict(set)
        for kind, ja, target in cldr.names(lang):
            if kind in ("territory", "city") and as_katakana(ja):
                usual[ja].add(target.replace("’", "'"))
        right = sum(each.target in usual[each.katakana] for each in _spell(usual, lang=lang, top=1))
        yield lang, len(usual), right / len(usual)


def names(places: Places) -> Rows:
    """With Table 1 of Goto et al. (2004)."""
    model, answers = places.scratch / "model", _answers(places.data / "names" / "dev.tsv")
    train_model(read_pairs(places.data / "names" / "train.tsv"), model, jobs=_JOBS)
    spell = partial(_spell, answers, lang="en", model=model, jobs=_JOBS)
    yield "method", "top-1 / top-10"
    for variant in VARIANTS:
        yield f"context {variant}", _tops(spell(method="context", variant=variant), answers)
    yield "default", _tops(spell(), answers)


def _targets(data: Path) -> dict[str, int]:
    return read_target_list(data / "words" / "vocabulary-en.txt", None, stop)


def mining(places: Places) -> Rows:
    """Mine the katakana list against the English vocabulary."""
    answers = _answers(places.data / "words" / "mining-en.tsv")
    mine = partial(mine_pairs, targets=_targets(places.data), lang="en", threshold=0)
    runs = {
        "cross-validated": _cross_validated(mine, answers),
        "as shipped": mine(list(answers)),
    }
    yield "weights", "top-1", "yield at 97.5%", "default precision", "default yield"
    for name, found in runs.items():
        found = sorted(found, key=lambda each: -each.score)
        right = list(accumulate(fold(each.target) in answers[each.katakana] for each in found))
        precise = max(n for n, count in enumerate(right, 1) if count >= 0.975 * n)
        kept = sum(each.score >= DEFAULT_THRESHOLD for each in found)
        top = right[-1] / sum(map(bool, answers.values()))
        yield name, top, precise / len(answers), right[kept - 1] / kept, kept / len(answers)


def bootstrap(places: Places) -> Rows:
    """Figure 2 of Brill, Kacmarcik and Brockett (2001), with no round undone."""
    answers = _answers(places.data / "words" / "words-en.tsv")
    test = [(word, min(targets)) for word, targets in answers.items()]
    pairs = [pair for pair in sources.pairs("edict") if pair[0] not in answers]
    loans = sorted(pair for pair in sort_user_pairs(pairs).alignments if pair[1].isalpha())
    trainer = EditTrainer(random.Random(0).sample(loans, _SEED))
    words = sorted({word for word, _ in sources.pairs("edict", "enamdict")} - set(answers))
    targets = vocabulary_of(_targets(places.data))
    miner = Miner(random.Random(0).sample(words, _MINED), "en", targets, _JOBS, no_progress)
    tested = with_words(targets, [target for _, target in test])
    axes = new_axes("Round", "Top-1 on unseen words")
    yield "filter", *(f"round {number}" for number in range(_ROUNDS + 1))
    for name, keep_above in _FILTERS.items():
        rounds = islice(miner.rounds(trainer, keep_above), _ROUNDS + 1)
        scores = [accuracy(model, test, tested) for model, _ in rounds]
        axes.plot(scores, "o-", label=f"{name}: --keep-above {keep_above:g}")
        yield name, *scores
    axes.legend()
    save_axes(axes, IMAGES / "bootstrap.svg")
