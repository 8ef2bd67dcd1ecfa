"""A class that waits for one full grid asks for the same large map at once: encode it once."""

import gzip
import threading
from typing import Any

from flask import Flask, Response, g, request

from ..compute.cache import PREVIEW
from ..views.ask import Ask

KEPT = 3  # maps a worker, of up to 4 MB each


def register(server: Flask, output: str) -> None:
    """Register after the guards, which leave a checked callback request in g."""
    kept: dict[Any, bytes] = {}
    one_at_a_time = threading.Lock()  # also leaves the other threads' share of the CPU to sliders

    @server.before_request
    def from_memory() -> Response | None:
        body = g.get("callback")
        if not body or body["output"] != output or not request.accept_encodings["gzip"]:
            return None
        ask = Ask(body["inputs"][0].get("value"))
        key = ask.text("query"), ask.look, str(ask.data.get("n"))
        if key[-1] == str(PREVIEW):
            return None
        if not (content := kept.get(key)):
            with one_at_a_time:
                if not (content := kept.get(key)):
                    response = server.make_response(server.dispatch_request())
                    content = gzip.compress(response.get_data(), 1)
                    if not g.get("preview_instead"):
                        kept[key] = content
                    if len(kept) > KEPT:
                        del kept[next(iter(kept))]
        return Response(content, mimetype="application/json", headers={"Content-Encoding": "gzip"})
