"""Counts and scores as people and spreadsheets write them."""

import re
import unicodedata

_EXPONENT = re.compile(r"\d(?:[.,]\d+)?[eE]\+[01]?\d", re.ASCII)
_GROUPED = re.compile(r"\d{1,3}(?:([,. '])\d{3})(?:\1\d{3})*")


def parse_count(text: str) -> int | None:
    """Read a whole number, with thousands separators or a spreadsheet's `.0` or `E+06`."""
    text = unicodedata.normalize("NFKC", text).strip().removeprefix("+").replace("’", "'")
    if _EXPONENT.fullmatch(text):
        return round(float(text.replace(",", ".")))
    text = re.sub(r"\D", "", text) if _GROUPED.fullmatch(text) else re.sub(r"[.,]0+$", "", text)
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else None


def parse_score(text: str) -> float | None:
    """Read a number, with a decimal point or comma or as a percentage."""
    text = unicodedata.normalize("NFKC", text).replace(",", ".").replace("−", "-").strip()
    try:
        value = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        return None
    return value if abs(value) < float("inf") else None
