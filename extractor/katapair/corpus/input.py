"""An input file as the readers of formats see it."""

import contextlib
import io
import tempfile
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import IO

from katapair.corpus import limits
from katapair.corpus.encoding import decode, decode_blocks, split_lines
from katapair.corpus.files import (
    STDIN,
    ZIP_SIGNATURE,
    StrPath,
    blocks,
    check_expansion,
    display,
    join_blocks,
)
from katapair.errors import InputError, OnSkip, stop

_START = 4096


@dataclass(frozen=True)
class InputFile:
    """A file whose first block has been read. The rest can be read once, so stdin works too."""

    name: str
    head: bytes
    rest: Iterator[bytes]
    japanese: bool = True
    encoding: str | None = None
    on_skip: OnSkip = stop
    path: StrPath | None = None

    @classmethod
    def open(
        cls,
        path: StrPath,
        japanese: bool = True,
        encoding: str | None = None,
        on_skip: OnSkip = stop,
        name: str | None = None,
    ) -> "InputFile":
        """Open a file, which may be compressed. `name` stands for it in messages."""
        rest = blocks(path, name)
        return cls(name or display(path), next(rest, b""), rest, japanese, encoding, on_skip, path)

    @classmethod
    def of_text(cls, text: str, name: str) -> "InputFile":
        """Stand in for a file that holds this text."""
        return cls(name, text.encode("utf-8", "replace"), iter(()), encoding="utf-8")

    def error(self, cause: str, line: int | None = None) -> InputError:
        """Make an error that names the file."""
        return InputError(f"{self.name}{f', line {line}' if line else ''}: {cause}")

    def start(self, size: int = _START) -> str:
        """Give the first characters that are not blank, by which text formats are told apart."""
        head = self.head[:size].replace(b"\0", b"")  # ASCII is enough, in any encoding
        return head.lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n").decode("latin-1")

    def read_bytes(self, limit: int = limits.ARTICLE_BYTES, advice: str = "") -> bytes:
        """Read the whole content."""
        return join_blocks(chain([self.head], self.rest), self.name, limit, advice)

    @contextlib.contextmanager
    def seekable(self) -> Iterator[IO[bytes]]:
        """Open the content at any size: in its place, or if it is piped or compressed as a copy."""
        if self.path and self.path != STDIN and Path(self.path).is_file():
            with Path(self.path).open("rb") as file:
                if file.read(len(self.head)) == self.head:
                    yield file
                    return
        with tempfile.TemporaryFile() as copy:
            copy.writelines(chain([self.head], self.rest))
            yield copy

    def read_text(self, limit: int = limits.ARTICLE_BYTES, advice: str = "") -> str:
        """Read and decode the whole content, which must not be blank."""
        text = decode(self.read_bytes(limit, advice), self.name, self.japanese, self.encoding)
        if not text.strip("\0 \t\n\u3000\u00a0"):
            raise self.error("empty file")
        return text

    def text_blocks(self) -> Iterator[str]:
        """Decode the content block by block."""
        return decode_blocks(chain([self.head], self.rest), self.name, self.japanese, self.encoding)

    def lines(self) -> Iterator[str]:
        """Decode the content line by line."""
        return split_lines(self.text_blocks(), self.name)

    def read_zip(self) -> tuple[zipfile.ZipFile, bytes]:
        """Open an office file or book, whose parts must not expand beyond the limits."""
        data = self.read_bytes(limits.LIST_BYTES)
        if not data.startswith(ZIP_SIGNATURE):
            raise self.error(
                "not the zip file that its ending promises; is it encrypted?"
                if data
                else "empty file"
            )
        archive = zipfile.ZipFile(io.BytesIO(data))
        size = sum(member.file_size for member in archive.infolist())
        check_expansion(self.name, size, len(data))
        if size > limits.LIST_BYTES:
            raise self.error(f"larger than the limit of {limits.LIST_BYTES // limits.MB} MB")
        return archive, data
