"""Limits on connections that uvicorn lacks: how many there are, and how long one may stall.

uvicorn has no hook for these, so `Connection` extends its HTTP protocol class. To depend on as
little of uvicorn as possible, it adds only to the callbacks of asyncio and httptools, and to
uvicorn's on_response_complete. It also reads uvicorn's `scope` and `cycle`, to hand old clients'
requests to http_1_0.py. docs/deploy.md states the limits.
"""

import asyncio
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from email.utils import formatdate
from functools import cache
from http import HTTPStatus
from typing import Any, ClassVar

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from . import http_1_0
from .guards import BUSY_MESSAGE
from .socket_options import limit_send_buffer

KEEP_ALIVE_TIMEOUT = 100  # seconds; routers reuse an idle connection for up to 90
STALL_TIMEOUT = 30  # seconds to send a whole request, or to take the next piece of a reply
MAX_HEAD_BYTES = 64_000  # the address and the headers together
MAX_CONNECTIONS = 2000  # in each worker
_RESERVED_FILES = 96  # of the limit on open files, kept for all that is not a connection
_LONG_HEAD_MESSAGE = f"The address and the headers are over {MAX_HEAD_BYTES:,} bytes. Send less."


@cache
def connection_limit() -> int:
    """Return how many connections this process can hold, once it has asked for more open files."""
    if sys.platform == "win32":
        return MAX_CONNECTIONS
    import resource  # Windows lacks it

    file_limit, hard_limit = resource.getrlimit(resource.RLIMIT_NOFILE)
    if file_limit == resource.RLIM_INFINITY:
        return MAX_CONNECTIONS
    wanted = 2 * MAX_CONNECTIONS
    if hard_limit != resource.RLIM_INFINITY:
        wanted = min(wanted, hard_limit)
    if file_limit < wanted:
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard_limit))
            file_limit = wanted
    return min(MAX_CONNECTIONS, file_limit - _RESERVED_FILES)


class _Timer:
    """A countdown on the event loop, which a connection can restart or cancel at any time."""

    def __init__(self, *, on_timeout: Callable[[], None]) -> None:
        self._on_timeout = on_timeout
        self._handle: asyncio.TimerHandle | None = None

    def restart(self, seconds: float) -> None:
        self.cancel()
        self._handle = asyncio.get_running_loop().call_later(seconds, self._on_timeout)

    def cancel(self) -> None:
        if self._handle is not None:
            self._handle.cancel()
            self._handle = None


@dataclass
class _OpenConnections:
    """All connections of this worker, which each new one consults. Only the loop touches it."""

    members: set["Connection"] = field(default_factory=set)
    # Those with no complete request to answer, in LRU order. The dict is an ordered set.
    idle: dict["Connection", None] = field(default_factory=dict)

    def add(self, connection: "Connection") -> None:
        self.members.add(connection)

    def remove(self, connection: "Connection") -> None:
        self.members.discard(connection)
        self.idle.pop(connection, None)

    def mark_idle(self, connection: "Connection") -> None:
        if connection in self.members:  # a reply may end after its connection has
            self.idle[connection] = None

    def mark_active(self, connection: "Connection") -> None:
        self.idle.pop(connection, None)

    def longest_idle(self) -> "Connection | None":
        return next(iter(self.idle), None)

    def is_over_limit(self) -> bool:
        return len(self.members) > connection_limit()


class Connection(HttpToolsProtocol):
    """One client's connection. uvicorn makes one for each client that it accepts."""

    _open_connections: ClassVar[_OpenConnections] = _OpenConnections()

    _request_timer: _Timer  # runs while the client owes us a request, or the rest of one
    _reply_timer: _Timer  # runs while the client is not taking what we send
    _head_bytes = 0  # received so far of a head that is not complete yet
    _is_receiving_body = False

    # Called by asyncio

    def connection_made(self, transport: Any) -> None:
        super().connection_made(transport)
        self._request_timer = _Timer(on_timeout=self._drop)
        self._reply_timer = _Timer(on_timeout=self._drop)
        transport.set_write_buffer_limits(0)  # so that any stall at all calls pause_writing
        limit_send_buffer(transport)  # and any progress soon calls resume_writing
        self._open_connections.add(self)
        if self._open_connections.is_over_limit():
            self._make_room_or_refuse()
        self._open_connections.mark_idle(self)
        # uvicorn's own keep-alive timer starts only after the first reply.
        self._request_timer.restart(KEEP_ALIVE_TIMEOUT)

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        self._open_connections.remove(self)
        self._request_timer.cancel()
        self._reply_timer.cancel()

    def data_received(self, data: bytes) -> None:
        if not self._is_receiving_body:
            self._head_bytes += len(data)
        super().data_received(data)  # parses it, and so may complete the head
        if self._head_bytes > MAX_HEAD_BYTES:
            self._refuse(HTTPStatus.REQUEST_HEADER_FIELDS_TOO_LARGE, _LONG_HEAD_MESSAGE)

    def pause_writing(self) -> None:
        super().pause_writing()
        self._reply_timer.restart(STALL_TIMEOUT)

    def resume_writing(self) -> None:
        super().resume_writing()
        self._reply_timer.cancel()

    # Called by httptools, as it parses a request

    def on_message_begin(self) -> None:
        super().on_message_begin()
        self._request_timer.restart(STALL_TIMEOUT)

    def on_header(self, name: bytes, value: bytes) -> None:
        if not self._is_receiving_body:  # a field after the body must not count as a header
            super().on_header(name, value)

    def on_headers_complete(self) -> None:
        super().on_headers_complete()
        if self.scope["http_version"] in http_1_0.VERSIONS_WITHOUT_CHUNKS:
            http_1_0.adapt(self.cycle)
        self._head_bytes = 0
        self._is_receiving_body = True

    def on_message_complete(self) -> None:
        super().on_message_complete()
        self._is_receiving_body = False
        self._open_connections.mark_active(self)
        self._request_timer.cancel()

    # Called by uvicorn

    def on_response_complete(self) -> None:
        super().on_response_complete()
        self._open_connections.mark_idle(self)

    # Ending a connection

    def _make_room_or_refuse(self) -> None:
        longest_idle = self._open_connections.longest_idle()
        if longest_idle is not None:
            longest_idle._drop()  # a browser opens another when it needs one
        if self._open_connections.is_over_limit():
            self._refuse(HTTPStatus.SERVICE_UNAVAILABLE, BUSY_MESSAGE)

    def _drop(self) -> None:
        """Close at once, without a reply, and discard whatever is still unsent."""
        self._open_connections.remove(self)  # connection_lost would free its slot too late
        self.transport.abort()

    def _refuse(self, status: HTTPStatus, message: str) -> None:
        """Answer without calling the app, and close."""
        content = f"{message}\n"
        head = (
            f"HTTP/1.1 {status.value} {status.phrase}\r\n"
            f"Date: {formatdate(usegmt=True)}\r\n"
            "Connection: close\r\n"
            "Content-Type: text/plain\r\n"
            f"Content-Length: {len(content)}\r\n"
        )
        self.transport.write(f"{head}\r\n{content}".encode("ascii"))
        self.transport.close()


# How uvicorn is set up, under gunicorn and alone.
UVICORN_OPTIONS: dict[str, Any] = {
    "http": Connection,
    "ws": "none",
    "lifespan": "off",  # the gateway handles HTTP requests and nothing else
    "interface": "asgi3",
    "proxy_headers": False,
    "server_header": False,
    "timeout_keep_alive": KEEP_ALIVE_TIMEOUT,
    "timeout_graceful_shutdown": 3,  # seconds; within gunicorn's graceful_timeout
}
