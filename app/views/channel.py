"""Callbacks that the page calls one request at a time (see assets/channel.js).

Wired straight to a slider, Dash sends a request a move and drops all but the last reply, so on
a slow network nothing would repaint until the drag ended.
"""

from collections.abc import Callable
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, dcc

from .ask import Ask

Reply = tuple[Any, ...]  # a dict for the script, then a value for each output


def to_script(app: Dash, function: str, source: Input, at_start: bool = False) -> None:
    """Hand a property's changes to a function of window.dash_clientside.beehive."""
    target = ClientsideFunction("beehive", function)
    app.clientside_callback(target, source, prevent_initial_call=not at_start)


class Channels:
    def __init__(self, app: Dash) -> None:
        self.app = app
        self.envelopes: dict[str, dict[str, Any]] = {}  # how the script addresses each callback

    def add(self, name: str, answer: Callable[[Ask], Reply], *more: Output) -> None:
        outputs = [Output(f"{name}-reply", "data"), *more]
        self.app.callback(outputs, Input(f"{name}-ask", "data"))(lambda data: answer(Ask(data)))
        self.envelopes[name] = {
            "output": ".." + "...".join(map(str, outputs)) + "..",
            "outputs": [output.to_dict() for output in outputs],
            "changedPropIds": [f"{name}-ask.data"],
        }

    def stores(self) -> list[dcc.Store]:
        return [dcc.Store(id=f"{x}-{end}") for x in self.envelopes for end in ("ask", "reply")]
