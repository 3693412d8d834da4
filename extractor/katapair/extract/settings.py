"""Everything that decides which pairs come out. Workers get a copy, so it holds no paths."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import katapair
from katapair.errors import KatapairError
from katapair.match.dice import PAPER_CAP, DiceRules
from katapair.match.lexicon import Lexicon
from katapair.rules.dictionaries import WordPair
from katapair.rules.table import RuleTable, shipped_rules
from katapair.text.language import language

Method = Literal["auto", "dice"]
DEFAULT_THRESHOLDS = {"auto": 0.7, "dice": 0.85}


@dataclass(frozen=True)
class Settings:
    lang: str
    method: Method
    threshold: float
    rules: DiceRules
    lexicon: Lexicon | None = None
    pos_model: str | None = None
    all_pairs: bool = False
    phrases: bool = False
    unmatched: bool = False
    keep_articles: bool = False

    def __post_init__(self) -> None:
        if self.method not in DEFAULT_THRESHOLDS:
            raise KatapairError(f"unknown method {self.method!r}: choose auto or dice")
        if not 0 <= self.threshold <= 1:
            raise KatapairError("the threshold must be between 0 and 1")
        if self.rules.cap is not None and self.rules.cap < 0:
            raise KatapairError("the rule cap must not be negative")
        if self.lexicon and self.method == "dice":
            raise KatapairError("--method dice uses rules alone, so it takes no --lexicon")

    @property
    def signature(self) -> str:
        """The settings that bear on scores, in the manner of sacreBLEU."""
        lexicon = self.lexicon and hashlib.sha256(self.lexicon.to_bytes()).hexdigest()[:8]
        parts = {
            "method": self.method,
            "lang": self.lang,
            "threshold": f"{self.threshold:g}",
            "rules": self.rules.table.digest,
            "cap": self.rules.cap,
            "hepburn": self.rules.hepburn,
            "lexicon": lexicon,
            "pos": self.pos_model,
            "all-pairs": self.all_pairs,
            "phrases": self.phrases,
            "version": katapair.__version__,
        }
        return "|".join(f"{name}:{str(value).lower()}" for name, value in parts.items())


def make_settings(
    lang: str,
    method: Method = "auto",
    threshold: float | None = None,
    rules: RuleTable | None = None,
    cap: int | None = PAPER_CAP,
    hepburn: bool = True,
    lexicon: Iterable[WordPair] = (),
    **options: Any,
) -> Settings:
    """Settings with the method's own threshold and the language's own table where none is given."""
    own_words = list(lexicon)
    return Settings(
        language(lang).code,
        method,
        DEFAULT_THRESHOLDS.get(method, 0.0) if threshold is None else threshold,
        DiceRules(rules or shipped_rules(lang), cap, hepburn),
        Lexicon.of_pairs(own_words) if own_words else None,
        **options,
    )
