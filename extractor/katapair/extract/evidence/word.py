"""Evidence from what kind of word each of the two is."""

import math
from functools import lru_cache

import numpy as np

from katapair.arrays import pick
from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context
from katapair.match.lexicon import Source
from katapair.match.lookup import look_up
from katapair.models.vocabulary import COMMON_WORD, NAME, PERSON, shipped_vocabulary
from katapair.text.compounds import KATAKANA
from katapair.text.japanese import analyze
from katapair.text.kana import morae
from katapair.text.language import SOURCE_LANGUAGE

_OF_WORD = {
    "morae": "log of the word's morae, or of its characters if it is not katakana",
    "loan": "the word is a listed loan",
    "name": "the word is a listed name",
    "only_name": "the dictionaries know the word only as a name",
    "glossed": "the word has a gloss in the target language",
    "unidic": "UniDic has the word",
    "unidic_name": "as a proper noun",
    "unidic_person": "as a person's name",
    "native": "as a Japanese word",
    "mecab_words": "how many words MeCab cuts it into",
    "glosses": "log of its glosses in the target language",
    "hiragana": "it has no kanji or katakana",
}


@lru_cache(maxsize=1 << 15)
def _word_traits(word: str, lang: str) -> tuple[float, ...]:
    entry = look_up(word, lang)
    exact, token = [gloss for gloss in entry.english if gloss.exact], entry.unidic
    is_name = bool(token and token.is_name)
    capitals = [gloss.target[0].isupper() for gloss in exact if gloss.source != Source.BRIDGED]
    return (
        math.log(min(len(morae(word)) if KATAKANA.fullmatch(word) else len(word), 12)),
        entry.is_loan,
        entry.is_name,
        all(capitals) if capitals else is_name,
        any(gloss.exact for gloss in entry.glosses),
        bool(token),
        is_name,
        bool(token and token.is_person),
        bool(token and token.is_native),
        min(len(analyze(word)), 4),
        math.log1p(len(entry.glosses)),
        max(word) < "ァ",
    )


class WordTraits:
    """The length, frequency and kind of each word, and whether a name meets a common word."""

    name = "word"
    stage = "words"
    needs = ()
    features = _OF_WORD | {
        "letters": "log of the term's letters",
        "length_ratio": "log of the term's length over the romanised word's",
        "zipf": "the term's Zipf frequency",
        "source_zipf": "its Zipf frequency in English",
        "foreign": "how much that exceeds its own, unless the word is a name",
        "common": "the term is a common word",
        "proper": "the term is a name",
        "person": "the term is a person's name",
        "stop": "the term is a function word",
        "derived": "the term has the ending of a word derived from a name",
        "parts": "the term's words after the first",
        "lends": "the share of loanwords that come from the target language",
        "name_for_common": "the word is only a name, and the term only a common word",
    }

    def measure(self, context: Context, candidates: Candidates) -> Features:
        """Look each word up by itself."""
        word, term, terms = candidates.word, candidates.term, context.batch.target.terms
        rows = [_word_traits(text, context.lang.code) for text in context.batch.ja.words.texts]
        table = np.array(rows, np.float32)
        traits = dict(zip(_OF_WORD, table.reshape(-1, len(_OF_WORD))[word].T, strict=True))
        vocabulary, english = map(shipped_vocabulary, (context.lang.code, SOURCE_LANGUAGE))
        places = vocabulary.places_of(terms.folded, term)
        flags = pick(vocabulary.flags, places)
        endings = context.lang.derived_endings
        romaji = np.array(
            [sum(len(key) for key, _ in each.romaji_sounds) for each in context.profiles]
        )[word]
        zipf = pick(vocabulary.zipf, places)
        source_zipf = pick(english.zipf, english.places_of(terms.folded, term))
        return traits | {
            "letters": np.log(np.clip(terms.letters.sizes[term], 1, 20)),
            "length_ratio": np.log((context.term_sounds.sizes[term] + 1) / (romaji + 1)),
            "zipf": zipf,
            "source_zipf": source_zipf,
            "foreign": np.clip(source_zipf - zipf, 0, 2) * (1 - traits["only_name"]),
            "common": flags & COMMON_WORD > 0,
            "proper": flags & NAME > 0,
            "person": flags & PERSON > 0,
            "stop": terms.is_stop[term],
            "derived": np.array([text.endswith(endings) for text in terms.folded], bool)[term],
            "parts": np.array([text.count(" ") for text in terms.texts])[term],
            "lends": np.full(len(word), context.lang.lends),
            "name_for_common": traits["only_name"] * (flags & (COMMON_WORD | NAME) == COMMON_WORD),
        }
