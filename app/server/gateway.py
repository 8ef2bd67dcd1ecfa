"""Runs the WSGI app behind an event loop. A thread only ever computes: the loop does the waiting.

Stock adapters keep a thread until the client has read its answer, and hop threads for every
request, which costs half as much again as a slider step does.
"""

import asyncio
import contextvars
import io
import sys
from collections.abc import Awaitable, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from .guards import MAX_BODY

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
PIECE = 2**16  # bytes, so that little waits in a slow client's buffer
INSTANT = ("/hive", "/healthz")  # paths that never wait for anything, and run on the loop itself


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


def _messages(wsgi: Any, environ: dict[str, Any]) -> Iterator[list[Message]]:
    """What to send, in batches that each take some work."""
    head: Message = {"type": "http.response.start"}

    def start_response(status: str, headers: list[tuple[str, str]], _: object = None) -> None:
        encoded = [(name.encode("latin-1"), value.encode("latin-1")) for name, value in headers]
        head.update(status=int(status[:3]), headers=encoded)

    chunks = wsgi(environ, start_response)
    try:
        batch = [head]
        for chunk in chunks:
            for first in range(0, len(chunk), PIECE):
                if len(batch) > 1 or (batch and batch[0] is not head):
                    yield batch
                    batch = []
                piece = chunk[first : first + PIECE]
                batch.append({"type": "http.response.body", "body": piece, "more_body": True})
    finally:
        getattr(chunks, "close", lambda: None)()
    yield [*batch, {"type": "http.response.body"}]


class Gateway:
    def __init__(self, wsgi: Any, threads: int) -> None:
        self.wsgi, self.pool = wsgi, ThreadPoolExecutor(threads)

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        body = b""
        message: Message = {"more_body": True}
        while message.get("more_body") and len(body) <= MAX_BODY:  # the app refuses any more
            message = await receive()
            body += message.get("body", b"")
        if "body" not in message:  # the client has gone
            return
        batches: Any = _messages(self.wsgi, _environ(scope, body))
        step, loop = contextvars.copy_context().run, asyncio.get_running_loop()
        gone: asyncio.Future[Message] | None = None
        try:
            while not (gone and gone.done()):
                if scope["path"].endswith(INSTANT):
                    batch = step(next, batches)
                else:
                    batch = await loop.run_in_executor(self.pool, step, next, batches)
                for part in batch:
                    await send(part)
                if not batch[-1].get("more_body"):
                    break
                gone = gone or asyncio.ensure_future(receive())
        finally:
            if not batches.gi_running:  # it still is if the server stops midway
                step(batches.close)
