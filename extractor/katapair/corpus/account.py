"""The account of a run's input: what was read, what was skipped, and why."""

import re
from collections import Counter
from dataclasses import dataclass, field

from katapair.errors import InputError

_CAUSES_SHOWN = 5
_DETAIL = re.compile(r"\s*(?:[;(].*|'[^']*'| as \S+$| in \S+$)")


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


@dataclass
class Account:
    """Counts that the readers add to as they go."""

    files: int = 0
    articles: int = 0
    skipped: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By what they are (files, lines or units) and by cause."""
    _loading: dict[str, tuple[str, ...]] = field(default_factory=dict, repr=False)

    def count(self, *names: str) -> None:
        """Count the files of one article as read, unless one of them is skipped later."""
        self.files += len(names)
        self._loading.update(dict.fromkeys(names, names))

    def note(self, error: InputError) -> None:
        """Count a file or line that was reported and skipped."""
        place, _, cause = str(error).partition(": ")
        unit = "line" if ", line " in place else "article" if ", article " in place else "file"
        cause = re.sub("[0-9]+ columns.*", "wrong number of columns", _DETAIL.sub("", cause))
        self.pass_over(unit, cause)
        if names := self._loading.get(place):
            self.files -= len(names)
            self.pass_over("file", "its partner was skipped", len(names) - 1)
            self._loading.update(dict.fromkeys(names, ()))

    def pass_over(self, unit: str, cause: str, count: int = 1) -> None:
        """Count what is rightly left out, and so gets no message of its own."""
        self.skipped[unit, cause] += count

    def __str__(self) -> str:
        ranked = (+self.skipped).most_common()
        causes = [f"{_counted(count, unit)} ({cause})" for (unit, cause), count in ranked]
        if rest := sum(count for _, count in ranked[_CAUSES_SHOWN:]):
            causes[_CAUSES_SHOWN:] = [f"{rest:,} more"]
        read = f"read {_counted(self.articles, 'article')} from {_counted(self.files, 'file')}"
        return f"{read}; skipped {', '.join(causes) or 'nothing'}"
