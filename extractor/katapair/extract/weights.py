"""The shipped networks that turn evidence into probabilities, and a user's correction to them."""

import hashlib
import logging
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from katapair.arrays import Array
from katapair.corpus.files import StrPath, display
from katapair.errors import InputError
from katapair.models.classifier import Classifier, linear_units
from katapair.models.correction import Correction
from katapair.models.records import pack, unpack
from katapair.models.store import Arrays, load_arrays, part, save_arrays, to_bytes
from katapair.shipped import shipped

log = logging.getLogger("katapair")

FORMAT = 2
RENAMED: dict[str, str] = {}
"""Today's name for a feature, or for a whole source, that a release knew by another.

A feature whose meaning or scale changes takes a new name that is not listed here, which retires it.
"""
_RETIRED_SHOWN = 3
"""So many names keep the notice to one line."""


@dataclass(frozen=True, eq=False)
class Stages:
    """The classifiers that weigh the evidence for one kind of word."""

    words: Classifier
    """Whether two words belong together, by themselves."""
    article: Classifier
    """Whether they do in their article and corpus."""
    rivals: Classifier
    """The same, once the other candidates have been scored in theirs."""


@dataclass(frozen=True, eq=False)
class Networks(Stages):
    """All the classifiers, first for katakana. They are fitted anew when the evidence changes."""

    sound: Classifier
    """Whether a true pair is related by sound, or by meaning alone."""
    others: Stages
    """For the words that are not all katakana."""

    def save(self, path: StrPath) -> None:
        """Write the networks, with the names of their features."""
        save_arrays(path, pack(self))


@cache
def stored_networks() -> Networks:
    """Load the networks that come with katapair, whatever evidence they were fitted to."""
    return unpack(Networks, load_arrays(shipped("weights.npz")))


class Weights:
    """A correction to the shipped model. `fit_weights` makes one, and `read_weights` reads one.

    It is kept by feature name, apart from the model, so it outlives changes to the evidence.
    """

    def __init__(
        self, words: Classifier, article: Classifier, rivals: Classifier, sound: Classifier
    ) -> None:
        """Take the correction out of four networks, of which only `rivals` can hold one."""
        self._terms = _correction_in(rivals)

    @classmethod
    def _of(cls, terms: Correction) -> "Weights":
        weights = cls.__new__(cls)
        weights._terms = terms
        return weights

    def correction(self, features: Mapping[str, Array]) -> Array:
        """Give the log odds to add to the shipped model's, for each row of named features."""
        return self._terms.log_odds(features)

    def save(self, path: StrPath) -> None:
        """Write the weights, with the names of their features."""
        save_arrays(path, pack(self._terms), FORMAT)

    @property
    def digest(self) -> str:
        """A short hash of the weights."""
        return hashlib.sha256(to_bytes(pack(self._terms))).hexdigest()[:8]

    @property
    def words(self) -> Classifier:
        """The shipped network for two words by themselves."""
        return stored_networks().words

    @property
    def article(self) -> Classifier:
        """The shipped network for a pair in its article and corpus."""
        return stored_networks().article

    @property
    def rivals(self) -> Classifier:
        """The last shipped network, with the correction as its last hidden units."""
        return _with_correction(stored_networks().rivals, self._terms)

    @property
    def sound(self) -> Classifier:
        """The shipped network that tells pairs of sound from pairs of meaning."""
        return stored_networks().sound


def added(weights: Weights | None, correction: Correction) -> Weights:
    """Put a correction on top of some weights, or of the shipped model."""
    return Weights._of(weights._terms + correction if weights else correction)


def _with_correction(network: Classifier, terms: Correction) -> Classifier:
    """Write a correction into a network, as format 1 did."""
    terms, slopes = terms.renamed({name: name for name in network.names}), 0.0 * network.low
    np.add.at(slopes, list(map(network.names.index, terms.names)), terms.slopes)
    units = linear_units(slopes, terms.offset - terms.slopes @ terms.usual)
    first, bias, second = (
        np.concatenate([own, more], dtype=np.float32)
        for own, more in zip((network.first, network.bias, network.second), units, strict=True)
    )
    return replace(network, first=first, bias=bias, second=second)


def _correction_in(network: Classifier) -> Correction:
    """Undo `_with_correction`. Each fit of format 1 added two opposite units to the last network.

    That format has no usual values, so they come from a table of those on the labelled texts.
    """
    slopes, bias = np.zeros(len(network.names)), 0.0
    for unit in range(len(network.bias) - 2, -1, -2):
        if (network.first[unit] != -network.first[unit + 1]).any() or network.second[unit] != 1:
            break
        slopes, bias = slopes + network.first[unit], bias + float(network.bias[unit])
    lines = shipped("usual-features-1.tsv").read_text("utf-8").splitlines()
    table = dict(line.split("\t") for line in lines if not line.startswith("#"))
    usual = np.array([float(table.get(name, 0)) for name in network.names])
    usual = np.clip(usual, network.low, network.high)
    offset = bias + float(slopes @ usual)
    terms = Correction(network.names, slopes, usual, network.low, network.high, offset)
    return terms.renamed({name: name for name, s in zip(network.names, slopes, strict=True) if s})


def _stored_terms(arrays: Arrays) -> Correction:
    is_format_1 = "rivals.names" in arrays
    if is_format_1:
        terms = _correction_in(unpack(Classifier, part("rivals", arrays)))
    else:
        terms = unpack(Correction, arrays)
    table = np.stack([terms.slopes, terms.usual, terms.low, terms.high])
    if table.shape != (4, len(terms.names)) or not np.isfinite(table.sum() + terms.offset):
        raise ValueError
    return terms


def _name_today(name: str) -> str:
    source, _, feature = name.partition(".")
    return RENAMED.get(name, f"{RENAMED.get(source, source)}.{feature}")


def load_weights(path: StrPath, gathered: Collection[str]) -> Weights:
    """Read weights of any format, for a katapair that gathers the features named."""
    try:
        terms = _stored_terms(load_arrays(path, FORMAT))
    except (KeyError, ValueError, TypeError, IndexError):
        raise InputError(f"{display(path)}: not weights that `katapair fit` wrote") from None
    today = {name: _name_today(name) for name in terms.names if _name_today(name) in gathered}
    if retired := sorted(set(terms.names) - set(today)):
        more = len(retired) - _RETIRED_SHOWN
        log.info(
            "%s: evidence that has been retired is held at its usual value (%s); the rest applies",
            display(path),
            ", ".join(retired[:_RETIRED_SHOWN]) + f" and {more} more" * (more > 0),
        )
    return Weights._of(terms.renamed(today))
