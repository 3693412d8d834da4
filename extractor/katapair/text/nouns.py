"""Telling nouns with no tagger, by the parts of speech that dictionaries give."""

import gzip
from functools import cache

from katapair.shipped import shipped
from katapair.text.language import language


@cache
def non_nouns(lang: str) -> frozenset[str]:
    """Give the lower-case forms that are seldom nouns. Any other word may be one, or a name."""
    text = gzip.decompress(shipped(f"non-nouns-{lang}.txt.gz").read_bytes()).decode()
    _title, *forms = text.splitlines()
    return language(lang).stop_words.union(forms)
