"""What only a real process shows: signals, pipes, terminals and the kernel cache."""

import contextlib
import os
import pty
import signal
import subprocess
import sys

import pytest

from support import COMMAND, SAMPLE, write

EXTRACT = [*COMMAND, "extract", SAMPLE / "ja", SAMPLE / "fr", "--lang", "fr", "--method", "dice"]
KERNEL = """
from katapair.compiled import kernel

@kernel
def double(x):
    return 2 * x

print(double(21))
"""


def test_help_loads_nothing_heavy():
    code = "import sys, katapair.cli.main as m; m.main(['--help']); print(*sys.modules)"
    modules = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "katapair.cli.spell" in modules
    assert not modules & {"numpy", "numba", "spacy", "lxml", "rich", "matplotlib"}


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "rules", "show"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_quietly_and_keeps_the_old_output(tmp_path, number):
    old = write(tmp_path / "out.tsv", "old")
    os.mkfifo(corpus := tmp_path / "corpus.tsv")
    command = [*COMMAND, "extract", corpus, "--lang", "fr", "-o", old]
    # Opening the pipe waits until the command is reading it.
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process, corpus.open("w"):
        process.send_signal(number)
        assert (process.wait(), process.stderr.read().strip()) == (128 + number, b"")
    assert (sorted(tmp_path.iterdir()), old.read_text()) == ([corpus, old], "old")


def test_a_terminal_gets_progress_and_an_aligned_table():
    ours, theirs = pty.openpty()
    shown = b""
    with subprocess.Popen(
        EXTRACT, stdout=theirs, stderr=theirs, env=os.environ | {"TERM": "xterm"}
    ):
        os.close(theirs)
        with contextlib.suppress(OSError):
            while data := os.read(ours, 4096):
                shown += data
    os.close(ours)
    assert b"matching" in shown and b"\t" not in shown
    assert "ski       カナダ  " in shown.decode()


def test_a_damaged_or_unwritable_kernel_cache_costs_only_time(tmp_path):
    script = write(tmp_path / "script.py", KERNEL)

    def output(**environment):
        plain = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
        return subprocess.check_output([sys.executable, script], env=plain | environment)

    assert output() == b"42\n"
    cached = list(tmp_path.glob("__pycache__/*.nb*"))
    assert cached
    for path in cached:
        path.write_bytes(b"damaged")
    assert output() == b"42\n"
    (tmp_path / "__pycache__").rename(tmp_path / "moved")
    blocked = str(write(tmp_path / "__pycache__", "a file, where no folder can be made"))
    assert output(HOME=blocked, XDG_CACHE_HOME=blocked) == b"42\n"
