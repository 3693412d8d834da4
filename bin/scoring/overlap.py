"""Score `katapair align` where few articles have a partner.

It deals the paired articles into two piles of equal size under meaningless names, with none, a
twentieth or a quarter of each pile having its partner in the other. false_links is the share of
a pile that is linked when none has.
"""

import random
import shutil
import tempfile
from pathlib import Path

from scoring.common import Figures, katapair_rows


def links(root: Path, lang: str, ja: list[str], target: list[str]) -> list[bool]:
    """Whether each link that `align` gives is right."""
    rng, names = random.Random(2), {}
    with tempfile.TemporaryDirectory() as scratch:
        for side, files in (("ja", ja), (lang, target)):
            Path(scratch, side).mkdir()
            for name in files:
                alias = f"{rng.getrandbits(40):010x}"
                names[alias] = name
                shutil.copy(root / side / name, Path(scratch, side, f"{alias}.txt"))
        rows = katapair_rows("align", Path(scratch), lang)
    return [names[row["ja"]] == names[row["target"]] for row in rows if row["target"]]


def score(root: Path, lang: str) -> Figures:
    names = sorted(path.name for path in (root / "ja").iterdir())
    random.Random(1).shuffle(names)
    size = len(names) // 2
    figures = {"false_links": len(links(root, lang, names[:size], names[size : 2 * size])) / size}
    for percent in (5, 25):
        shared = max(1, round(size * percent / 100))
        found = links(root, lang, names[:size], names[size - shared : 2 * size - shared])
        figures[f"precision_at_{percent}"] = sum(found) / max(1, len(found))
        figures[f"recall_at_{percent}"] = sum(found) / shared
    return figures
