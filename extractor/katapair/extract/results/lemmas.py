"""The dictionary form of a pair's target.

A lemmatiser sees no context, and would turn données into donner and empreinte into empreint. So
the forms that the lexicon lists for the Japanese word come first, then any dictionary's headwords.
"""

import re
from functools import lru_cache

from katapair.arrays import pick
from katapair.extract.batch.phrases import term_stem
from katapair.match.lexicon import BY_SOUND, Gloss, Source, kanji_lexicon, shipped_lexicon
from katapair.match.lookup import look_up
from katapair.models.vocabulary import COMMON_WORD, NAME, shipped_vocabulary
from katapair.text.kana import DOT
from katapair.text.language import Language, language
from katapair.text.latin import fold, without_plural, words_of

_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_SURE = 0.5
"""A gloss with less weight is too often a word of a longer definition."""


def _lemma(word: str, lang: Language) -> str:
    """Lemmatise twice, as exécutée gives only exécuté the first time."""
    import simplemma

    lemma = word if lang.capitalizes_nouns else word.lower()
    for _ in range(2):
        lemma = simplemma.lemmatize(lemma, lang.code)
    return lemma if lang.capitalizes_nouns else lemma.lower()


def _flags(word: str, lang: Language) -> int:
    vocabulary = shipped_vocabulary(lang.code)
    return int(pick(vocabulary.flags, vocabulary.places([fold(word)]))[0])


def _is_common(word: str, lang: Language) -> bool:
    return bool(_flags(word, lang) & COMMON_WORD)


def _is_listed(word: str, lang: Language) -> bool:
    """Tell whether a dictionary gives this very form as the meaning of any word."""
    spellings = word, word.replace("œ", "oe")
    lexicons = shipped_lexicon(lang.code), kanji_lexicon(lang.code)
    return any(not each.listed_targets.isdisjoint(spellings) for each in lexicons)


def _is_headword(word: str, lang: Language) -> bool:
    return _is_listed(word, lang) and not word.endswith(lang.participles)


def _singular(word: str, lang: Language) -> str:
    """Take off a plural mark, and nothing else: publique for publiques."""
    if not word.endswith(tuple(lang.plurals)):
        return word
    lemma, bare = _lemma(word, lang), without_plural(word)
    if lemma == word.lower():  # the lemmatiser lacks tutoriels
        return bare if _is_listed(bare, lang) and not _is_listed(word, lang) else word
    is_other_form = bare != word and lemma in (bare.lower(), _lemma(bare, lang))
    return bare if is_other_form or _is_common(bare, lang) else word[0] + lemma[1:]


def _is_name(target: str, lang: Language) -> bool:
    """Tell whether the capitals belong to the words, and not to a heading or a sentence."""
    import simplemma

    words = [word for word in words_of(target) if len(word) > 1 and not word.islower()]
    if len(words) != 1 or not words[0].istitle():
        return bool(words)
    word = words[0].lower()
    is_known = not _flags(word, lang) & NAME and simplemma.is_known(word, lang.code)
    return not (is_known or _is_common(_lemma(word, lang), lang))


def _phrase_form(target: str, lang: Language) -> str:
    """Put the head, and the words that agree with it, in the singular; or a verb in its lemma."""
    words = list(_WORD.finditer(target))
    links = [n for n, word in enumerate(words) if word[0].lower() in lang.link_words]
    heads = words[: links[0]] if links else words
    inflect = _singular
    if lang.head_last:
        heads = heads[-1:]
    elif len(heads) == 1:
        verb = _lemma(heads[0][0], lang) + target[heads[0].end() :]
        is_same = term_stem(verb, lang) == term_stem(target, lang) == lang.stem(verb)
        is_noun = _is_listed(_singular(heads[0][0], lang), lang)
        inflect = (
            _lemma
            if is_same and (lang.stem(target) != lang.stem(verb) or not is_noun)
            else _singular
        )
    if heads and inflect(heads[0][0], lang) != heads[0][0]:
        for word in reversed(heads):
            form = inflect(word[0], lang)
            if form == word[0] and not _is_listed(form, lang):  # the lemmatiser lacks rétroportés
                form = form.removesuffix("s") if form.islower() else form
            target = target[: word.start()] + form + target[word.end() :]
    return target


def _infinitive(word: str, lang: Language) -> str:
    """Give the verb of a participle or the like that the lemmatiser does not know."""
    for ending in filter(word.endswith, lang.participles):
        for verb in (word.removesuffix(ending) + each for each in lang.infinitives):
            if lang.stem(verb) == lang.stem(word) and _is_headword(verb, lang):
                return verb
    return ""


def _plainer_form(target: str, glosses: list[Gloss], lang: Language) -> str:
    """Give the listed masculine of a feminine, or the verb of a participle.

    Dictionaries list locale beside local, and généré beside générer. But composant and entrée are
    nouns, which shows in their being listed where the verb is not.
    """
    singular, own = _singular(target, lang), [gloss.target for gloss in glosses]
    if (lemma := _lemma(singular, lang)) in own and len(lemma) < len(singular):
        return lemma
    verb = "" if " " in target else _infinitive(singular, lang)
    if singular in own and (singular.endswith("e") or verb not in own):
        return ""
    return verb if verb in own or not _is_listed(singular, lang) else ""


@lru_cache(maxsize=1 << 16)
def dictionary_form(target: str, lang_code: str, word: str) -> str:
    """Give italien for italiennes, but leave names and the plurals that are words of their own."""
    entry, lang = look_up(word.replace(DOT, ""), lang_code), language(lang_code)
    glosses = sorted(entry.glosses, key=lambda gloss: -gloss.weight)
    listed = [g.target for g in glosses if g.weight > _SURE and g.source != Source.ATTESTED]
    names = [gloss.target for gloss in entry.english if gloss.exact and gloss.source in BY_SOUND]
    if target.islower() and (plainer := _plainer_form(target, glosses, lang)):
        return plainer
    for known in [*listed, *names]:
        if known.lower() == target.lower():
            return target if target.islower() or target.isupper() else known
    if not _WORD.fullmatch(target):
        if lang.capitalizes_nouns:
            return _phrase_form(target, lang)
        if _is_name(target, lang):
            return _phrase_form(target, lang) if target[1:].islower() else target
        opening = target[0].lower() if target[1].islower() else target[0]
        return _phrase_form(opening + target[1:], lang)

    lemma, singular = _lemma(target, lang), _singular(target, lang)
    for form in (singular, lemma):
        if known := next((each for each in listed if fold(each) == fold(form)), ""):
            return form.lower() if known.islower() else form[0].upper() + form[1:]
    if not target.islower() and not lang.capitalizes_nouns:
        if _is_name(target, lang) or (entry.is_name and not entry.is_loan):
            return target
        singular = singular.lower()
    own = {gloss.target for gloss in glosses}
    is_listed = lemma in own and singular not in own
    return lemma if is_listed or singular == lemma or not _is_headword(singular, lang) else singular
