"""Runs the WSGI app behind an event loop. A thread only ever computes: the loop does the waiting.

Stock adapters keep a thread until the client has read its answer, and hop threads for every
request, which costs half as much again as a slider step does.
"""

import asyncio
import contextvars
import io
import sys
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from .compression import SHARED
from .guards import BUSY_MESSAGE, MAX_BODY_BYTES

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
PIECE = 2**16  # bytes, so that little waits in a slow client's buffer
MAX_HELD_BYTES = 64_000_000  # bytes of large answers on their way; past that, the next is "busy"
STREAM = 1_000_000  # about what one holds while it is written
# These run on the loop itself: they wait for nothing, and on the first tab they take a millisecond.
INSTANT = ("/hive", "/healthz")


def _environ(scope: Message, body: bytes) -> dict[str, Any]:
    environ = {
        "REQUEST_METHOD": scope["method"],
        "PATH_INFO": scope["path"].encode().decode("latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_NAME": "localhost",
        "SERVER_PORT": "80",
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "CONTENT_LENGTH": str(len(body)),
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.input": io.BytesIO(body),
        "wsgi.errors": sys.stderr,
    }
    for raw, value in scope["headers"]:
        name = raw.decode("latin-1").upper().replace("-", "_")
        if name not in ("CONTENT_LENGTH", "TRANSFER_ENCODING"):  # the body is whole by now
            environ[name if name == "CONTENT_TYPE" else f"HTTP_{name}"] = value.decode("latin-1")
    return environ


class _Answer:
    """Calls the app. Its body then comes a piece at a time."""

    def __init__(self, wsgi: Any, environ: dict[str, Any]) -> None:
        self._chunks = wsgi(environ, self._start)
        self.pieces = (
            chunk[first : first + PIECE]
            for chunk in self._chunks
            for first in range(0, len(chunk), PIECE)
        )
        length = dict(self.headers).get("Content-Length")
        self.length = None if length is None else int(length)

    def _start(self, status: str, headers: list[tuple[str, str]], _: object = None) -> None:
        self.status, self.headers = int(status[:3]), headers

    def close(self) -> None:
        getattr(self._chunks, "close", lambda: None)()

    def turn_busy(self) -> None:
        kept = [pair for pair in self.headers if pair[0] == "Beehive-Version"]
        self.status, self.length, self.pieces = 503, 0, (x for x in [f"{BUSY_MESSAGE}\n".encode()])
        self.headers = [*kept, ("Retry-After", "1"), ("Content-Type", "text/plain")]


class Gateway:
    def __init__(self, wsgi: Any, threads: int) -> None:
        self.wsgi, self.pool = wsgi, ThreadPoolExecutor(threads)
        # Files are written by one thread in turn, as each more would keep the loop waiting.
        self.files = ThreadPoolExecutor(1)
        self.held = 0

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        body = b""
        message: Message = {"more_body": True}
        while message.get("more_body") and len(body) <= MAX_BODY_BYTES:  # the app refuses any more
            message = await receive()
            body += message.get("body", b"")
        if "body" not in message:  # the client has gone
            return
        within: Any = contextvars.copy_context().run  # Flask's context lasts across the pieces
        call = within, _Answer, self.wsgi, _environ(scope, body)
        if scope["path"].endswith(INSTANT) and b"tab=" not in scope["query_string"]:
            answer = within(*call[1:])
        else:
            answer = await asyncio.wrap_future(self.pool.submit(*call))
        size = STREAM if answer.length is None else answer.length
        weight = 0 if size <= PIECE or any(part in scope["path"] for part in SHARED) else size
        if weight and self.held and self.held + weight > MAX_HELD_BYTES:
            answer.turn_busy()
            weight = 0
        self.held += weight
        try:
            await self._send(answer, within, receive, send)
        finally:
            self.held -= weight
            if answer.length is None:  # after any piece that is still being made
                self.files.submit(within, answer.close)
            else:
                within(answer.close)

    async def _send(self, answer: _Answer, within: Any, receive: Receive, send: Send) -> None:
        headers = [(name.encode(), value.encode("latin-1")) for name, value in answer.headers]
        await send({"type": "http.response.start", "status": answer.status, "headers": headers})
        if answer.length is not None and answer.length <= PIECE:
            return await send({"type": "http.response.body", "body": b"".join(answer.pieces)})
        gone, piece = asyncio.ensure_future(receive()), b"?"
        while piece and not gone.done():
            if answer.length is None:
                piece = await asyncio.wrap_future(
                    self.files.submit(within, next, answer.pieces, b"")
                )
            else:
                piece = next(answer.pieces, b"")
            await send({"type": "http.response.body", "body": piece, "more_body": bool(piece)})
        return None
