"""The server trusts nothing that it is sent: limits, plain refusals and security headers."""

from typing import Any

from dash import Dash
from dash.exceptions import DependencyException
from flask import Response, g, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from beehive_core import ParameterError

MAX_BODY = 64_000  # bytes
_ENVELOPE = {"output", "outputs", "inputs", "changedPropIds", "parsedChangedPropsIds"}
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "SAMEORIGIN",
    "Referrer-Policy": "no-referrer",
    "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
}


def _refusal(message: str, status: int) -> Response:
    return Response(f"{message}\n".encode(errors="replace"), status, mimetype="text/plain")


def _addresses(entries: Any) -> list[str]:
    listed = entries if isinstance(entries, list) else [entries]
    return [f"{entry['id']}.{entry['property']}" for entry in listed]


def _is_callback(app: Dash, body: Any) -> bool:
    """Dash meets a request of any other shape with a traceback."""
    try:
        known, many = app.callback_map[body["output"]], body["output"].startswith("..")
        return bool(
            "callback" in known
            and set(body) <= _ENVELOPE
            and isinstance(body["inputs"], list)
            and isinstance(body["outputs"], list) == many
            and _addresses(body["inputs"]) == _addresses(known["inputs"])
            and _addresses(body["outputs"]) == body["output"].strip(".").split("...")
            and isinstance(changed := body.get("changedPropIds", []), list)
            and set(changed) <= set(_addresses(known["inputs"]))
        )
    except (KeyError, TypeError):
        return False


def register(app: Dash) -> None:
    server = app.server
    server.config["MAX_CONTENT_LENGTH"] = MAX_BODY
    policy = (
        f"default-src 'self'; script-src 'self' {' '.join(app.csp_hashes())}; "
        # Plotly styles its charts inline, and draws heatmaps and exports as images.
        "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
        "object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'"
    )

    @server.before_request
    def check_callback() -> None:
        if request.method != "POST" or request.routing_exception:
            return
        try:
            # A compressed body could unpack to far more than the limit.
            body = None if request.content_encoding else request.get_json(silent=True)
        except RecursionError:
            body = None
        if not _is_callback(app, body):
            raise ParameterError("This is not a request that the page makes. Reload the page.")
        g.callback = body

    @server.errorhandler(ParameterError)
    def bad_value(error: ParameterError) -> Response:
        return _refusal(str(error), 400)

    @server.errorhandler(DependencyException)
    @server.errorhandler(FileNotFoundError)  # Dash lists source maps that it does not ship
    def no_such_script(error: Exception) -> Response:
        return _refusal("There is no such script.", 404)

    @server.errorhandler(HTTPException)
    def refused(error: HTTPException) -> Response:
        if isinstance(error, RequestEntityTooLarge):
            return _refusal(f"The request is over {MAX_BODY:,} bytes. Send less.", 413)
        return _refusal(f"{error.name}: {error.description}", error.code or 500)

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        response.headers["Content-Security-Policy"] = policy
        return response
