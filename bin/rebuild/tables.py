"""rules/rules-*.tsv: the English and the French rule tables."""

from wordfreq import zipf_frequency

from katapair.rules.entries import WordPair
from katapair.rules.learn import build_rules
from katapair.shipped import shipped
from rebuild import sources

_IN_USE = 2.5


def _is_french_too(word: str) -> bool:
    """A name that French text uses, or a word about as frequent in French as in English."""
    floor = 1.0 if word.istitle() else max(2, zipf_frequency(word, "en") - 0.5)
    return " " not in word and zipf_frequency(word, "fr") >= floor


def own_pairs(lang: str) -> list[WordPair]:
    """Give the pairs of a language's own dictionaries."""
    if lang == "fr":
        return sources.pairs("fra-jpn", "jpn-fra") + sources.borrowed(["fre"])
    return sources.pairs("edict")


def french_pairs() -> list[WordPair]:
    """The French dictionaries are thin, so English glosses that are French words too are added."""
    shared = [pair for pair in sources.pairs("edict", "enamdict") if _is_french_too(pair[1])]
    return own_pairs("fr") + shared


def rebuild() -> None:
    """Write the tables of the rule methods."""
    # Rare foreign names would push French spellings, such as ph for フ, out from under the cap.
    in_french_use = [pair for pair in french_pairs() if zipf_frequency(pair[1], "fr") >= _IN_USE]
    for lang, pairs in (("en", sources.pairs("edict", "enamdict")), ("fr", in_french_use)):
        learned = build_rules(pairs)
        learned.table.save(shipped(f"rules-{lang}.tsv"))
        print(lang, dict(learned.classes), learned.learned_from, "clean")
