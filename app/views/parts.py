"""Small pieces of the page. Their data-* attributes tell the scripts what each one does."""

from collections.abc import Iterable
from typing import Any

from dash import html

from app.results.nodes import split_subscripts


def attributes(**values: object) -> dict[str, Any]:
    """Turn aria_label="x" into aria-label="x", which Python cannot write as a keyword."""
    return {name.replace("_", "-"): value for name, value in values.items()}


def shown_when(key: str | None, values: Iterable[str]) -> dict[str, Any]:
    """Return attributes that show a part only while this key of the state has one of the values.

    With no key, there is no choice to make, and the part always shows.
    """
    if key is None:
        return {}
    return attributes(data_when=f"{key}={'|'.join(values)}")


def with_subscripts(text: str) -> list[Any]:
    """Give symbols such as ε_q real subscripts. The text is never read as markup.

    Each piece is an element, as React loses track of bare text that a browser has translated.
    """
    return [
        html.Sub(piece.text) if piece.is_subscript else html.Span(piece.text)
        for piece in split_subscripts(text)
    ]


def choice_button(label: str, *, key: str, value: str) -> html.Button:
    """Return a button that sets an option to this value."""
    return html.Button(label, **attributes(data_key=key, data_value=value))


def switch_button(label: str, *, key: str) -> html.Button:
    """Return a button that turns an option on and off."""
    return html.Button(label, className="switch", **attributes(data_switch=key))


def action_button(label: str, *, action: str, value: str = "", **properties: Any) -> html.Button:
    """Return a button that runs the scripts' action of this name, with the value as argument."""
    return html.Button(label, **attributes(data_action=action, data_value=value), **properties)


def swap_card_button(label: str, *, to: str) -> html.Button:
    """Return a button for present mode, which has room for the "map" or the lower "view" only."""
    return action_button(label, action="wall", value=to, className="wall")


def button_group(label: str, buttons: list[html.Button]) -> html.Div:
    return html.Div(buttons, className="segments", role="group", **attributes(aria_label=label))


def menu(label: str, items: list[Any], *, style_class: str = "", **properties: Any) -> html.Details:
    popup = html.Div(items, className="popup")
    return html.Details([html.Summary(label), popup], className=f"menu {style_class}", **properties)


def help_popup(text: str, *, subject: str, **properties: Any) -> html.Details:
    question_mark = html.Summary("?", **attributes(aria_label=f"Help: {subject}"))
    popup = html.P(with_subscripts(text), className="popup")
    return html.Details([question_mark, popup], className="help", **properties)


def chart_area(chart_id: str) -> list[Any]:
    """Return empty room for a chart, its legend and its player, which the scripts fill."""
    # An image cannot have a control inside it, and the map has the marker's handle.
    role = "figure" if chart_id == "map" else "img"
    return [
        action_button(
            "Reset zoom",
            action="unzoom",
            value=chart_id,
            id=f"{chart_id}-unzoom",
            className="unzoom",
        ),
        html.Div(
            html.Div(id=chart_id, className="plot"),
            id=f"{chart_id}-frame",
            className="chart",
            role=role,
            **attributes(aria_label="Chart"),
        ),
        html.Div(id=f"{chart_id}-legend", className="chart-legend"),
        html.Div(id=f"{chart_id}-player"),
        html.P("This chart would give the answer away, so it comes afterwards.", className="veil"),
    ]


def data_table(*, label: str, header: list[str], rows: list[list[Any]]) -> html.Div:
    """Return a table in which each row's first cell names the row."""
    header_row = html.Tr([html.Th(text, scope="col") for text in header])
    body_rows = []
    for name, *cells in rows:
        body_rows.append(html.Tr([html.Th(name, scope="row"), *(html.Td(cell) for cell in cells)]))
    return html.Div(
        html.Table([html.Thead(header_row), html.Tbody(body_rows)]),
        className="table",
        role="region",
        tabIndex=0,  # so that a wide table scrolls by keyboard too
        **attributes(aria_label=label),
    )
