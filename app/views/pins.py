"""The table that compares pinned hives with the present one."""

from beehive_core.params import SPECS, constants
from beehive_core.table import plain

from ..inputs.pins import LONGEST_NAME, Pin
from ..inputs.state import State
from ..results.nodes import Node, node, rich_nodes
from ..results.outcome import OF_THE_BEST, outcome

ELSEWHERE = "* on the map: this pin has other constants, so the map's colours are not its own."


def _heading(pin: Pin) -> Node:
    number = pin.number
    name = node("input", value=pin.name, aria_label=f"Name of pin {number}", data_pin=number)
    name[1].update(maxlength=LONGEST_NAME, placeholder="Name")
    button = node(
        "button", "×", aria_label=f"Remove pin {number}", data_action="unpin", data_value=number
    )
    return node("th", [node("div", [node("span", f"Pin {number} "), name, button])], scope="col")


def comparison(state: State) -> list[Node]:
    if not state.pins:
        return []
    everyone = [outcome(p) for p in (state.params, *(pin.params for pin in state.pins))]
    rows = {}
    for name, spec in SPECS.items():
        values = [plain(getattr(one.p, name)) for one in everyone]
        if len(set(values)) > 1:
            rows[f"{spec.label} {spec.symbol}"] = values
    if not state.scene.plain:
        rows["Region"] = [one.region for one in everyone]
    rows |= {name: [one.stats[name] for one in everyone] for name in everyone[0].stats}
    if state.scene.guessing:
        del rows[OF_THE_BEST]

    head = [node("th", text, scope="col") for text in ("What differs", "This hive")]
    head += map(_heading, state.pins)
    body = [
        node("tr", [node("th", rich_nodes(name), scope="row"), *(node("td", x) for x in values)])
        for name, values in rows.items()
    ]
    table = node("table", [node("thead", [node("tr", head)]), node("tbody", body)])
    elsewhere = any(constants(pin.params) != constants(state.params) for pin in state.pins)
    return [
        node("div", [table], class_="table", role="region", tabindex=0, aria_label="Pinned hives"),
        node("p", ELSEWHERE if elsewhere else "", class_="hint"),
    ]
