"""The measures of bin/score, on cases that are small enough to count."""

import json
import subprocess
import sys

import pytest

from scoring import overlap, sentences
from support import ROOT, SAMPLE, write

SENTENCE = {
    "doc": "a",
    "ja": "猫とパン",
    "target": "cat and bread",
    "ja_tokens": [[0, 1, "noun"], [1, 2, "other"], [2, 4, "noun"]],
    "target_tokens": [[0, 3, "noun"], [4, 7, "other"], [8, 13, "noun"]],
    "links": [[0, 0], [2, 2]],
}
CASES = {
    "pairs": (
        "doc|katakana|target|score;a|ホテル|Hôtels|0.9;a|パン|pont|0.6",
        "doc|katakana|target|kind;a|ホテル|hôtel|sound;a|パン|pain|sound;a|バス|car|meaning",
        {"precision": 0.5, "recall_sound": 0.5, "recall_all": 0.3333, "best_f1_sound": 0.6667},
    ),
    "terms": (
        "doc|ja|target|score;a|猫|cat|0.9;a|パン|cat|0.6",
        json.dumps(SENTENCE),
        {"precision": 0.5, "recall_other": 1, "recall_katakana": 0},
    ),
    "names": (
        "doc|ja|target|score|kind;a|浜松市|Hamamatsu City|1|sound;a|現在|USA|1|sound",
        "doc|katakana|target|kind;a|浜松|Hamamatsu|sound;a|安倍|Abe|sound;a|温泉|onsen|sound",
        {"precision": 0.5, "recall": 0.3333},
    ),
    "glossary": (
        "ja|target|occurrences|variants;パン|pont|1|;パン|pains|5|;猫|chat|2|",
        "ja|main|others;パン|pain|;猫|chat|;犬|chien|",
        {"katakana_first_right": 1, "katakana_first_main": 0, "other_first_right": 0.5},
    ),
    "words": (
        "katakana|target|score;パン|pan|0.6;パン|pain|0.3;バス|Bus|0.9",
        "katakana|target;パン|pain;バス|bus",
        {"top1": 0.5, "top3": 1, "yield_at_p975": 0.5},
    ),
    "links": ("ja|target;a|x;b|z", "ja|target;a|x;b|y;c|z", {"precision": 0.5, "f1": 0.4}),
}


def score(measure, folder, *tables):
    paths = [
        write(folder / f"{n}.tsv", table.replace("|", "\t").replace(";", "\n"))
        for n, table in enumerate(tables)
    ]
    command = [sys.executable, ROOT / "bin" / "score", measure, *paths]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.mark.parametrize("measure", CASES)
def test_each_measure_counts_as_it_says(measure, tmp_path):
    *tables, expected = CASES[measure]
    assert expected.items() <= json.loads(score(measure, tmp_path, *tables).stdout).items()


def test_a_file_of_another_kind_gets_one_line(tmp_path):
    done = score("pairs", tmp_path, *CASES["links"][:2])
    assert done.returncode == 1 and done.stderr.count("\n") == 1 and "no 'kind'" in done.stderr


def test_a_cell_touches_the_lines_that_it_joins_or_is_cut_from():
    lines = {1: "One. Two.", 2: "Three.", 4: "Four."}
    assert sentences.touched("Two. Three.", lines) == {1, 2}


def test_linking_everything_is_all_false_where_no_article_has_a_partner(monkeypatch):
    def in_order(_, folder, lang):
        ja, target = (sorted(p.stem for p in (folder / side).iterdir()) for side in ("ja", lang))
        return [{"ja": a, "target": b} for a, b in zip(ja, target, strict=True)]

    monkeypatch.setattr(overlap, "katapair_rows", in_order)
    assert overlap.score(SAMPLE, "fr")["false_links"] == 1
