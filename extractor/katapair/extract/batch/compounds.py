"""The ways in which a run of nouns may be cut into words. The target text chooses among them."""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

from katapair.extract.batch.pieces import Cut, Piece, Splitter
from katapair.match.lexicon import Lexicon, kanji_lexicon
from katapair.text.compounds import KATAKANA, Morpheme, Role, morphemes
from katapair.text.language import SOURCE_LANGUAGE

_MOST_MORPHEMES = 4
"""In a word. Longer terms are put together from the pairs of their words."""
_LONGEST_UNLISTED = 5
"""Characters in a word of several morphemes that no lexicon lists, which may be a name."""
_NOUNS = Role.NOUN, Role.NAME, Role.COUNTER


def _may_be_word(parts: Sequence[Morpheme], word: str, is_listed: bool) -> bool:
    if KATAKANA.fullmatch(word) or (len(word) == 1 and word < "一"):
        return False
    if len(parts) == 1:
        return parts[0][0] in _NOUNS
    if is_listed:
        return any(role != Role.BOUND for role, _ in parts)
    is_cut_well = parts[0][0] != Role.SUFFIX and parts[-1][0] != Role.PREFIX
    if KATAKANA.search(word):
        return (
            is_cut_well
            and len(parts) == 2
            and (parts[0][0] == Role.PREFIX or parts[1][0] == Role.SUFFIX)
        )
    return is_cut_well and len(word) <= _LONGEST_UNLISTED


@lru_cache(maxsize=4)
def compound_splitter(own_words: Lexicon | None) -> Splitter:
    """Make the function from a run's form to its pieces, sorted by where they end."""

    @lru_cache(maxsize=1 << 16)
    def is_listed(word: str) -> bool:
        return word in kanji_lexicon(SOURCE_LANGUAGE) or word in (own_words or ())

    @lru_cache(maxsize=1 << 16)
    def split(form: str) -> list[Piece]:
        parts, pieces = morphemes(form), []
        text = "".join(surface for _, surface in parts)
        cuts = [0, *accumulate(len(surface) for _, surface in parts)]
        run = Cut.BY_MECAB + Cut.RUN_UNKNOWN * (not is_listed(text))
        for last in range(1, len(cuts)):
            for first in range(max(0, last - _MOST_MORPHEMES), last):
                word = unicodedata.normalize("NFKC", text[cuts[first] : cuts[last]])
                if _may_be_word(parts[first:last], word, last - first > 1 and is_listed(word)):
                    roles = [role for role, _ in parts[first:last]]
                    leaves_affix = last < len(parts) and parts[last][0] == Role.SUFFIX
                    leaves_affix |= first > 0 and parts[first - 1][0] in (Role.PREFIX, Role.BOUND)
                    cut = run + Cut.WHOLE * (len(roles) == len(parts))
                    cut += Cut.REST_KNOWN * (not leaves_affix) + Cut.RUN_IN_UNIDIC * (
                        len(roles) == 1
                    )
                    cut += Cut.RUN_IS_NAME * (Role.NAME in roles)
                    pieces.append(Piece(word, cuts[first], cuts[last], int(cut)))
        return pieces

    return split
