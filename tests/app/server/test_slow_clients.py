"""No slow, stalled or idle client starves the others."""

import asyncio
import gzip
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import cache

import pytest

from app.server import connection, gateway
from app.server.downloads import MAX_LARGE_DOWNLOADS
from benchmarks.resources import memory
from tests.app.jobs import result_of
from tests.live import BEEHIVE, SERVE_IN_ONE_PROCESS, TIMEOUT, Server, answers, until
from tests.student import Student

pytestmark = pytest.mark.server

# The command as on Windows, but it drops a stalled client after a second.
IMPATIENT = (
    "from app.server import connection; connection.STALL_TIMEOUT = 1; " + SERVE_IN_ONE_PROCESS
)
COMMANDS = {"gunicorn": BEEHIVE, "one process": (sys.executable, "-c", IMPATIENT)}


@pytest.fixture(scope="module")
def limited_server(tmp_path_factory):
    """Gives a function that returns a server with one worker, and a limit of 256 open files.

    The limit is soft with "-Sn", and hard with "-n". Each kind of server starts only once.
    """
    with ExitStack() as stack:

        @cache
        def limited_server(command_name, limit):
            script = f'ulimit {limit} 256 && exec "$@"'
            command = ["sh", "-c", script, "sh", *COMMANDS[command_name]]
            folder = tmp_path_factory.mktemp("limited")
            return stack.enter_context(Server(folder, command, BEEHIVE_WORKERS=1))

        yield limited_server


@pytest.fixture
def ask():
    """Sends some text on a new connection, and then reads nothing unless told to."""
    with ExitStack() as stack:

        def ask(server, text):
            client = stack.enter_context(socket.socket())
            client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
            client.settimeout(TIMEOUT)
            client.connect(("127.0.0.1", server.port))
            client.sendall(text.encode())
            return client

        yield ask


def get(path):
    """Return the text of a request for this path."""
    return f"GET {path} HTTP/1.1\r\nHost: x\r\n\r\n"


def status(client):
    """Read only as far as the reply's status, and return it."""
    return int(client.recv(12).split()[1])


def assert_serves(server):
    """Check that a new visitor gets a verdict, a map and a health report."""
    student = Student(server.port)
    assert "thrives" in student.live("hive", "eps_q=0.21")["verdict"]
    assert student.cells("k=4321", 101).shape == (101, 101)
    assert answers(server.url + "healthz")


def test_stalled_downloads_are_capped_and_starve_nobody(limited_server, ask):
    server = limited_server("gunicorn", "-Sn")
    student = Student(server.port)
    student.press("t_end=1", 1001)  # as large as any other, and quick to compute
    assert result_of(student).get("done")
    before = memory(server)
    clients = [ask(server, get("/_export/grid.csv?t_end=1&n=1001")) for _ in range(48)]
    statuses = [status(client) for client in clients]
    assert statuses.count(200) == MAX_LARGE_DOWNLOADS
    assert statuses.count(503) == 48 - MAX_LARGE_DOWNLOADS
    assert_serves(server)
    assert memory(server) - before < 45 * MAX_LARGE_DOWNLOADS + 100
    for client in clients:
        client.close()
    until(lambda: status(ask(server, get("/_export/grid.npz?n=401"))) == 200)
    assert "Traceback" not in server.log


def test_stalls_on_other_routes_starve_nobody(server, ask):
    post = "POST /_dash-update-component HTTP/1.1\r\nHost: x\r\nContent-Length: 99\r\n\r\n{"
    plotly = get("/_dash-component-suites/dash/dcc/async-mathjax.js")
    for text in ["", "GET /", post, plotly] * 25:
        ask(server, text)
    assert_serves(server)


def test_large_answers_on_their_way_are_capped():
    def app(environ, start_response):
        start_response("200 OK", [("Content-Length", str(gateway.MAX_BUFFERED_BYTES // 2))])
        return [b"x"]

    async def three():
        statuses, asked = [], asyncio.Queue()

        async def send(message):
            statuses.append(message["status"])
            await asyncio.Future()  # the client never reads

        scope = {"method": "GET", "path": "/", "query_string": b"", "headers": []}
        scope |= {"http_version": "1.1", "scheme": "http"}
        served, tasks = gateway.Gateway(app, threads=1), []
        for _ in range(3):
            asked.put_nowait({"body": b""})
            tasks.append(asyncio.create_task(served(scope, asked.get, send)))
        while len(statuses) < 3:
            await asyncio.sleep(0.01)
        return statuses

    with ThreadPoolExecutor() as pool:  # Playwright may hold this thread's event loop
        assert pool.submit(asyncio.run, three()).result() == [200, 200, 503]


def test_a_long_head_is_refused(server, ask):
    assert status(ask(server, "GET /?" + "x" * (connection.MAX_HEAD_BYTES + 1))) == 431


def test_a_stalled_client_is_dropped(limited_server, ask):
    server = limited_server("one process", "-Sn")
    reader = ask(server, get("/_export/grid.csv?n=401"))
    stalled = ask(server, "GET /")
    stalled.settimeout(connection.STALL_TIMEOUT)  # well before an idle client would be dropped
    assert stalled.recv(1) == b""
    port = reader.getsockname()[1]
    until(lambda: all(x.raddr[1:] != (port,) for x in server.process.net_connections()))


@pytest.mark.parametrize("command_name", COMMANDS)
@pytest.mark.parametrize("limit", ["-Sn", "-n"])
def test_150_tabs_of_six_connections_under_a_limit_of_256_files(
    limited_server, ask, command_name, limit
):
    connection.connection_limit()  # this process needs the files too
    server = limited_server(command_name, limit)
    for _ in range(150):
        clients = [ask(server, get("/healthz")) for _ in range(6)]
        assert [status(client) for client in clients] == [200] * 6
    assert_serves(server)
    assert "Traceback" not in server.log


def test_streamed_csv_is_gzipped(server):
    student = Student(server.port)
    content = student.request("GET", "/_export/steps.csv?t_end=50", unpack=False)
    times = [line.split(b",")[0] for line in gzip.decompress(content).splitlines()[1:]]
    assert list(map(float, times)) == list(range(51))
