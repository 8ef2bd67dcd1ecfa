"""Answers 404 to a path that has no route, in a form that helps whoever asked.

People have shared links such as /index.html?layer=time, so a browser gets the page itself as the
body of its 404. A redirect would not do: behind a proxy whose prefix the server was not told, it
would lead out of the site. Programs get plain text that says what exists.
"""

from collections.abc import Sequence
from http import HTTPStatus
from typing import Any

from dash import Dash
from flask import Flask, Response, request
from werkzeug.exceptions import NotFound

from .guards import refusal

_DASH_CATCH_ALL = "/<path:path>"
# Our routes for programs. Nobody means the page by a path under these.
_DATA_PATHS = ("/_class", "/_export", "/_live", "/_static", "/_dash-", "/_qr", "/_worksheet")


class FlaskWithoutCatchAll(Flask):
    """Flask without Dash's rule that serves the page at every path, which no setting turns off."""

    def add_url_rule(self, rule: str, *args: Any, **options: Any) -> None:
        if rule != _DASH_CATCH_ALL:
            super().add_url_rule(rule, *args, **options)


def register(app: Dash, *, url_prefix: str, export_names: Sequence[str]) -> None:
    message = (
        f"There is nothing at this address. The page is at {url_prefix}, and the health check at "
        f"{url_prefix}healthz.\nThe files under {url_prefix}_export/ are {', '.join(export_names)}."
    )

    def answer_not_found(error: NotFound) -> Response:
        if _is_opened_as_page():
            response = Response(app.index(), status=HTTPStatus.NOT_FOUND, mimetype="text/html")
        else:
            response = refusal(message, HTTPStatus.NOT_FOUND)
        response.vary.add("Accept")
        return response

    app.server.register_error_handler(NotFound, answer_not_found)


def _is_opened_as_page() -> bool:
    """Return whether a browser is navigating here, and so names HTML. Programs accept */*."""
    return (
        request.method in ("GET", "HEAD")
        and "text/html" in request.accept_mimetypes.values()
        and not request.path.startswith(_DATA_PATHS)
    )
