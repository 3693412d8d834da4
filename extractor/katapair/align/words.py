"""The content words of each side, by which articles and sentences are compared."""

import re
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from katapair.arrays import Numbering
from katapair.extract.batch.pieces import Cut, splitter
from katapair.extract.batch.sentences import sentences_at
from katapair.extract.batch.words import read_words
from katapair.match.lexicon import kanji_lexicon
from katapair.text.japanese import Token, tokenize
from katapair.text.joined import JoinedTexts, Tokens
from katapair.text.language import Language
from katapair.text.literals import find_literals

_KANJI = re.compile("[一-鿿々]")
_KANJI_CHUNK = re.compile("[一-鿿々]{1,40}(?:[りきしいみけちえ][一-鿿]{1,10})?[ぁ-ゖ]{0,3}")
_LONGEST_COMPOUND = 3
"""In MeCab's words."""
_LONGEST_NAME = 4
"""Characters in a name that MeCab has cut up. Longer ones are romanised as several words."""


def _possible_names(tokens: list[Token]) -> Iterator[str]:
    """Give each word in kanji and each short run of them, since MeCab cuts names up."""
    for first in range(len(tokens)):
        name = ""
        for token in tokens[first : first + _LONGEST_COMPOUND]:
            is_too_long = name and len(name + token.surface) > _LONGEST_NAME
            if is_too_long or not _KANJI.fullmatch(token.surface[-1]):
                break
            name += token.surface
            yield name


def _listed_words(tokens: list[Token], lang: str) -> list[str]:
    """Join MeCab's words into the longest that the lexicon has."""
    lexicon, found = kanji_lexicon(lang), []
    while tokens:
        heads = (tokens[:size] for size in range(min(_LONGEST_COMPOUND, len(tokens)), 0, -1))
        forms = [(len(h), "".join(t.surface for t in h[:-1]) + h[-1].base) for h in heads]
        forms.append((1, tokens[0].lemma))
        size, word = next((form for form in forms if form[1] in lexicon), (1, ""))
        found += [word] * bool(_KANJI.search(tokens[0].surface) and word)
        tokens = tokens[size:]
    return found


@lru_cache(maxsize=1 << 17)
def _kanji_words(chunk: str, lang: str) -> list[str]:
    tokens = list(tokenize(chunk))
    listed = _listed_words(tokens, lang)
    return listed + [name for name in _possible_names(tokens) if name not in listed]


def japanese_words(texts: JoinedTexts, lang: str) -> Tokens:
    """Find the katakana words, the listed words and possible names in kanji, and the literals."""
    forms: Numbering[str] = Numbering()
    literals = find_literals(texts)
    katakana = read_words(texts, sentences_at(texts), splitter("auto", None))
    mentions = katakana.mentions
    clean = mentions.has(Cut.BY_MECAB | Cut.REST_KNOWN)
    kanji = [
        (chunk.start(), forms[word])
        for chunk in _KANJI_CHUNK.finditer(texts.text)
        for word in _kanji_words(chunk[0], lang)
    ]
    parts = (
        np.array(kanji, np.int64).reshape(-1, 2).T,
        (literals.start, forms.of(literals.forms)[literals.form]),
        (
            mentions.start[clean],
            forms.of(katakana.words.texts)[katakana.uses.word[mentions.use[clean]]],
        ),
    )
    start, form = map(np.concatenate, zip(*parts, strict=True))
    return Tokens(start, start, form, list(forms))


def target_words(texts: JoinedTexts, lang: Language) -> Tokens:
    """Find the numbers and the words that are no function words, in lower case."""
    tokens = find_literals(texts)
    kept = np.array([form not in lang.stop_words for form in tokens.forms], bool)[tokens.form]
    return Tokens(tokens.start[kept], tokens.end[kept], tokens.form[kept], tokens.forms)


def key_of(literal: str, lang: Language) -> str:
    """Give what a target word or a literal is compared by: a number's digits, or a word's stem."""
    return literal.lstrip("0") or "0" if literal[0].isdigit() else lang.stem(literal)
