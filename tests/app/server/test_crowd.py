"""In a crowd, files go first, maps are queued, and nothing is done for a client that has gone."""

import asyncio
import socket
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack

import pytest
import uvloop

from app.compute.computation import GridRequest
from app.compute.result_store import ResultStore
from app.inputs.settings import read_settings
from app.server import live
from app.server.application import early_server
from app.server.gateway import CLIENT_GONE_KEY
from app.server.worker import ACCEPTS_PER_TURN, with_duplicates
from tests.app.server.toy_server import ToyServer, read_head
from tests.live import TIMEOUT, until

OK = "http/1.1 200 ok"
BUSY = "http/1.1 503 service unavailable"
PAPER_MAP = "/_live/any/map?t_end=77&n=101"
SEASONS_MAP = "/_live/any/map?tab=seasons&years=1&n=101"
SEASONS_FILE = "/_export/fates.csv?years=1"


def request_for(path, method="GET"):
    return f"{method} {path} HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n".encode()


@pytest.fixture
def held_maps(monkeypatch):
    """Hold up SEASONS_MAP and PAPER_MAP until `may_end` is set. `has_begun` tells of the first."""
    has_begun, may_end = threading.Event(), threading.Event()
    run = GridRequest.run

    def run_when_allowed(request, **options):
        is_estimate = request.computation.name == "estimate"
        is_seasons_map = is_estimate and request.hive.values["years"] == 1
        is_paper_map = request.hive.values["t_end"] == 77
        if is_seasons_map or is_paper_map:
            has_begun.set()
            may_end.wait(TIMEOUT)
        return run(request, **options)

    monkeypatch.setattr(GridRequest, "run", run_when_allowed)
    yield has_begun, may_end
    may_end.set()


@pytest.mark.parametrize("file", [SEASONS_FILE, "/_worksheet?lesson=winter"])
def test_a_file_does_not_wait_for_a_map(make_app, held_maps, file):
    has_begun, may_end = held_maps
    app = make_app()
    with ThreadPoolExecutor(1) as pool:
        held_map = pool.submit(app.test_client().get, SEASONS_MAP)
        assert has_begun.wait(TIMEOUT)
        status = app.test_client().get(file).status_code
        is_map_done = held_map.done()
        may_end.set()
    assert (status, is_map_done) == (200, False)


@pytest.fixture(scope="module")
def app_with_two_threads(tmp_path_factory):
    """The app as gunicorn loads it, with as many threads as the toy server has."""
    folder = tmp_path_factory.mktemp("crowd")
    settings = {"BEEHIVE_CACHE_DIR": str(folder), "BEEHIVE_THREADS": "2", "BEEHIVE_MAX_GRID": "201"}
    app = early_server(read_settings(settings))
    app.extensions["beehive.preparation"].finish_postponed()
    return app


@pytest.mark.slow
@pytest.mark.parametrize("path", [SEASONS_MAP, PAPER_MAP], ids=["slow model", "usual model"])
def test_as_many_maps_as_threads_are_queued_the_next_is_busy_and_sliders_go_on(
    app_with_two_threads, held_maps, path
):
    _, may_end = held_maps

    def status_of(address):
        with server.send(request_for(address)) as reply:
            return read_head(reply)[0]

    addresses = [f"{path}&k={k}" for k in (2000, 2001, 2002)]
    with ToyServer(app_with_two_threads) as server, ThreadPoolExecutor(len(addresses)) as pool:
        maps = {pool.submit(status_of, address): address for address in addresses}
        refused = next(as_completed(maps))
        slider_status = status_of("/_live/any/hive?tab=seasons")
        waiting = [reply for reply in maps if not reply.done()]
        may_end.set()
        assert (refused.result(), slider_status) == (BUSY, OK)
        assert [reply.result() for reply in waiting] == [OK, OK]
        assert status_of(maps[refused]) == OK


@pytest.mark.parametrize("path", [SEASONS_MAP, SEASONS_FILE, "/_live/any/map?n=41"])
def test_no_grid_is_computed_for_a_client_that_has_gone(make_app, monkeypatch, path):
    computed = []
    monkeypatch.setattr(GridRequest, "run", lambda request, **options: computed.append(request))
    client_gone = threading.Event()
    client_gone.set()
    reply = make_app().test_client().get(path, environ_base={CLIENT_GONE_KEY: client_gone})
    assert (reply.status_code, computed) == (503, [])


@pytest.mark.parametrize("size", [101, 401])
def test_a_stored_grid_is_not_drawn_once_its_client_has_gone(make_app, monkeypatch, size):
    client_gone, drawn = threading.Event(), []

    def get(store, request):
        client_gone.set()
        return "a grid"

    monkeypatch.setattr(ResultStore, "get", get)
    monkeypatch.setattr(live, "map_answer", lambda *arguments, grid: drawn.append(grid))
    client = make_app().test_client()
    reply = client.get(f"/_live/any/map?n={size}", environ_base={CLIENT_GONE_KEY: client_gone})
    assert (reply.status_code, drawn) == (503, [])


@pytest.mark.parametrize(("method", "is_served"), [("GET", False), ("POST", True)])
def test_only_a_post_is_served_if_its_client_went_before_its_turn(method, is_served):
    paths, may_end = [], threading.Event()

    def app(environ, start_response):
        paths.append(environ["PATH_INFO"])
        may_end.wait(TIMEOUT)
        start_response("200 OK", [])
        return [b"ok"]

    with ToyServer(app) as server:  # it has two threads
        with server.send(request_for("/first")), server.send(request_for("/second")):
            until(lambda: len(paths) == 2)
            with server.send(request_for("/left", method)):
                until(lambda: server.requests_under_way == 3)
        until(lambda: not server.has_clients)
        server.skip(0)
        may_end.set()
    assert ("/left" in paths) == is_served


def test_many_clients_are_let_in_on_each_turn_of_the_loop():
    accepted = []

    def accept():
        accepted.append(asyncio.Protocol())
        return accepted[-1]

    async def serve_for_two_turns(stack):
        listener = socket.create_server(("127.0.0.1", 0))
        for duplicate in with_duplicates([listener]):
            server = await asyncio.get_running_loop().create_server(accept, sock=duplicate)
            stack.callback(server.close)
        for _ in range(ACCEPTS_PER_TURN):
            stack.enter_context(socket.create_connection(listener.getsockname()))
        await asyncio.sleep(0)
        await asyncio.sleep(0)

    with asyncio.Runner(loop_factory=uvloop.new_event_loop) as runner, ExitStack() as stack:
        runner.run(serve_for_two_turns(stack))
        assert len(accepted) == ACCEPTS_PER_TURN
