"""What an admin meets: a closing terminal, the log, the clock and make."""

import logging
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pip
import psutil
import pytest

from app.compute.job import CallbackCall
from app.compute.job_queue import JobQueue
from app.server import logs
from beehive_core import __version__
from tests.live import BEEHIVE, ROOT, Server, running, until

STAMPED = re.compile(r"\[\d{4}-\d\d-\d\d \d\d:\d\d:\d\d [-+]\d{4}\] \[\d+\] \[[A-Z]+\] ")


@pytest.mark.server
def test_closing_the_terminal_stops_the_server_and_the_log_is_complete(tmp_path):
    command = ["env", "--default-signal=HUP", *BEEHIVE]
    with Server(
        tmp_path, command, BEEHIVE_ACCESS_LOG=1, WEB_CONCURRENCY="", BEEHIVE_MAX_GRID=201
    ) as server:
        family = server.family
        server.process.send_signal(signal.SIGHUP)
        until(lambda: not running(family))
    lines = server.log.splitlines()
    assert __version__ in lines[0]
    assert [line for line in lines if not STAMPED.match(line)] == []
    assert "GET /healthz" in server.log


def test_each_line_of_a_traceback_has_a_time_and_a_level():
    record = logging.makeLogRecord({"levelname": "ERROR", "exc_text": "a\nb", "msg": "Failed"})
    lines = logs.Formatter().format(record).split("\n")
    assert len(lines) == 3
    assert all(STAMPED.match(line) for line in lines)


@pytest.mark.parametrize("step", [-3600, 2, 3600])
def test_a_clock_step_kills_no_job(tmp_path, monkeypatch, step):
    queue = JobQueue(folder=tmp_path, slots=1, max_waiting=1)
    queue.join("waiter", "job", CallbackCall(callback_name="callback", arguments=[]))
    queue.poll("waiter")
    for owner, name in (time, "time"), (psutil, "boot_time"), (psutil.Process, "create_time"):
        real = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *args, real=real: real(*args) + step)
    assert queue.poll("waiter").result is None


@pytest.mark.slow
def test_make_names_the_remedy_for_a_failed_venv_and_recovers(tmp_path):
    shutil.copy(ROOT / "Makefile", tmp_path)
    (tmp_path / "requirements.txt").touch()

    def make(*, install_pip):
        """Run make with a Python whose `venv` ends with this shell command."""
        python = tmp_path / "python"
        make_venv = f'{sys.executable} "$@" --without-pip && {install_pip}'
        python.write_text(f'#!/bin/sh\n[ "$2" != venv ] || {{ {make_venv}; }}')
        python.chmod(0o755)
        command = ["make", ".venv/runtime", f"PYTHON={python}"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    # Debian's Python without python3-venv fails here, and leaves half a venv.
    assert "apt install python3-venv" in make(install_pip="false").stderr
    assert (tmp_path / ".venv/bin/python").exists()
    # Installing pip would take seconds.
    link_our_pip = f"ln -s {Path(pip.__file__).parent} .venv/lib/*/site-packages"
    assert make(install_pip=link_our_pip).returncode == 0
