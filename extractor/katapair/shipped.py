"""Where the tables, lexicons and models that come with katapair are."""

from pathlib import Path

import katapair_rules


def shipped(name: str) -> Path:
    """Give the path of a file of rules/."""
    return Path(katapair_rules.__file__).parent / name
