"""The routes that keep up with a drag: /_live/<version>/hive, /map and /run, and also /gallery.

The query holds the page's state, and the answer depends on nothing else. So the browser, a proxy
and this module can all cache it by its address.
"""

import gzip
import threading
import zlib
from collections.abc import Callable
from functools import partial
from typing import Any

from cachetools import LRUCache, cached
from flask import Flask, Response, request
from pydantic_core import to_json

from app.compute.computation import PREVIEW_SIZES
from app.compute.previews import Previews
from app.compute.runner import AbandonedError, Runner
from app.figures.theme import Theme
from app.inputs.links import parse_query
from app.inputs.numbers import possible_values
from app.inputs.requests import read_grid_size
from app.inputs.settings import Settings
from app.inputs.state import PageState
from app.views.answers import hive_answer, long_run_answer, map_answer
from app.views.gallery import gallery_answer
from app.views.map_card import FULL_GRID_LABEL
from app.views.site import Site
from app.views.tab import ModelTab
from beehive_core.table import ParameterError, quoted

from .subscribers import Subscribers, client_gone_event

# Bytes of recent answers that each worker keeps. The largest map takes 4 MB.
HIVE_CACHE_BYTES = 4_000_000
MAP_CACHE_BYTES = 16_000_000
RUN_CACHE_BYTES = 4_000_000

_GZIP_FORMAT = 16  # added to zlib's window bits, it asks for the gzip format


def register(
    server: Flask, *, site: Site, settings: Settings, previews: Previews, version: str
) -> None:
    # Drawing the largest stored grid takes over 100 MB, so full maps take turns. A lock would not
    # do, as each thread keeps the memory that it has once used. Only a few may wait, as each
    # ties up a thread.
    full_map_runner = Runner(max_callers=max(1, settings.threads // 8))
    subscribers = Subscribers()
    later_readers = [model_tab.model.reader for model_tab in site.model_tabs[1:]]
    later_definition_keys = {key for reader in later_readers if reader for key in reader.link_keys}

    def answer_hive(query: str) -> bytes:
        texts = dict(parse_query(query))
        # The gateway answers a query with no tab on its event loop, where no text may be read.
        if "tab" not in texts and not later_definition_keys.isdisjoint(texts):
            raise ParameterError("A request with a model's definition must name its tab.")
        state = site.schema.read_request(query)
        model_tab = state.for_tab(site.model_tabs_by_name)
        return _gzipped_json(hive_answer(model_tab, state, _read_theme(texts, state)))

    def answer_map(query: str) -> bytes:
        state = site.schema.read_request(query)
        model_tab = state.for_tab(site.model_tabs_by_name)
        texts = dict(parse_query(query))
        theme = _read_theme(texts, state)
        size = read_grid_size(texts.get("n"), allowed=_map_sizes(model_tab, settings))
        grid_request = model_tab.map_request(state, size)
        is_abandoned = partial(subscribers.have_all_gone, query)

        def draw() -> bytes:
            grid = previews.get_or_compute(
                grid_request, button_label=FULL_GRID_LABEL, is_abandoned=is_abandoned
            )
            if is_abandoned():
                raise AbandonedError
            return _gzipped_json(map_answer(model_tab, state, theme, grid=grid))

        if grid_request.is_preview:
            return draw()
        return full_map_runner.run(draw, is_abandoned=is_abandoned)

    def answer_run(query: str) -> bytes:
        state = site.schema.read_request(query)
        model_tab = state.for_tab(site.model_tabs_by_name)
        theme = _read_theme(dict(parse_query(query)), state)
        long_run = model_tab.long_run
        if long_run is None:
            raise ParameterError("This tab has no runs.")
        run_request = long_run.computation.request(model_tab.hive(state))
        result = previews.get_stored(run_request, button_label=long_run.button_label)
        return _gzipped_json(
            long_run_answer(model_tab, state, theme, long_run=long_run, result=result)
        )

    @cached({}, condition=threading.Condition())
    def gallery_of(tab: str) -> bytes:
        return _gzipped_json(
            gallery_answer(site.model_tabs_by_name[tab], site.schema.default_state)
        )

    def answer_gallery(query: str) -> bytes:
        return gallery_of(site.schema.read_request(query).for_tab(site.model_tabs_by_name).name)

    add_route = partial(_add_route, server, version=version, subscribers=subscribers)
    add_route("hive", answer_hive, cache_bytes=HIVE_CACHE_BYTES)
    add_route("map", answer_map, cache_bytes=MAP_CACHE_BYTES)
    add_route("run", answer_run, cache_bytes=RUN_CACHE_BYTES)
    add_route("gallery", answer_gallery, cache_bytes=0)


def _map_sizes(model_tab: ModelTab, settings: Settings) -> list[int]:
    if model_tab.long_run is not None:  # that is the tab's one job, so it has no full grids
        return list(PREVIEW_SIZES)
    return [*PREVIEW_SIZES, *settings.grid_sizes]


def _read_theme(texts: dict[str, str], state: PageState) -> Theme:
    """Return the theme. Its colours and text size are the browser's, and no part of the state."""
    scale_text = texts.get("scale", "1")
    scales = possible_values(scale_text)
    if not scales or not 1 <= scales[0] <= 2:
        raise ParameterError(f"scale must be a number from 1 to 2, not {quoted(scale_text)}.")
    is_presenting = state.is_on("present")
    return Theme(
        dark="dark" in texts,
        present=is_presenting,
        # A student has not met the symbols, and the back row could not read their subscripts.
        plain_names="plain" in texts or is_presenting,
        scale=scales[0],
    )


def _add_route(
    server: Flask,
    name: str,
    answer: Callable[[str], bytes],
    *,
    version: str,
    subscribers: Subscribers,
    cache_bytes: int,
) -> None:
    """Serve the gzipped JSON that `answer` makes of the query."""

    # Single flight: when a class asks the same at once, one thread answers and the others wait.
    @cached(LRUCache(cache_bytes, getsizeof=len), condition=threading.Condition())
    def cached_answer(query: str) -> bytes:
        return answer(query)

    @server.get(f"/_live/<page_version>/{name}", endpoint=name)
    def route(page_version: str) -> Response:
        query = request.query_string.decode(errors="replace")
        with subscribers.subscription(query, client_gone_event()):
            content = cached_answer(query)
        # An answer to a page of another version must not be kept under that version's address.
        cache_control = "max-age=86400, immutable" if page_version == version else "no-store"
        headers = {"Cache-Control": cache_control, "Vary": "Accept-Encoding"}
        if request.accept_encodings["gzip"]:
            headers["Content-Encoding"] = "gzip"
        else:
            content = gzip.decompress(content)
        return Response(content, headers=headers, mimetype="application/json")


def _gzipped_json(answer: dict[str, Any]) -> bytes:
    content = to_json(answer, inf_nan_mode="null", fallback=float)
    # The tables are small, as clearing zlib's usual ones takes a third of the time.
    compressor = zlib.compressobj(level=1, wbits=_GZIP_FORMAT + 13, memLevel=6)
    return compressor.compress(content) + compressor.flush()
