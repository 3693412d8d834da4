"""Gathering a stage's evidence from the list of sources, and scoring it by the networks."""

from dataclasses import replace
from functools import cache
from typing import get_args

import numpy as np

from katapair.arrays import Array
from katapair.corpus.files import StrPath
from katapair.errors import InputError
from katapair.extract import evidence
from katapair.extract.candidates import Candidates
from katapair.extract.context import Context
from katapair.extract.evidence.source import Stage
from katapair.extract.weights import Networks, Weights, load_weights, stored_networks
from katapair.models.classifier import Classifier
from katapair.shipped import shipped

STAGES: tuple[Stage, ...] = get_args(Stage)
_ASKED = {"words": ("words",), "article": ("article", "rivals"), "rivals": ("rivals",)}


def feature_names(stage: Stage) -> list[str]:
    """List the full names of the features that a stage is scored by."""
    known = STAGES[:1] if stage == "words" else STAGES
    sources = (source for source in evidence.SOURCES if source.stage in known)
    return [f"{source.name}.{feature}" for source in sources for feature in source.features]


def gather(stage: Stage, context: Context, candidates: Candidates) -> Candidates:
    """Add the features of the sources that this stage asks."""
    features: dict[str, Array] = {}
    for source in evidence.SOURCES:
        if source.stage in _ASKED[stage]:
            found = source.measure(context, candidates.showing(source.needs))
            features |= {f"{source.name}.{n}": found[n].astype(np.float32) for n in source.features}
    return candidates.with_features(features)


def score(networks: Networks, stage: Stage, context: Context, candidates: Candidates) -> Candidates:
    """Set the candidates' log odds by their features, with the network for each word's script."""
    return score_by(getattr(networks, stage), getattr(networks.others, stage), context, candidates)


def score_by(
    katakana: Classifier, others: Classifier, context: Context, candidates: Candidates
) -> Candidates:
    """Do the same with two given networks."""
    is_katakana = context.batch.ja.words.is_katakana[candidates.word]
    if is_katakana.all():
        return replace(candidates, log_odds=katakana.odds(candidates.features))
    log_odds = np.empty(len(candidates))
    for network, rows in ((katakana, is_katakana), (others, ~is_katakana)):
        log_odds[rows] = network.odds(candidates.only(rows).features)
    return replace(candidates, log_odds=log_odds)


def corrected(candidates: Candidates, weights: Weights | None) -> Candidates:
    """Add a user's correction, if there is one, to the final log odds."""
    if weights is None:
        return candidates
    return replace(
        candidates, log_odds=candidates.log_odds + weights.correction(candidates.features)
    )


def read_weights(path: StrPath) -> Weights:
    """Read the weights that `katapair fit` or `Weights.save` wrote, in any release."""
    return load_weights(path, set(feature_names(STAGES[-1])))


@cache
def shipped_networks() -> Networks:
    """Load the networks that come with katapair. They must know the evidence that it gathers."""
    networks = stored_networks()
    for stage in STAGES:
        if odd := {*getattr(networks, stage).names, *getattr(networks.others, stage).names} ^ set(
            feature_names(stage)
        ):
            raise InputError(
                f"{shipped('weights.npz')}: fitted to other evidence than this katapair gathers "
                f"({min(odd)}); refit with `bin/rebuild-rules --data DATA weights`"
            )
    return networks
