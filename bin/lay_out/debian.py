"""Texts from Debian 12: package descriptions, a game's dialogue and a manual."""

import gettext
import re
from collections.abc import Mapping
from pathlib import Path

from lay_out.checking import names_in
from lay_out.sources import Sources, Texts, as_text

_SPACE = {"ja": "", "fr": " "}
_WESNOTH_VERSION = "1:1.16.9-1"
_REFERENCE_VERSION = "2.100"
_SHORTEST_MESSAGE = 26  # characters of English; shorter ones are mostly names and labels
_SCENARIO_LENGTH = 7000  # characters of French that the labels cover
_TRANSLATABLE = re.compile(r'_\s*"((?:[^"]|"")*)"')
_MARKUP = re.compile(r"<[^>]*>|\$\S+")


def _doc_name(name: str) -> str:
    return re.sub("[^a-z0-9]+", "-", name.lower())


def unwrapped(description: str, space: str) -> str:
    """Put each paragraph of a description on one line. Indented lines stay as they are."""
    title, _, body = description.partition("\n")
    lines = [title]
    for paragraph in body.split("\n .\n"):
        first, *rest = paragraph.split("\n")
        text = first.lstrip()
        for line in rest:
            text += f"\n{line}" if line.startswith("  ") else space + line[1:]
        lines.append(text)
    return as_text(lines)


def software(sources: Sources) -> Texts:
    """Give the descriptions of the labelled packages."""
    texts: Texts = {}
    wanted = names_in("texts/software-fr/ja")
    for lang, space in _SPACE.items():
        for record in sources.descriptions(lang).strip().split("\n\n"):
            if (doc := _doc_name(record.split()[1])) in wanted:
                description = record.partition(f"\nDescription-{lang}: ")[2]
                texts[f"{lang}/{doc}.txt"] = unwrapped(description, space)
    return texts


def dialogue(scenario: str, catalogues: Mapping[str, gettext.NullTranslations]) -> dict[str, str]:
    """Give the opening messages of a scenario that are translated into all the languages."""
    texts = dict.fromkeys(catalogues, "")
    for message in dict.fromkeys(_TRANSLATABLE.findall(scenario)):
        found = {lang: each.gettext(message) for lang, each in catalogues.items()}
        if message not in found.values() and len(message) >= _SHORTEST_MESSAGE:
            for lang, text in found.items():
                texts[lang] += _MARKUP.sub("", text).strip() + "\n"
        if len(texts["fr"]) > _SCENARIO_LENGTH:
            break
    return texts


def _catalogue(game: Path, campaign: str, lang: str) -> gettext.NullTranslations:
    return gettext.translation(f"wesnoth-{campaign}", game / "locale", [lang])


def fiction(sources: Sources) -> Texts:
    """Give the labelled scenarios of Battle for Wesnoth."""
    texts: Texts = {}
    for doc in names_in("texts/fiction-fr/ja"):
        campaign, _, name = doc.partition("-")
        package = sources.package(f"wesnoth-1.16-{campaign}", _WESNOTH_VERSION)
        game = package / "usr/share/games/wesnoth/1.16"
        (path,) = (each for each in game.rglob("*.cfg") if _doc_name(each.stem) == name)
        catalogues = {lang: _catalogue(game, campaign, lang) for lang in _SPACE}
        for lang, text in dialogue(path.read_text("utf-8"), catalogues).items():
            texts[f"{lang}/{doc}.txt"] = text
    return texts


def book(sources: Sources) -> Texts:
    """Give the Debian Reference as HTML chapters, as a PDF and as wrapped text."""
    texts: Texts = {}
    for lang in _SPACE:
        package = sources.package(f"debian-reference-{lang}", _REFERENCE_VERSION)
        folder = package / "usr/share/debian-reference"
        for path in folder.glob(f"*.{lang}.html"):
            chapter = path.name.replace(f".{lang}.", ".")
            texts[f"debian-reference/html/{lang}/{chapter}"] = path.read_bytes()
        for form, ending in (("pdf", "pdf"), ("txt", "txt.gz")):
            whole = folder / f"debian-reference.{lang}.{ending}"
            texts[f"debian-reference/{form}/{lang}.{ending}"] = whole.read_bytes()
    return texts
