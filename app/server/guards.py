"""The server trusts nothing that it is sent: limits, plain refusals and security headers."""

import logging
from typing import Any, NoReturn

from dash.exceptions import DependencyException
from flask import Flask, Response, request
from werkzeug.exceptions import HTTPException, InternalServerError, RequestEntityTooLarge

from app.compute.previews import Busy
from beehive_core import ParameterError

MAX_BODY = 64_000  # bytes
BUSY = "The server is busy. Please try again in a moment."
STRANGE = "This is not a request that the page makes. If the server was updated, reload the page."
log = logging.getLogger("beehive")


def _refusal(message: str, status: int) -> Response:
    content = f"{message}\n".encode(errors="replace")
    return Response(content, status, {"Cache-Control": "no-store"}, "text/plain")


def callback_failed(error: Exception) -> NoReturn:
    """Dash's on_error. It tells a fault in a callback from a request that never reached one."""
    if isinstance(error, ParameterError):
        raise error
    log.error("A callback failed.", exc_info=error)
    raise InternalServerError


def register(
    server: Flask, script_hashes: list[str], version: str, embedders: tuple[str, ...]
) -> None:
    server.config["MAX_CONTENT_LENGTH"] = MAX_BODY
    headers = {
        "Beehive-Version": version,  # also tells the page our answers from a proxy's
        "X-Content-Type-Options": "nosniff",
        **({} if embedders else {"X-Frame-Options": "SAMEORIGIN"}),  # it cannot list others
        "Referrer-Policy": "no-referrer",
        "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
        "Content-Security-Policy": (
            f"default-src 'self'; script-src 'self' {' '.join(script_hashes)}; "
            # Plotly styles its charts inline, and draws heatmaps and exports as images.
            "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
            "object-src 'none'; base-uri 'none'; form-action 'none'; "
            + " ".join(["frame-ancestors 'self'", *embedders])
        ),
    }

    @server.before_request
    def check_body() -> None:
        if request.method == "POST" and not request.routing_exception:
            request.get_data()  # raises if it is too large
            # A compressed body could unpack to far more than the limit.
            if request.content_encoding or not request.is_json:
                raise ParameterError(STRANGE)

    @server.errorhandler(ParameterError)
    def bad_value(error: ParameterError) -> Response:
        return _refusal(str(error), 400)

    @server.errorhandler(Busy)
    def busy(error: Busy) -> Response:
        response = _refusal(BUSY, 503)
        response.headers["Retry-After"] = "1"
        return response

    @server.errorhandler(DependencyException)
    @server.errorhandler(FileNotFoundError)  # Dash lists source maps that it does not ship
    def no_such_script(error: Exception) -> Response:
        return _refusal("There is no such script.", 404)

    @server.errorhandler(HTTPException)
    def refused(error: HTTPException) -> Response:
        if isinstance(error, RequestEntityTooLarge):
            return _refusal(f"The request is over {MAX_BODY:,} bytes. Send less.", 413)
        if request.method == "POST" and error.code == 400:
            return _refusal(STRANGE, 400)
        return _refusal(f"{error.name}: {error.description}", error.code or 500)

    @server.errorhandler(Exception)
    def unexpected(error: Exception) -> Response:
        if request.method == "POST":  # Dash meets a body of the wrong shape with any exception
            log.info("Refused a callback request (%.200r).", error)
            return _refusal(STRANGE, 400)
        log.error("%s failed.", request.endpoint, exc_info=error)
        return refused(InternalServerError())

    inner, pairs = server.wsgi_app, list(headers.items())

    def with_headers(environ: dict[str, Any], start_response: Any) -> Any:
        """Outside Flask, which would check each of them again for every answer."""
        return inner(environ, lambda status, own, *more: start_response(status, own + pairs, *more))

    server.wsgi_app = with_headers  # type: ignore[method-assign]
