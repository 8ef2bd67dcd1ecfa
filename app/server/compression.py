"""Compression: scripts once and for all, answers quickly."""

import gzip
import re
from functools import lru_cache

from dash import Dash
from flask import Flask, Response, request
from flask_compress import Compress

_SUITES = "/_dash-component-suites/"
SHARED = (_SUITES, "/_static/")  # the same bytes for everyone
# Loaded by other scripts, so the page does not name them.
_LAZY = [f"{_SUITES}dash/dcc/async-{name}.js" for name in ("graph", "markdown", "mathjax")]


@lru_cache(maxsize=128)
def _gzipped(content: bytes) -> bytes:
    return gzip.compress(content, mtime=0)


def register(server: Flask) -> None:
    server.config.update(
        COMPRESS_ALGORITHM=["zstd", "gzip"],
        COMPRESS_ALGORITHM_STREAMING=["zstd", "gzip"],
        COMPRESS_LEVEL=1,  # higher levels gain little on arrays of floats
        COMPRESS_ZSTD_LEVEL=1,
        COMPRESS_MIMETYPES=["text/html", "text/csv", "application/json"],
    )
    Compress(server)

    @server.after_request
    def compress_once(response: Response) -> Response:
        if not request.path.startswith(SHARED) or response.status_code != 200:
            response.headers.setdefault("Cache-Control", "no-cache")
            return response
        response.vary.add("Accept-Encoding")
        if request.accept_encodings["gzip"]:
            response.direct_passthrough = False
            response.set_data(_gzipped(response.get_data()))
            response.content_encoding = "gzip"
        return response


def warm_up(app: Dash) -> None:
    """Make a first visit, so that Dash is set up and every script compressed before a fork."""
    client = app.server.test_client()
    named = re.findall(r'"[^"]*(/_(?:static|dash-component-suites)/[^"]+)"', client.get("/").text)
    for address in [*named, *_LAZY]:
        client.get(address, headers={"Accept-Encoding": "gzip"}).close()
