"""Bytes from a file or stdin, decompressed if need be."""

import bz2
import contextlib
import gzip
import io
import lzma
import os
import sys
import zipfile
import zlib
from collections.abc import Iterator
from typing import IO, Any

from katapair.corpus import limits
from katapair.errors import InputError

StrPath = str | os.PathLike[str]
STDIN = "-"
COMPRESSED_ENDINGS = (".gz", ".bz2", ".xz", ".zip", ".dz")
_BLOCK = limits.MB
_READ_ERRORS = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError)


def display(path: StrPath) -> str:
    return "stdin" if path == STDIN else os.fspath(path)


def split_ending(path: StrPath) -> tuple[str, str]:
    """The path before its ending, and that ending in lower case. Compression's is not counted."""
    stem, ending = os.path.splitext(path)  # noqa: PTH122 (pathlib is ten times slower)
    if ending.lower() in COMPRESSED_ENDINGS:
        stem, ending = os.path.splitext(stem)  # noqa: PTH122
    return stem, ending.lower()


class _Counted(io.RawIOBase):
    """Counts the bytes read, and hands back those that were read to tell the compression."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self.head, self.rest, self.count = head, rest, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self.head[: len(buffer)] or self.rest.read(len(buffer))
        self.head = self.head[len(data) :]
        buffer[: len(data)] = data
        self.count += len(data)
        return len(data)


def _only_member(data: bytes, name: str) -> IO[bytes]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = [m for m in archive.namelist() if not m.endswith("/") and "__MACOSX" not in m]
    if len(members) != 1:
        raise InputError(
            f"{name}: an archive or office file of {len(members)} parts; "
            "unpack it, or save it as text"
        )
    return archive.open(members[0])


def _decompressed(head: bytes, source: _Counted, name: str) -> Any:
    if head.startswith(b"\x1f\x8b"):
        return gzip.GzipFile(fileobj=source)
    if head.startswith(b"BZh") and head[4:6] in (b"1A", b"\x17r"):
        return bz2.BZ2File(io.BufferedReader(source))
    if head.startswith(b"\xfd7zXZ"):
        return lzma.LZMAFile(io.BufferedReader(source))
    if head.startswith(b"PK\x03\x04"):
        return _only_member(source.readall(), name)
    if head.startswith(b"\x28\xb5\x2f\xfd"):
        raise InputError(f"{name}: Zstandard is not read; use gzip, bzip2, xz or zip")
    return None


def _open(path: StrPath) -> IO[bytes]:
    return open(path, "rb")  # noqa: PTH123 (pathlib costs more than reading a small file)


def blocks(path: StrPath) -> Iterator[bytes]:
    """The content, block by block. Compression is told by the first bytes, not by the name."""
    name = display(path)
    try:
        with contextlib.ExitStack() as stack:
            file = sys.stdin.buffer if path == STDIN else stack.enter_context(_open(path))
            block = file.read(_BLOCK)
            source = _Counted(block, file)
            if stream := _decompressed(block, source, name):
                file, block = stream, stream.read(_BLOCK)
            size = 0
            while block:
                yield block
                size += len(block)
                allowed = max(limits.EXPANSION_GRACE_BYTES, limits.EXPANSION * source.count)
                if stream and size > allowed:
                    raise InputError(
                        f"{name}: expands more than {limits.EXPANSION} times; "
                        "decompress it yourself if it is real text"
                    )
                block = file.read(_BLOCK)
    except _READ_ERRORS as error:
        cause = getattr(error, "strerror", None) or f"damaged compressed file ({error})"
        raise InputError(f"{name}: {cause[0].lower()}{cause[1:]}") from None


def read_bytes(path: StrPath, limit: int = limits.LIST_BYTES, advice: str = "") -> bytes:
    parts, size = [], 0
    for block in blocks(path):
        parts.append(block)
        size += len(block)
        if size > limit:
            raise InputError(
                f"{display(path)}: larger than the limit of {limit // limits.MB} MB{advice}"
            )
    return b"".join(parts)
