"""Lets the page's scripts use ordinary Dash callbacks.

A script writes its request to the dcc.Store `<name>-request`. The callback writes to the store
`<name>-reply`, which the script hears of as an event. The reply repeats the request's serial
number, and the script asks again until it sees that. It also asks again if the reply is "busy".
"""

from collections.abc import Callable
from typing import Any

from dash import Dash, Input, Output, dcc, no_update

from app.compute.runner import BusyError
from app.inputs.requests import text_field

# It takes a script's request, which is any JSON.
Responder = Callable[[Any], Any]


def stores(name: str) -> list[dcc.Store]:
    """Return the two stores that the layout needs for the callback of this name."""
    return [dcc.Store(id=f"{name}-request"), dcc.Store(id=f"{name}-reply")]


def announce_changes(app: Dash, store_id: str) -> None:
    """Send each change of a store to the scripts, as an event of the same name."""
    script = f"(detail) => {{ dispatchEvent(new CustomEvent('{store_id}', {{ detail }})); }}"
    app.clientside_callback(script, Input(store_id, "data"))


def register_data_callback(app: Dash, name: str, respond: Responder) -> None:
    """Answer each request by sending what `respond` returns to the script."""

    @app.callback(Output(f"{name}-reply", "data"), Input(f"{name}-request", "data"))
    def reply(request: Any) -> dict[str, Any]:
        serial = text_field(request, "serial")
        try:
            return {"serial": serial, "value": respond(request)}
        except BusyError:  # Dash would not tell the script of a 503
            return {"serial": serial, "isBusy": True}

    announce_changes(app, f"{name}-reply")


def register_content_callback(app: Dash, name: str, respond: Responder) -> None:
    """Answer each request by putting what `respond` returns into the element with id `name`."""

    @app.callback(
        Output(f"{name}-reply", "data"), Output(name, "children"), Input(f"{name}-request", "data")
    )
    def reply(request: Any) -> tuple[dict[str, Any], Any]:
        serial = text_field(request, "serial")
        try:
            return {"serial": serial}, respond(request)
        except BusyError:
            return {"serial": serial, "isBusy": True}, no_update

    announce_changes(app, f"{name}-reply")
