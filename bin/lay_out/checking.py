"""Checking the laid-out files against corpora/digests.tsv."""

import hashlib
from functools import cache
from pathlib import Path

CORPORA = Path(__file__).parents[2] / "corpora"
LABELS = CORPORA / "labels"
_DIGITS = 16  # of SHA-256, which is enough to notice any accident


def digest(content: bytes) -> str:
    """Give a file's digest as it is listed."""
    return hashlib.sha256(content).hexdigest()[:_DIGITS]


@cache
def digests(folder: str) -> dict[str, str]:
    """Give the digest of each text below a folder of the data, by its path in the data."""
    lines = (CORPORA / "digests.tsv").read_text("utf-8").splitlines()[1:]
    return dict(line.split("\t") for line in lines if line.startswith(f"{folder}/"))


def names_in(folder: str) -> list[str]:
    """List the texts of a folder, without their endings."""
    return [Path(path).stem for path in digests(folder)]


def fault(data: Path, folder: str) -> str | None:
    """Say which texts of a folder are missing, differ or do not belong, if any."""
    expected = digests(folder)
    found = {
        name: digest(path.read_bytes())
        for path in sorted((data / folder).rglob("*"))
        if path.is_file() and not path.name.startswith(".")
        if not (LABELS / (name := path.relative_to(data).as_posix())).exists()
    }
    faults = {
        "missing": [name for name in expected if name not in found],
        "changed": [name for name in expected if found.get(name, expected[name]) != expected[name]],
        "unexpected": [name for name in found if name not in expected],
    }
    said = [
        f"{kind}: {names[0]}" + (f" and {len(names) - 1} more" if names[1:] else "")
        for kind, names in faults.items()
        if names
    ]
    return "; ".join(said) or None
