"""A corpus's basic quantities, as in Table 2 of Tsuji, Daille and Kageura (2002)."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from katapair.corpus.article import Article
from katapair.text import japanese, target
from katapair.text.joined import JoinedTexts
from katapair.text.kana import as_katakana
from katapair.text.language import language
from katapair.text.nouns import non_nouns
from katapair.workers import chunks


@dataclass(frozen=True)
class SideStats:
    """The counts of one language."""

    language: str
    tokens: int
    types: int
    noun_types: int
    katakana_noun_types: int | None


def corpus_stats(articles: Iterable[Article], lang: str, pos_model: str | None) -> list[SideStats]:
    """Count both sides. With no `pos_model`, the dictionaries tell the target's nouns."""
    target_language = language(lang)
    ja_tokens = target_tokens = 0
    ja_types: set[str] = set()
    ja_nouns: set[str] = set()
    types: set[str] = set()
    nouns: set[str] = set()
    for members in chunks(articles, 100):
        for token in (token for article in members for token in japanese.tokenize(article.ja)):
            ja_tokens += 1
            word = as_katakana(token.surface) or token.surface
            ja_types.add(word)
            if token.is_noun:
                ja_nouns.add(word)
        texts = JoinedTexts.of([article.target for article in members])
        tokens = target.tokenize(texts, target_language)
        words = [form.lower() for form in tokens.forms]
        target_tokens += len(tokens.form)
        types.update(words)
        if pos_model:
            is_noun = target.noun_mask(texts, tokens.start, pos_model)
            nouns.update(words[form] for form in np.unique(tokens.form[is_noun]))
        else:
            nouns.update({w for w in words if len(w) > 1 and w[-1] != "'"} - non_nouns(lang))
    katakana = sum(len(word) > 1 and bool(as_katakana(word)) for word in ja_nouns)
    return [
        SideStats("Japanese", ja_tokens, len(ja_types), len(ja_nouns), katakana),
        SideStats(target_language.name, target_tokens, len(types), len(nouns), None),
    ]
