"""The fitted classifiers that turn evidence into probabilities, and their file."""

import hashlib
from dataclasses import dataclass

from katapair.corpus.files import StrPath
from katapair.models.classifier import Classifier
from katapair.models.records import pack
from katapair.models.store import save_arrays, to_bytes


@dataclass(frozen=True, eq=False)
class Weights:
    """How `extract` weighs its evidence. `fit_weights` makes them, `read_weights` reads them."""

    words: Classifier
    """Whether two words belong together, by themselves."""
    article: Classifier
    """Whether they do in their article and corpus."""
    rivals: Classifier
    """The same, once the other candidates have been scored in theirs."""
    sound: Classifier
    """Whether a true pair is related by sound, or by meaning alone."""

    def save(self, path: StrPath) -> None:
        """Write the weights, with the names of their features."""
        save_arrays(path, pack(self))

    @property
    def digest(self) -> str:
        """A short hash of the weights."""
        return hashlib.sha256(to_bytes(pack(self))).hexdigest()[:8]
