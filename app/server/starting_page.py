"""Answers every request with "starting" (503) while the real app loads.

These replies have no version header, so a page that is open already takes the server to be away,
and keeps asking.
"""

import asyncio
import base64
import hashlib
import socket
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from http import HTTPStatus
from typing import Any

import uvicorn

from app.inputs.settings import Settings

from .connection import UVICORN_OPTIONS
from .guards import RETRY_AFTER_SECONDS
from .security_headers import VERSION_HEADER, browser_rules

_TEXT = "Beehive Altruism is starting. Please try again in a moment.\n"

# It reloads only once the real app answers. A reload by the clock could end on a proxy's or the
# browser's error page, which never retries.
_SCRIPT = f"""
async function reloadOnceReady() {{
  const address = location.origin + location.pathname;
  const reply = await fetch(address, {{ method: "HEAD", cache: "no-store" }}).catch(() => null);
  if (reply && reply.headers.has("{VERSION_HEADER}")) {{
    location.reload();
  }} else {{
    setTimeout(reloadOnceReady, 500);
  }}
}}
reloadOnceReady();
"""

# No file can be fetched yet, so it repeats the colours of assets/styles/base.css.
_PAGE = f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Beehive Altruism is starting</title>
<link rel="icon" href="data:,">
<noscript><meta http-equiv="refresh" content="5"></noscript>
<style>
:root {{ background: #faf7f1; color: #26211a; font: 100%/1.4 system-ui, sans-serif; }}
@media (prefers-color-scheme: dark) {{ :root {{ background: #191713; color: #f1ece2; }} }}
main {{ margin: 30vh 1rem 0; text-align: center; }}
</style>
</head>
<body>
<main>
<h1>Beehive Altruism is starting…</h1>
<p>This page goes on by itself in a moment.</p>
</main>
<script>{_SCRIPT}</script>
</body>
</html>"""


@contextmanager
def starting_page(listeners: Sequence[socket.socket], settings: Settings) -> Iterator[None]:
    """Answer on these sockets until the block ends. They stay open, and no thread remains."""
    config = uvicorn.Config(
        _StartingApp(settings),
        log_config=None,  # keeps ours
        workers=1,  # or uvicorn would read WEB_CONCURRENCY
        **UVICORN_OPTIONS,
    )
    server = uvicorn.Server(config)
    copies = [listener.dup() for listener in listeners]  # uvicorn closes what it is given
    thread = threading.Thread(target=asyncio.run, args=(server.serve(copies),))
    thread.start()
    try:
        yield
    finally:
        server.should_exit = True
        thread.join()


class _StartingApp:
    """An ASGI app that sends the page to a browser, and one line of text to anything else."""

    def __init__(self, settings: Settings) -> None:
        digest = base64.b64encode(hashlib.sha256(_SCRIPT.encode()).digest()).decode()
        self._headers = [
            ("Cache-Control", "no-store"),
            ("Retry-After", str(RETRY_AFTER_SECONDS)),
            ("Connection", "close"),  # the next request may be for the real app
            *browser_rules([f"'sha256-{digest}'"], settings.embed_origins),
        ]

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        wants_page = b"text/html" in dict(scope["headers"]).get(b"accept", b"")
        content = (_PAGE if wants_page else _TEXT).encode()
        media_type = "text/html" if wants_page else "text/plain"
        headers = [
            ("Content-Type", f"{media_type}; charset=utf-8"),
            ("Content-Length", str(len(content))),
            *self._headers,
        ]
        await send(
            {
                "type": "http.response.start",
                "status": HTTPStatus.SERVICE_UNAVAILABLE,
                "headers": [(name.encode(), value.encode()) for name, value in headers],
            }
        )
        await send({"type": "http.response.body", "body": content})
