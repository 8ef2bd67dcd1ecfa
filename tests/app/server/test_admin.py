"""What an admin meets: signals, the log, the Procfile and make."""

import logging
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from app.compute.job import CallbackCall
from app.compute.job_queue import JobQueue
from app.server import connection, logs
from beehive_core import __version__
from tests.live import BEEHIVE, ROOT, Server, answers, running, until

STAMPED = re.compile(r"\[\d{4}-\d\d-\d\d \d\d:\d\d:\d\d [-+]\d{4}\] \[\d+\] \[[A-Z]+\] ")


@pytest.mark.server
def test_closing_the_terminal_stops_the_server_and_the_log_is_complete(tmp_path):
    command = ["env", "--default-signal=HUP", *BEEHIVE]
    with Server(tmp_path, command, BEEHIVE_ACCESS_LOG=1, WEB_CONCURRENCY="") as server:
        family = server.family
        server.process.send_signal(signal.SIGHUP)
        until(lambda: not running(family))
    lines = server.log.splitlines()
    assert __version__ in lines[0]
    assert [line for line in lines if not STAMPED.match(line)] == []
    assert "GET /healthz" in server.log


def ignores(process, number):
    """Say whether Linux discards this signal when it is sent to the process."""
    status = Path(f"/proc/{process.pid}/status").read_text()
    mask = int(re.search(r"SigIgn:\s*(\w+)", status)[1], 16)
    return bool(mask & (1 << (number - 1)))


@pytest.mark.server
def test_under_nohup_a_hang_up_changes_nothing(tmp_path):
    with Server(tmp_path, ["nohup", *BEEHIVE]) as server:
        until(lambda: server.log.count("Started server process") == 2)
        family = server.family
        assert len(family) == 3
        for process in family:
            process.send_signal(signal.SIGHUP)
            assert ignores(process, signal.SIGHUP)  # so no effect can come later either
        assert answers(server.url + "healthz")
        assert running(family) == family
        assert "GET /healthz" not in server.log


def test_each_line_of_a_traceback_has_a_time_and_a_level():
    record = logging.makeLogRecord({"levelname": "ERROR", "exc_text": "a\nb", "msg": "Failed"})
    lines = logs.Formatter().format(record).split("\n")
    assert len(lines) == 3
    assert all(STAMPED.match(line) for line in lines)


@pytest.mark.server
def test_the_procfile_binds_to_all_of_ipv6_and_outlasts_a_router(tmp_path):
    command = (ROOT / "Procfile").read_text().removeprefix("web:")
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    with Server(tmp_path, ["sh", "-c", f"exec {command}"], PATH=path, BEEHIVE_HOST="::") as server:
        (listener,) = server.process.net_connections()
        assert (listener.family, listener.laddr.ip) == (socket.AF_INET6, "::")
    assert connection.UVICORN_OPTIONS["timeout_keep_alive"] > 90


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
    (tmp_path / "requirements.txt").write_text("pip")
    debian = tmp_path / "python"  # as without python3-venv: it fails, and leaves half a venv
    debian.write_text(f'#!/bin/sh\n[ "$2" != venv ] || ! {sys.executable} "$@" --without-pip')
    debian.chmod(0o755)

    def make(python):
        command = ["make", ".venv/runtime", f"PYTHON={python}"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    assert "apt install python3-venv" in make(debian).stderr
    assert (tmp_path / ".venv/bin/python").exists()
    assert make(sys.executable).returncode == 0
