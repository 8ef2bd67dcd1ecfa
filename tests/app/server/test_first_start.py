"""A start with kernels missing from Numba's cache. tests/browser/ has what the user sees of it."""

import os
import signal
import sys
import urllib.error
import urllib.request

import pytest

from app.server.kernels import copy_into_cache
from tests.kernel_cache import copy_kernels, delete_kernels
from tests.live import BEEHIVE, SERVE_IN_ONE_PROCESS, Server, answers, listens, running, until

ONE_PROCESS = (sys.executable, "-c", SERVE_IN_ONE_PROCESS)
OF_LATER_MODELS = [
    "_live/any/hive?tab=seasons",
    "_live/any/map?tab=evolution&n=41",
    "_export/years.csv",
    "_worksheet?lesson=energy",
]


def status(url):
    without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with without_proxy.open(url) as reply:
            return reply.status
    except urllib.error.HTTPError as refusal:
        with refusal:
            return refusal.code


@pytest.fixture
def warm_cache(tmp_path):
    """A folder for NUMBA_CACHE_DIR, with a copy of every kernel that a start needs."""
    return copy_kernels(tmp_path / "numba")


@pytest.mark.server
@pytest.mark.parametrize(
    ("command", "stop_signal"),
    [(BEEHIVE, signal.SIGTERM), (BEEHIVE, signal.SIGINT), (ONE_PROCESS, signal.SIGTERM)],
    ids=["terminated", "interrupted", "one process"],
)
def test_the_port_answers_before_anything_is_compiled_and_a_signal_does_not_wait(
    tmp_path, command, stop_signal
):
    server = Server(tmp_path, command, NUMBA_CACHE_DIR=tmp_path / "numba")
    try:
        server.launch()
        until(lambda: listens(server.port))
        assert status(server.url + "healthz") == 503
    finally:
        server.process.send_signal(stop_signal)
        server.process.wait()
    assert "is ready" not in server.log
    assert "Traceback" not in server.log


@pytest.mark.server
@pytest.mark.parametrize("stop_signal", [signal.SIGTERM, signal.SIGKILL], ids=["stopped", "killed"])
def test_the_compiler_ends_with_the_server(tmp_path, warm_cache, stop_signal):
    for model in "seasons", "evolution":
        delete_kernels(warm_cache, f"{model}_*/*")
    server = Server(tmp_path, NUMBA_CACHE_DIR=warm_cache, BEEHIVE_MAX_GRID=201)
    try:
        server.launch()
        until(lambda: answers(server.url + "healthz"))
        compiler = until(lambda: server.compiler)
    finally:
        server.process.send_signal(stop_signal)
        server.process.wait()
    until(lambda: not running([compiler]))
    assert list(warm_cache.rglob("breeding_kernel*")) == []  # it compiles that one last


@pytest.mark.server
def test_only_later_models_are_busy_and_a_worker_replaces_a_dead_compiler(tmp_path, warm_cache):
    delete_kernels(warm_cache, "*/selection_kernel*")  # a small one, which is soon compiled
    server = Server(tmp_path, NUMBA_CACHE_DIR=warm_cache, BEEHIVE_WORKERS=1, BEEHIVE_MAX_GRID=201)
    try:
        server.launch()
        compiler = until(lambda: server.compiler)
        compiler.suspend()
        until(lambda: answers(server.url + "healthz"))
        for path in "", "_live/any/hive", "_live/any/map?n=101", "_export/grid.csv":
            assert status(server.url + path) == 200
        for path in OF_LATER_MODELS:
            assert status(server.url + path) == 503

        compiler.kill()
        until(lambda: not server.is_preparing)
        for path in OF_LATER_MODELS:
            assert status(server.url + path) == 200
    finally:
        server.stop()
    assert "this worker compiles them" in server.log


def test_an_images_kernels_are_copied_once_for_each_image(tmp_path, monkeypatch):
    shipped = tmp_path / "image/core/kernel.nbi"
    cached = tmp_path / "cache/core/kernel.nbi"
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    shipped.parent.mkdir(parents=True)
    shipped.write_text("for the builder's CPU")
    copy_into_cache(tmp_path / "image")
    assert cached.read_text() == "for the builder's CPU"

    cached.write_text("for this CPU too")
    copy_into_cache(tmp_path / "image")
    assert cached.read_text() == "for this CPU too"

    shipped.write_text("from a newer image")
    copy_into_cache(tmp_path / "image")
    assert cached.read_text() == "from a newer image"


def test_a_cache_that_cannot_take_the_images_kernels_stops_nothing(tmp_path, monkeypatch, caplog):
    (tmp_path / "kernel.nbi").write_text("code")
    monkeypatch.setenv("NUMBA_CACHE_DIR", f"{os.devnull}/numba")
    copy_into_cache(tmp_path)
    assert "cannot be copied" in caplog.text
