"""Limits for each connection, which uvicorn lacks. docs/deploy.md states them.

This adds only to the callbacks of asyncio and httptools, and to uvicorn's on_response_complete.
"""

import asyncio
import sys
from contextlib import suppress
from functools import cache
from typing import Any, ClassVar

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

KEEP_ALIVE = 100  # seconds; routers reuse a connection for up to 90
STALL_TIMEOUT = 30  # seconds to send a request, or to take the next piece of an answer
MAX_HEAD_BYTES = 64_000  # bytes
MOST, SPARE_FILES = 2000, 64
_REFUSAL = "HTTP/1.1 {0}\r\nConnection: close\r\nContent-Type: text/plain\r\n\r\n{0}\n"


@cache
def connection_limit() -> int:
    """How many connections this process can hold, once it has asked for more open files."""
    if sys.platform == "win32":
        return MOST
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 2 * MOST if hard == resource.RLIM_INFINITY else min(hard, 2 * MOST)
    if 0 <= soft < wanted:
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
            soft = wanted
    return MOST if soft < 0 else min(MOST, soft - SPARE_FILES)


class Connection(HttpToolsProtocol):
    _open: ClassVar[set["Connection"]] = set()
    _unserved: ClassVar[dict["Connection", None]] = {}  # those with no whole request, oldest first
    _head: int | None = 0  # its bytes so far, or None while a body comes
    _deadlines: dict[str, asyncio.TimerHandle]

    def _allow(self, act: str, seconds: float | None) -> None:
        if timer := self._deadlines.pop(act, None):
            timer.cancel()
        if seconds:
            self._deadlines[act] = asyncio.get_running_loop().call_later(seconds, self._drop)

    def _drop(self) -> None:
        self._open.discard(self)
        self._unserved.pop(self, None)
        self.transport.abort()

    def _refuse(self, status: str) -> None:
        self.transport.write(_REFUSAL.format(status).encode())
        self.transport.close()

    def connection_made(self, transport: Any) -> None:
        super().connection_made(transport)
        self._deadlines = {}
        transport.set_write_buffer_limits(0)  # so that any stall pauses writing
        self._open.add(self)
        if len(self._open) > connection_limit() and self._unserved:
            next(iter(self._unserved))._drop()  # a browser opens another when it needs one
        if len(self._open) > connection_limit():
            self._refuse("503 Busy")
        self._unserved[self] = None
        self._allow("ask", KEEP_ALIVE)

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        self._open.discard(self)
        self._unserved.pop(self, None)
        for timer in self._deadlines.values():
            timer.cancel()

    def data_received(self, data: bytes) -> None:
        if self._head is not None:
            self._head += len(data)
        super().data_received(data)
        if (self._head or 0) > MAX_HEAD_BYTES:
            self._refuse("431 The address or the headers are too long")

    def on_message_begin(self) -> None:
        super().on_message_begin()
        self._allow("ask", STALL_TIMEOUT)

    def on_headers_complete(self) -> None:
        super().on_headers_complete()
        self._head = None

    def on_message_complete(self) -> None:
        super().on_message_complete()
        self._head = 0
        self._unserved.pop(self, None)
        self._allow("ask", None)

    def on_response_complete(self) -> None:
        super().on_response_complete()
        if self in self._open:
            self._unserved[self] = None

    def pause_writing(self) -> None:
        super().pause_writing()
        self._allow("read", STALL_TIMEOUT)

    def resume_writing(self) -> None:
        super().resume_writing()
        self._allow("read", None)


UVICORN_OPTIONS: dict[str, Any] = {
    "http": Connection,
    "ws": "none",
    "lifespan": "off",
    "interface": "asgi3",
    "proxy_headers": False,
    "server_header": False,
    "timeout_keep_alive": KEEP_ALIVE,
    "timeout_graceful_shutdown": 3,
}
