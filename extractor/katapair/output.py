"""Files that appear whole or not at all."""

import contextlib
import io
import os
import secrets
import shutil
import stat
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO, TextIO

from katapair.errors import KatapairError

_KEPT = (stat.S_IFREG, stat.S_IFDIR)
"""Devices and pipes hold nothing to lose."""


@contextlib.contextmanager
def replacing_bytes(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """Write beside `path`, and take its place only if the block ends well."""
    final = Path(os.path.realpath(path))
    draft = final.with_name(f".katapair-{secrets.token_hex(6)}.part")
    try:
        if Path(path).exists() and not Path(path).is_file():  # a device or pipe: nothing to keep
            with Path(path).open("wb") as file:
                yield file
            return
        try:
            with draft.open("xb") as file:
                yield file
            if final.exists():
                shutil.copymode(final, draft)
            draft.replace(final)
        finally:
            with contextlib.suppress(OSError):
                draft.unlink()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise KatapairError(f"{os.fspath(path)}: cannot write: {error.strerror}") from None


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[TextIO]:
    """Do as `replacing_bytes` does, for UTF-8 text."""
    with replacing_bytes(path) as file, io.TextIOWrapper(file, "utf-8", newline="") as text:
        yield text


@contextlib.contextmanager
def replacing_folder(path: str | os.PathLike[str], names: Sequence[str]) -> Iterator[Path]:
    """Give a draft folder, whose files `names` move into `path` once all are written."""
    final = Path(path)
    draft = final.resolve().with_name(f".katapair-{secrets.token_hex(6)}.part")
    try:
        if final.exists() and not final.is_dir():
            raise KatapairError(f"{final}: cannot write: it is a file, not a folder")
        draft.mkdir(parents=True)
        yield draft
        if not final.exists():
            draft.rename(final)
            return
        for name in names:
            shutil.move(draft / name, final / name)
    except OSError as error:
        raise KatapairError(f"{final}: cannot write: {error.strerror}") from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _identity(path: str) -> object:
    """Give what all spellings of a path share, hard links among them."""
    try:
        status = os.stat(path)  # noqa: PTH116 (a Path would drop a trailing slash)
    except OSError:
        return os.path.normcase(os.path.realpath(path))
    return (status.st_dev, status.st_ino) if stat.S_IFMT(status.st_mode) in _KEPT else None


def check_writable(path: str) -> None:
    """Refuse a hopeless destination, by trying to make a file beside it."""
    final = Path(os.path.realpath(path))
    if os.path.isdir(final) or path.endswith(("/", os.sep)):  # noqa: PTH112 (it never raises)
        raise KatapairError(f"{path}: cannot write: it is a folder")
    if not final.parent.is_dir():
        raise KatapairError(f"{path}: cannot write: no such folder")
    try:
        if final.is_file() or not Path(path).exists():
            tempfile.TemporaryFile(dir=final.parent).close()
            with contextlib.suppress(FileNotFoundError):
                final.stat()  # fails for a name that is too long
    except OSError as error:
        raise KatapairError(f"{path}: cannot write: {error.strerror}") from None


def check_destinations(outputs: Iterable[str | None], inputs: Iterable[str | None] = ()) -> None:
    """Refuse, before any work, outputs that cannot be written or that would destroy something.

    `inputs` are the files that the run reads. `-` stands for stdin or stdout.
    """
    taken: dict[object, str] = {}
    for path in outputs:
        if path is not None and path != "-":
            if (identity := _identity(path)) in taken:
                raise KatapairError(f"{path}: given for two outputs")
            taken |= {identity: path} if identity else {}
    for path in filter(None, inputs) if any(isinstance(key, tuple) for key in taken) else ():
        if (identity := _identity("/dev/stdin" if path == "-" else path)) in taken:
            raise KatapairError(f"{taken[identity]}: is also an input, and would be overwritten")
    for path in taken.values():
        check_writable(path)
