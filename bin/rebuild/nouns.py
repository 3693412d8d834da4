"""rules/non-nouns-*.txt.gz: the word forms that the dictionaries mostly know as something else."""

import gzip
from collections import Counter

import simplemma
from wordfreq import top_n_list

from katapair.shipped import shipped
from katapair.text.latin import is_latin
from rebuild import sources
from rebuild.packages import FREEDICT

_NOUN_TAGS = {"n", "pn", "masc", "fem"}
_FORMS = 60_000
"""Rarer forms seldom meet a katakana word, and are mostly names."""
_NOUN_SHARE = 0.15
"""A word with this share of nouns among its entries is often enough a noun in a text."""


def _entry_counts(lang: str) -> tuple[Counter[str], Counter[str]]:
    """Count each word's tagged entries, and those that are nouns. A gloss has its entry's tag."""
    code = sources.three_letters(lang)
    tagged: Counter[str] = Counter()
    nouns: Counter[str] = Counter()
    for name in (name for name in FREEDICT if code in name):
        for entry in (entry for entry in sources.entries(name) if entry.tags):
            words = entry.headwords if name.startswith(code) else entry.glosses
            words = [sources.bare(word, code).lower() for word in words]
            tagged.update(words)
            nouns.update(words if entry.tags & _NOUN_TAGS else ())
    return tagged, nouns


def rebuild(lang: str) -> None:
    """Write a language's list. A form counts its own entries and those of its lemma."""
    tagged, nouns = _entry_counts(lang)

    def is_other(form: str) -> bool:
        words = {form, simplemma.lemmatize(form, lang).lower()}
        return sum(nouns[w] for w in words) < _NOUN_SHARE * sum(tagged[w] for w in words)

    forms = sorted(filter(is_other, filter(is_latin, top_n_list(lang, _FORMS))))
    text = "\n".join(["# katapair non-nouns, format 1", *forms, ""])
    shipped(f"non-nouns-{lang}.txt.gz").write_bytes(gzip.compress(text.encode(), mtime=0))
