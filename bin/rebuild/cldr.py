"""The names of places, languages, units and emoji in Unicode CLDR."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from katapair.rules.entries import split_items
from katapair.text.latin import fold

_CLDR = Path("/usr/share/unicode/cldr/common")
_NAMED = {
    "main": {
        "territory": "localeDisplayNames/territories/territory",
        "city": "dates/timeZoneNames/zone/exemplarCity",
        "language": "localeDisplayNames/languages/language",
        "script": "localeDisplayNames/scripts/script",
        "unit": "units/unitLength[@type='long']/unit/displayName",
        "unit symbol": "units/unitLength[@type='short']/unit/displayName",
    },
    "subdivisions": {"subdivision": "localeDisplayNames/subdivisions/subdivision"},
    "annotations": {"emoji": "annotations/annotation[@type='tts']"},
}
PLACES = ("territory", "city", "subdivision")


class Name(NamedTuple):
    """One thing's name in Japanese and in a target language."""

    kind: str
    ja: str
    target: str


@cache
def _names(lang: str) -> dict[tuple[str, str, str], str]:
    """Each name by its kind, its id and its variant, which is empty for the usual one."""
    found = {}
    for folder, paths in _NAMED.items():
        root = etree.parse(_CLDR / folder / f"{lang}.xml")
        for kind, path in paths.items():
            for element in root.iterfind(path):
                key = element.get("cp") or element.get("type") or element.getparent().get("type")
                for text in split_items(element.text or "", "$")[:1]:
                    found[kind, key, element.get("alt", "")] = text
    return found


@cache
def _described_cities() -> dict[str, str]:
    """Give the city that opens each time zone's description, by the zone's ids."""
    return {
        zone: re.split(r",| \(", element.get("description"))[0]
        for element in etree.parse(_CLDR / "bcp47" / "timezone.xml").iter("type")
        for zone in element.get("alias", "").split()
    }


def _default_city(zone: str) -> str:
    """Name a time zone's city, for a language that has no name of its own for it.

    Ids never change and have no accents, so the root locale corrects the outdated ones (Asmera),
    and the descriptions have the accents (Bogotá).
    """
    root = _names("root").get(("city", zone, ""))
    plain, described = zone.rpartition("/")[2].replace("_", " "), _described_cities().get(zone, "")
    return root or (described if fold(described) == fold(plain) else plain)


def names(lang: str) -> Iterator[Name]:
    """Pair each Japanese name with the target language's."""
    target = _names(lang)
    for (kind, key, variant), ja in _names("ja").items():
        usual = target.get((kind, key, ""), _default_city(key) if kind == "city" else None)
        if usual and not key.startswith("Etc/") and key != "ZZ":
            short = target.get((kind, key, variant), "")
            yield Name(kind, ja, short if len(short) > 3 else usual)
        if symbol := kind == "unit" and target.get(("unit symbol", key, "")):
            yield Name(kind, ja, symbol)
