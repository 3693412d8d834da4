"""Fetching pinned repositories with git, and Debian 12's packages with apt."""

import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

Texts = dict[str, str | bytes]
"""Files by their paths."""
DEBIAN_MIRROR = "http://deb.debian.org/debian"
_KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


class SourceError(Exception):
    """A source cannot be had."""


class Repository(NamedTuple):
    """A repository on GitHub, as OWNER/NAME, and the commit that is read."""

    name: str
    commit: str


def _run(subject: str, *command: str | Path, cwd: Path | None = None) -> bytes:
    try:
        done = subprocess.run(command, cwd=cwd, capture_output=True, stdin=subprocess.DEVNULL)
    except FileNotFoundError:
        raise SourceError(f"{subject}: {command[0]} is not installed") from None
    if done.returncode:
        lines = done.stderr.decode(errors="replace").splitlines() or [f"{command[0]} failed"]
        cause = next((line for line in lines if line.startswith(("fatal:", "E:"))), lines[-1])
        raise SourceError(f"{subject}: {cause}")
    return done.stdout


@dataclass(eq=False)
class Sources:
    """Fetches each source once, into `cache`. It needs no root, and installs nothing."""

    cache: Path
    mirror: str = DEBIAN_MIRROR
    _has_index: bool = False

    def _git(self, repository: Repository, *arguments: str) -> bytes:
        clone = self.cache / "git" / repository.name
        if not clone.exists():
            # Only a whole clone gets the name, so an interrupted one is done again.
            with TemporaryDirectory(dir=made(clone.parent)) as scratch:
                url, new = f"https://github.com/{repository.name}", Path(scratch, "clone")
                _run(url, "git", "clone", "--quiet", "--bare", url, new)
                new.rename(clone)
        return _run("@".join(repository), "git", "--git-dir", clone, *arguments)

    def read(self, repository: Repository, path: str) -> bytes:
        """Give a file of a repository."""
        return self._git(repository, "cat-file", "blob", f"{repository.commit}:{path}")

    def paths(self, repository: Repository) -> list[str]:
        """List a repository's files."""
        listing = self._git(repository, "ls-tree", "-r", "--name-only", repository.commit)
        return listing.decode().splitlines()

    def _apt(self, subject: str, *arguments: str, cwd: Path | None = None) -> bytes:
        """Run apt-get on an index of our own, whatever release the machine has."""
        state = self.cache.resolve() / "apt"
        made(state / "lists" / "partial")
        line = f"deb [arch=amd64 signed-by={_KEYRING}] {self.mirror} bookworm main\n"
        (state / "sources.list").write_text(line)
        settings = {
            "Dir::Etc::SourceList": state / "sources.list",
            "Dir::Etc::SourceParts": "-",
            "Dir::State::Lists": state / "lists",
            "Dir::Cache": state,
            "Acquire::Languages": "ja,fr",
        }
        apt = ["apt-get", "-qq", *(f"-o{name}={value}" for name, value in settings.items())]
        if not self._has_index:
            _run(self.mirror, *apt, "update", "--error-on=any")
            self._has_index = True
        return _run(subject, *apt, *arguments, cwd=cwd)

    def package(self, name: str, version: str) -> Path:
        """Give the folder in which a package is unpacked."""
        folder = self.cache / "packages" / name
        if not folder.exists():
            with TemporaryDirectory(dir=made(folder.parent)) as temporary:
                scratch = Path(temporary)
                self._apt(name, "download", f"{name}={version}", cwd=scratch)
                _run(name, "dpkg-deb", "--extract", *scratch.glob("*.deb"), scratch / "files")
                (scratch / "files").rename(folder)
        return folder

    def descriptions(self, lang: str) -> str:
        """Give the index of the packages' descriptions in a language."""
        name = f"Translation-{lang}"
        path = self._apt(name, "indextargets", "--format", "$(FILENAME)", f"Language: {lang}")
        return _run(name, "/usr/lib/apt/apt-helper", "cat-file", path.decode().strip()).decode()


def made(folder: Path) -> Path:
    """Make a folder if it is not there, and give it."""
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def as_text(lines: Iterable[str]) -> str:
    """End each line, and join them."""
    return "".join(f"{line}\n" for line in lines)
