"""What is installed, and by what."""

import os
import re
import shutil
import subprocess

import pytest

from support import ROOT, write


def script(path, body):
    write(path, f"#!/bin/sh\n{body}\n").chmod(0o755)


@pytest.mark.parametrize(("uv_status", "installers"), [(0, ["uv"]), (1, ["uv", "pip"])])
def test_uv_installs_once_and_pip_stands_in_where_it_fails(tmp_path, uv_status, installers):
    (tmp_path / "bin").mkdir()
    for name in ("bin/katapair", "bin/environment.sh", "setup.cfg"):
        shutil.copy(ROOT / name, tmp_path / name)
    script(tmp_path / "tools" / "uv", f"echo uv >>calls; exit {uv_status}")
    script(tmp_path / ".venv/bin/python", 'case "$*" in *install*) echo pip >>calls; esac')
    env = os.environ | {"PATH": f"{tmp_path / 'tools'}:{os.environ['PATH']}"}
    for _ in range(2):
        subprocess.run([tmp_path / "bin" / "katapair"], cwd=tmp_path, env=env, check=True)
    assert (tmp_path / "calls").read_text().split() == installers


def test_the_notice_gives_the_sources_of_every_shipped_file():
    rules = ROOT / "rules"
    patterns = re.findall(r"^[a-z][\w*-]*[./][\w.]*", (rules / "NOTICE").read_text("utf-8"), re.M)
    listed = {path.name for pattern in patterns for path in rules.glob(pattern)}
    assert {path.name for path in rules.glob("[a-z]*")} <= listed
