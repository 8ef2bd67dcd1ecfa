"""Tells the admin when a proxy shows the page under a path that BEEHIVE_URL_PREFIX does not name.

The page then looks for its scripts at the wrong address, and those requests never reach us. So the
server has only two kinds of evidence:

- A *hint*, while no prefix is set: a request for an unknown folder, as from a proxy that passes the
  prefix on, or an X-Forwarded-Prefix header, which some proxies add when they strip it.
- A *report* from boot.js, which a page that cannot load sends to an address beside its own.

Strangers can send either. So a worker logs each kind at most once, quotes only a valid prefix, and
ignores hints once a browser has loaded the page from it.
"""

import logging
from http import HTTPStatus

from flask import Flask, Response, request
from werkzeug.exceptions import NotFound

from app.inputs.settings import read_url_prefix
from beehive_core import ParameterError

_MAX_PREFIX_LENGTH = 200  # characters
_LAYOUT_PATH = "/_dash-layout"  # a browser asks for it once Dash's scripts have loaded

log = logging.getLogger("beehive")


class PrefixWarning:
    """Watches an app's requests for a wrong prefix. Each worker has its own copy."""

    def __init__(self, url_prefix: str) -> None:
        self._url_prefix = url_prefix
        self._hinted_prefix: str | None = None  # of the first hint
        self._has_report = False
        self._has_page_loaded = False

    def register(self, server: Flask) -> None:
        for rule in "/_misplaced", "/<path:folder>/_misplaced":
            server.add_url_rule(rule, endpoint=rule, view_func=self._take_report)
        if self._url_prefix == "/":
            server.before_request(self._look_for_hint)

    def _look_for_hint(self) -> None:
        path = request.path
        if path == "/":
            self._take_hint(request.headers.get("X-Forwarded-Prefix", ""))
        elif path == _LAYOUT_PATH:
            self._has_page_loaded = True
        elif _is_for_unknown_folder():
            self._take_hint(path)

    def _take_hint(self, path: str) -> None:
        if self._has_page_loaded or self._has_report or self._hinted_prefix is not None:
            return
        prefix = self._other_prefix(path)
        if prefix is not None:
            self._hinted_prefix = prefix
            self._warn("A request came for", prefix)

    def _take_report(self, folder: str = "") -> Response:
        """Log the page's path from the query, as `folder` is only what the proxy has left of it."""
        prefix = self._other_prefix(request.args.get("page", ""))
        if prefix is not None and not self._has_report:
            self._has_report = True
            if prefix != self._hinted_prefix:
                self._warn("A browser could not load the page at", prefix)
        return Response(status=HTTPStatus.NO_CONTENT, headers={"Cache-Control": "no-store"})

    def _other_prefix(self, path: str) -> str | None:
        """Return the path as a URL prefix, or None if it is invalid or equals the present one."""
        if not path or len(path) > _MAX_PREFIX_LENGTH:
            return None
        try:
            prefix = read_url_prefix({"BEEHIVE_URL_PREFIX": path})
        except ParameterError:
            return None
        if prefix == self._url_prefix or len(prefix) > _MAX_PREFIX_LENGTH:  # escapes lengthen it
            return None
        return prefix

    def _warn(self, evidence: str, prefix: str) -> None:
        log.warning(
            "%s %s, but the page is set up for %s. "
            "If your proxy shows it there, set BEEHIVE_URL_PREFIX=%s and restart.",
            evidence,
            prefix,
            self._url_prefix,
            prefix,
        )


def _is_for_unknown_folder() -> bool:
    is_under_our_routes = request.path.startswith("/_")
    is_unknown = isinstance(request.routing_exception, NotFound)
    return is_unknown and request.path.endswith("/") and not is_under_our_routes
