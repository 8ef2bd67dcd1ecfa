"""Serves the Flask app from uvicorn's event loop, so that no thread ever waits for a network.

Flask speaks WSGI, which blocks, and uvicorn speaks ASGI, which awaits. Stock adapters between them
keep a thread until the client has read its whole reply, so a few stalled downloads stop the server.
They also switch threads for every request, which adds half to the cost of a slider's step. Here
threads only compute, and the loop does all the waiting.

One request, from start to end:

1. The loop receives the whole body, however slowly it comes.
2. The app is called: on the loop itself for the few routes that answer at once, and otherwise on an
   app thread. That thread is free again as soon as the app returns its *reply*. If the client goes
   meanwhile, the app is told, so that it can drop slow work. Maps and files each have app threads
   of their own, as they spend most of their time waiting for their turn at a grid.
3. A large reply stays in memory until its client has read it. If too many bytes are buffered in
   this way already, the client is told "busy" instead (load shedding).
4. The loop sends the reply a *piece* at a time, each once the client has taken the one before
   (back-pressure). A *streamed* reply, such as a CSV file, has no known length and is made as it
   goes. The stream thread makes each of its pieces, and the loop sends it.
5. The reply is closed, whether or not its client stayed, so the app can release what it holds.

wsgi_call.py speaks to the app, and connection.py drops the clients that stall for too long.
"""

import asyncio
import contextvars
import threading
import time
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from http import HTTPStatus
from typing import Any
from wsgiref.types import WSGIApplication, WSGIEnvironment

from app.compute.previews import FILE_QUEUES, MAP_QUEUES
from app.inputs.links import parse_query

from .compression import STATIC_PATHS
from .concurrency_window import ConcurrencyWindow
from .guards import BUSY_MESSAGE, MAX_BODY_BYTES, RETRY_AFTER_SECONDS
from .loop_lag import LoopLag
from .security_headers import VERSION_HEADER
from .wsgi_call import Headers, Reply, Scope, wsgi_environ

# ASGI's terms. A scope describes a request, and messages carry its body and its reply.
Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]

# In the WSGI environment: a threading.Event, which is set if the client goes before its reply.
CLIENT_GONE_KEY = "beehive.client_gone"

MAX_BUFFERED_BYTES = 64_000_000  # in each worker
_BUFFERED_BYTES_PER_STREAM = 1_000_000  # about what a streamed reply holds while it is being made
# A class's phones poll the last of these each second. On a thread, it would wait for the GIL
# after every call into SQLite, just when the whole class is dragging.
_QUICK_ROUTES = ("/hive", "/healthz", "/_class/follow")
_MAX_QUICK_QUERY_BYTES = 2000
_FILE_ROUTES = ("/_export/", "/_worksheet")


class Gateway:
    """An ASGI app around a WSGI app. Each worker has one, which uvicorn calls for each request."""

    def __init__(self, app: WSGIApplication, threads: int) -> None:
        self._app = app
        self._app_threads = ThreadPoolExecutor(max_workers=threads)
        # Each queue of previews gets as many, and so do the requests that need no turn in one.
        self._map_threads = ThreadPoolExecutor(max_workers=(MAP_QUEUES + 1) * threads)
        self._file_threads = ThreadPoolExecutor(max_workers=(FILE_QUEUES + 1) * threads)
        # All streamed replies take turns on one thread. Making their pieces holds the GIL,
        # so each further thread would keep the loop waiting longer.
        self._stream_thread = ThreadPoolExecutor(max_workers=1)
        # The size of the large replies on their way. Only the loop touches it, so it needs no lock.
        self._buffered_bytes = 0
        self._loop_lag = LoopLag()
        self._concurrency_window = ConcurrencyWindow()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        body = await _receive_body(receive)
        if body is None:
            return
        self._loop_lag.measure()
        start_time = time.monotonic()
        reply = await self._call_app(scope, body, receive)
        if reply is None:
            return
        if "/_live/" in scope["path"]:
            self._add_congestion_headers(reply, app_seconds=time.monotonic() - start_time)

        reply_bytes = _bytes_buffered_for(reply, path=scope["path"])
        if not self._has_room_for(reply_bytes):
            await _send_busy_instead_of(reply, send)
            return
        self._buffered_bytes += reply_bytes
        try:
            await self._send_reply(reply, receive, send)
        finally:
            self._buffered_bytes -= reply_bytes
            self._close(reply)

    async def _call_app(self, scope: Scope, body: bytes, receive: Receive) -> Reply | None:
        """Return the app's reply, or None if the client went before a thread was free for it."""
        environ = wsgi_environ(scope, body)
        context = contextvars.copy_context()
        if _runs_on_loop(scope):
            return Reply(self._app, environ, context)
        watch = _watch_for_disconnection(environ, receive)

        def call_if_awaited() -> Reply | None:
            # A POST may change something, such as a vote, which counts even if nobody hears of it.
            if scope["method"] == "GET" and environ[CLIENT_GONE_KEY].is_set():
                return None
            return Reply(self._app, environ, context)

        try:
            threads = self._threads_for(scope["path"])
            return await asyncio.wrap_future(threads.submit(call_if_awaited))
        finally:
            watch.cancel()

    def _threads_for(self, path: str) -> ThreadPoolExecutor:
        if "/_live/" in path and path.endswith("/map"):
            return self._map_threads
        if any(route in path for route in _FILE_ROUTES):
            return self._file_threads
        return self._app_threads

    def _add_congestion_headers(self, reply: Reply, *, app_seconds: float) -> None:
        """Tell the page how much of its round trip was spent here, and its concurrency window."""
        milliseconds = 1000 * (self._loop_lag.seconds + app_seconds)
        reply.headers = [
            *reply.headers,
            ("Server-Timing", f"beehive;dur={milliseconds:.1f}"),
            ("Beehive-Allowance", str(self._concurrency_window.size())),
        ]

    def _has_room_for(self, reply_bytes: int) -> bool:
        # A reply that is over the limit by itself may still go, while it is the only one.
        if reply_bytes == 0 or self._buffered_bytes == 0:
            return True
        return self._buffered_bytes + reply_bytes <= MAX_BUFFERED_BYTES

    async def _send_reply(self, reply: Reply, receive: Receive, send: Send) -> None:
        # The head waits for the first of the body, so that a failure in making that is a 500.
        if reply.fits_in_one_piece:
            content = reply.read_all()
            await send(_start_message(reply.status, reply.headers))
            await send(_body_message(content, is_last=True))
            return
        # uvicorn silently discards what is sent to a client that has gone. It says so only through
        # receive(), which from here on returns when the client goes or the reply is complete.
        disconnection = asyncio.ensure_future(receive())
        piece = await self._read_piece(reply)
        await send(_start_message(reply.status, reply.headers))
        while piece:
            await send(_body_message(piece, is_last=False))  # waits while the client is behind
            if disconnection.done():
                return
            piece = await self._read_piece(reply)
        await send(_body_message(b"", is_last=True))

    async def _read_piece(self, reply: Reply) -> bytes:
        if reply.is_streamed:
            return await asyncio.wrap_future(self._stream_thread.submit(reply.read_piece))
        return reply.read_piece()  # it has been made already

    def _close(self, reply: Reply) -> None:
        if reply.is_streamed:
            # If the request was cancelled, a piece may still be in the making. This comes after it.
            self._stream_thread.submit(reply.close)
        else:
            reply.close()


