"""The Debian dictionaries from which rules/ is made."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from katapair.rules.dictionaries import Entry, WordPair, katakana_pairs, read_entries
from rebuild.packages import FREEDICT

EDICT = Path("/usr/share/edict")
DICTD = Path("/usr/share/dictd")
THREE_LETTERS = {"en": "eng", "fr": "fra", "de": "deu", "es": "spa"}

_LEAD = re.compile(r"^(to|an?|the|se|sich) (?=\w)|^s['’]")


@cache
def entries(name: str) -> list[Entry]:
    """`edict`, `enamdict`, or a FreeDict pair such as `fra-jpn`."""
    path = DICTD / f"freedict-{name}.index" if name in FREEDICT else EDICT / name
    return list(filter(None, read_entries(path)))


def bare(gloss: str) -> str:
    """Without an article, or the mark of an infinitive or a reflexive verb."""
    return _LEAD.sub("", gloss).strip(" !?.")


def pairs(*names: str) -> list[WordPair]:
    return [(word, bare(gloss)) for name in names for word, gloss in katakana_pairs(entries(name))]


def borrowed(codes: Iterable[str] = ()) -> list[WordPair]:
    """The source words that EDICT names, from all languages or from those given."""
    return list(
        katakana_pairs(
            Entry(
                entry.headwords,
                [word for code, word in entry.sources if not codes or code in codes],
            )
            for entry in entries("edict")
        )
    )


def translations(name: str) -> dict[str, dict[str, float]]:
    """Each headword's glosses, with weights that fall from the first to the last."""
    table: dict[str, dict[str, float]] = defaultdict(dict)
    for entry in entries(name):
        for rank, gloss in enumerate(map(bare, entry.glosses)):
            if gloss and gloss.count(" ") < 3:
                for headword in entry.headwords:
                    table[headword.replace("・", "")].setdefault(gloss, (1 + rank / 3) ** -0.5)
    return table
