"""Files that appear whole or not at all."""

import contextlib
import io
import os
import secrets
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, TextIO

from katapair.errors import KatapairError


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
    with replacing_bytes(path) as file, io.TextIOWrapper(file, "utf-8", newline="") as text:
        yield text


@contextlib.contextmanager
def replacing_folder(path: str | os.PathLike[str], names: Sequence[str]) -> Iterator[Path]:
    """A draft folder whose files `names` move into `path` once all are written. Others stay."""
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


def check_writable(*paths: str | None) -> None:
    """Refuse a hopeless destination before the work, not after it."""
    for path in paths:
        if path is not None and Path(path).is_dir():
            raise KatapairError(f"{path}: cannot write: it is a folder")
        if path is not None and not Path(path).parent.is_dir():
            raise KatapairError(f"{path}: cannot write: no such folder")
