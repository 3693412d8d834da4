"""What a rebuild needs from Debian."""

import tomllib
from pathlib import Path

# Read directly, since the packages are listed before katapair is installed.
_LANGUAGES = (Path(__file__).parents[2] / "extractor/katapair/text/languages").glob("*.toml")
_OWN = " ".join(
    tomllib.loads(path.read_text("utf-8"))["rebuild"]["dictionaries"] for path in _LANGUAGES
)
_PIVOTS = """ell-fin ell-jpn ell-pol ell-rus ell-swe fin-bul fin-jpn fin-pol fin-swe pol-fin pol-jpn
    pol-rus pol-swe swe-fin swe-jpn swe-pol swe-rus"""

FREEDICT = sorted({*_OWN.split(), *_PIVOTS.split()})
"""All under CC BY-SA, which `sources.entries` checks. Those under the GPL must stay out."""
PACKAGES = [
    "edict",
    "enamdict",
    "kanjidic",
    *(f"dict-freedict-{name}" for name in FREEDICT),
    "unicode-cldr-core",
    "chromium-l10n",
    "cups-common",
    "node-typescript",
    "postgresql-15",
    "python3-django",
    "sphinx-common",
    "subversion",
    "tesseract-ocr-jpn",
    "fonts-ipafont-gothic",
    "fonts-ipafont-mincho",
]
