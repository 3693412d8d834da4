"""Finding the articles in folders, and pairing them by name."""

import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path

from katapair.corpus import limits
from katapair.corpus.article import HTML_ENDINGS
from katapair.corpus.files import StrPath, split_ending
from katapair.errors import InputError, OnSkip
from katapair.text.language import JAPANESE_CODES, LANGUAGES, language

Files = dict[str, str]
"""Paths by doc name."""

_ENDINGS = (".txt", ".text", ".md", *HTML_ENDINGS)
_BREAKS = str.maketrans("\t\n\r", "   ")
_CODES = (*JAPANESE_CODES, *(code for each in LANGUAGES for code in language(each).codes))
_LANGUAGE_SUFFIX = re.compile(rf"(.*?[^/])[._-]({'|'.join(_CODES)})(?:[_-][a-z]{{2}})?", re.I)


def _walk(folder: Path, above: tuple[str, ...], on_skip: OnSkip) -> Iterator[str]:
    real = os.path.realpath(folder)
    if real in above:  # a link back to a folder that is being read
        return
    if len(above) > limits.FOLDER_DEPTH:
        on_skip(InputError(f"{folder}: folders are nested more than {limits.FOLDER_DEPTH} deep"))
        return
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
    except OSError as error:
        on_skip(InputError(f"{folder}: {error.strerror}"))
        return
    for entry in entries:
        if entry.name.startswith((".", "__MACOSX")):
            continue
        if entry.is_dir():
            inside = _walk(folder / entry.name, (*above, real), on_skip)
            yield from (f"{entry.name}/{name}" for name in inside)
        elif entry.is_file() or entry.is_symlink():
            yield entry.name


def _split_language(name: str) -> tuple[str, str | None]:
    """`ch01` and `ja` from `ch01.ja`, where the suffix is a language that katapair knows."""
    match = _LANGUAGE_SUFFIX.fullmatch(name)
    return (match[1], match[2].lower()) if match else (name, None)


def doc_name(path: str) -> str:
    """A path without its ending, in a form that fits in a cell of any table."""
    stem, ending = split_ending(path)
    text = stem if ending in _ENDINGS else path[: len(stem) + len(ending)]
    text = unicodedata.normalize("NFC", os.fsencode(text).decode("utf-8", "backslashreplace"))
    return text.translate(_BREAKS)


def list_articles(
    folder: StrPath, codes: Sequence[str], on_skip: OnSkip, need_suffix: bool = False
) -> Files:
    """The text files below a folder by their doc names, without those of other languages."""
    found: Files = {}
    root = Path(folder)
    for relative in _walk(root, (), on_skip):
        doc = doc_name(relative)
        ending = split_ending(relative)[1]
        code = _split_language(doc)[1]
        readable = ending in _ENDINGS or not ending or ending[1:].isdigit() or code in codes
        if not readable or (need_suffix and code not in codes):
            continue
        path = f"{root}/{relative}"
        if doc in found:
            on_skip(InputError(f"{path}: has the same name as {found[doc]}"))
        else:
            found[doc] = path
    own = {doc for doc in found if _split_language(doc)[1] in codes}
    bases = {_split_language(doc)[0] for doc in own}
    for doc in found.keys() - own:
        base, code = _split_language(doc)
        if code and base in bases:
            del found[doc]
    if not found:
        suffix = f" named like a.{codes[0]}.txt" if need_suffix else ""
        raise InputError(f"{os.fspath(folder)}: no text or HTML files{suffix}")
    return found


def list_sides(
    ja: StrPath, target: StrPath | None, lang: str, on_skip: OnSkip
) -> tuple[Files, Files]:
    """The articles of both languages. In a shared folder only a suffix can tell them apart."""
    shared = target is None or Path(ja).resolve() == Path(target).resolve()
    return (
        list_articles(ja, JAPANESE_CODES, on_skip, shared),
        list_articles(target or ja, language(lang).codes, on_skip, shared),
    )


def pair_by_name(ja: Files, target: Files, on_skip: OnSkip) -> list[tuple[str, str, str]]:
    """Equal names pair first; then names that are equal without their language suffix."""
    left = {_split_language(doc)[0]: doc for doc in target if doc not in ja}
    pairs, lonely = [], []
    for doc, path in ja.items():
        partner = doc if doc in target else left.pop(_split_language(doc)[0], None)
        if partner is None:
            lonely.append(path)
        else:
            pairs.append((doc, path, target[partner]))
    if not pairs:
        raise InputError(
            f"{lonely[0]}: no file has a partner of the same name on the other side; "
            "`katapair align` pairs files by their content"
        )
    paired = {path for _, _, path in pairs}
    for path in (*lonely, *(path for path in target.values() if path not in paired)):
        on_skip(InputError(f"{path}: no partner of the same name on the other side"))
    return pairs
