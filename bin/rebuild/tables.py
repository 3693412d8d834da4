"""rules/rules-*.tsv: the English and the French rule tables."""

import random

from wordfreq import zipf_frequency

from katapair.rules.classes import sort_pairs
from katapair.rules.entries import WordPair
from katapair.rules.learn import build_rules, count_rules
from katapair.shipped import shipped
from rebuild import sources

_IN_USE = 2.5


def _is_french_too(word: str) -> bool:
    """A name that French text uses, or a word about as frequent in French as in English."""
    floor = 1.0 if word.istitle() else max(2, zipf_frequency(word, "en") - 0.5)
    return " " not in word and zipf_frequency(word, "fr") >= floor


def _own_pairs(lang: str) -> list[WordPair]:
    if lang == "fr":
        return sources.pairs("fra-jpn", "jpn-fra") + sources.borrowed(["fre"])
    return sources.pairs("edict")


def _rebuild_unpruned() -> None:
    """Learn every rule from equally many of each language's own pairs, as the paper does."""
    aligned = {lang: sort_pairs(_own_pairs(lang)).alignments for lang in ("fr", "en")}
    size = min(map(len, aligned.values()))
    for lang, alignments in aligned.items():
        chosen = random.Random(0).sample(list(alignments.values()), size)
        count_rules(chosen, min_share=0).save(shipped(f"rules-{lang}-unpruned.tsv"))
    print("unpruned tables:", size, "pairs each")


def french_pairs() -> list[WordPair]:
    """The French dictionaries are thin, so English glosses that are French words too are added."""
    shared = [pair for pair in sources.pairs("edict", "enamdict") if _is_french_too(pair[1])]
    return _own_pairs("fr") + shared


def rebuild() -> None:
    """Write the tables of `--method dice` and of `--method tsuji`."""
    _rebuild_unpruned()
    # Rare foreign names would push French spellings, such as ph for フ, out from under the cap.
    in_french_use = [pair for pair in french_pairs() if zipf_frequency(pair[1], "fr") >= _IN_USE]
    for lang, pairs in (("en", sources.pairs("edict", "enamdict")), ("fr", in_french_use)):
        learned = build_rules(pairs)
        learned.table.save(shipped(f"rules-{lang}.tsv"))
        print(lang, dict(learned.classes))
