"""The wall time and memory of whole processes."""

import contextlib
import os
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from statistics import median
from typing import NamedTuple

import psutil

_SAMPLE_SECONDS = 0.1
Command = Sequence[object]


class Usage(NamedTuple):
    seconds: float
    megabytes: float

    @property
    def cells(self) -> tuple[str, str]:
        return f"{self.seconds:.2f}", f"{self.megabytes:.0f}"


def katapair(*arguments: object) -> Command:
    return [sys.executable, "-m", "katapair", *arguments]


def _memory(process: psutil.Process) -> int:
    """Of the process and its workers. Pages that they share count once."""
    total = 0
    with contextlib.suppress(psutil.Error):
        for each in [process, *process.children(recursive=True)]:
            info = each.memory_full_info()
            total += getattr(info, "pss", info.uss)
    return total


def measure(
    command: Command, stdin: str = os.devnull, env: Mapping[str, str] = {}, watch: bool = True
) -> Usage:
    """Watching the memory takes some time from the run itself."""
    with open(stdin, "rb") as source:  # noqa: PTH123
        started, peak = time.perf_counter(), 0
        process = psutil.Popen(
            list(map(str, command)),
            stdin=source,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env={**os.environ, **env},
        )
        while watch and process.poll() is None:
            peak = max(peak, _memory(process))
            time.sleep(_SAMPLE_SECONDS)
        if process.wait() not in (0, 3):
            sys.exit(f"failed: {' '.join(map(str, command))}")
    return Usage(time.perf_counter() - started, peak / 2**20)


def own_time(command: Command) -> tuple[float, float]:
    """Give the wall time, and the CPU time of the process without its workers."""
    started = time.perf_counter()
    process = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL)
    os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)  # its times can still be read
    used = process.cpu_times()
    if process.wait():
        sys.exit(f"failed: {' '.join(map(str, command))}")
    return time.perf_counter() - started, used.user + used.system


def in_turn(commands: Sequence[Command], runs: int, stdin: str = os.devnull) -> list[Usage]:
    """Median times of alternating runs, after one run to warm up and one to watch memory."""
    for command in commands:
        measure(command, stdin, watch=False)
    peaks = [measure(command, stdin).megabytes for command in commands]
    rounds = [[measure(c, stdin, watch=False).seconds for c in commands] for _ in range(runs)]
    times = zip(*rounds, strict=True)
    return [Usage(median(each), peak) for each, peak in zip(times, peaks, strict=True)]


def alone(command: Command) -> Usage:
    """Give the CPU time and the peak memory of a command that starts no workers."""
    pid = os.posix_spawn(str(command[0]), list(map(str, command)), os.environ)
    _, status, used = os.wait4(pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 3):
        sys.exit(f"failed: {' '.join(map(str, command))}")
    return Usage(used.ru_utime + used.ru_stime, used.ru_maxrss / 2**10)
