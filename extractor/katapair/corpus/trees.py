"""Listing the files of a folder, or of a zip or tar archive."""

import contextlib
import datetime
import io
import os
import re
import tarfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO, NamedTuple

from katapair.corpus import limits
from katapair.corpus.files import (
    READ_ERRORS,
    STDIN,
    ZIP_SIGNATURE,
    BlockStream,
    StrPath,
    blocks,
    check_expansion,
    file_blocks,
    is_junk,
    unreadable,
)
from katapair.corpus.formats import BY_ENDING, format_of
from katapair.corpus.input import InputFile
from katapair.corpus.zips import named_members
from katapair.errors import InputError, OnSkip

_TAR_SIGNATURE = slice(257, 262)
_TAR_TYPE = 156
_TAR_PREFACES = b"xgLK"
"""The types of header that only describe the next member."""
_MANY_MEMBERS = 5000
"""From here on, a second pass that counts a tar's members costs little beside unpacking them."""


class Member(NamedTuple):
    """A file of a folder or archive, or a row of a table of articles."""

    relative: str
    name: str
    """What messages call it."""
    path: str
    size: int
    start: int | None = None
    """Where a row's text begins in the file at `path`."""
    date: datetime.date | None = None


def _walk(folder: str, below: str, above: tuple[str, ...], on_skip: OnSkip) -> Iterator[Member]:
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
            yield from _walk(entry.path, f"{below}{entry.name}/", (*above, real), on_skip)
        elif (is_file := entry.is_file()) or entry.is_symlink():
            yield Member(
                below + entry.name, entry.path, entry.path, is_file and entry.stat().st_size
            )


def is_archive(path: StrPath) -> bool:
    """Tell whether a file is a tar archive, or a zip of several files that is no document."""
    if path == STDIN or not Path(path).is_file():
        return False
    with contextlib.suppress(OSError), Path(path).open("rb") as raw:
        if raw.read(4) == ZIP_SIGNATURE and Path(path).suffix.lower() == ".zip":
            with contextlib.suppress(*READ_ERRORS), zipfile.ZipFile(raw) as archive:
                if sum(not (n.endswith("/") or is_junk(n)) for n in archive.namelist()) > 1:
                    return True
    if Path(path).suffix.lower() in BY_ENDING:
        return False
    file = InputFile.open(path)
    is_zip = file.head.startswith(ZIP_SIGNATURE) and not format_of(file).recognises
    return is_zip or file.head[_TAR_SIGNATURE] == b"ustar"


def _check_count(path: StrPath, members: int) -> None:
    if members > limits.ARCHIVE_MEMBERS:
        raise InputError(f"{os.fspath(path)}: more than {limits.ARCHIVE_MEMBERS:,} members")


def _check_tar_count(path: StrPath) -> None:
    """Count the headers by their signature, since tarfile takes a minute to reach the limit."""
    count = 0
    for block in file_blocks(io.BufferedReader(BlockStream(blocks(path)))):
        starts = range(0, len(block), tarfile.BLOCKSIZE)
        headers = (n for n in starts if block.startswith(b"ustar", n + _TAR_SIGNATURE.start))
        count += sum(block[n + _TAR_TYPE] not in _TAR_PREFACES for n in headers)
        _check_count(path, count)


def _contents(path: StrPath) -> Iterator[tuple[str, IO[bytes] | None]]:
    """Give each member's name and content. That of a link or a device is None."""
    with Path(path).open("rb") as raw:
        is_zip = raw.read(4) == ZIP_SIGNATURE
    if is_zip:
        with zipfile.ZipFile(path) as archive:
            _check_count(path, len(archive.infolist()))
            for name, info in named_members(archive):
                if not name.endswith(("/", "\\")):
                    is_link = info.external_attr >> 28 == 0xA
                    yield name, None if is_link else archive.open(info)
        return
    stream = io.BufferedReader(BlockStream(blocks(path)))
    with tarfile.open(fileobj=stream, mode="r|", ignore_zeros=True) as tar:
        for count, entry in enumerate(tar, 1):
            _check_count(path, count)
            if count == _MANY_MEMBERS:
                _check_tar_count(path)
            if not entry.isdir():
                yield entry.name, tar.extractfile(entry) if entry.isfile() else None


def _unpack(path: StrPath, scratch: Path, on_skip: OnSkip) -> Iterator[Member]:
    """Members are written under numbers, so no name of theirs ever reaches the file system."""
    archive, packed, total = os.fspath(path), Path(path).stat().st_size, 0
    for number, (name, content) in enumerate(_contents(path)):
        parts = [part for part in re.split(r"[/\\]", name) if part not in ("", ".", "..")]
        relative, size = "/".join(parts), 0
        if is_junk(relative):
            continue
        if len(parts) > limits.FOLDER_DEPTH + 1 or content is None:
            cause = (
                f"nested more than {limits.FOLDER_DEPTH} deep" if content else "not a plain file"
            )
            on_skip(InputError(f"{archive}/{relative[:200]}: {cause}"))
            continue
        with (scratch / str(number)).open("wb") as copy:
            for block in file_blocks(content):
                size += copy.write(block)
                check_expansion(archive, total + size, packed)
        total += size + 512
        yield Member(relative, f"{archive}/{relative}", str(scratch / str(number)), size)


def list_folder(path: StrPath, on_skip: OnSkip) -> list[Member]:
    """List the files below a folder, in the order of their names."""
    return list(_walk(os.fspath(Path(path)), "", (), on_skip))


def unpack_archive(path: StrPath, scratch: Path, on_skip: OnSkip) -> list[Member]:
    """Copy an archive's files into a scratch folder. A folder that holds them all is left off."""
    try:
        members = sorted(_unpack(path, scratch, on_skip), key=lambda m: m.relative.split("/"))
    except (*READ_ERRORS, tarfile.TarError) as error:
        raise unreadable(os.fspath(path), error) from None
    tops = {member.relative.partition("/")[:2] for member in members}
    cut = len("".join(*tops)) if len(tops) == 1 and next(iter(tops))[1] else 0
    return [member._replace(relative=member.relative[cut:]) for member in members]
