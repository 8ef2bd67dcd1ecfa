"""Compresses what the server sends: static files once and well, other replies quickly."""

import gzip
import re
from functools import lru_cache
from http import HTTPStatus

from dash import Dash
from flask import Flask, Response, request
from flask_compress import Compress

DASH_SCRIPTS_PATH = "/_dash-component-suites/"
# All that lies under these is the same bytes for everyone.
STATIC_PATHS = (DASH_SCRIPTS_PATH, "/_static/")

# Finds a static file's path in the page's HTML, leaving out the URL prefix before it.
_STATIC_PATH_IN_HTML = re.compile(r'"[^"]*(/_(?:static|dash-component-suites)/[^"]+)"')
# Other scripts load these, so the page's HTML does not name them.
_LAZY_SCRIPT_PATHS = [
    f"{DASH_SCRIPTS_PATH}dash/dcc/async-{name}.js" for name in ("graph", "datepicker", "mathjax")
]
_MAX_STATIC_FILES = 256  # well above the number that the page loads
_STATIC_GZIP_LEVEL = 6  # the highest takes half as long again, to save 0.2% of the bytes
_CODINGS = ["zstd", "gzip"]  # best first


def register(server: Flask) -> None:
    """Compress replies, and have browsers ask again for any that sets no caching of its own."""
    server.config.update(
        COMPRESS_ALGORITHM=_CODINGS,
        COMPRESS_ALGORITHM_STREAMING=_CODINGS,
        COMPRESS_LEVEL=1,  # higher levels gain little on arrays of floats
        COMPRESS_ZSTD_LEVEL=1,
        COMPRESS_MIMETYPES=["text/html", "text/csv", "application/json"],
    )
    Compress(server)

    # Flask runs the last hook first, so this one sees each reply before Compress does.
    @server.after_request
    def finish_reply(response: Response) -> Response:
        if request.path.startswith(STATIC_PATHS) and response.status_code == HTTPStatus.OK:
            _finish_static_file(response)
        else:
            response.headers.setdefault("Cache-Control", "no-cache")
        _drop_refused_codings()
        return response


def warm_up(app: Dash) -> None:
    """Make a first visit, so that Dash is set up and every script compressed before a fork."""
    client = app.server.test_client()
    named_paths = _STATIC_PATH_IN_HTML.findall(client.get("/").text)
    for path in named_paths + _LAZY_SCRIPT_PATHS:
        client.get(path, headers={"Accept-Encoding": "gzip"}).close()


def _finish_static_file(response: Response) -> None:
    """Compress the file if the client allows, and answer 304 if it has these very bytes."""
    response.vary.add("Accept-Encoding")
    is_compressed_already = response.mimetype == "font/woff2"
    if request.accept_encodings["gzip"] and not is_compressed_already:
        response.direct_passthrough = False  # or Flask would refuse to read a file's content
        response.set_data(_gzip_once(response.get_data()))
        response.content_encoding = "gzip"
    etag, _ = response.get_etag()
    if etag is not None:
        # Each coding needs an ETag of its own. The plain one is renamed too, or Dash would know
        # it and answer 304 itself, whatever the coding and without the ETag.
        response.set_etag(f"{etag}:{response.content_encoding or 'identity'}")
        response.make_conditional(request)


def _drop_refused_codings() -> None:
    """Reduce Accept-Encoding to the coding to use, as Flask-Compress takes "gzip;q=0" for a yes."""
    if "q=" in request.environ.get("HTTP_ACCEPT_ENCODING", "").lower():
        coding = request.accept_encodings.best_match([*_CODINGS, "identity"], default="identity")
        request.environ["HTTP_ACCEPT_ENCODING"] = coding


@lru_cache(maxsize=_MAX_STATIC_FILES)
def _gzip_once(content: bytes) -> bytes:
    # With no date, every worker sends the same bytes.
    return gzip.compress(content, compresslevel=_STATIC_GZIP_LEVEL, mtime=0)
