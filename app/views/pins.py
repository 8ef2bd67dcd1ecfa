"""What compares pinned hives with the current one: a table, or on a projector a strip."""

from app.inputs.pins import LONGEST_NAME, Pin
from app.inputs.state import PageState
from app.results.nodes import Node, node, rich_text_nodes
from beehive_core.table import exact_text

from .tab import ModelTab

OTHER_SETTINGS = "* on the map: this pin has other settings, so the map's colours are not its own."

SETTINGS_ALONE = "A pin keeps settings alone, so its results follow each change of the text."
RESULTS_IN_STRIP = 2

# A text for each hive, by the label of the row.
Rows = dict[str, list[str]]


def comparison_table(model_tab: ModelTab, state: PageState) -> list[Node]:
    """Return the table and its footnote, or nothing while there are no pins."""
    if not state.pins:
        return []
    states = [state, *(state.showing_pin(pin) for pin in state.pins)]
    rows = _differing_parameters(model_tab, states) | _results(model_tab, states)

    noun = state.model(model_tab.name).noun
    headings = [node("th", "What differs", scope="col"), node("th", f"This {noun}", scope="col")]
    headings += [_pin_heading(pin) for pin in state.pins]
    body = [_row(label, texts) for label, texts in rows.items()]
    table = node("table", [node("thead", [node("tr", headings)]), node("tbody", body)])
    footnotes = [OTHER_SETTINGS] if model_tab.starred_pins(state) else []
    if model_tab.editor is not None:
        footnotes.append(SETTINGS_ALONE)

    return [
        node(
            "div", [table], class_="table", role="region", tabindex=0, aria_label=f"Pinned {noun}s"
        ),
        node("p", " ".join(footnotes), class_="hint"),
    ]


def pin_strip(model_tab: ModelTab, state: PageState) -> list[Node]:
    """Return each pin with its first few results, where there is no room for the table."""
    items = []
    for pin in state.pins:
        stats = model_tab.summarize(state.showing_pin(pin)).stats
        results = [f"{label} {text}" for label, text in stats.items()][:RESULTS_IN_STRIP]
        content = [node("b", pin.label), node("span", " · ".join(results)), _remove_button(pin)]
        items.append(node("li", content))
    noun = state.model(model_tab.name).noun
    return [node("ul", items, aria_label=f"Pinned {noun}s")] if items else []


def _differing_parameters(model_tab: ModelTab, states: list[PageState]) -> Rows:
    hives = [model_tab.hive(state) for state in states]
    rows = {}
    for name, spec in hives[0].model.specs.items():
        texts = [exact_text(hive.values[name]) for hive in hives]
        if len(set(texts)) > 1:
            rows[spec.label_with_symbol] = texts
    return rows


def _results(model_tab: ModelTab, states: list[PageState]) -> Rows:
    rows: Rows = {}
    for state in states:
        summary = model_tab.summarize(state)
        for label, text in {**summary.extra_pin_rows, **summary.stats}.items():
            rows.setdefault(label, []).append(text)
    return rows


def _row(label: str, texts: list[str]) -> Node:
    cells = [node("td", text) for text in texts]
    return node("tr", [node("th", rich_text_nodes(label), scope="row"), *cells])


def _pin_heading(pin: Pin) -> Node:
    name_field = node(
        "input",
        value=pin.name,
        aria_label=f"Name of pin {pin.number}",
        data_pin=pin.number,
        maxlength=LONGEST_NAME,
        placeholder="Name",
    )
    content = node("div", [node("span", f"Pin {pin.number} "), name_field, _remove_button(pin)])
    return node("th", [content], scope="col")


def _remove_button(pin: Pin) -> Node:
    return node(
        "button",
        "×",
        aria_label=f"Remove pin {pin.number}",
        data_action="unpin",
        data_value=pin.number,
    )
