"""The routes that know nothing of the models: the health check, and the QR code of a link."""

import io

import segno
from flask import Flask, Response, request

from beehive_core import ParameterError

MAX_QR_LINK_BYTES = 2000  # a denser code would not scan from a screen


def register(server: Flask) -> None:
    server.add_url_rule("/healthz", view_func=health, strict_slashes=False)
    server.add_url_rule("/_qr.svg", view_func=qr_code)


def health() -> Response:
    return Response("ok\n", mimetype="text/plain", headers={"Cache-Control": "no-store"})


def qr_code() -> Response:
    link = request.args.get("link", "")
    if not 0 < len(link.encode()) <= MAX_QR_LINK_BYTES:
        raise ParameterError(f"A QR code takes a link of 1 to {MAX_QR_LINK_BYTES} bytes.")
    file = io.BytesIO()
    segno.make_qr(link).save(file, kind="svg", light="white", omitsize=True)
    return Response(file.getvalue(), mimetype="image/svg+xml")
