"""Paths, data and small tools that many tests use."""

import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

import katapair
from katapair.rules.table import Rule, RuleTable

ROOT = Path(__file__).parent.parent
SAMPLE = ROOT / "corpora" / "sample"
SHARED = Path(os.environ.get("KATAPAIR_DATA", ROOT.parent / "shared"))
COMMAND = [sys.executable, "-m", "katapair"]

needs_shared = pytest.mark.skipif(
    not (SHARED / "news").is_dir(), reason="the evaluation data is not here; see docs/figures.md"
)

_TABLE_1 = {"グ": "g gue gu", "ラ": "ra la l lu r ler", "フ": "f phe ff fe"}
PAPER_TABLE = RuleTable(
    {
        unit: tuple(Rule(spelling, 10 - rank) for rank, spelling in enumerate(row.split()))
        for unit, row in _TABLE_1.items()
    }
)
"""Table 1 of Tsuji, Daille and Kageura (2002)."""

katakana = st.text(st.characters(min_codepoint=ord("ァ"), max_codepoint=ord("ヴ")) | st.just("ー"))
japanese_text = st.text(
    st.characters(min_codepoint=0x3000, max_codepoint=0x30FF)
    | st.characters(min_codepoint=0xFF61, max_codepoint=0xFF9F)
    | st.sampled_from("一―-へぺ＝·•ㇰ 日a1\n\0\u00ad\u200b")
)


def ints(values):
    return np.array(list(values), np.int64)


def write(path, content):
    """Text as UTF-8 or bytes as they are, with any folders that are missing."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def rows_of(tsv):
    header, *lines = (line.split("\t") for line in tsv.splitlines())
    return [dict(zip(header, line, strict=True)) for line in lines]


def sample_articles(lang="fr"):
    return list(katapair.read_corpus(SAMPLE / "ja", SAMPLE / lang, lang=lang))


@cache
def sample_pairs(lang="fr"):
    rows = rows_of((SAMPLE / f"gold-{lang}.tsv").read_text("utf-8"))
    return [(row["katakana"], row["target"]) for row in rows]


SMALL_MODEL_PAIRS = 3000


@cache
def dictionary_pairs(count):
    """Loanwords from the shipped English lexicon, evenly spread over it."""
    from katapair.corpus.encoding import read_lines
    from katapair.shipped import shipped

    rows = (line.split("\t") for line in read_lines(shipped("lexicon-en.tsv.gz")))
    pairs = [
        (row[1] or row[0], row[2][2:])
        for row in rows
        if len(row) > 2 and row[2][0] == "s" and row[2][2:].isalpha() and row[2].islower()
    ]
    return pairs[:: len(pairs) // count][:count]


def found(ja, target, lang="fr", **options):
    """The katakana and target of each pair in one article."""
    pairs = katapair.extract_pairs([katapair.Article("a", ja, target)], lang=lang, **options)
    return {(pair.katakana, pair.target) for pair in pairs}


def run_process(*arguments, **options):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=200, **options)


def lcs_length(left, right):
    row = [0] * (len(right) + 1)
    for letter in left:
        above, row = row, [0]
        for j, other in enumerate(right):
            row.append(above[j] + 1 if letter == other else max(above[j + 1], row[j]))
    return row[-1]
