"""Where batches wait between the two passes, and where a killed run finds them again."""

import contextlib
import hashlib
import logging
import re
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from katapair.corpus.files import StrPath
from katapair.errors import InputError, KatapairError
from katapair.models.store import load_arrays
from katapair.output import replacing_bytes

log = logging.getLogger("katapair")

_WORK_FILE = re.compile(r"[0-9a-f]{32}\.(batch|counts|pairs)\.npz|\.katapair-\w+\.part")


def digest(parts: Iterable[str | bytes]) -> str:
    """Hash a sequence of texts."""
    total = hashlib.sha256()
    for part in parts:
        data = part if isinstance(part, bytes) else part.encode("utf-8", "surrogatepass")
        total.update(b"%d:" % len(data))
        total.update(data)
    return total.hexdigest()[:32]


class WorkDir:
    """A folder of work. A file is named by a digest of its inputs, so it is never stale."""

    def __init__(self, folder: Path, earlier: Iterable[str] = ()) -> None:
        self.folder, self._earlier = folder, set(filter(_WORK_FILE.fullmatch, earlier))
        self._used: set[str] = set()

    def has(self, key: str, kind: str) -> bool:
        """Tell whether an earlier run left this file, undamaged."""
        name = f"{key}.{kind}.npz"
        self._used.add(name)
        if name not in self._earlier:
            return False
        try:
            load_arrays(self.folder / name)
        except InputError as error:
            log.warning("%s; its articles are done again", error)
            return False
        return True

    def read(self, key: str, kind: str) -> bytes:
        """Read a stored file."""
        path = self.folder / f"{key}.{kind}.npz"
        try:
            return path.read_bytes()
        except OSError as error:
            raise KatapairError(f"{path}: {error.strerror}; is another run using it?") from None

    def write(self, key: str, kind: str, data: bytes) -> None:
        """Store a file, whole or not at all."""
        self._used.add(f"{key}.{kind}.npz")
        with replacing_bytes(self.folder / f"{key}.{kind}.npz") as file:
            file.write(data)

    def drop_stale(self) -> None:
        """Remove what earlier runs left and this one did not use."""
        stale = self._earlier - self._used
        if any(name.endswith(".npz") for name in stale):
            log.info("%s: the input or the settings changed, so some work was redone", self.folder)
        for name in stale:
            (self.folder / name).unlink(missing_ok=True)


@contextlib.contextmanager
def open_work_dir(path: StrPath | None) -> Iterator[WorkDir]:
    """Open the user's folder, or with None a temporary one."""
    if path is None:
        with tempfile.TemporaryDirectory(prefix="katapair-") as folder:
            yield WorkDir(Path(folder))
        return
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
        work = WorkDir(Path(path), (each.name for each in Path(path).iterdir()))
    except OSError as error:
        raise KatapairError(f"{path}: cannot be the work folder: {error.strerror}") from None
    yield work
    work.drop_stale()
