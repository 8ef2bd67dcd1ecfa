"""Our gateway and connections around a small WSGI app, on a thread, with a clock that can jump."""

import asyncio
import socket
import threading
from contextlib import contextmanager

import uvicorn
from uvicorn.server import ServerState

from app.server.connection import UVICORN_OPTIONS, Connection
from app.server.gateway import Gateway
from tests.live import TIMEOUT

RECEIVE_BUFFER_BYTES = 64 * 1024  # fixed, as the system would enlarge it for a test's quick reads


class _JumpingLoop(asyncio.SelectorEventLoop):
    skipped_seconds = 0

    def time(self):
        return super().time() + self.skipped_seconds


class ToyServer:
    """Serves `app` on 127.0.0.1 for the length of a `with` block."""

    def __init__(self, app):
        self._config = uvicorn.Config(Gateway(app, threads=2), log_config=None, **UVICORN_OPTIONS)
        self._state = ServerState()
        self._loop = _JumpingLoop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)

    def __enter__(self):
        self._thread.start()
        self._listener = self._run(self._loop.create_server(self._accept, "127.0.0.1", 0))
        self.port = self._listener.sockets[0].getsockname()[1]
        return self

    def __exit__(self, *error):
        self._run(self._shut_down())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    @property
    def has_clients(self):
        return bool(self._state.connections)

    @property
    def requests_under_way(self):
        return len(self._state.tasks)

    def skip(self, seconds):
        """Let the server do what it can, and then move its clock on."""
        self._run(asyncio.sleep(0.001))
        self._loop.skipped_seconds += seconds

    @contextmanager
    def send(self, request):
        """Send these bytes on a new connection, and give the reply as a file to read."""
        with socket.socket() as client:
            client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, RECEIVE_BUFFER_BYTES)
            client.settimeout(TIMEOUT)
            client.connect(("127.0.0.1", self.port))
            client.sendall(request)
            with client.makefile("rb") as reply:
                yield reply

    def _accept(self):
        return Connection(self._config, self._state, app_state={})

    def _run(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result(TIMEOUT)

    async def _shut_down(self):
        self._listener.close()
        for connection in list(self._state.connections):
            connection.transport.abort()
        await asyncio.gather(*self._state.tasks)
        await asyncio.sleep(0)  # the sockets close on the loop's next turn


def read_head(reply):
    """Read the status line and the headers, and return them as lines in lower case."""
    lines = []
    for line in reply:
        if line == b"\r\n":
            break
        lines.append(line.decode().strip().lower())
    return lines
