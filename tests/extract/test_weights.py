"""A user's weights outlive changes to the evidence."""

import logging
from types import SimpleNamespace

import numpy as np
import pytest

from katapair import InputError, Weights, extract_pairs, read_weights
from katapair.extract import evidence
from katapair.extract import weights as stored
from katapair.extract.batch.reading import count_batch, read_batch
from katapair.extract.method import stages
from katapair.extract.method.find import score_candidates
from katapair.extract.settings import make_settings
from katapair.models.classifier import Classifier
from katapair.models.records import unpack
from katapair.models.store import load_arrays, part, save_arrays
from support import ROOT, sample_articles

STORED = ROOT / "tests" / "stored"
FITTED = STORED / "weights-1-fitted.npz"


def network_of(path):
    return unpack(Classifier, part("rivals", load_arrays(path)))


def gathering(monkeypatch, names):
    """Make this a katapair whose sources give these features."""
    sources = [
        SimpleNamespace(name=source, stage="words", features=[feature])
        for source, feature in (name.split(".") for name in names)
    ]
    monkeypatch.setattr(evidence, "SOURCES", sources)


@pytest.fixture
def released(monkeypatch):
    """Rows of the features that format 1 knew, in a katapair that still gathers just those."""
    network, rng = network_of(FITTED), np.random.default_rng(0)
    gathering(monkeypatch, network.names)
    monkeypatch.setattr(stored, "RENAMED", {})
    limits = zip(network.names, network.low, network.high, strict=True)
    return {name: rng.uniform(low - 1, high + 1, 50) for name, low, high in limits}


@pytest.fixture(params=[1, 2], ids=["format 1", "format 2"])
def fitted(request, released, tmp_path):
    if request.param == 1:
        return FITTED
    read_weights(FITTED).save(tmp_path / "again.npz")
    return tmp_path / "again.npz"


@pytest.fixture
def sample():
    settings = make_settings("fr")
    batch = read_batch(sample_articles(), settings)
    return score_candidates(batch, count_batch(batch), settings)[1]


@pytest.mark.parametrize(("name", "fits"), [("1", 0), ("1-fitted", 1), ("1-refitted", 2)])
def test_format_1_gives_what_its_last_units_added(name, fits, released, tmp_path):
    path = STORED / f"weights-{name}.npz"
    network = network_of(path)
    rows = np.clip(np.stack(list(released.values()), axis=1), network.low, network.high)
    hidden = np.maximum(rows @ network.first.T + network.bias, 0)
    assert hidden.shape[1] == 80 + 2 * fits
    expected = hidden[:, 80:] @ network.second[80:]
    read_weights(path).save(tmp_path / "again.npz")
    assert np.load(tmp_path / "again.npz")["format"] == 2
    for each in (path, tmp_path / "again.npz"):
        assert read_weights(each).correction(released) == pytest.approx(expected, abs=1e-4)


def test_a_source_is_added(fitted, released, monkeypatch, caplog):
    caplog.set_level(logging.INFO)
    before = read_weights(fitted).correction(released)
    gathering(monkeypatch, wider := released | {"length.even": np.ones(50)})
    assert (read_weights(fitted).correction(wider) == before).all()
    assert not caplog.messages


def test_a_source_is_removed(fitted, released, monkeypatch, caplog):
    caplog.set_level(logging.INFO)
    whole, lines = read_weights(fitted), (ROOT / "rules/usual-features-1.tsv").read_text()
    usual = dict(line.split("\t") for line in lines.splitlines() if line.startswith("word."))
    held = released | {name: np.full(50, float(value)) for name, value in usual.items()}
    gathering(monkeypatch, left := {n: x for n, x in released.items() if n not in usual})
    found = read_weights(fitted).correction(left)
    assert found == pytest.approx(whole.correction(held))
    assert found != pytest.approx(whole.correction(held | dict.fromkeys(usual, np.zeros(50))))
    (notice,) = caplog.messages
    assert str(fitted) in notice and "retired" in notice and "word.common" in notice


def test_a_source_and_a_feature_are_renamed(fitted, released, monkeypatch, caplog):
    caplog.set_level(logging.INFO)
    before = read_weights(fitted).correction(released)
    monkeypatch.setattr(stored, "RENAMED", {"usage": "use", "rivals.odds": "rivals.log_odds"})
    today = {
        name.replace("usage.", "use.").replace("rivals.odds", "rivals.log_odds"): column
        for name, column in released.items()
    }
    gathering(monkeypatch, today)
    assert (read_weights(fitted).correction(today) == before).all()
    assert not caplog.messages


def test_every_rename_leads_to_something_that_is_gathered():
    names = stages.feature_names(stages.STAGES[-1])
    assert set(stored.RENAMED.values()) <= {*names, *(name.split(".")[0] for name in names)}


@pytest.mark.parametrize("name", ["1-fitted", "1-refitted"])
def test_released_weights_act_on_today_s_extraction(name):
    usual, own = (
        {
            (p.doc, p.katakana, p.target): p.score
            for p in extract_pairs(sample_articles(), lang="fr", weights=weights)
        }
        for weights in (None, read_weights(STORED / f"weights-{name}.npz"))
    )
    assert own != usual and len(own.keys() & usual.keys()) > 0.95 * len(usual)


def test_the_released_attributes_and_constructor_work(sample):
    own = read_weights(FITTED)
    correction = own.correction(sample.features)
    assert own.rivals.odds(sample.features) == pytest.approx(sample.log_odds + correction, abs=0.1)
    copy = Weights(own.words, own.article, own.rivals, own.sound)
    assert copy.correction(sample.features) == pytest.approx(correction, abs=0.1)
    assert np.abs(correction).max() > 0.2


@pytest.mark.parametrize(
    ("change", "version", "message"),
    [
        ({}, 3, "needs a newer katapair"),
        ({"slopes": np.zeros(1)}, 2, "not weights that"),
        ({"offset": np.array(np.nan)}, 2, "not weights that"),
    ],
)
def test_a_file_that_cannot_be_used_is_named(change, version, message, tmp_path):
    read_weights(FITTED).save(path := tmp_path / "own.npz")
    save_arrays(path, load_arrays(path, 2) | change, version)
    with pytest.raises(InputError, match=f"own.npz: .*{message}"):
        read_weights(path)
