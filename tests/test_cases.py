"""Small inputs whose right result is known. Each is a folder of tests/cases with a case.toml.

The keys of case.toml:

    why        what the user has, and what they expect
    args       the command's arguments
    has        [Japanese, target] pairs that must be in the output; "*" stands for any word
    lacks      pairs that must not be
    output     the file that holds the pairs, where it is not stdout
    status     the exit statuses that are right; [0] by default
    says       texts that stderr must hold
    unchanged  files that must keep their bytes
    or_says    where the input is ambiguous: texts of a refusal that is as good as the pairs
"""

import csv
import io
import shutil
import tomllib
import unicodedata

import pytest

from support import ROOT

CASES = sorted(path.parent for path in (ROOT / "tests" / "cases").rglob("case.toml"))
KEYS = {"why", "args", "has", "lacks", "output", "status", "says", "unchanged", "or_says"}


def folded(*pair):
    return tuple(unicodedata.normalize("NFKC", text).casefold() for text in pair)


def pairs_in(table):
    rows = csv.DictReader(io.StringIO(table), delimiter="\t", quoting=csv.QUOTE_NONE)
    return {
        folded(row.get("katakana") or row.get("ja") or "", row.get("target") or "") for row in rows
    }


def is_among(wanted, found):
    ja, target = folded(*wanted)
    return any(ja in ("*", pair[0]) and target in ("*", pair[1]) for pair in found)


@pytest.mark.parametrize("folder", CASES, ids=lambda folder: folder.name)
def test_case(folder, run, tmp_path, monkeypatch):
    case = tomllib.loads((folder / "case.toml").read_text("utf-8"))
    assert case.keys() <= KEYS
    copy = shutil.copytree(folder, tmp_path / "case")
    (copy / "case.toml").unlink()
    monkeypatch.chdir(copy)
    outcome = run(*case["args"])
    for name in case.get("unchanged", []):
        assert (copy / name).read_bytes() == (folder / name).read_bytes()
    if outcome.status in (1, 2) and "or_says" in case:
        assert all(text in outcome.err for text in case["or_says"]), outcome.err
        return
    assert outcome.status in case.get("status", [0]), outcome.err
    assert all(text in outcome.err for text in case.get("says", [])), outcome.err
    output = copy / case.get("output", "")
    found = pairs_in(output.read_text("utf-8-sig") if output.is_file() else outcome.out)
    assert [pair for pair in case.get("has", []) if not is_among(pair, found)] == [], found
    assert [pair for pair in case.get("lacks", []) if is_among(pair, found)] == [], found
