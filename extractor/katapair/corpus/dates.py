"""Reading the day on which an article appeared, however a crawl writes it."""

import datetime
import re
import unicodedata
from collections.abc import Iterable

_MONTH_STARTS = (
    "jan ene gen", "feb fev", "mar", "apr avr abr", "may mai mag", "jun juin giu", "jul juil lug",
    "aug aou ago", "sep set", "oct okt ott", "nov", "dec dez dic",
)  # fmt: skip
_YEAR = r"(?P<year>(?:1[89]|20)\d\d)"
_YEAR_FIRST = re.compile(
    rf"(?<!\d){_YEAR} ?[-/.年] ?(?P<month>\d\d?) ?[-/.月] ?(?P<day>\d\d?)(?!\d)"
)
_YEAR_LAST = re.compile(rf"(?<!\d)(?P<day>\d\d?)[-/.](?P<month>\d\d?)[-/.]{_YEAR}")
_FORMS = (
    _YEAR_FIRST,
    _YEAR_LAST,
    re.compile(rf"^{_YEAR}(?P<month>\d\d)(?P<day>\d\d)(?:t?\d{{6}}z?)?$"),
    re.compile(rf"(?P<day>\d\d?)[a-z.°]*[ -](?:de )?(?P<month>[a-z]{{3,}})\W+(?:de )?{_YEAR}"),
    re.compile(rf"(?P<month>[a-z]{{3,}})\.? (?P<day>\d\d?)[a-z]*,? {_YEAR}"),
)
_SINCE_1970 = re.compile(r"(\d{9,10})(?:\d{3}){0,3}(?:\.\d+)?")
"""Seconds, or their thousandths and so on."""


def _month(text: str) -> int:
    if text.isdigit():
        return int(text)
    found = (n for n, starts in enumerate(_MONTH_STARTS, 1) if text.startswith((*starts.split(),)))
    return next(found, 0)


def _date(year: str, month: str, day: str) -> datetime.date | None:
    try:
        return datetime.date(int(year), _month(month), int(day))
    except ValueError:
        return None


def is_month_first(texts: Iterable[str]) -> bool:
    """Tell whether some date of a column, such as 05/31/2024, shows that months come first."""
    return any(int(match["month"]) > 12 for match in map(_YEAR_LAST.match, texts) if match)


def is_ambiguous(texts: Iterable[str]) -> bool:
    """Tell whether a column has dates such as 05/06/2024, and none that shows which is the day."""
    found = [(int(m["day"]), int(m["month"])) for m in map(_YEAR_LAST.match, texts) if m]
    return bool(found) and max(map(max, found)) <= 12


def parse_date(text: str, month_first: bool = False) -> datetime.date | None:
    """Read a date in figures or words, or a Unix time. The time of day and its zone are dropped."""
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text[:80])).lower().strip()
    for form in _FORMS:
        if match := form.search(text):
            year, month, day = match.group("year", "month", "day")
            if month_first and form is _YEAR_LAST:
                month, day = day, month
            if date := _date(year, month, day):
                return date
    if seconds := _SINCE_1970.fullmatch(text):
        return datetime.datetime.fromtimestamp(int(seconds[1]), datetime.UTC).date()
    return None


def date_in_name(name: str) -> datetime.date | None:
    """Find a date in a path or a URL, such as news/2024/05/31/fire."""
    match = _YEAR_FIRST.search(name)
    return _date(*match.group("year", "month", "day")) if match else None
