"""The routes under /_export/, which send the files that the models offer."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from urllib.parse import quote
from weakref import WeakValueDictionary

from flask import Flask, Response, request
from werkzeug.exceptions import NotFound

from app.compute.computation import PREVIEW_SIZE, GridRequest
from app.compute.previews import Previews
from app.compute.runner import BusyError
from app.inputs.model import Arrays
from app.inputs.requests import read_grid_size
from app.inputs.settings import Settings
from app.inputs.state import PageState
from app.inputs.zoom import read_zoom
from app.results.exports import DataTable
from app.results.file_names import file_stem, grid_file_stem
from app.results.hive_tables import grid_table, in_file_order
from app.results.script import SCRIPT_FILE, ShownResults
from app.views.map_card import FULL_GRID_LABEL
from app.views.site import Site
from app.views.tab import DataExport, GridExport, HiveExport, LongRunExport, ModelFile, ModelTab

from .subscribers import client_gone_event

# Downloads of full grids at once, shared out among the workers. Each holds up to 42 MB.
MAX_LARGE_DOWNLOADS = 16


@dataclass(frozen=True)
class _LoadedGrid:
    """A full grid that is being sent. A plain dict could have no weak reference."""

    arrays: Arrays


class Downloads:
    """Answers the links of the Export menu. `create_app` makes one for each app."""

    def __init__(self, *, site: Site, settings: Settings, previews: Previews) -> None:
        self._site = site
        self._grid_sizes = [PREVIEW_SIZE, *settings.grid_sizes]
        self._previews = previews
        self._large_slots = threading.Semaphore(max(1, MAX_LARGE_DOWNLOADS // settings.workers))
        # The full grids that are being sent, by cache key. Only the loading thread touches it.
        self._grids_in_use: WeakValueDictionary[str, _LoadedGrid] = WeakValueDictionary()
        # Loading a grid briefly takes twice its size, so loads take turns.
        self._loading_thread = ThreadPoolExecutor(max_workers=1)

    @property
    def file_names(self) -> list[str]:
        """All that the Export menu links to, such as "grid.csv"."""
        names = []
        for model_tab in self._site.model_tabs:
            for subject, export in model_tab.exports.items():
                names += [f"{subject}.{suffix}" for suffix in export.suffixes]
        names.append(SCRIPT_FILE)
        return names + [file.name for file in self._site.model_files]

    def register(self, server: Flask) -> None:
        server.add_url_rule("/_export/<subject>.<any(csv, npz):suffix>", view_func=self._send_table)
        server.add_url_rule(f"/_export/{SCRIPT_FILE}", view_func=self._send_script)
        for model_tab in self._site.model_tabs:
            for file in model_tab.model_files:
                route = self._model_file_route(model_tab, file)
                server.add_url_rule(f"/_export/{file.name}", endpoint=file.name, view_func=route)

    def _send_table(self, subject: str, suffix: str) -> Response:
        model_tab, export = self._find_export(subject)
        state = self._read_state()
        hive = model_tab.hive(state)
        if isinstance(export, HiveExport):
            table = export.make_table(hive)
        elif isinstance(export, LongRunExport) and model_tab.long_run is not None:
            long_run = model_tab.long_run
            run_request = long_run.computation.request(hive)
            results = self._previews.get_stored(run_request, button_label=long_run.button_label)
            table = export.make_table(hive, results)
        else:
            return self._send_grid(model_tab, state, export, subject=subject, suffix=suffix)
        return _table_response(table, file_stem(subject, hive), suffix)

    def _send_grid(
        self,
        model_tab: ModelTab,
        state: PageState,
        export: DataExport,
        *,
        subject: str,
        suffix: str,
    ) -> Response:
        size = self._read_size()
        grid_request = model_tab.grid_request(state, size)
        hive = grid_request.hive
        axes = grid_request.plane.axes
        with ExitStack() as cleanup:
            if grid_request.is_preview:
                grid = self._get_grid(grid_request)
            else:
                grid = cleanup.enter_context(self._full_grid(grid_request))
            if isinstance(export, GridExport) and export.results is not None:
                grid = export.results(grid_request, grid)
                size = max(next(iter(grid.values())).shape)  # a costly model's preview is coarser
            stem = grid_file_stem(subject, hive, n=size, axes=in_file_order(hive.model, axes))
            response = _table_response(grid_table(hive, grid, axes=axes, n=size), stem, suffix)
            # Nothing has failed, so the slot stays taken until the file has been sent.
            response.call_on_close(cleanup.pop_all().close)
        return response

    def _send_script(self) -> Response:
        state = self._read_state()
        model_tab = state.for_tab(self._site.model_tabs_by_name)
        if model_tab.script is None:
            raise NotFound
        shown = ShownResults(
            grid_size=self._read_size(),
            has_long_run=request.args.get("run") == "1",
            starred_pins=model_tab.starred_pins(state),
            map_zoom=read_zoom(request.args.get("map_zoom", "")),
            upper_zoom=read_zoom(request.args.get("upper_zoom", "")),
        )
        response = Response(model_tab.script(state, shown).text, mimetype="text/x-python")
        stem = file_stem(model_tab.name, model_tab.hive(state))
        return _as_attachment(response, f"{stem}.py")

    @contextmanager
    def _full_grid(self, grid_request: GridRequest) -> Iterator[Arrays]:
        """Hold a slot and the grid. A class that downloads one grid shares one copy of it."""
        if not self._large_slots.acquire(blocking=False):
            raise BusyError
        try:
            grid = self._loading_thread.submit(self._find_or_load, grid_request).result()
            yield grid.arrays
        finally:
            self._large_slots.release()

    def _find_or_load(self, grid_request: GridRequest) -> _LoadedGrid:
        grid = self._grids_in_use.get(grid_request.cache_key)
        if grid is None:
            grid = _LoadedGrid(self._get_grid(grid_request))
            self._grids_in_use[grid_request.cache_key] = grid
        return grid

    def _find_export(self, subject: str) -> tuple[ModelTab, DataExport]:
        for model_tab in self._site.model_tabs:
            if subject in model_tab.exports:
                return model_tab, model_tab.exports[subject]
        raise NotFound

    def _get_grid(self, grid_request: GridRequest) -> Arrays:
        return self._previews.get_for_file(
            grid_request, button_label=FULL_GRID_LABEL, is_abandoned=client_gone_event().is_set
        )

    def _model_file_route(self, model_tab: ModelTab, file: ModelFile) -> Callable[[], Response]:
        def send_model_file() -> Response:
            hive = model_tab.hive(self._read_state())
            response = Response(file.make_content(hive), mimetype=file.media_type)
            return _as_attachment(response, f"{file_stem(file.subject, hive)}.{file.suffix}")

        return send_model_file

    def _read_size(self) -> int:
        return read_grid_size(request.args.get("n", PREVIEW_SIZE), allowed=self._grid_sizes)

    def _read_state(self) -> PageState:
        query = request.query_string.decode(errors="replace")
        return self._site.schema.read_export_request(query)


def _table_response(table: DataTable, stem: str, suffix: str) -> Response:
    media_type = "text/csv" if suffix == "csv" else "application/octet-stream"
    response = Response(table.content(suffix), mimetype=media_type)
    return _as_attachment(response, f"{stem}.{suffix}")


def _as_attachment(response: Response, file_name: str) -> Response:
    # A header holds only ASCII, so a name with other letters also goes in the form of RFC 8187.
    names = {"filename": file_name.encode("ascii", errors="replace").decode().replace("?", "_")}
    if not file_name.isascii():
        names["filename*"] = f"UTF-8''{quote(file_name, safe='')}"
    response.headers.set("Content-Disposition", "attachment", **names)
    return response
