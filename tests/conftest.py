import io
import os
import signal
import sys
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# A job in the background ignores Ctrl-C, and the commands under test would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)  # likewise under nohup
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        from support import rows_of

        return rows_of(self.out)

    def fails_with(self, *parts):
        """Whether it printed no result and one line of error, which holds all the parts."""
        lines = [line for line in self.err.splitlines() if ": reading column" not in line]
        is_one_line = len(lines) == 1 and lines[0].startswith("katapair: error: ")
        says_all = all(str(part) in lines[0] for part in parts if lines)
        return self.status in (1, 2) and not self.out and is_one_line and says_all


@pytest.fixture
def run(capsys, monkeypatch):
    """Run a command in this process."""
    from katapair.cli.main import main

    def run(*arguments, stdin=b""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        capsys.readouterr()
        status = main(list(map(str, arguments)))
        out, err = capsys.readouterr()
        lines = err.splitlines(keepends=True)
        return Outcome(status, out, "".join(x for x in lines if "compiling kernels" not in x))

    return run


@pytest.fixture(scope="session")
def small_model(tmp_path_factory):
    """The folder of a spelling model that was trained on a few thousand pairs."""
    from katapair import train_model
    from support import SMALL_MODEL_PAIRS, dictionary_pairs

    folder = tmp_path_factory.mktemp("trained") / "model"
    train_model(dictionary_pairs(SMALL_MODEL_PAIRS), folder, jobs=2)
    return folder
