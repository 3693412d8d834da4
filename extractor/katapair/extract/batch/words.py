"""The Japanese side of a batch: its runs, and the words that they may hold."""

from dataclasses import dataclass

import numpy as np

from katapair.arrays import Array, Numbering, Ragged, bounds_of
from katapair.extract.batch.pieces import Cut, Piece, Splitter, is_one_word
from katapair.extract.batch.tables import Flags, MentionIds, Mentions, Offsets, Side, group_mentions
from katapair.match.cooccurrence import keys_of
from katapair.match.links import Sentences
from katapair.text.compounds import KATAKANA, find_noun_runs
from katapair.text.joined import JoinedTexts
from katapair.text.kana import MAX_WORD, variant_key
from katapair.text.runs import unwrapped_runs


@dataclass(frozen=True)
class Words:
    """One row for each distinct Japanese word."""

    texts: list[str]
    keys: Array
    """A hash that the word's other spellings share."""
    is_katakana: Flags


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


Runs = tuple[Offsets, Array, list[list[Piece]]]
"""Where each run starts, which distinct run it is, and the pieces of each distinct one."""


def _katakana_runs(texts: JoinedTexts, split: Splitter) -> tuple[Runs, Offsets]:
    spans = unwrapped_runs(texts.text, is_one_word)
    runs: Numbering[str] = Numbering()
    run = runs.of([texts.text[start:end] for start, end in spans])
    offset = np.array([start for start, _ in spans], np.int64)
    # Half-width kana take up to two characters each.
    too_long = np.array([len(text) > MAX_WORD * (1 + (max(text) > "ｦ")) for text in runs], bool)
    pieces = [[] if skip else split(text) for text, skip in zip(runs, too_long, strict=True)]
    return (offset, run, pieces), offset[too_long[run]]


def _with_noun_runs(katakana: Runs, texts: JoinedTexts, split: Splitter) -> Runs:
    """Add the runs of nouns. The katakana in them keeps its own runs, and so its own cuts."""
    nouns = find_noun_runs(texts)
    offset, run = np.append(katakana[0], nouns.start), nouns.form + len(katakana[2])
    order = np.argsort(offset, kind="stable")
    return (
        offset[order],
        np.append(katakana[1], run)[order],
        [*katakana[2], *map(split, nouns.forms)],
    )


def read_words(
    texts: JoinedTexts, sentences: Sentences, split: Splitter, split_nouns: Splitter | None = None
) -> JapaneseSide:
    """Find the runs of katakana and, given a way to cut them, of nouns. Each is cut once."""
    runs, overlong = _katakana_runs(texts, split)
    offset, run, pieces = _with_noun_runs(runs, texts, split_nouns) if split_nouns else runs
    numbers: Numbering[str] = Numbering()
    rows = [(numbers[piece.word], *piece[1:]) for found in pieces for piece in found]
    table = Ragged(np.array(rows, np.int64).reshape(-1, 4), bounds_of(list(map(len, pieces))))
    found = table.take(run)
    word, start, end, cut = found.items.T
    start, end = start + offset[found.owners], end + offset[found.owners]
    sentence = sentences.at(start)
    uses, use = group_mentions(sentences.passage[sentence], word)
    mentions = WordMentions(start, end, sentence, use, cut.copy(), found.owners)
    is_katakana = np.array([bool(KATAKANA.fullmatch(text)) for text in numbers], bool)
    words = Words(list(numbers), keys_of(list(map(variant_key, numbers))), is_katakana)
    return JapaneseSide(texts, sentences, mentions, uses, words, found.bounds, overlong)
