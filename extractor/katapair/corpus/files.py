"""Bytes from a file or stdin, decompressed if need be."""

import bz2
import gzip
import io
import lzma
import os
import sys
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from functools import lru_cache
from typing import IO, Any

from katapair.corpus import limits
from katapair.errors import InputError

StrPath = str | os.PathLike[str]
STDIN = "-"
COMPRESSED_ENDINGS = (".gz", ".bz2", ".xz", ".zip", ".dz")
ZIP_SIGNATURE = b"PK\x03\x04"
READ_ERRORS = (
    OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError, ValueError,
)  # fmt: skip
_COMPRESSED_STARTS = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ", ZIP_SIGNATURE, b"\x28\xb5\x2f\xfd")
_BLOCK = limits.MB
_XZ_MEMORY = 512 * limits.MB


def display(path: StrPath) -> str:
    """Name a path in a message."""
    return "stdin" if path == STDIN else os.fspath(path)


def split_ending(path: StrPath) -> tuple[str, str]:
    """Give the path before its ending, and that in lower case. Compression's is not counted."""
    return _split_ending(os.fspath(path))


@lru_cache(maxsize=1 << 13)
def _split_ending(path: str) -> tuple[str, str]:
    stem, ending = os.path.splitext(path)  # noqa: PTH122 (pathlib is ten times slower)
    if ending.lower() in COMPRESSED_ENDINGS:
        stem, ending = os.path.splitext(stem)  # noqa: PTH122
    return stem, ending.lower()


def unreadable(name: str, error: Exception) -> InputError:
    """Word one of `READ_ERRORS`."""
    cause = getattr(error, "strerror", None) or f"damaged compressed file ({error})"
    return InputError(f"{name}: {cause[0].lower()}{cause[1:]}")


def check_expansion(name: str, size: int, compressed: int) -> None:
    """Refuse data that has grown far more than text does."""
    if size > max(limits.EXPANSION_GRACE_BYTES, limits.EXPANSION * compressed):
        raise InputError(
            f"{name}: expands more than {limits.EXPANSION} times; "
            "decompress it yourself if it is real text"
        )


class BlockStream(io.RawIOBase):
    """Blocks of bytes as a file, which counts what is read."""

    def __init__(self, parts: Iterator[bytes]) -> None:
        self._parts, self._rest, self.count = parts, memoryview(b""), 0

    def readable(self) -> bool:
        """Say that it can be read."""
        return True

    def readinto(self, buffer: Any) -> int:
        """Fill the buffer from the current block."""
        rest = self._rest or memoryview(next(self._parts, b""))
        size = min(len(buffer), len(rest))
        buffer[:size], self._rest = rest[:size], rest[size:]
        self.count += size
        return size


def file_blocks(file: IO[bytes] | gzip.GzipFile, first: bytes = b"") -> Iterator[bytes]:
    """Read an open file block by block, after one that was read already."""
    block = first or file.read(_BLOCK)
    while block:
        yield block
        block = file.read(_BLOCK)


def _streams(source: BlockStream, new_decompressor: Callable[[], Any]) -> Iterator[bytes]:
    """Decompress bz2 or xz streams that follow each other, with or without padding between.

    Python's own readers stop in silence at padding, or at a stream that is damaged from its start.
    """
    data = b""
    while data := data or source.read(_BLOCK) or b"":
        if not (data := data.lstrip(b"\0")):
            continue
        decompressor = new_decompressor()
        while not decompressor.eof:
            if decompressor.needs_input and not (data := data or source.read(_BLOCK) or b""):
                raise EOFError("it ends too early")
            if block := decompressor.decompress(data, _BLOCK):
                yield block
            data = b""
        data = decompressor.unused_data


def is_junk(member: str) -> bool:
    """Tell whether a file or folder is hidden, or is what a Mac adds to an archive."""
    parts = member.split("/")
    return any(part.startswith((".", "__MACOSX")) and part not in (".", "..") for part in parts)


def _only_member(source: BlockStream) -> Iterator[bytes]:
    """A zip of one file is that file. Any other zip is given as it is."""
    archive = zipfile.ZipFile(io.BytesIO(data := source.readall()))
    members = [name for name in archive.namelist() if not name.endswith("/") and not is_junk(name)]
    return file_blocks(archive.open(members[0]) if len(members) == 1 else io.BytesIO(data))


def _decompressed(head: bytes, source: BlockStream, name: str) -> Iterator[bytes] | None:
    if head.startswith(b"\x1f\x8b"):
        return file_blocks(gzip.GzipFile(fileobj=io.BufferedReader(source)))
    if head.startswith(b"BZh") and head[4:6] in (b"1A", b"\x17r"):
        parts = _streams(source, bz2.BZ2Decompressor)
    elif head.startswith(b"\xfd7zXZ"):
        parts = _streams(source, lambda: lzma.LZMADecompressor(memlimit=_XZ_MEMORY))
    elif head.startswith(ZIP_SIGNATURE):
        return _only_member(source)
    elif head.startswith(b"\x28\xb5\x2f\xfd"):
        raise InputError(f"{name}: Zstandard is not read; use gzip, bzip2, xz or zip")
    else:
        return None
    return file_blocks(io.BufferedReader(BlockStream(parts)))


def blocks(path: StrPath, name: str | None = None) -> Iterator[bytes]:
    """Read the content in blocks of 1 MB. Compression is told by the first bytes, not the name."""
    name = name or display(path)
    try:
        # pathlib would cost more than reading a small file.
        with nullcontext(sys.stdin.buffer) if path == STDIN else open(path, "rb") as file:  # noqa: PTH123
            head = file.read(_BLOCK)
            if len(head) < _BLOCK and not head.startswith(_COMPRESSED_STARTS):  # the usual file
                yield from [head] * bool(head)
                return
            source, size = BlockStream(plain := file_blocks(file, head)), 0
            content = _decompressed(head, source, name)
            for block in content or plain:
                size += len(block)
                check_expansion(name, size, source.count if content else size)
                yield block
    except READ_ERRORS as error:
        raise unreadable(name, error) from None


def join_blocks(parts: Iterable[bytes], name: str, limit: int, advice: str = "") -> bytes:
    """Join blocks, and stop as soon as they pass the limit."""
    whole = io.BytesIO()
    for block in parts:
        if whole.tell() + len(block) > limit:
            raise InputError(f"{name}: larger than the limit of {limit // limits.MB} MB{advice}")
        whole.write(block)
    return whole.getvalue()


def read_bytes(path: StrPath, limit: int = limits.LIST_BYTES) -> bytes:
    """Read the whole content."""
    return join_blocks(blocks(path), display(path), limit)
