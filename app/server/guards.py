"""The server trusts nothing that it is sent: it limits bodies, and refuses in plain words."""

import logging
import re
from http import HTTPStatus
from typing import NoReturn

from dash.exceptions import DependencyException, InvalidResourceError
from flask import Flask, Response, request
from werkzeug.exceptions import HTTPException, InternalServerError, RequestEntityTooLarge

from app.compute.runner import BusyError
from beehive_core import ParameterError

from .compression import DASH_SCRIPTS_PATH

MAX_BODY_BYTES = 64_000
RETRY_AFTER_SECONDS = 1
BUSY_MESSAGE = "The server is busy. Please try again in a moment."
_MAX_NESTING = 20  # of lists and objects in a body; far deeper ones would exhaust Python's stack
_MALFORMED_MESSAGE = (
    "This is not a request that the page makes. If the server was updated, reload the page."
)
# A name or an address, and perhaps a port. Two Host headers, once joined, do not match.
_HOST = re.compile(r"[\w.~%!$&'()*+,;=:\[\]-]*")

log = logging.getLogger("beehive")


class MalformedError(ParameterError):
    """A request's body or query has a form that the page never sends."""

    def __init__(self) -> None:
        super().__init__(_MALFORMED_MESSAGE)


def register(server: Flask) -> None:
    """Check the form of each request, and turn every exception into a refusal in plain text.

    An exception that no handler here expects is our own fault, and is logged as an error.
    """
    server.config["MAX_CONTENT_LENGTH"] = MAX_BODY_BYTES
    server.before_request(_check_host)
    server.before_request(_check_body)
    server.register_error_handler(ParameterError, _refuse_bad_value)
    server.register_error_handler(BusyError, _refuse_as_busy)
    server.register_error_handler(DependencyException, _refuse_missing_script)
    server.register_error_handler(InvalidResourceError, _refuse_missing_script)
    server.register_error_handler(OSError, _refuse_system_error)
    server.register_error_handler(HTTPException, _refuse_http_error)
    server.register_error_handler(Exception, _report_fault)


def on_callback_error(error: Exception) -> NoReturn:
    """Log a fault inside a callback, and raise it as a server error. This is Dash's `on_error`.

    Without it, Dash would also print the fault, outside the log's format.
    """
    if isinstance(error, ParameterError):
        raise error
    log.error("A callback failed.", exc_info=error)
    raise InternalServerError


def _check_host() -> None:
    """Refuse a missing or invalid Host header, as HTTP/1.1 requires. A proxy might misroute it."""
    environ = request.environ
    host = environ.get("HTTP_HOST")
    if host is None and environ["SERVER_PROTOCOL"] != "HTTP/1.1":
        return
    if host is None or not _HOST.fullmatch(host):
        raise ParameterError("The request must have one Host header, with a name or an address.")


def _check_body() -> None:
    if request.method != "POST" or request.routing_exception:
        return
    request.get_data()  # raises if the body is too large
    # A compressed body could unpack to far more than the limit.
    if request.content_encoding or not request.is_json:
        raise MalformedError
    try:
        if _is_nested_deeper(request.get_json(), than=_MAX_NESTING):
            raise MalformedError
    except RecursionError:  # in the parser
        raise MalformedError from None


def _is_nested_deeper(value: object, *, than: int) -> bool:
    if not isinstance(value, dict | list):
        return False
    parts = value.values() if isinstance(value, dict) else value
    return than == 0 or any(_is_nested_deeper(part, than=than - 1) for part in parts)


def refusal(message: str, status: int) -> Response:
    """Return a reply in plain text, which nobody may store."""
    return Response(
        f"{message}\n".encode(errors="replace"),  # it may quote text that is not valid Unicode
        status=status,
        headers={"Cache-Control": "no-store"},
        mimetype="text/plain",
    )


def _refuse_bad_value(error: ParameterError) -> Response:
    return refusal(str(error), HTTPStatus.BAD_REQUEST)


def _refuse_as_busy(error: BusyError) -> Response:
    response = refusal(BUSY_MESSAGE, HTTPStatus.SERVICE_UNAVAILABLE)
    response.headers["Retry-After"] = str(RETRY_AFTER_SECONDS)
    return response


def _refuse_missing_script(error: Exception) -> Response:
    return refusal("There is no such script.", HTTPStatus.NOT_FOUND)


def _refuse_http_error(error: HTTPException) -> Response:
    status = error.code or HTTPStatus.INTERNAL_SERVER_ERROR
    if isinstance(error, RequestEntityTooLarge):
        return refusal(f"The request is over {MAX_BODY_BYTES:,} bytes. Send less.", status)
    if request.method == "POST" and status == HTTPStatus.BAD_REQUEST:
        return refusal(_MALFORMED_MESSAGE, status)
    response = refusal(f"{error.name}: {error.description}", status)
    for name, value in error.get_headers():  # such as the Allow that a 405 must have
        response.headers.setdefault(name, value)
    return response


def _refuse_system_error(error: OSError) -> Response:
    # Dash lists source maps that it does not ship. Any other such error is the server's fault.
    is_source_map = request.path.startswith(DASH_SCRIPTS_PATH) and request.path.endswith(".map")
    if is_source_map and isinstance(error, FileNotFoundError):
        return _refuse_missing_script(error)
    return _report_fault(error)


def _report_fault(error: Exception) -> Response:
    log.error("%s failed.", request.endpoint, exc_info=error)
    return _refuse_http_error(InternalServerError())
