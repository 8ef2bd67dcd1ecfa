"""Stops, restarts, unusable caches and refusals to start, each on a server of its own."""

import os
import re
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from tests.app.jobs import assert_answers_correctly, result_of, start_long_job
from tests.live import BEEHIVE, ROOT, Server, answers, running, until

pytestmark = pytest.mark.server

GUNICORN = (sys.executable, "-m", "gunicorn", "--config", "python:app.gunicorn_conf")
DOCKER_STOP_SECONDS = 10  # Docker kills whatever outlasts its SIGTERM for so long


def ignores(process, number):
    """Say whether Linux discards this signal when it is sent to the process."""
    status = Path(f"/proc/{process.pid}/status").read_text()
    mask = int(re.search(r"SigIgn:\s*(\w+)", status)[1], 16)
    return bool(mask & (1 << (number - 1)))


def test_under_nohup_a_hang_up_changes_nothing_and_sigterm_ends_everything_mid_job(tmp_path):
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

        start_long_job(server)
        family = server.family
        server.stop(seconds=DOCKER_STOP_SECONDS)
    assert running(family) == []
    assert server.process.returncode == 0


def kill(processes):
    for process in running(processes):
        process.kill()


def test_the_procfile_binds_to_all_of_ipv6_and_its_killed_master_leaves_nothing_taken(
    tmp_path, request
):
    command = ["sh", "-c", "exec" + (ROOT / "Procfile").read_text().removeprefix("web:")]
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    with Server(tmp_path, command, PATH=path, BEEHIVE_HOST="::", BEEHIVE_JOBS=1) as server:
        (listener,) = server.process.net_connections()
        assert (listener.family, listener.laddr.ip) == (socket.AF_INET6, "::")

        student = start_long_job(server)
        family = server.family
        request.addfinalizer(lambda: kill(family))
        server.process.kill()
        server.process.wait()
        until(lambda: not running(family))
        assert f"The master process {server.process.pid} has died" in server.log
        server.command = BEEHIVE
        server.start()
        assert "try again" in result_of(student)["error"]
        assert_answers_correctly(server, [3000])  # so its port and its one slot are free
        assert "Traceback" not in server.log


@pytest.mark.skipif(sys.platform != "linux", reason="mounts a small disk in a Linux namespace")
@pytest.mark.parametrize(("options", "reason"), [("ro", "Read-only"), ("size=200k", "No space")])
def test_a_read_only_or_full_cache(tmp_path, options, reason):
    (tmp_path / "cache").mkdir()
    script = f'mount -t tmpfs -o {options} disk "$BEEHIVE_CACHE_DIR" && exec "$@"'
    command = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, "sh", *BEEHIVE]
    with Server(tmp_path, command, BEEHIVE_WORKERS=1, BEEHIVE_MAX_GRID=201) as server:
        assert_answers_correctly(server)
    assert server.log.count("The cache in") == 1
    assert reason in server.log
    assert "Traceback" not in server.log


def refusal(server):
    """Run a server that must refuse to start, and return its one line of output."""
    done = subprocess.run(
        server.command, cwd=server.cwd, env=server.env, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    return done.stderr


def test_a_port_in_use(tmp_path):
    server = Server(tmp_path)
    with socket.create_server(("127.0.0.1", server.port)):
        assert f"Port {server.port} is in use" in refusal(server)


@pytest.mark.parametrize("command", [BEEHIVE, GUNICORN], ids=["beehive", "gunicorn"])
def test_a_host_that_is_not_this_computer(tmp_path, command):
    # This address is reserved for examples, and the attempt to listen on it sends nothing.
    message = refusal(Server(tmp_path, command, BEEHIVE_HOST="192.0.2.1"))
    assert re.search("192.0.2.1: .* BEEHIVE_HOST .* such as 127.0.0.1", message)


def test_a_bad_setting_stops_gunicorn_too(tmp_path):
    assert "BEEHIVE_JOBS must be" in refusal(Server(tmp_path, GUNICORN, BEEHIVE_JOBS="many"))
