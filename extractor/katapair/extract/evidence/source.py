"""What a source of evidence is."""

from collections.abc import Collection, Mapping
from typing import Literal, Protocol

from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context

Stage = Literal["words", "article", "rivals"]
"""When a source is first asked, and so what it may look at.

- `words`: the word and the term alone. It sees each distinct pair once.
- `article`: also where and how they occur.
- `rivals`: also the candidates' log odds so far. It is asked twice, as those improve.
"""


class EvidenceSource(Protocol):
    """One kind of evidence."""

    @property
    def name(self) -> str:
        """The prefix of its features' full names."""

    @property
    def stage(self) -> str:
        """A `Stage`."""

    @property
    def needs(self) -> Collection[str]:
        """The full names of the earlier features that it reads. It is shown no others."""

    @property
    def features(self) -> Mapping[str, str]:
        """What each of its features measures."""

    def measure(self, context: Context, candidates: Candidates) -> Features:
        """Give a column for each feature, with numbers of about -10 to 10."""
