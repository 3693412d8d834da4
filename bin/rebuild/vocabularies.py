"""rules/words-*.npz: each language's words, their frequencies and how they are written."""

import math
from collections import Counter, defaultdict
from functools import cache

from wordfreq import get_frequency_dict

from katapair.match.lexicon import Source, shipped_lexicon
from katapair.models.vocabulary import (
    BEARERS_SHIFT,
    BORROWED,
    COMMON_WORD,
    NAME,
    PERSON,
    Vocabulary,
)
from katapair.shipped import shipped
from katapair.text.language import language
from katapair.text.latin import fold, is_latin, words_of
from rebuild import sources, speller

_PERSON_TAGS = {"s", "g", "m", "f", "h", "u"}
_OWN = (Source.SOUND, Source.USUAL)
_LONGEST = 24
_EVERYDAY_ZIPF = 4.5
_UNCOUNTED_ZIPF = 0.7
"""For a name that a dictionary lists and no frequency list does."""


@cache
def _names() -> tuple[Counter[str], Counter[str]]:
    """The names in ENAMDICT's katakana entries, and how many people bear each."""
    names: Counter[str] = Counter()
    people: Counter[str] = Counter()
    for entry in sources.entries("enamdict"):
        if not entry.readings:
            words = [w for gloss in entry.glosses for w in gloss.split() if w[0].isupper()]
            words = [word for word in words if word[-1].isalpha() and word.count("-") == 0]
            names.update(words)
            people.update(map(fold, words) if entry.tags & _PERSON_TAGS else ())
    return names, people


def _vocabulary(lang: str, names: Counter[str], people: Counter[str]) -> Vocabulary:
    counted = list(get_frequency_dict(lang, "large").items())[: language(lang).rebuild["words"]]
    zipf = {word: math.log10(share) + 9 for word, share in counted if words_of(word) == [word]}
    listed = Counter({w: n for w, n in sources.words_of_language(lang).items() if " " not in w})
    cases: dict[str, Counter[str]] = defaultdict(Counter)
    for word, count in (listed + names).items():
        cases[fold(word)][word] += count
    if language(lang).rules == lang:
        zipf = dict.fromkeys(map(str.lower, names), _UNCOUNTED_ZIPF) | zipf
    borrowed = {fold(word) for _, word in speller.aligned_words()}
    borrowed |= {fold(g.target) for g in shipped_lexicon(lang).every_gloss() if g.source in _OWN}
    stem = language(lang).stem
    common_stems = {stem(word) for word in listed if word.islower()}
    flags, written = {}, {}
    for word, value in zipf.items():
        key = fold(word)
        if not is_latin(word) or not 1 < len(key) <= _LONGEST:
            continue
        forms = cases.get(key, Counter())
        lower = sum(count for form, count in forms.items() if form.islower())
        # Some words are more often names, as Paris or China; unlisted ones go by their stems.
        is_common = 2 * lower >= forms.total() if forms else stem(word) in common_stems
        is_common |= lower > 0 and value > _EVERYDAY_ZIPF and forms.total() - lower <= 2 * lower + 1
        flags[key] = (
            COMMON_WORD * is_common + NAME * (forms.total() > lower) + PERSON * (key in people)
        )
        flags[key] += people[key].bit_length() << BEARERS_SHIFT
        flags[key] += BORROWED * (key in borrowed)
        usual = forms.most_common(1)[0][0] if forms else word
        is_unusual = usual not in (usual.lower(), usual.capitalize(), usual.upper())
        written[usual if is_unusual and not lower else word] = value
    return Vocabulary.of(written, flags)


def rebuild(lang: str) -> None:
    """Write a language's vocabulary. Its lexicon must be there already."""
    _vocabulary(lang, *_names()).save(shipped(f"words-{lang}.npz"))
