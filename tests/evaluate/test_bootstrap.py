import json
import random

import numpy as np
import pytest
from scipy.stats import binom

from katapair import Gold, evaluate_pairs
from katapair.evaluate.gold import Label
from katapair.evaluate.verdicts import FoundRow
from support import SAMPLE, write

WORDS = [a + b for a in "アイウエオカキクケコ" for b in "サシスセソタチツテト"]


def gold_of(docs):
    return Gold(Label(word, "right", doc) for doc, word in zip(docs, WORDS, strict=True))


def run_of(docs, right):
    """The first words are right, and the others wrong."""
    rows = enumerate(zip(docs, WORDS, strict=True))
    return [FoundRow(doc, word, "right" if n < right else "wrong", 0.9) for n, (doc, word) in rows]


@pytest.mark.parametrize("docs", [list(map(str, range(100))), [""] * 100, ["only"] * 100])
def test_an_interval_over_independent_words_is_the_binomial_one(docs):
    curve = evaluate_pairs(run_of(docs, 70), gold_of(docs))
    expected = np.array(binom.interval(0.95, 100, 0.7)) / 100
    assert curve.intervals()["precision"] == pytest.approx(expected, abs=0.015)


def test_articles_are_drawn_whole_and_by_the_seed():
    docs = [str(n * n // 1000) for n in range(100)]
    first, again, other = (
        evaluate_pairs(run_of(docs, 65), gold_of(docs), seed=seed).intervals() for seed in (1, 1, 2)
    )
    assert first == again != other
    assert first["recall_all"][1] - first["recall_all"][0] > 0.4


def test_a_weight_counts_as_so_many_copies_of_an_article():
    rng, weights = random.Random(0), {"a": 2, "b": 0, "c": 1, "d": 3}
    labels = [Label(w, "right", rng.choice("abcd"), rng.choice(["sound", "part"])) for w in WORDS]
    rows = [
        FoundRow(label.doc, label.katakana, target, rng.randint(1, 10) / 10)
        for label in labels
        for target in rng.choices(["right", "wrong", "other"], k=2)
    ]
    copies = [(doc, f"{doc}{n}") for doc, weight in weights.items() for n in range(weight)]
    plain = evaluate_pairs(
        [row._replace(doc=new) for doc, new in copies for row in rows if row.doc == doc],
        Gold(
            Label(x.katakana, "right", new, x.kind)
            for d, new in copies
            for x in labels
            if x.doc == d
        ),
    )
    tally = evaluate_pairs(rows, Gold(labels)).tally
    rates, error = tally.measure(np.array([weights[unit] for unit in tally.units]))
    np.testing.assert_allclose(np.array(rates).T, [list(vars(p).values()) for p in plain.points])
    assert error == pytest.approx(plain.calibration_error)


def test_the_paired_test_sees_a_gain_that_the_intervals_hide():
    docs = list(map(str, range(100)))
    base, same, slight, better = (
        evaluate_pairs(run_of(docs, right), gold_of(docs)) for right in (70, 70, 71, 78)
    )
    assert better.intervals()["precision"][0] < base.intervals()["precision"][1]
    p_same, p_slight, p_better = (c.p_values(base)["precision"] for c in (same, slight, better))
    assert p_better < 0.02 and 0.2 < p_slight < p_same == 1


def test_the_command_tests_each_run_against_the_first(run, tmp_path):
    header = "doc\tkatakana\ttarget\tscore\n"
    paths = [
        write(tmp_path / f"{n}.tsv", f"{header}museum\tパリ\t{n}\t0.9\n") for n in ("Paris", "x")
    ]
    outcome = run("evaluate", *paths, SAMPLE / "gold-fr.tsv", "--summary")
    first, second = (row for row in outcome.rows if row["figure"] == "peak_precision")
    assert (first["value"], first["low"], first["p_value"]) == ("1.0000", "0.0000", "")
    assert f"{second['run']}: best F1" in outcome.err and "against Paris" in outcome.err
    runs = json.loads(run("evaluate", *paths, SAMPLE / "gold-fr.tsv", "--format", "json").out)[
        "runs"
    ]
    assert runs[1]["p_values"]["peak_precision"] == float(second["p_value"])
