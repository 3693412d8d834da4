"""The articles of each language before they are paired: a folder, an archive or a table."""

import contextlib
import datetime
import shutil
import tempfile
import weakref
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from katapair.corpus.account import Account
from katapair.corpus.crawls import RowText, unpack_crawl
from katapair.corpus.dates import date_in_name
from katapair.corpus.files import STDIN, StrPath, display
from katapair.corpus.folders import Files, articles_of, by_language, corpora_among
from katapair.corpus.input import InputFile
from katapair.corpus.scripts import is_japanese, swapped_sides
from katapair.corpus.stored import StoredText
from katapair.corpus.trees import Member, is_archive, list_folder, unpack_archive
from katapair.errors import InputError, OnSkip, ignore
from katapair.text.language import JAPANESE_CODES, language

_FILES_SAMPLED = 5
"""Enough to tell swapped sides from one stray page."""


class Document(NamedTuple):
    """An article in one language."""

    name: str
    """What results call it: its path without the ending, or its id or URL."""
    text: StoredText | str
    date: datetime.date | None = None

    @property
    def place(self) -> str:
        """What messages call it."""
        return self.name if isinstance(self.text, str) else self.text.name

    def load(self) -> str:
        """Read its text."""
        return self.text if isinstance(self.text, str) else self.text.load()


def is_tree(path: StrPath) -> bool:
    """Tell whether a path is a folder or an archive."""
    return Path(path).is_dir() or is_archive(path)


def _is_one_tree(ja: StrPath, target: StrPath) -> bool:
    return Path(ja).resolve() == Path(target).resolve() and is_tree(ja)


def require_present(*paths: StrPath) -> None:
    """Check that all paths exist."""
    for path in paths:
        if path != STDIN and not Path(path).exists():
            raise InputError(f"{display(path)}: no such file or directory")


@dataclass(eq=False)
class PileReader:
    """Lists folders, archives and tables of articles. What it unpacks lasts as long as it does."""

    lang: str
    encoding: str | None
    report: OnSkip
    fields: Sequence[str] = ()
    """The user's choice of columns: the Japanese text, the target text and perhaps the id."""
    account: Account = field(default_factory=Account)

    def on_skip(self, error: InputError) -> None:
        """Report a bad file or line, and count it."""
        self.report(error)
        self.account.note(error)

    def _scratch(self) -> Path:
        folder = tempfile.mkdtemp(prefix="katapair-")
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        return Path(folder)

    def members(self, path: StrPath) -> list[Member]:
        """List the files of a folder or an archive."""
        if Path(path).is_dir():
            return list_folder(path, self.on_skip)
        return unpack_archive(path, self._scratch(), self.on_skip)

    def _text(self, member: Member, japanese: bool) -> StoredText:
        place = member.name, member.path, member.size, japanese
        if member.start is None:
            return StoredText(*place, self.encoding)
        return RowText(*place, "utf-8", start=member.start)

    def stored(self, member: Member, japanese: bool) -> StoredText:
        """Count a file as read, and give it for loading. A table was counted once for all rows."""
        self.account.count(*[member.name] * (member.start is None))
        return self._text(member, japanese)

    def stored_pair(self, ja: Member, target: Member) -> tuple[StoredText, StoredText]:
        """Do the same for the two files of an article."""
        self.account.count(*(member.name for member in (ja, target) if member.start is None))
        return self._text(ja, True), self._text(target, False)

    def _japanese_names(self, files: Files) -> list[str]:
        found = []
        for member in islice(files.values(), _FILES_SAMPLED):
            with contextlib.suppress(InputError):
                found += [member.name] * is_japanese(self._text(member, True).load())
        return found

    def _documents(
        self, path: StrPath, members: list[Member], japanese: bool, is_shared: bool = False
    ) -> Files:
        codes = JAPANESE_CODES if japanese else language(self.lang).codes
        if not (found := articles_of(members, codes, self.account, self.on_skip)):
            how = f" named like a.{codes[0]}.txt or {codes[0]}/a.txt" * is_shared
            raise InputError(f"{display(path)}: no documents{how}")
        return found

    def _side(self, path: StrPath, japanese: bool) -> Files:
        if is_tree(path):
            return self._documents(path, self.members(path), japanese)
        self.account.files += 1
        file = InputFile.open(path, japanese, self.encoding, self.on_skip)
        fields = (self.fields[not japanese], *self.fields[2:]) if self.fields else ()
        return unpack_crawl(file, self._scratch() / "texts", *fields)

    def sides(
        self, ja: StrPath, target: StrPath | None, listed: list[Member] | None = None
    ) -> tuple[Files, Files]:
        """Find the articles of both languages, at two paths or in one tree, perhaps `listed`."""
        if self.fields and is_tree(ja) and is_tree(target or ja):
            raise InputError(f"{display(ja)}: a folder, whose files are each one article already")
        if target is None or _is_one_tree(ja, target):
            *marked, rest = by_language(self.members(ja) if listed is None else listed, self.lang)
            self.account.pass_over("file", f"not marked as ja or {self.lang}", len(rest))
            left = self._documents(ja, marked[0], True, is_shared=True)
            right = self._documents(ja, marked[1], False, is_shared=True)
        else:
            left, right = self._side(ja, True), self._side(target, False)
        # One error for swapped sides, in place of a warning for every article.
        odd = self._japanese_names(right)
        if odd and len(odd) > len(self._japanese_names(left)):
            raise swapped_sides(odd[0] if ", line " in odd[0] else f"{odd[0]}, line 1")
        return left, right

    def files_in_folders(self, ja: StrPath, target: StrPath | None) -> list[str]:
        """Give the files that would be chosen from those paths that are folders. Report nothing."""
        quiet = PileReader(self.lang, self.encoding, ignore)
        sides: Sequence[dict[str, Member]]
        if target is None or _is_one_tree(ja, target):
            listed = list_folder(ja, ignore) if Path(ja).is_dir() else []
            if corpora := corpora_among(listed, self.lang) * (target is None):
                return [member.path for member in corpora]
            sides = quiet.sides(ja, None, listed) if listed else ()
        else:
            paths = (ja, True), (target, False)
            sides = tuple(quiet._side(*path) for path in paths if Path(path[0]).is_dir())
        return [member.path for side in sides for member in side.values()]

    def documents(self, ja: StrPath, target: StrPath) -> tuple[list[Document], list[Document]]:
        """Give the Japanese and the target pile, whose texts stay on disk."""
        require_present(ja, target)
        left, right = (
            [
                Document(name, self.stored(member, japanese), member.date or date_in_name(name))
                for name, member in files.items()
            ]
            for files, japanese in zip(self.sides(ja, target), (True, False), strict=True)
        )
        return left, right
