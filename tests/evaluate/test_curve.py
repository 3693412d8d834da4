import json
import subprocess
import sys

import pytest

from katapair import InputError, KatapairError, evaluate_pairs, read_gold
from katapair.evaluate import plot
from katapair.evaluate.verdicts import FoundRow
from support import ROOT, SAMPLE, SHARED, needs_shared, write

LABELS = """doc katakana target kind
a ゴルフ golf sound
a バッグ bags sound
a ドイツ Allemagne meaning
a ドイツ allemand neutral
a ダメ  none
b パリ Paris sound
""".replace(" ", "\t")


@pytest.fixture
def gold(tmp_path):
    return read_gold(write(tmp_path / "gold.tsv", LABELS))


def test_a_curve_worked_out_by_hand(gold):
    rows = [
        ("a", "ゴルフバッグ", "Golf bag", 0.9),
        ("a", "ゴルフ", "golf", 0.9),
        ("a", "ダメ", "dame", 0.8),
        ("a", "ドイツ", "allemand", 0.7),
        ("a", "パリ", "Paris", 0.7),
        ("a", "ドイツ", "Allemagne", 0.6),
    ]
    curve = evaluate_pairs(map(FoundRow._make, rows), gold)
    assert [(p.threshold, p.precision, p.recall_sound, p.recall_all) for p in curve.points] == [
        (0.9, 1, 2 / 3, 0.5),
        (0.8, 2 / 3, 2 / 3, 0.5),
        (0.7, 2 / 3, 2 / 3, 0.5),
        (0.6, 0.75, 2 / 3, 0.75),
    ]
    assert (curve.best.threshold, curve.best.f1_all) == (0.6, 0.75)
    figures = curve.summary()
    assert figures["average_precision"] == 0.5 * 1 + 0.25 * 0.75
    assert (figures["peak_precision"], figures["recall_all_at_threshold"]) == (1, 0.5)


def test_a_plain_pair_list_holds_for_every_article(tmp_path):
    gold = read_gold(write(tmp_path / "gold.csv", "hôtel;ホテル\nParis;パリ\n"))
    best = evaluate_pairs([FoundRow(doc, "ホテル", "Hotels", 1) for doc in "ab"], gold).best
    assert (best.precision, best.recall_all) == (1, 0.5)


ALL_WORDS = """doc ja target score kind
a 米 riz 0.9 meaning
a アミノ酸 acides·aminés 0.9 meaning
a ゴルフ golf 0.8 sound
a ゴルフ場 golf 0.7 meaning
a 米 américain 0.6 meaning
a 米 sauce 0.5 meaning
""".replace(" ", "\t").replace("·", " ")
KANJI = "米\triz\n米\taméricain\nアミノ酸\tacide aminé\n醤油\tsauce soja\n"


@pytest.mark.parametrize(
    ("labels", "precision", "recall"),
    [(LABELS, 1, 1 / 4), (KANJI, 2 / 4, 2 / 3), (KANJI + "ゴルフ\tgolf\n", 3 / 5, 3 / 4)],
)
def test_gold_judges_the_scripts_that_it_holds(run, tmp_path, labels, precision, recall):
    paths = write(tmp_path / "all.tsv", ALL_WORDS), write(tmp_path / "gold.tsv", labels)
    last = run("evaluate", *paths).rows[-1]
    assert (last["precision"], last["recall_all"]) == (f"{precision:.4f}", f"{recall:.4f}")


def test_gold_for_other_articles_or_of_unknown_kinds(gold, tmp_path):
    with pytest.raises(KatapairError, match="no doc in common"):
        evaluate_pairs([FoundRow("z", "パリ", "Paris", 1)], gold)
    with pytest.raises(InputError, match="line 2: the kind 'noise'"):
        read_gold(write(tmp_path / "gold.tsv", LABELS.replace("sound", "noise")))


@pytest.mark.parametrize(
    ("ending", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_several_runs_are_listed_and_drawn(run, tmp_path, ending, start):
    paths = [
        write(
            tmp_path / f"{name}.tsv", f"doc\tkatakana\ttarget\tscore\nmuseum\tパリ\t{name}\t0.5\n"
        )
        for name in ("Paris", "pari$")
    ]
    outcome = run("evaluate", *paths, SAMPLE / "gold-fr.tsv", "--plot", tmp_path / f"c.{ending}")
    assert [(row["run"], row["threshold"]) for row in outcome.rows] == [
        ("Paris", "0.5000"),
        ("pari$", "0.5000"),
    ]
    assert "at threshold 0.5" in outcome.err and "|version:" in outcome.err
    assert (tmp_path / f"c.{ending}").read_bytes().startswith(start)


def test_the_legend_of_seven_curves_is_clear_of_the_axes(gold, monkeypatch):
    drawn = []
    monkeypatch.setattr(plot, "save_axes", lambda axes, path: drawn.append(axes))
    rows = [FoundRow("a", "ゴルフ", "golf", 0.9), FoundRow("b", "パリ", "Paris", 0.5)]
    curve = evaluate_pairs(rows, gold)
    plot.plot_curves({f"{'a long name ' * n}": curve for n in range(1, 8)}, "c.png")
    (axes,) = drawn
    axes.figure.draw_without_rendering()
    for box in (legend.get_window_extent() for legend in axes.figure.legends):
        assert not box.overlaps(axes.get_tightbbox()) and box.x0 >= 0 and box.y0 >= 0
    assert len(axes.collections) == 7 and axes.get_ylim()[0] > 0.9


@needs_shared
@pytest.mark.parametrize(
    "options", [["--phrases"], ["--method", "dice", "--all-pairs", "--threshold", "0.7"]]
)
def test_figures_agree_with_the_reference_scorer(run, tmp_path, options):
    news, pairs = SHARED / "news" / "articles", tmp_path / "pairs.tsv"
    run(
        "extract",
        news / "ja",
        news / "fr",
        "--lang",
        "fr",
        "--threshold",
        "0",
        *options,
        "-o",
        pairs,
    )
    command = [sys.executable, ROOT / "bin" / "score", "pairs", pairs, news / "gold-fr.tsv"]
    expected = json.loads(subprocess.check_output(command))
    (ours,) = json.loads(run("evaluate", pairs, news / "gold-fr.tsv", "--format", "json").out)[
        "runs"
    ]
    assert {name: ours[name] for name in expected} == expected
