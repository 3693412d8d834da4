"""The Japanese side of a batch: its runs, and the words that they may hold."""

from dataclasses import dataclass

import numpy as np

from katapair.arrays import Array, Numbering, Ragged, bounds_of
from katapair.extract.batch.pieces import Cut, Splitter, is_one_word
from katapair.extract.batch.tables import Flags, MentionIds, Mentions, Offsets, Side, group_mentions
from katapair.match.cooccurrence import keys_of
from katapair.match.links import Sentences
from katapair.text.joined import JoinedTexts
from katapair.text.kana import MAX_WORD, variant_key
from katapair.text.runs import unwrapped_runs


@dataclass(frozen=True)
class Words:
    """One row for each distinct Japanese word."""

    texts: list[str]
    keys: Array
    """A hash that the word's other spellings share."""


@dataclass(frozen=True)
class WordMentions(Mentions):
    """Every piece of every run is a mention, so they may overlap."""

    cut: Array
    """The `Cut` flags."""
    run: Array

    def has(self, flags: Cut) -> Flags:
        """Tell which mentions have all these flags."""
        found: Flags = self.cut & int(flags) == int(flags)
        return found


@dataclass(frozen=True)
class JapaneseSide(Side):
    """The Japanese words of a batch, and where they occur."""

    mentions: WordMentions
    words: Words
    runs: MentionIds
    """Bounds: the mentions of one run are numbered side by side."""
    overlong: Offsets
    """Where the runs begin that were too long to be words."""


def read_words(texts: JoinedTexts, sentences: Sentences, split: Splitter) -> JapaneseSide:
    """Find the runs, and cut each distinct one once."""
    spans = unwrapped_runs(texts.text, is_one_word)
    runs: Numbering[str] = Numbering()
    run = runs.of([texts.text[start:end] for start, end in spans])
    offset = np.array([start for start, _ in spans], np.int64)
    # Half-width kana take up to two characters each.
    too_long = np.array([len(text) > MAX_WORD * (1 + (max(text) > "ｦ")) for text in runs], bool)
    pieces = [[] if skip else split(text) for text, skip in zip(runs, too_long, strict=True)]
    numbers: Numbering[str] = Numbering()
    rows = [(numbers[piece.word], *piece[1:]) for found in pieces for piece in found]
    table = Ragged(np.array(rows, np.int64).reshape(-1, 4), bounds_of(list(map(len, pieces))))
    found = table.take(run)
    word, start, end, cut = found.items.T
    start, end = start + offset[found.owners], end + offset[found.owners]
    sentence = sentences.at(start)
    uses, use = group_mentions(sentences.passage[sentence], word)
    mentions = WordMentions(start, end, sentence, use, cut.copy(), found.owners)
    words = Words(list(numbers), keys_of(list(map(variant_key, numbers))))
    overlong = offset[too_long[run]]
    return JapaneseSide(texts, sentences, mentions, uses, words, found.bounds, overlong)
