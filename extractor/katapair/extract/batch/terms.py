"""The target side of a batch: its words and phrases, which are both called terms."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from katapair.arrays import Array, Numbering, NumberPairs, Ragged
from katapair.extract.batch.phrases import Shape, find_phrases, term_stem, window_keys
from katapair.extract.batch.tables import Flags, Mentions, Offsets, Side, group_mentions
from katapair.match.cooccurrence import keys_of
from katapair.match.links import Sentences
from katapair.text.joined import JoinedTexts, Tokens
from katapair.text.language import Language
from katapair.text.latin import encode, fold
from katapair.text.target import noun_mask

_SENTENCE_OPENING = 2
"""A word this near the start of its sentence has a capital in any case."""
_CODE_SIGNS = [ord(sign) for sign in "/\\_=$<>{}@|*"]


@dataclass(frozen=True)
class Terms:
    """One row for each distinct term."""

    texts: list[str]
    """In lower case, with spaces between the words of a phrase."""
    stems: list[str]
    stem: Array
    """For each term, its place in `stems`."""
    is_stop: Flags
    shape: Array
    parts: NumberPairs
    """Each phrase with each of its words."""

    @cached_property
    def folded(self) -> list[str]:
        """Each term as plain letters."""
        return list(map(fold, self.texts))

    @cached_property
    def letters(self) -> Ragged:
        """The same, as rows of numbers."""
        return encode(self.folded)

    @cached_property
    def keys(self) -> Array:
        """The hash of each stem."""
        return keys_of(self.stems)


@dataclass(frozen=True)
class TermMentions(Mentions):
    """A phrase is a mention, and so is each of its words."""

    capital: Flags
    named: Flags
    """Whether it has a capital that the start of a sentence does not explain."""
    all_capitals: Flags
    in_phrase: Flags
    like_code: Flags
    """Whether it touches a sign that words do not, as in /dev/null or --all."""
    literal: Array
    """Its number among the strings in Latin letters on the Japanese side, or -1."""


@dataclass(frozen=True)
class TargetSide(Side):
    """The terms of a batch, and where they occur."""

    mentions: TermMentions
    terms: Terms


def _are_like_code(codes: Array, start: Offsets, end: Offsets) -> Flags:
    before, after = codes[start - 1], codes[end]
    is_glued = (after == ord(".")) & (codes[np.minimum(end + 1, len(codes) - 1)] > ord("/"))
    is_glued |= (before == ord(".")) | ((before == ord("-")) & (codes[start - 2] <= ord("-")))
    found: Flags = np.isin(before, _CODE_SIGNS) | np.isin(after, _CODE_SIGNS) | is_glued
    return found


def read_terms(
    joined: JoinedTexts,
    tokens: Tokens,
    sentences: Sentences,
    lang: Language,
    pos_model: str | None,
    listed_phrases: Iterable[str] | None,
    literals: Array,
) -> TargetSide:
    """Find the terms.

    `listed_phrases` are stems with spaces between; None takes no phrases. `literals` has the
    `TermMentions.literal` of each form of the tokens.
    """
    texts: Numbering[str] = Numbering()
    word = texts.of(form.lower() for form in tokens.forms)[tokens.form]
    words = list(texts)
    is_word = np.array([len(fold(text)) > 1 and text[-1] != "'" for text in words], bool)
    singles = np.flatnonzero(is_word[word])
    mentions = [(singles, singles, word[singles])]
    shapes = [(np.arange(len(words)), np.full(len(words), int(Shape.PLAIN)))]
    parts, in_phrase = [np.zeros(0, np.int64)], np.zeros(len(word), bool)

    if listed_phrases is not None:
        form_stems = list(map(lang.stem, tokens.forms))
        for size, first, shape in find_phrases(joined, tokens, form_stems, lang, listed_phrases):
            _, example, same = np.unique(window_keys(word, first, size), True, True)
            members = word[first[example, None] + np.arange(size)]
            numbers = texts.of(" ".join(words[part] for part in row) for row in members.tolist())
            mentions.append((first, first + size - 1, numbers[same]))
            shapes.append((numbers[same], shape))
            parts.append(NumberPairs.of(numbers.repeat(size), members.ravel()).keys)
            in_phrase[first[:, None] + np.arange(size)] = True
    first, last, number = map(np.concatenate, zip(*mentions, strict=True))
    if pos_model:
        is_noun = noun_mask(joined, tokens.start, pos_model)
        first, last, number = (x[is_noun[first] | is_noun[last]] for x in (first, last, number))

    stems: Numbering[str] = Numbering()
    stem, shape = stems.of(term_stem(text, lang) for text in texts), np.zeros(len(texts), np.int64)
    np.bitwise_or.at(shape, *map(np.concatenate, zip(*shapes, strict=True)))
    is_stop = np.array([text in lang.stop_words for text in texts], bool)
    of_phrases = NumberPairs(np.concatenate(parts)).distinct()
    terms = Terms(list(texts), list(stems), stem, is_stop, shape, of_phrases)

    start, sentence = tokens.start[first], sentences.at(tokens.start[first])
    uses, use = group_mentions(sentences.passage[sentence], number)
    is_capital = np.array([form[0].isupper() for form in tokens.forms], bool)[tokens.form]
    capital = is_capital[first] & is_capital[last]
    is_inside = start - sentences.bounds[sentence] > _SENTENCE_OPENING
    found = TermMentions(
        start=start,
        end=tokens.end[last],
        sentence=sentence,
        use=use,
        capital=capital,
        named=capital & (is_inside | (last > first)),
        all_capitals=np.array([f.isupper() for f in tokens.forms], bool)[tokens.form[first]],
        in_phrase=in_phrase[first] & (first == last),
        like_code=_are_like_code(joined.codes, start, tokens.end[last]),
        literal=literals[tokens.form[first]],
    )
    return TargetSide(joined, sentences, found, uses, terms)


def as_one_term(side: TargetSide, text: str, lang: Language) -> TargetSide:
    """Give a target side in which a text is the only term, whatever its words."""
    first, no = np.zeros(1, np.int64), np.zeros(1, bool)
    is_stop, shape = np.array([text in lang.stop_words]), first + int(Shape.PLAIN)
    terms = Terms([text], [term_stem(text, lang)], first, is_stop, shape, NumberPairs(first[:0]))
    uses, use = group_mentions(first, first)
    mentions = TermMentions(first, first + 1, first, use, no, no, no, no, no, first - 1)
    return TargetSide(side.texts, side.sentences, mentions, uses, terms)
