"""How scripts use ordinary callbacks: they write to one dcc.Store, and listen to another."""

from collections.abc import Callable
from typing import Any

from dash import Dash, Input, Output, dcc

from app.inputs.requests import text_field


def to_script(app: Dash, store: str) -> None:
    """Announce the store's changes as an event of the same name."""
    script = f"(detail) => {{ dispatchEvent(new CustomEvent('{store}', {{ detail }})); }}"
    app.clientside_callback(script, Input(store, "data"))


def stores(name: str) -> list[dcc.Store]:
    return [dcc.Store(id=f"{name}-{end}") for end in ("request", "reply")]


def answer(
    app: Dash, name: str, respond: Callable[[Any], Any], fills: Output | None = None
) -> None:
    """respond(ask) goes to `fills`, or else to the script, which retries until it has a reply."""

    @app.callback(
        [Output(f"{name}-reply", "data"), *filter(None, [fills])], Input(f"{name}-request", "data")
    )
    def reply(ask: Any) -> list[Any]:
        receipt, value = {"serial": text_field(ask, "serial")}, respond(ask)
        return [receipt, value] if fills else [receipt | {"value": value}]

    to_script(app, f"{name}-reply")
