"""What the server offers besides the page: health, data files and QR codes."""

import io
import threading
from contextlib import ExitStack
from typing import Any
from urllib.parse import unquote

import segno
from flask import Flask, Response, abort, request

from app.compute.computation import PREVIEW_SIZE
from app.compute.previews import BusyError, Previews
from app.inputs.requests import read_grid_size
from app.inputs.settings import Settings
from app.inputs.state import PageState
from app.models.paper.sbml import sbml
from app.results.exports import DataTable, file_stem, grid_file_stem
from app.views.tab import Site
from beehive_core import ParameterError

DOWNLOADS = 16  # of full grids at once, shared out among the workers; each holds up to 42 MB
LONGEST_LINK = 2000  # bytes; a denser code would not scan from a screen


def _named(response: Response, name: str) -> Response:
    response.headers.set("Content-Disposition", "attachment", filename=name)
    return response


def _download(table: DataTable, stem: str, suffix: str) -> Response:
    kind = "text/csv" if suffix == "csv" else "application/octet-stream"
    return _named(Response(table.content(suffix), mimetype=kind), f"{stem}.{suffix}")


def register(server: Flask, settings: Settings, site: Site, previews: Previews) -> None:
    downloads = threading.Semaphore(max(1, DOWNLOADS // settings.workers))

    def state() -> PageState:
        return site.schema.read_request(request.query_string.decode(errors="replace"))

    @server.get("/healthz")
    def health() -> Response:
        return Response("ok\n", mimetype="text/plain", headers={"Cache-Control": "no-store"})

    @server.get("/_export/<subject>.<any(csv, npz):suffix>")
    def export(subject: str, suffix: str) -> Response:
        stage = next((x for x in site.stages.values() if subject in x.files), None) or abort(404)
        file, asked = stage.files[subject], state()
        tables = list(map(asked.table, stage.tables))
        if not file.model:
            return _download(file.table(*tables), file_stem(subject, tables), suffix)
        n = read_grid_size(
            request.args.get("n", PREVIEW_SIZE), [PREVIEW_SIZE, *settings.grid_sizes]
        )
        order = file.model.request(asked, n)
        with ExitStack() as turn:
            if order.n > PREVIEW_SIZE:
                if not downloads.acquire(blocking=False):
                    raise BusyError
                turn.callback(downloads.release)
            stem = grid_file_stem(subject, tables, n=n) if order.n else file_stem(subject, tables)
            button_label = "Breed" if file.model.is_long_run else "Full resolution"
            response = _download(
                file.table(*tables, previews.get_or_compute(order, button_label=button_label)),
                stem,
                suffix,
            )
            response.call_on_close(turn.pop_all().close)
        return response

    @server.get("/_export/hive.xml")
    def export_model() -> Response:
        p = state().params
        return _named(
            Response(sbml(p), mimetype="application/xml"), f"{file_stem('hive', [p])}.xml"
        )

    @server.get("/_qr.svg")
    def qr_code() -> Response:
        link = request.args.get("link", "")
        if not 0 < len(link.encode()) <= LONGEST_LINK:
            raise ParameterError(f"A QR code takes a link of 1 to {LONGEST_LINK} bytes.")
        file = io.BytesIO()
        segno.make_qr(link).save(file, kind="svg", light="white", omitsize=True)
        return Response(file.getvalue(), mimetype="image/svg+xml")

    inner, prefix = server.wsgi_app, unquote(settings.url_prefix.rstrip("/"), "latin-1")

    def without_prefix(environ: dict[str, Any], start_response: Any) -> Any:
        """Works whether or not the proxy strips the prefix, and keeps /healthz at the root."""
        path = environ.get("PATH_INFO", "")
        if prefix and (path + "/").startswith(prefix + "/"):
            environ["PATH_INFO"] = path.removeprefix(prefix) or "/"
        return inner(environ, start_response)

    server.wsgi_app = without_prefix  # type: ignore[method-assign]
