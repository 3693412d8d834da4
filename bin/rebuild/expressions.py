"""rules/expressions-*.txt.gz: fixed expressions such as mot de passe, as stems.

A form whose stem is irregular (prend en charge) is followed by a tab and the usual stem.
"""

import gzip
from collections import Counter, defaultdict
from functools import cache

import simplemma
from wordfreq import top_n_list

from katapair.extract.batch.phrases import LONGEST_PHRASE
from katapair.shipped import shipped
from katapair.text.language import language
from katapair.text.latin import words_of
from rebuild import catalogues, sources

_LEAST_COUNT, _LEAST_DICE = 5, 0.3
_COMMON_FORMS = 10_000


@cache
def expressions(lang: str) -> list[str]:
    """List the dictionaries' common terms that are two content words around link words."""
    links, stops = language(lang).link_words, language(lang).stop_words
    return sorted(
        text
        for text in sources.words_of_language(lang)
        if text.islower() and 2 < len(words := words_of(text)) <= LONGEST_PHRASE
        if set(words[1:-1]) <= links and not {words[0], words[-1]} & (stops | links)
    )


def _collocations(lang: str) -> list[str]:
    """List the phrases of software messages whose two words seldom come without each other."""
    rules, messages = language(lang), set(map(tuple, catalogues.message_words(lang).values()))
    listed = set(map(rules.stem, expressions(lang)))
    singles = Counter(word for words in messages for word in words)
    triples = Counter(
        words[n : n + 3]
        for words in messages
        for n, (head, link, tail) in enumerate(zip(words, words[1:], words[2:], strict=False))
        if link.rstrip("'") in rules.link_words - rules.name_articles
        if not (rules.is_function_word(head) or rules.is_function_word(tail))
        if rules.stem(catalogues.joined(words[n + 2 : n + 5])) not in listed
    )
    return sorted(
        catalogues.joined((head, link, tail))
        for (head, link, tail), count in triples.items()
        if count >= max(_LEAST_COUNT, _LEAST_DICE * (singles[head] + singles[tail]) / 2)
        if simplemma.lemmatize(head, lang) == head
    )


@cache
def by_stems(lang: str) -> dict[str, str]:
    """Map the stems of every common form of the expressions to their dictionary forms."""
    forms, stem = defaultdict(list), language(lang).stem
    for word in top_n_list(lang, _COMMON_FORMS):
        forms[simplemma.lemmatize(word, lang)].append(word)
    texts = [*expressions(lang), *_collocations(lang)]
    found = {stem(text): text for text in reversed(texts)}
    for text in reversed(texts):
        head, _, rest = text.partition(" ")
        found |= {stem(f"{form} {rest}"): text for form in forms[head] if rest and form.isalpha()}
    return {key: text for key, text in found.items() if key == key.strip()}


def rebuild(lang: str) -> None:
    """Write a language's list."""
    usual = {key: language(lang).stem(text) for key, text in sorted(by_stems(lang).items())}
    lines = (key if key == stem else f"{key}\t{stem}" for key, stem in usual.items())
    text = "\n".join(["# katapair expressions, format 1", *lines, ""])
    shipped(f"expressions-{lang}.txt.gz").write_bytes(gzip.compress(text.encode(), mtime=0))
