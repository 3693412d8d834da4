"""The folders of the evaluation data, and laying one out."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from lay_out import debian, linked, news, wiki, words
from lay_out.checking import LABELS, fault
from lay_out.sources import SourceError, Sources, Texts, made

FOLDERS: dict[str, Callable[[Sources], Texts]] = {
    "news": news.translated,
    "texts/wiki-fr": partial(wiki.written_apart, titles="wiki", lang="fr"),
    "texts/wiki-en": partial(wiki.written_apart, titles="wiki", lang="en"),
    "texts/software-fr": debian.software,
    "texts/fiction-fr": debian.fiction,
    "texts/home-news-en": news.written_in_japanese,
    "texts/kyoto-en": wiki.kyoto,
    "linked": linked.linked,
    "piles/wiki-fr": partial(wiki.piles, titles="wiki", lang="fr"),
    "piles/countries-en": partial(wiki.piles, titles="country", lang="en"),
    "books": debian.book,
    "words": words.vocabulary,
}


def _write(folder: Path, texts: Texts) -> None:
    for name, text in texts.items():
        made((folder / name).parent)
        (folder / name).write_bytes(text.encode() if isinstance(text, str) else text)


def lay_out(data: Path, folder: str, sources: Sources) -> str | None:
    """Write a folder's labels, and its texts unless they are right already. Say what is amiss."""
    labels = (path for path in (LABELS / folder).rglob("*") if path.is_file())
    _write(data, {path.relative_to(LABELS).as_posix(): path.read_bytes() for path in labels})
    if fault(data, folder):
        try:
            _write(data / folder, FOLDERS[folder](sources))
        except SourceError as error:
            return str(error)
    return fault(data, folder)
