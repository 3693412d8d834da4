"""The articles of folders and archives, on each side, before they are paired."""

import contextlib
import shutil
import tempfile
import weakref
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from katapair.corpus.account import Account
from katapair.corpus.files import STDIN, StrPath, display
from katapair.corpus.folders import Files, articles_of, by_language
from katapair.corpus.scripts import is_japanese, swapped_sides
from katapair.corpus.stored import StoredText
from katapair.corpus.trees import Member, is_archive, list_folder, unpack_archive
from katapair.errors import InputError, OnSkip
from katapair.text.language import JAPANESE_CODES, language

Pile = Sequence[tuple[str, StoredText | str]]
"""Named texts, or their files."""

_FILES_SAMPLED = 5


def is_tree(path: StrPath) -> bool:
    """Tell whether a path is a folder or an archive."""
    return Path(path).is_dir() or is_archive(path)


def require_alike(*paths: StrPath) -> None:
    """Check that all paths exist, and that they are all folders or all files."""
    for path in paths:
        if path != STDIN and not Path(path).exists():
            raise InputError(f"{display(path)}: no such file or folder")
    if len(set(map(is_tree, paths))) > 1:
        raise InputError(f"{' and '.join(map(display, paths))}: give two files or two folders")


@dataclass(eq=False)
class PileReader:
    """Lists folders and archives. What it unpacks lasts as long as it does."""

    lang: str
    encoding: str | None
    report: OnSkip
    account: Account = field(default_factory=Account)

    def on_skip(self, error: InputError) -> None:
        """Report a bad file or line, and count it."""
        self.report(error)
        self.account.note(error)

    def members(self, path: StrPath) -> list[Member]:
        """List the files of a folder or an archive."""
        if Path(path).is_dir():
            return list_folder(path, self.on_skip)
        scratch = tempfile.mkdtemp(prefix="katapair-")
        weakref.finalize(self, shutil.rmtree, scratch, ignore_errors=True)
        return unpack_archive(path, Path(scratch), self.on_skip)

    def stored(self, member: Member, japanese: bool) -> StoredText:
        """Count a file as read, and give it for loading."""
        self.account.files += 1
        return StoredText(member.name, member.path, member.size, japanese, self.encoding)

    def _japanese_names(self, files: Files) -> list[str]:
        found = []
        for _, name, path, size in islice(files.values(), _FILES_SAMPLED):
            with contextlib.suppress(InputError):
                found += [name] * is_japanese(
                    StoredText(name, path, size, True, self.encoding).load()
                )
        return found

    def sides(
        self, ja: StrPath, target: StrPath | None, listed: list[Member] | None = None
    ) -> tuple[Files, Files]:
        """Find the articles of both languages, in two trees or in one, which may be `listed`."""
        listed = self.members(ja) if listed is None else listed
        if is_shared := target is None or Path(ja).resolve() == Path(target).resolve():
            *members, rest = by_language(listed, self.lang)
            self.account.pass_over("file", f"not marked as ja or {self.lang}", len(rest))
        else:
            members = [listed, self.members(target or ja)]
        found = []
        codes = JAPANESE_CODES, language(self.lang).codes
        for path, own_codes, own in zip((ja, target or ja), codes, members, strict=True):
            found.append(articles_of(own, own_codes, self.account, self.on_skip))
            if not found[-1]:
                how = f" named like a.{own_codes[0]}.txt or {own_codes[0]}/a.txt" * is_shared
                raise InputError(f"{display(path)}: no documents{how}")
        # One error for swapped folders, in place of a warning for every file.
        if (odd := self._japanese_names(found[1])) and len(odd) > len(
            self._japanese_names(found[0])
        ):
            raise swapped_sides(f"{odd[0]}, line 1")
        return found[0], found[1]

    def piles(self, ja: StrPath, target: StrPath) -> tuple[Pile, Pile]:
        """Give the named files of two trees."""
        require_alike(ja, target)
        if not is_tree(ja):
            raise InputError(f"{display(ja)}: not a folder of articles")
        left, right = self.sides(ja, target)
        return (
            [(doc, self.stored(member, True)) for doc, member in left.items()],
            [(doc, self.stored(member, False)) for doc, member in right.items()],
        )
