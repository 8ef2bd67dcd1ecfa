"""Callbacks that the page calls one request at a time (see assets/channel.js).

Wired straight to a slider, Dash sends a request a move and drops all but the last reply, so on
a slow network nothing would repaint until the drag ended.
"""

from collections.abc import Callable
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, dcc

from ..ask import Ask

CHANNELS = ("edit", "hive", "map", "lesson", "paper", "model")
Reply = tuple[Any, ...]  # a dict for the script, then a value for each output


def stores() -> list[Any]:
    return [dcc.Store(id=f"{name}-{end}") for name in CHANNELS for end in ("ask", "reply")]


def to_script(app: Dash, function: str, *sources: Any, at_start: bool = False) -> None:
    """Hand a property's changes to a function of window.dash_clientside.beehive."""
    target = ClientsideFunction("beehive", function)
    app.clientside_callback(target, *sources, prevent_initial_call=not at_start)


def channel(app: Dash, name: str, answer: Callable[[Ask], Reply], *outputs: Output) -> None:
    def respond(data: Any) -> Reply:
        ask = Ask(data)
        extra, *values = answer(ask)
        return {"channel": name, "token": ask.text("token"), **extra}, *values

    reply = f"{name}-reply"
    app.callback([Output(reply, "data"), *outputs], Input(f"{name}-ask", "data"))(respond)
    to_script(app, "reply", Input(reply, "data"))
