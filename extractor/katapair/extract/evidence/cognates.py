"""Evidence from likeness: Londres is far from ロンドン, but near its gloss London."""

from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context
from katapair.match.cognates import likeness_of, probes_of

_PROBES = {
    "romaji": "the sound of the romanised katakana",
    "source": "the sound of the borrowed word",
    "spelling": "the spelling of the borrowed word",
    "gloss": "the sound of a gloss",
}
_MEASURES = {
    "dice": "the best Dice with {}",
    "weighted": "the square of the Dice with {}, times its weight",
    "prefix_share": "the share of {} with which the term opens",
    "prefix": "opening letters in common with {}",
}


class Cognates:
    """Whether the term resembles the romanised katakana, the borrowed word or a gloss."""

    name = "cognates"
    stage = "words"
    needs = ()
    features = {
        f"{probe}_{measure}": text.format(what)
        for probe, what in _PROBES.items()
        for measure, text in _MEASURES.items()
    }

    def measure(self, context: Context, candidates: Candidates) -> Features:
        """Compare each term with each kind of probe."""
        spellings = probes_of([profile.spellings for profile in context.profiles])
        sides = {name: (probes, context.term_sounds) for name, probes in context.probes.items()}
        sides["spelling"] = spellings, context.batch.target.terms.letters
        return {
            f"{probe}_{measure}": column
            for probe, side in sides.items()
            for measure, column in likeness_of(*side, candidates.word, candidates.term)
            ._asdict()
            .items()
        }
