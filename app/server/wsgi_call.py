"""One call of a WSGI app, as PEP 3333 defines it: the environment that goes in, and the reply.

gateway.py decides on which thread each step runs, and sends the reply.
"""

import contextvars
import io
import itertools
import sys
from collections import deque
from collections.abc import Callable, Iterator
from http import HTTPStatus
from typing import Any
from urllib.parse import unquote_to_bytes
from wsgiref.types import WSGIApplication, WSGIEnvironment

Scope = dict[str, Any]  # ASGI's description of a request
Headers = list[tuple[str, str]]

PIECE_BYTES = 64 * 1024  # small, so that little waits in a slow client's buffer
_STATUSES_WITHOUT_BODY = (HTTPStatus.NO_CONTENT, HTTPStatus.NOT_MODIFIED)


def wsgi_environ(scope: Scope, body: bytes) -> WSGIEnvironment:
    """Describe the request in WSGI's terms, where all text is raw bytes read as Latin-1."""
    # ASGI's "path" has lost any bytes that are not UTF-8.
    raw_path = scope.get("raw_path")
    path = unquote_to_bytes(raw_path) if raw_path else scope["path"].encode()
    if path == b"*":  # as in "OPTIONS *", which asks about the server as a whole
        path = b"/"
    server_name, server_port = scope.get("server") or ("localhost", None)
    environ = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": path.decode("latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_NAME": server_name,
        "SERVER_PORT": str(server_port or 80),  # a Unix socket has none, but WSGI requires one
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "CONTENT_LENGTH": str(len(body)),
        "wsgi.version": (1, 0),
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.input": io.BytesIO(body),
        "wsgi.errors": sys.stderr,
        "wsgi.multithread": True,
        "wsgi.multiprocess": True,  # a worker does not know whether it is the only one
        "wsgi.run_once": False,
    }
    if scope.get("client"):
        client_address, _ = scope["client"]
        environ["REMOTE_ADDR"] = client_address
    return environ | _header_variables(scope)


def _header_variables(scope: Scope) -> dict[str, str]:
    variables: dict[str, str] = {}
    for raw_name, raw_value in scope["headers"]:
        if b"_" in raw_name:
            continue  # it could pass for the header of the same name with dashes
        name = raw_name.decode("latin-1").upper().replace("-", "_")
        if name in ("CONTENT_LENGTH", "TRANSFER_ENCODING"):
            continue  # they tell how the body travelled, and the app gets it whole
        key = name if name == "CONTENT_TYPE" else f"HTTP_{name}"
        value = raw_value.decode("latin-1")
        if key in variables:
            separator = "; " if name == "COOKIE" else ", "
            value = variables[key] + separator + value
        variables[key] = value
    return variables


class Reply:
    """What the app answers to one request. Creating it calls the app.

    Flask keeps the current request in context variables, which a streamed body still needs after
    the app has returned. So every call into the app runs in one context, whichever thread makes it.
    Only one thread at a time may use a reply.
    """

    status: int
    headers: Headers
    length: int | None  # of the body in bytes, or None if it is streamed

    def __init__(
        self, app: WSGIApplication, environ: WSGIEnvironment, context: contextvars.Context
    ) -> None:
        self._context = context
        self._is_head_request = environ["REQUEST_METHOD"] == "HEAD"
        self._has_head = False
        self._is_head_final = False  # it is, from the first byte of the body
        self._chunks: deque[bytes] = deque()  # made by the app, and not yet cut into pieces
        self._body = context.run(app, environ, self._start_response)
        self._pieces = self._cut_into_pieces()
        if not self._has_head:
            self._run_until_head()

    @property
    def is_streamed(self) -> bool:
        return self.length is None

    @property
    def fits_in_one_piece(self) -> bool:
        return self.length is not None and self.length <= PIECE_BYTES

    def read_all(self) -> bytes:
        return self._context.run(b"".join, self._pieces)

    def read_piece(self) -> bytes:
        """Return the next piece of the body, or no bytes at its end."""
        return self._context.run(next, self._pieces, b"")

    def close(self) -> None:
        if hasattr(self._body, "close"):
            self._context.run(self._body.close)

    def _start_response(
        self, status: str, headers: Headers, exc_info: Any = None
    ) -> Callable[[bytes], None]:
        """Keep the status and headers. After an error, an app may call this again to amend them."""
        if exc_info is not None and self._is_head_final:
            _, error, _ = exc_info
            raise error
        code, _, _ = status.partition(" ")
        self.status = int(code)
        self.headers = headers
        self.length = self._body_length()
        self._has_head = True
        return self._chunks.append  # WSGI's write(), which Flask does not use

    def _body_length(self) -> int | None:
        if self._is_head_request or self.status in _STATUSES_WITHOUT_BODY:
            return 0
        for name, value in self.headers:
            if name.lower() == "content-length":
                return int(value)
        return None

    def _run_until_head(self) -> None:
        """Read the first piece, as an app that is a generator gives its status only on the way."""
        try:
            first_piece = self.read_piece()
        except BaseException:
            self.close()
            raise
        if first_piece:
            self._pieces = itertools.chain([first_piece], self._pieces)

    def _cut_into_pieces(self) -> Iterator[bytes]:
        """Yield the body in pieces of at most PIECE_BYTES, none of them empty."""
        for chunk in self._body:
            self._chunks.append(chunk)
            yield from self._cut_waiting_chunks()
        yield from self._cut_waiting_chunks()

    def _cut_waiting_chunks(self) -> Iterator[bytes]:
        while self._chunks:
            chunk = self._chunks.popleft()
            for start in range(0, len(chunk), PIECE_BYTES):
                self._is_head_final = True
                yield chunk[start : start + PIECE_BYTES]
