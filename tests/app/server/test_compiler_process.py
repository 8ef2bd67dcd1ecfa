"""Whatever becomes of the compiling process, the wait for it ends."""

import os
import sys
from pathlib import Path

import psutil
import pytest

from app.server import compiler_process
from app.server.compiler_process import CompilerProcess
from tests.live import running, until

# It uses about a fifth of a CPU, which is far from idle.
WORK = "import time\nwhile True:\n    sum(range(1_000_000))\n    time.sleep(0.05)"


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Gives a function that starts a compiler which runs some code instead, and its process."""
    monkeypatch.setattr(compiler_process, "IDLE_TIMEOUT", 1)
    monkeypatch.setattr(compiler_process, "POLL_SECONDS", 0.1)
    monkeypatch.syspath_prepend(tmp_path)

    def start(code):
        (tmp_path / "sitecustomize.py").write_text(f"import os, sys, time\n{code}\nos._exit(0)\n")
        before = set(psutil.Process().children())
        compiler = CompilerProcess()
        (process,) = set(psutil.Process().children()) - before
        return compiler, process

    return start


def test_an_idle_compiler_is_killed(start, caplog):
    compiler, process = start("time.sleep(120)")
    compiler.wait()
    assert "has been idle for 1 s, so it counts as hung" in caplog.text
    until(lambda: not running([process]), 60)


def test_a_compiler_whose_child_works_is_not_idle_but_has_a_limit(start, caplog, monkeypatch):
    """That is how a virtual environment's python.exe looks on Windows."""
    monkeypatch.setattr(compiler_process, "TOTAL_TIMEOUT", 1.5)
    command = [sys.executable, "-I", "-c", WORK]
    compiler, process = start(f"import subprocess\nsubprocess.run({command!r})")
    family = [process, *until(process.children)]
    compiler.wait()
    assert "has not finished in 1.5 s" in caplog.text
    until(lambda: not running(family))


def test_a_compiler_has_no_pipe_to_block_on_and_leaves_no_zombie(start, caplog, tmp_path):
    report = tmp_path / "input"
    code = f"with open({str(report)!r}, 'w') as file:\n    print(os.fstat(0).st_rdev, file=file)"
    compiler, process = start(code)
    compiler.wait()
    assert int(report.read_text()) == Path(os.devnull).stat().st_rdev
    assert not process.is_running()
    assert caplog.text == ""
