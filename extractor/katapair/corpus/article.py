"""An article in two languages."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple, Protocol

from katapair.corpus.prose import Prose
from katapair.errors import InputError
from katapair.text.radicals import with_kanji


@dataclass(frozen=True)
class Article:
    """A Japanese text and its counterpart. `doc` names the two in results.

    Where the texts are aligned already, `segments` holds the offsets in `ja` and `target` at which
    each pair of segments begins. `ja_code` and `target_code` hold the start and end of each stretch
    of inline code, which is part of its sentence but no term.
    """

    doc: str
    ja: str
    target: str
    segments: tuple[tuple[int, int], ...] = field(default=(), compare=False, repr=False)
    ja_code: tuple[tuple[int, int], ...] = field(default=(), compare=False, repr=False)
    target_code: tuple[tuple[int, int], ...] = field(default=(), compare=False, repr=False)
    target_doc: str = field(default="", compare=False, repr=False)
    """The target's own name, where links have paired two articles of different names."""

    def __post_init__(self) -> None:
        """Take over the code that a document's reader has found, and read radicals as kanji."""
        for side in ("ja", "target"):
            if isinstance(text := getattr(self, side), Prose):
                object.__setattr__(self, f"{side}_code", text.code)
                object.__setattr__(self, side, str(text))
        object.__setattr__(self, "ja", with_kanji(self.ja))

    @classmethod
    def of_segments(cls, doc: str, ja: Sequence[str], target: Sequence[str]) -> "Article":
        """Make an article from aligned segments, one to a line."""
        starts = (
            accumulate((len(text) + 1 for text in side[:-1]), initial=0) for side in (ja, target)
        )
        return cls(doc, "\n".join(ja), "\n".join(target), tuple(zip(*starts, strict=True)))

    @property
    def size(self) -> int:
        """About how many bytes its texts take."""
        return 3 * len(self.ja) + len(self.target)

    def load(self) -> "Article":
        """Give the article itself, as there is nothing left to read."""
        return self

    fetched = load

    def content(self) -> Iterator[str | bytes]:
        """Give all that its results depend on."""
        yield from (self.doc, self.ja, self.target)
        yield repr((self.segments, self.ja_code, self.target_code))


class Loadable(Protocol):
    """An article, or the files that hold one."""

    @property
    def size(self) -> int:
        """About how many bytes it takes."""

    def load(self) -> Article:
        """Read and decode it."""

    def fetched(self) -> "Loadable":
        """Give it in a form that can be loaded on another machine."""

    def content(self) -> Iterator[str | bytes]:
        """Give all that its results depend on, once it is fetched."""


class Failure(NamedTuple):
    """Why an article could not be read."""

    message: str


def load_all(members: Iterable[Loadable]) -> list[Article | Failure]:
    """Load articles in a worker, which leaves it to the run to report the failures."""
    loaded: list[Article | Failure] = []
    for member in members:
        try:
            loaded.append(member.load())
        except InputError as error:
            loaded.append(Failure(str(error)))
    return loaded
