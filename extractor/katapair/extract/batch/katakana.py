"""The Japanese side of a batch: its katakana runs, and the words that they may hold."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from katapair.arrays import Array, Numbering, Ragged, bounds_of
from katapair.extract.batch.mentions import Mentions
from katapair.extract.batch.pieces import Cut, Splitter, is_one_word
from katapair.match.cooccurrence import keys_of
from katapair.match.links import Sentences
from katapair.text.joined import JoinedTexts
from katapair.text.kana import MAX_WORD, variant_key
from katapair.text.runs import unwrapped_runs


@dataclass(frozen=True)
class Katakana:
    """The katakana words of a batch. Every piece of every run is a mention, so they may overlap."""

    words: list[str]
    keys: Array
    """For each word, a hash that its other spellings share."""
    mentions: Mentions
    cut: Array
    """The `Cut` flags of each mention."""
    of_run: Array
    """Bounds: the mentions of one run are numbered side by side."""
    overlong: Array
    """Where the runs begin that were too long to be words."""

    @cached_property
    def run(self) -> Array:
        """The run of each mention."""
        return Ragged(self.cut, self.of_run).owners

    def has(self, flags: Cut) -> Array:
        """Tell which mentions have all these flags."""
        found: Array = self.cut & int(flags) == int(flags)
        return found


def read_katakana(texts: JoinedTexts, sentences: Sentences, split: Splitter) -> Katakana:
    """Find the runs, and cut each distinct one once."""
    spans = unwrapped_runs(texts.text, is_one_word)
    runs: Numbering[str] = Numbering()
    run = runs.of([texts.text[start:end] for start, end in spans])
    offset = np.array([start for start, _ in spans], np.int64)
    # Half-width kana take up to two characters each.
    too_long = np.array([len(text) > MAX_WORD * (1 + (max(text) > "ｦ")) for text in runs], bool)
    pieces = [[] if skip else split(text) for text, skip in zip(runs, too_long, strict=True)]
    words: Numbering[str] = Numbering()
    rows = [(words[piece.word], *piece[1:]) for found in pieces for piece in found]
    table = Ragged(np.array(rows, np.int64).reshape(-1, 4), bounds_of(list(map(len, pieces))))
    found = table.take(run)
    word, start, end, cut = found.items.T
    base = offset[found.owners]
    mentions = Mentions.of(sentences, word, base + start, base + end)
    keys = keys_of(list(map(variant_key, words)))
    return Katakana(list(words), keys, mentions, cut.copy(), found.bounds, offset[too_long[run]])
