"""What only a real process shows: signals, pipes, terminals and the kernel cache."""

import contextlib
import json
import os
import pty
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import katapair
from support import COMMAND, SAMPLE, run_process, sample_articles, write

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
    assert not modules & {"numpy", "numba", "spacy", "selectolax", "rich", "matplotlib"}


def in_shell(redirection, *arguments, **options):
    """Run a quick command with its streams redirected."""
    command = [*COMMAND, "rules", "show", *arguments]
    script = ["sh", "-c", f'"$@" {redirection}', "sh", *command]
    return subprocess.run(script, stdout=subprocess.PIPE, **options)


def test_a_closed_stdout_is_an_error_unless_a_file_is_named(tmp_path):
    done = in_shell(">&-", stderr=subprocess.PIPE)
    assert done.returncode == 1
    assert (
        done.stderr == b"katapair: error: stdout: cannot write: it is closed; name a file with -o\n"
    )
    assert in_shell("<&- >&- 2>&-", "-o", tmp_path / "out.tsv").returncode == 0
    assert (tmp_path / "out.tsv").read_bytes() == in_shell("").stdout


@pytest.mark.parametrize("redirection", ["", "2>&-"])
def test_results_outlive_messages_that_nobody_reads(tmp_path, redirection):
    table = write(tmp_path / "c.tsv", "ホテルに泊まる。\tUn hôtel.\n")
    script = ["sh", "-c", f'"$@" {redirection}', "sh", *COMMAND, "stats", table, "--lang", "fr"]
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(script, stdout=subprocess.PIPE, stderr=writer, text=True)
    os.close(writer)
    assert done.returncode == 0
    assert "Japanese" in done.stdout and "katapair:" not in done.stdout


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "rules", "show"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_ends_quietly_and_keeps_the_old_output(tmp_path, number):
    old = write(tmp_path / "out.tsv", "old")
    os.mkfifo(corpus := tmp_path / "corpus.tsv")
    command = [*COMMAND, "extract", corpus, "--lang", "fr", "-o", old]
    # Opening the pipe waits until the command is reading it.
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process, corpus.open("w"):
        process.send_signal(number)
        assert (process.wait(60), process.stderr.read().strip()) == (128 + number, b"")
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


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGHUP])
def test_a_signal_ends_the_workers_and_removes_their_files(tmp_path, number):
    lines = (json.dumps({"ja": a.ja, "fr": a.target}) for a in sample_articles() * 4000)
    corpus, out = write(tmp_path / "c.jsonl", "\n".join(lines)), tmp_path / "out.tsv"
    command = [*COMMAND, "extract", corpus, "--lang", "fr", "--jobs", "2", "-o", out]
    options = {"env": os.environ | {"TMPDIR": str(tmp_path)}, "start_new_session": True}
    with subprocess.Popen(command, **options) as process:
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
        while not children.read_text():  # the moment of the fork, whose hooks swallow exceptions
            time.sleep(0.001)
        process.send_signal(number)
        assert process.wait() == 128 + number
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
    assert list(tmp_path.iterdir()) == [corpus]


SWALLOWED = """
import os, signal, time
from katapair.signals import Stopped, handle_stops

class Finaliser:
    def __del__(self):
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(1)

handle_stops()
try:
    Finaliser()
    time.sleep(30)
except Stopped as stop:
    print(stop.status)
"""


def test_a_signal_that_python_drops_comes_again():
    done = subprocess.run([sys.executable, "-c", SWALLOWED], capture_output=True)
    assert (done.stdout, done.stderr) == (b"143\n", b"")


def test_a_kernel_is_compiled_again_when_one_that_it_calls_changes(tmp_path):
    package = tmp_path / "katapair"
    package.mkdir()
    for name in ("__init__", "arrays", "compiled", "errors"):
        shutil.copy(Path(katapair.__file__).with_name(f"{name}.py"), package)
    head = "from katapair.compiled import kernel\n"
    write(package / "outer.py", head + "from katapair.inner import f\n@kernel\ndef g(): return f()")
    for value in (1, 22):
        write(package / "inner.py", head + f"@kernel\ndef f(): return {value}")
        code = "from katapair.outer import g; print(g())"
        assert int(subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path)) == value
    assert list(package.glob("__pycache__/outer.*.nbi"))


def test_the_switch_that_turns_numba_off():
    env = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    assert "Dice" in run_process("explain", "グラフ", "graphe", env=env).stdout
    code = (
        "import katapair\ntry: katapair.extract_pairs\nexcept katapair.KatapairError as e: print(e)"
    )
    assert b"unset NUMBA_DISABLE_JIT" in subprocess.check_output(
        [sys.executable, "-c", code], env=env
    )
