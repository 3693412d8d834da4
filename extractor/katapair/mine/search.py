"""Each katakana string's best entry in a target list, by the edit model or the shipped ones."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from katapair.arrays import Array
from katapair.match.channel import channel_odds
from katapair.mine.edits import EditModel, source_of
from katapair.models.joint import shipped_joint_model
from katapair.models.trie import best_sequences, build_trie, cheapest_by_end, search
from katapair.models.vocabulary import Vocabulary
from katapair.spell.listings import listings_of
from katapair.spell.phrases import Guess, combine, merge
from katapair.spell.speller import SpellSettings, phrase_speller
from katapair.spell.wordlist import list_costs
from katapair.text.kana import DOT, NEVER_FIRST, morae
from katapair.text.language import language
from katapair.text.latin import encode, fold
from katapair.workers import Progress, Workers, chunks

_BEAM, _MARGIN = 120, 10.0
_KEPT = 6
_CUT_COST = 2.0
_SHORTEST_COMPOUND = 5
_UNLISTED_COST = 4.0
_NO_LOAN_SHARE = 0.05
_UNRELATED_ODDS = -15.0
_CHUNK = 500


@dataclass(frozen=True)
class MineSettings:
    """What is searched, and with `edits` by which model in place of the shipped ones."""

    lang: str
    targets: Vocabulary
    edits: EditModel | None


class EditSearch:
    """Searches a list by the edit model. That no entry fits is one of the rival explanations."""

    def __init__(self, model: EditModel, targets: Vocabulary, beam: int = _BEAM) -> None:
        self._model, self._table = model, model.table
        self._targets, self._beam = targets, beam
        self._trie = build_trie(targets.letters, list_costs(targets))

    def entries(self, run: str) -> list[tuple[float, tuple[int, ...]]]:
        """Give the cheapest entries, or sequences of entries, for a run with no dot."""
        source, units = source_of(run), morae(run)
        lattice = self._table.lattice(source)
        cuts = range(2, len(units) - 1) if len(units) >= _SHORTEST_COMPOUND else ()
        ends = [
            len(source_of("".join(units[:cut]))) for cut in cuts if units[cut] not in NEVER_FIRST
        ]

        def words_from(start: int) -> list[tuple[int, float, int]]:
            hits = search(self._trie, self._table.edits, lattice, start, self._beam, _MARGIN)
            pieces = cheapest_by_end(*hits, _KEPT)
            price = _CUT_COST * (start > 0)
            return [(e, cost + price, w) for e, cost, w in pieces if e == len(source) or e in ends]

        return best_sequences(len(source), words_from, _KEPT, -6.0)

    def _guesses(self, run: str) -> list[Guess]:
        found, unlisted = self.entries(run), self._model.katakana_cost(run) + _UNLISTED_COST
        least = min([unlisted, *(cost for cost, _ in found)])
        shares = [math.exp(least - cost) for cost, _ in found]
        total = sum(shares) + math.exp(least - unlisted)
        keys = ([self._targets.key(place) for place in places] for _, places in found)
        texts = (" ".join(self._targets.written.get(key, key) for key in row) for row in keys)
        return merge((Guess(t, share / total) for t, share in zip(texts, shares, strict=True)), 1)

    def best(self, runs: list[str]) -> list[Guess]:
        """Give the best guess for a phrase, if it has any."""
        return combine(list(map(self._guesses, runs)), 1)


@lru_cache(maxsize=1)
def _finder(settings: MineSettings) -> Callable[[list[list[str]]], list[list[Guess]]]:
    if settings.edits:
        best = EditSearch(settings.edits, settings.targets).best
        return lambda phrases: list(map(best, phrases))
    spell = phrase_speller(SpellSettings(settings.lang, top=3, own_list=settings.targets))
    return lambda phrases: [each.guesses for each in spell(phrases)]


def _are_clippings(words: list[str], targets: list[str]) -> Array:
    """Whether each word answers the start of its target, but not the whole: テレビ, television."""
    joint, rows = shipped_joint_model(), np.arange(len(words))
    letters = encode(list(map(fold, targets)))
    odds = channel_odds(joint, joint.graphones.encode(words), letters, rows, rows)
    clipped: Array = (odds.clipping > 0) & (odds.whole < _UNRELATED_ODDS)
    return clipped


def _mine_chunk(settings: MineSettings, words: list[str]) -> list[Guess | None]:
    find, lang = _finder(settings), language(settings.lang)
    # A dotted phrase may be one entry, or one entry for each part.
    dotted = iter(find([word.split(DOT) for word in words if DOT in word]))
    runs = [word.replace(DOT, "") for word in words]
    found: list[Guess | None] = []
    for word, guesses in zip(words, find([[run] for run in runs]), strict=True):
        options = guesses + next(dotted) if DOT in word else guesses
        found.append(max(options, key=lambda guess: guess.probability, default=None))
    if settings.edits:  # a seed stands alone, so the shipped model and lexicon have no say
        return found
    clipped = _are_clippings(runs, [best.text if best else "" for best in found])
    for index, best in enumerate(found):
        if best and (clipped[index] or listings_of(runs[index], lang).is_no_loan):
            found[index] = best.times(_NO_LOAN_SHARE)
    return found


def best_entries(
    words: Sequence[str], settings: MineSettings, jobs: int, stage: str, progress: Progress
) -> list[Guess | None]:
    """Give, for each word in standard form, its best entry if it has any."""
    found: list[Guess | None] = []
    mine = partial(_mine_chunk, settings)
    with Workers(jobs, partial(mine, ["ホテルテスト"])) as workers:
        for guesses in workers.map(mine, chunks(words, _CHUNK)):
            found += guesses
            progress(stage, len(guesses))
    return found
