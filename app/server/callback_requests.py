"""Refuses a callback request of the wrong shape before Dash reads it.

Dash trusts the shape, and on a wrong one raises errors of any kind. Those could not be told from
faults of our own, which must reach the log. This reads Dash's `callback_map`.
"""

from typing import Any

from dash import Dash, Output
from flask import request

from .guards import MalformedError

_CALLBACK_PATH = "/_dash-update-component"
_STREAM_KEYS = ("streamDownlink", "streamCancel")  # no callback here streams


def register(app: Dash) -> None:
    """Add the check. Call it after `guards.register`, which checks that the body is JSON."""

    @app.server.before_request
    def check_callback_request() -> None:
        if request.method != "POST" or request.endpoint != _CALLBACK_PATH:
            return
        # The query holds a job's signed handles, and Dash cannot check a signature beyond ASCII.
        is_ascii = all(text.isascii() for _, text in request.args.items(multi=True))
        if not is_ascii or not _is_well_formed(request.get_json(), app.callback_map):
            raise MalformedError


def _is_well_formed(body: object, callbacks: dict[str, Any]) -> bool:
    if not isinstance(body, dict) or not isinstance(body.get("output"), str):
        return False
    callback = callbacks.get(body["output"], {})
    if "callback" not in callback:  # it is unknown, or runs in the browser
        return False
    changed = body.get("changedPropIds", [])
    return (
        isinstance(changed, list)
        and all(isinstance(name, str) for name in changed)
        and all(body.get(key) is None for key in _STREAM_KEYS)
        and _are_properties(body.get("inputs", []), count=len(callback["inputs"]))
        and _are_properties(body.get("state", []), count=len(callback["state"]))
        and _are_outputs(body.get("outputs", []), declared=callback["output"])
    )


def _are_properties(entries: object, *, count: int) -> bool:
    return isinstance(entries, list) and len(entries) == count and all(map(_is_entry, entries))


def _are_outputs(entries: Any, *, declared: Output | list[Output]) -> bool:
    if isinstance(declared, Output):
        entries, declared = [entries], [declared]
    if not _are_properties(entries, count=len(declared)):
        return False
    return all(map(_matches_output, entries, declared))


def _is_entry(entry: object) -> bool:
    """Return whether it names a component's property, or for a pattern is a list of such."""
    return all(
        isinstance(item, dict)
        and isinstance(item.get("id"), str | dict)
        and isinstance(item.get("property"), str)
        for item in (entry if isinstance(entry, list) else [entry])
    )


def _matches_output(entry: Any, output: Output) -> bool:
    if isinstance(output.component_id, dict):  # a pattern, which Dash matches itself
        return True
    return (
        isinstance(entry, dict)
        and entry["id"] == output.component_id
        # Dash adds "@" and a hash to an output that several callbacks share.
        and entry["property"].partition("@")[0] == output.component_property
    )
