"""Find the French, English, German, Spanish or Italian words that katakana words stand for.

The names below are the public API. They are imported on first use, so `import katapair` is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from katapair.align.matching import Link, align_articles
    from katapair.align.sentences import SentencePair, align_sentences
    from katapair.corpus.article import Article
    from katapair.corpus.source import read_corpus
    from katapair.errors import InputError, KatapairError
    from katapair.evaluate.curve import Curve, Point, evaluate_pairs
    from katapair.evaluate.fit import FittedWeights, fit_weights
    from katapair.evaluate.gold import Gold, read_gold
    from katapair.evaluate.plot import plot_curves
    from katapair.extract.api import extract_pairs
    from katapair.extract.method.stages import read_weights
    from katapair.extract.results.glossary import GlossaryEntry, build_glossary
    from katapair.extract.results.pair import Pair
    from katapair.extract.weights import Weights
    from katapair.mine.api import mine_pairs
    from katapair.rules.dictionaries import read_pairs
    from katapair.rules.learn import LearnedRules, build_rules
    from katapair.rules.table import Rule, RuleTable, read_rules
    from katapair.spell.model import train_model
    from katapair.spell.speller import Spelling, spell_words

__version__ = "1.2.0"
__all__ = [
    "Article", "Curve", "FittedWeights", "GlossaryEntry", "Gold", "InputError", "KatapairError",
    "LearnedRules", "Link", "Pair", "Point", "Rule", "RuleTable", "SentencePair", "Spelling",
    "Weights", "align_articles", "align_sentences", "build_glossary", "build_rules",
    "evaluate_pairs", "extract_pairs", "fit_weights", "mine_pairs", "plot_curves", "read_corpus",
    "read_gold", "read_pairs", "read_rules", "read_weights", "spell_words", "train_model",
]  # fmt: skip

_HOMES = {
    "align.matching": ("Link", "align_articles"),
    "align.sentences": ("SentencePair", "align_sentences"),
    "corpus.article": ("Article",),
    "corpus.source": ("read_corpus",),
    "errors": ("InputError", "KatapairError"),
    "evaluate.curve": ("Curve", "Point", "evaluate_pairs"),
    "evaluate.fit": ("FittedWeights", "fit_weights"),
    "evaluate.gold": ("Gold", "read_gold"),
    "evaluate.plot": ("plot_curves",),
    "extract.api": ("extract_pairs",),
    "extract.method.stages": ("read_weights",),
    "extract.results.glossary": ("GlossaryEntry", "build_glossary"),
    "extract.results.pair": ("Pair",),
    "extract.weights": ("Weights",),
    "mine.api": ("mine_pairs",),
    "rules.dictionaries": ("read_pairs",),
    "rules.learn": ("LearnedRules", "build_rules"),
    "rules.table": ("Rule", "RuleTable", "read_rules"),
    "spell.model": ("train_model",),
    "spell.speller": ("Spelling", "spell_words"),
}

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"katapair.{module}"), name)
        raise AttributeError(f"module 'katapair' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
