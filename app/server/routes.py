"""What the server offers besides the page: health, data files and QR codes."""

import io
from typing import Any

import segno
from flask import Flask, Response, request

from beehive_core import ParameterError, Params, simulate

from ..compute.orders import PREVIEW, papers
from ..compute.previews import Previews
from ..figures.energy import energy_file
from ..figures.look import Look
from ..inputs.asks import grid_size
from ..inputs.settings import Settings
from ..inputs.state import Schema
from ..results.exports import Table, file_stem, grid_stem, grid_table, timeseries_table
from ..results.outcome import outcome

LONGEST_LINK = 2000  # bytes; a denser code would not scan from a screen


def _named(response: Response, name: str) -> Response:
    response.headers.set("Content-Disposition", "attachment", filename=name)
    return response


def _download(table: Table, stem: str, suffix: str) -> Response:
    if suffix == "csv":
        response = Response(table.csv(), mimetype="text/csv")
    else:
        file = io.BytesIO()
        table.write(file, suffix)
        response = Response(file.getvalue(), mimetype="application/octet-stream")
    return _named(response, f"{stem}.{suffix}")


def register(server: Flask, settings: Settings, schema: Schema, previews: Previews) -> None:
    def hive() -> Params:
        return schema.checked(request.query_string.decode(errors="replace")).params

    @server.get("/healthz")
    def health() -> Response:
        return Response("ok\n", mimetype="text/plain", headers={"Cache-Control": "no-store"})

    @server.get("/_export/<any(timeseries, grid):subject>.<any(csv, npz):suffix>")
    def export(subject: str, suffix: str) -> Response:
        p = hive()
        if subject == "timeseries":
            return _download(timeseries_table(p, simulate(p)), file_stem(subject, p), suffix)
        n = grid_size(request.args.get("n", PREVIEW), [PREVIEW, *settings.grid_sizes])
        grid = previews.at_hand(papers(p, n))
        return _download(grid_table(p, grid), grid_stem(p, n), suffix)

    @server.get("/_export/energy.svg")
    def export_energy() -> Response:
        p, look = hive(), Look(dark="dark" in request.args)
        drawing = Response(energy_file(outcome(p), look), mimetype="image/svg+xml")
        return _named(drawing, f"{file_stem('energy', p)}.svg")

    @server.get("/_qr.svg")
    def qr_code() -> Response:
        link = request.args.get("link", "")
        if not 0 < len(link.encode()) <= LONGEST_LINK:
            raise ParameterError(f"A QR code takes a link of 1 to {LONGEST_LINK} bytes.")
        file = io.BytesIO()
        segno.make_qr(link).save(file, kind="svg", light="white", omitsize=True)
        return Response(file.getvalue(), mimetype="image/svg+xml")

    inner, prefix = server.wsgi_app, settings.url_prefix.rstrip("/")

    def without_prefix(environ: dict[str, Any], start_response: Any) -> Any:
        """Works whether or not the proxy strips the prefix, and keeps /healthz at the root."""
        path = environ.get("PATH_INFO", "")
        if prefix and (path + "/").startswith(prefix + "/"):
            environ["PATH_INFO"] = path.removeprefix(prefix) or "/"
        return inner(environ, start_response)

    server.wsgi_app = without_prefix  # type: ignore[method-assign]
