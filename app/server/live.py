"""The routes that keep up with a drag. An answer depends on its address alone."""

import gzip
import threading
import zlib
from collections.abc import Callable
from typing import Any

from cachetools import LRUCache, cached
from flask import Flask, Response, request
from pydantic_core import to_json

from app.compute.computation import PREVIEW_SIZES
from app.compute.previews import Previews
from app.figures.theme import Theme
from app.inputs.links import parse_query
from app.inputs.numbers import possible_values
from app.inputs.requests import read_grid_size
from app.inputs.settings import Settings
from app.inputs.state import PageState
from app.views.dashboard import hive_answer, map_answer, run_answer
from app.views.tab import Site
from beehive_core.table import ParameterError, quoted

KEPT_BYTES = {
    "hive": 4_000_000,
    "map": 16_000_000,
    "run": 4_000_000,
}  # in each worker; the largest map takes 4 MB


def _look(state: PageState, keys: dict[str, str]) -> Theme:
    scale, *_ = possible_values(keys.get("scale", "1")) or [0]
    if not 1 <= scale <= 2:
        raise ParameterError(f"scale must be a number from 1 to 2, not {quoted(keys['scale'])}.")
    return Theme("dark" in keys, state.is_on("present"), scale)


def _gzipped(content: bytes) -> bytes:
    """With small tables: clearing zlib's usual ones takes a third of the time."""
    packer = zlib.compressobj(1, wbits=16 + 13, memLevel=6)
    return packer.compress(content) + packer.flush()


def _serve(server: Flask, name: str, answer: Callable[[str], Any], version: str) -> None:
    # A class often asks the same at once. One thread then answers, and the others wait for it.
    @cached(LRUCache(KEPT_BYTES[name], getsizeof=len), condition=threading.Condition())
    def packed(query: str) -> bytes:
        return _gzipped(to_json(answer(query), inf_nan_mode="null", fallback=float))

    @server.get(f"/_live/<asked>/{name}", endpoint=name)
    def route(asked: str) -> Response:
        content = packed(request.query_string.decode(errors="replace"))
        keep = "max-age=86400, immutable" if asked == version else "no-store"
        headers = {"Cache-Control": keep, "Vary": "Accept-Encoding"}
        if not request.accept_encodings["gzip"]:
            return Response(gzip.decompress(content), 200, headers, "application/json")
        return Response(content, 200, headers | {"Content-Encoding": "gzip"}, "application/json")


def register(
    server: Flask, site: Site, settings: Settings, previews: Previews, version: str
) -> None:
    def hive(query: str) -> dict[str, Any]:
        state = site.schema.read_request(query)
        return hive_answer(
            state.for_tab(site.stages), state, _look(state, dict(parse_query(query)))
        )

    def square(query: str) -> dict[str, Any]:
        state, keys = site.schema.read_request(query), dict(parse_query(query))
        stage, theme = state.for_tab(site.stages), _look(state, keys)
        n = read_grid_size(keys.get("n"), [*PREVIEW_SIZES, *settings.grid_sizes])
        return map_answer(
            stage,
            state,
            theme,
            previews.get_or_compute(
                stage.square.model.request(state, n), button_label="Full resolution"
            ),
        )

    def run(query: str) -> dict[str, Any]:
        state = site.schema.read_request(query)
        stage, theme = state.for_tab(site.stages), _look(state, dict(parse_query(query)))
        if not stage.run:
            raise ParameterError("This tab has no runs.")
        return run_answer(
            stage,
            stage.run,
            state,
            theme,
            previews.get_or_compute(stage.job.request(state, 0), button_label="Breed"),
        )

    _serve(server, "run", run, version)
    _serve(server, "hive", hive, version)
    _serve(server, "map", square, version)
