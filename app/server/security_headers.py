"""The headers that every reply carries: what a browser may load, and the server's version."""

from collections.abc import Iterable, Sequence
from typing import Any
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask

# It also lets the page tell our replies from a proxy's.
VERSION_HEADER = "Beehive-Version"


def register(
    server: Flask, *, script_hashes: Sequence[str], version: str, embed_origins: Sequence[str]
) -> None:
    """Add the headers to every reply.

    `script_hashes` name the inline scripts that may run, and `embed_origins` the other sites that
    may show the page in a frame.
    """
    headers = [(VERSION_HEADER, version), *browser_rules(script_hashes, embed_origins)]
    _add_to_every_reply(server, headers)


def browser_rules(
    script_hashes: Sequence[str], embed_origins: Sequence[str]
) -> list[tuple[str, str]]:
    """Return the headers that limit what a browser does with a reply."""
    headers = [("X-Content-Type-Options", "nosniff")]
    if not embed_origins:  # this older header has no way to list other sites
        headers.append(("X-Frame-Options", "SAMEORIGIN"))
    headers += [
        ("Referrer-Policy", "no-referrer"),
        ("Permissions-Policy", "camera=(), microphone=(), geolocation=()"),
        ("Content-Security-Policy", _content_security_policy(script_hashes, embed_origins)),
    ]
    return headers


def _content_security_policy(script_hashes: Sequence[str], embed_origins: Sequence[str]) -> str:
    directives = [
        "default-src 'self'",
        " ".join(["script-src 'self'", *script_hashes]),
        "style-src 'self' 'unsafe-inline'",  # Plotly styles its charts inline
        "img-src 'self' data: blob:",  # and draws heatmaps and exports as images
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'none'",
        " ".join(["frame-ancestors 'self'", *embed_origins]),
    ]
    return "; ".join(directives)


def _add_to_every_reply(server: Flask, headers: list[tuple[str, str]]) -> None:
    """Add the headers in WSGI middleware, as Flask would validate them again for every reply."""
    inner_app = server.wsgi_app

    def app_with_headers(
        environ: WSGIEnvironment, start_response: StartResponse
    ) -> Iterable[bytes]:
        def start_with_headers(
            status: str, own_headers: list[tuple[str, str]], exc_info: Any = None
        ) -> Any:
            return start_response(status, own_headers + headers, exc_info)

        return inner_app(environ, start_with_headers)

    server.wsgi_app = app_with_headers  # type: ignore[method-assign]