async def _receive_body(receive: Receive) -> bytes | None:
    """Return the request's body, or None if the client went away before the end of it.

    A body over the limit is cut off soon after the limit, which is enough for the app to refuse it.
    """
    body = b""
    while True:
        message = await receive()
        if "body" not in message:
            return None
        part: bytes = message["body"]
        body += part
        if not message.get("more_body") or len(body) > MAX_BODY_BYTES:
            return body


def _watch_for_disconnection(environ: WSGIEnvironment, receive: Receive) -> asyncio.Task[None]:
    """Put an event into the environment, and return the task that sets it if the client goes."""
    client_gone = threading.Event()
    environ[CLIENT_GONE_KEY] = client_gone

    async def watch() -> None:
        message = await receive()
        if message["type"] == "http.disconnect":
            client_gone.set()

    return asyncio.create_task(watch())


def _runs_on_loop(scope: Scope) -> bool:
    """Return whether the app may be called on the loop itself, which saves a thread switch.

    These routes take about a millisecond. That holds only for a query of ordinary length, and for
    the first model tab, which is the one that a query does not name.
    """
    query: bytes = scope["query_string"]
    if not scope["path"].endswith(_QUICK_ROUTES) or len(query) > _MAX_QUICK_QUERY_BYTES:
        return False
    # The app reads "Tab" and "t%61b" as "tab", so the query is parsed just as the app will.
    return "tab" not in dict(parse_query(query.decode(errors="replace")))


def _bytes_buffered_for(reply: Reply, *, path: str) -> int:
    """Return how much memory the reply counts for while its client reads it."""
    # All clients share one copy of a static file. Its path may still have the URL prefix before it.
    is_static = any(static_path in path for static_path in STATIC_PATHS)
    if is_static or reply.fits_in_one_piece:
        return 0
    if reply.length is None:
        return _BUFFERED_BYTES_PER_STREAM
    return reply.length


async def _send_busy_instead_of(reply: Reply, send: Send) -> None:
    """Answer "busy", and close the reply unread."""
    # The page knows by this header that the answer is ours, and not a proxy's.
    headers = [(name, value) for name, value in reply.headers if name == VERSION_HEADER]
    content = f"{BUSY_MESSAGE}\n".encode()
    headers += [
        ("Retry-After", str(RETRY_AFTER_SECONDS)),
        ("Cache-Control", "no-store"),
        ("Content-Type", "text/plain"),
        ("Content-Length", str(len(content))),
    ]
    try:
        await send(_start_message(HTTPStatus.SERVICE_UNAVAILABLE.value, headers))
        await send(_body_message(content, is_last=True))
    finally:
        reply.close()


def _start_message(status: int, headers: Headers) -> Message:
    raw_headers = [
        (name.encode(), value.encode("latin-1"))
        for name, value in headers
        if name != "Date"  # uvicorn adds its own, and a reply may have only one
    ]
    return {"type": "http.response.start", "status": status, "headers": raw_headers}


def _body_message(content: bytes, *, is_last: bool) -> Message:
    return {"type": "http.response.body", "body": content, "more_body": not is_last}
