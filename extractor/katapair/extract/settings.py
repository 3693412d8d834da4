"""Everything that decides which pairs come out. Workers get a copy, so it holds no paths."""

import hashlib
import logging
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, get_args

import katapair
from katapair.errors import KatapairError
from katapair.extract.reviewed import Rejections
from katapair.extract.weights import Weights
from katapair.match.dice import PAPER_CAP, DiceRules
from katapair.match.lexicon import Lexicon
from katapair.rules.entries import WordPair
from katapair.rules.table import RuleTable, shipped_rules
from katapair.text.language import language

log = logging.getLogger("katapair")

Method = Literal["auto", "dice", "tsuji"]
Words = Literal["katakana", "all"]
DEFAULT_THRESHOLDS = {"auto": 0.85, "dice": 0.85, "tsuji": 0.85}
OTHER_THRESHOLD = 0.75
"""The default for other words than katakana, of which more have a free translation."""


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:8]


@dataclass(frozen=True)
class Settings:
    """The options of one run. `make_settings` fills in the defaults."""

    lang: str
    method: Method
    threshold: float
    rules: DiceRules
    lexicon: Lexicon | None = None
    rejected: Rejections | None = None
    weights: Weights | None = None
    """None stands for the shipped ones."""
    pos_model: str | None = None
    all_pairs: bool = False
    phrases: bool = False
    unmatched: bool = False
    keep_articles: bool = False
    words: Words = "katakana"
    other_threshold: float = OTHER_THRESHOLD
    """For the words that are not all katakana."""

    def __post_init__(self) -> None:
        if self.method not in DEFAULT_THRESHOLDS:
            raise KatapairError(f"unknown method {self.method!r}: choose auto, dice or tsuji")
        if self.words not in get_args(Words):
            raise KatapairError(f"unknown words {self.words!r}: choose katakana or all")
        if self.method != "auto" and self.words == "all":
            raise KatapairError(
                f"--method {self.method} spells katakana, so it takes no --words all"
            )
        if not 0 <= self.threshold <= 1:
            raise KatapairError("the threshold must be between 0 and 1")
        if self.rules.cap is not None and self.rules.cap < 0:
            raise KatapairError("the rule cap must not be negative")
        if self.method != "auto" and (self.lexicon or self.weights):
            option = "--lexicon" if self.lexicon else "--weights"
            raise KatapairError(f"--method {self.method} uses rules alone, so it takes no {option}")

    def rejects(self, katakana: str, target: str) -> bool:
        """Tell whether the user rejected this pair, in any spelling, case or inflection."""
        return self.rejected is not None and self.rejected.cover(katakana, target)

    @property
    def signature(self) -> str:
        """The settings that bear on scores, in the manner of sacreBLEU."""
        parts = {
            "method": self.method,
            "lang": self.lang,
            "threshold": f"{self.threshold:g}",
            "rules": self.rules.table.digest,
            "cap": self.rules.cap,
            "hepburn": self.rules.hepburn,
            "lexicon": self.lexicon and _digest(self.lexicon.to_bytes()),
            "rejected": self.rejected and _digest(repr(self.rejected).encode()),
            "weights": self.weights.digest if self.weights else "shipped",
            "pos": self.pos_model,
            "all-pairs": self.all_pairs,
            "phrases": self.phrases,
            "words": self.words if self.words == "katakana" else f"all>={self.other_threshold:g}",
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
    rejected: Iterable[WordPair] = (),
    **options: Any,
) -> Settings:
    """Make settings, with the method's threshold and the language's table where none is given."""
    if threshold is not None:
        options["other_threshold"] = threshold
    own_words, banned = list(lexicon), list(rejected)
    if method == "tsuji":
        hepburn, options["all_pairs"] = False, True
    return Settings(
        language(lang).code,
        method,
        DEFAULT_THRESHOLDS.get(method, 0.0) if threshold is None else threshold,
        DiceRules(rules or shipped_rules(lang), cap, hepburn),
        Lexicon.of_pairs(own_words) if own_words else None,
        Rejections.of(banned, own_words, lang) if banned else None,
        **options,
    )


def warn_of_idle_options(settings: Settings) -> None:
    """Say where a run will not do what its options suggest."""
    if settings.method == "auto" and settings.rules != DiceRules(shipped_rules(settings.lang)):
        log.warning("the default method uses no rule table; give --method dice or tsuji as well")
