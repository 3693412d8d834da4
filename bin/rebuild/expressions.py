"""rules/expressions-*.txt.gz: fixed expressions such as mot de passe, as stems."""

import gzip
from functools import cache

from katapair.extract.batch.phrases import LONGEST_PHRASE
from katapair.shipped import shipped
from katapair.text.language import language
from katapair.text.latin import words_of
from rebuild import sources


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


def rebuild(lang: str) -> None:
    """Write a language's list."""
    stems = {stem for stem in map(language(lang).stem, expressions(lang)) if stem == stem.strip()}
    text = "\n".join(["# katapair expressions, format 1", *sorted(stems), ""])
    shipped(f"expressions-{lang}.txt.gz").write_bytes(gzip.compress(text.encode(), mtime=0))
