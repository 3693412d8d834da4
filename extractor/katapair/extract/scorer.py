"""The fitted classifiers that turn evidence into probabilities."""

from dataclasses import dataclass
from functools import cache

from katapair.corpus.files import StrPath
from katapair.models.judge import Judge
from katapair.models.records import pack, unpack
from katapair.models.store import load_arrays, save_arrays
from katapair.shipped import shipped


@dataclass(frozen=True)
class Scorer:
    words: Judge
    """Whether two words belong together, by themselves."""
    context: Judge
    """Whether they do in their article and corpus."""
    sound: Judge
    """Whether a true pair is related by sound or by meaning alone."""

    def save(self, path: StrPath) -> None:
        save_arrays(path, pack(self))


@cache
def shipped_scorer() -> Scorer:
    return unpack(Scorer, load_arrays(shipped("scorer.npz")))
