"""Small inputs whose right result is known. Each is a folder of tests/cases with a case.toml."""

import shutil
import tomllib
import unicodedata

import pytest

from support import ROOT, rows_of

CASES = sorted(path.parent for path in (ROOT / "tests" / "cases").rglob("case.toml"))


def folded(pair):
    return tuple(unicodedata.normalize("NFKC", text).casefold() for text in pair)


@pytest.mark.parametrize("folder", CASES, ids=lambda folder: folder.name)
def test_case(folder, run, tmp_path, monkeypatch):
    case = tomllib.loads((folder / "case.toml").read_text("utf-8"))
    monkeypatch.chdir(copy := shutil.copytree(folder, tmp_path / "case"))
    outcome = run(*case["args"])
    assert outcome.status in case.get("status", [0]), outcome.err
    assert all(text in outcome.err for text in case.get("says", []))
    for name in case.get("unchanged", []):
        assert (copy / name).read_bytes() == (folder / name).read_bytes()
    rows = rows_of(outcome.out) if outcome.out else []
    found = {folded((row["katakana"], row["target"])) for row in rows}
    assert set(map(folded, case.get("has", []))) <= found
    for katakana, target in map(folded, case.get("lacks", [])):
        assert not [
            pair for pair in found if katakana in ("*", pair[0]) and target in ("*", pair[1])
        ]
