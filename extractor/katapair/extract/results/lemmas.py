"""The dictionary form of a pair's target."""

import re
from functools import lru_cache

from katapair.match.lexicon import BY_SOUND, Source
from katapair.match.lookup import look_up
from katapair.models.vocabulary import COMMON_WORD, shipped_vocabulary
from katapair.text.kana import DOT
from katapair.text.language import language
from katapair.text.latin import fold, without_plural

_HEAD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_SURE = 0.5


def _lemma(word: str, lang: str) -> str:
    import simplemma

    lemma = simplemma.lemmatize(word.lower(), lang)
    keeps_capital = word[0].isupper() and language(lang).capitalizes_nouns
    return lemma.capitalize() if keeps_capital else lemma.lower()


@lru_cache(maxsize=1 << 16)
def dictionary_form(target: str, lang: str, katakana: str) -> str:
    """Give italien for italiennes, but leave names and the plurals that are words of their own.

    A lemmatiser sees no context, and would turn données into donner. So the forms that the lexicon
    lists for the katakana come first.
    """
    entry, endings = look_up(katakana.replace(DOT, ""), lang), language(lang).plurals
    listed = sorted((g for g in entry.glosses if g.weight > _SURE), key=lambda g: -g.weight)
    listed = [gloss for gloss in listed if gloss.source != Source.ATTESTED]
    names = [gloss for gloss in entry.english if gloss.exact and gloss.source in BY_SOUND]
    key, vocabulary = fold(target), shipped_vocabulary(lang)
    for gloss in [*listed, *names]:
        if fold(gloss.target) == key and gloss.target.lower() == target.lower():
            return target if target.islower() or target.isupper() else gloss.target
    (place,) = vocabulary.places([key])
    is_common = place >= 0 and vocabulary.flags[place] & COMMON_WORD
    lemma = _lemma(target, lang) if _HEAD.fullmatch(target) else target
    wanted = {fold(lemma), without_plural(key, endings), without_plural(key)}
    for gloss in listed:
        is_same_term = " " in target and language(lang).stem(gloss.target) == language(lang).stem(
            target
        )
        if fold(gloss.target) in wanted or is_same_term:
            return gloss.target
    if not target.islower() and not (is_common and target.istitle() and entry.glosses):
        return target
    # A plural noun may look like a form of a verb, whose infinitive is no shorter.
    singular = without_plural(target)
    is_infinitive = len(lemma) == len(singular) < len(target) and not key.startswith(fold(lemma))
    return singular if is_infinitive and lemma[:-2] == singular[:-2] else lemma
