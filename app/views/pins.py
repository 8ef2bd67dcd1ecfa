"""The table that compares pinned hives with the present one."""

from app.inputs.pins import LONGEST_NAME, Pin
from app.inputs.state import PageState
from app.results.nodes import Node, node, rich_text_nodes
from beehive_core.table import exact_text, specs

from .tab import ModelTab

ELSEWHERE = "* on the map: this pin has other constants, so the map's colours are not its own."


def _heading(pin: Pin) -> Node:
    number = pin.number
    name = node("input", value=pin.name, aria_label=f"Name of pin {number}", data_pin=number)
    name[1].update(maxlength=LONGEST_NAME, placeholder="Name")
    button = node(
        "button", "×", aria_label=f"Remove pin {number}", data_action="unpin", data_value=number
    )
    return node("th", [node("div", [node("span", f"Pin {number} "), name, button])], scope="col")


def comparison(stage: ModelTab, state: PageState) -> list[Node]:
    if not state.pins:
        return []
    everyone = [state, *(state.with_setup(pin.setup) for pin in state.pins)]
    rows = {}
    for table in stage.tables:
        for name, spec in specs(table).items():
            values = [exact_text(getattr(one.table(table), name)) for one in everyone]
            if len(set(values)) > 1:
                rows[spec.label_with_symbol] = values
    told = [{**summary.more, **summary.stats} for summary in map(stage.summary, everyone)]
    rows |= {name: [one[name] for one in told] for name in told[0]}

    head = [node("th", text, scope="col") for text in ("What differs", "This hive")]
    head += map(_heading, state.pins)
    body = [
        node(
            "tr", [node("th", rich_text_nodes(name), scope="row"), *(node("td", x) for x in values)]
        )
        for name, values in rows.items()
    ]
    whole = node("table", [node("thead", [node("tr", head)]), node("tbody", body)])
    own = state.setup(stage.tables)
    elsewhere = not all(pin.setup.agrees_with(own, on=stage.map_keys) for pin in state.pins)
    return [
        node("div", [whole], class_="table", role="region", tabindex=0, aria_label="Pinned hives"),
        node("p", ELSEWHERE if elsewhere else "", class_="hint"),
    ]
