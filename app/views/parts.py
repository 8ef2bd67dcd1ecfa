"""Small pieces of the page. Their data-* attributes tell the scripts what each one does."""

from collections.abc import Iterable, Mapping
from typing import Any

from dash import html

from app.results.nodes import Node, split_subscripts


def attributes(**values: object) -> dict[str, Any]:
    """Turn aria_label="x" into aria-label="x", which Python cannot write as a keyword."""
    return {name.replace("_", "-"): value for name, value in values.items()}


def shown_when(link_key: str | None, values: Iterable[str]) -> dict[str, Any]:
    """Return attributes that show a part only while this link key has one of the values.

    With no link key, there is no choice to make, and the part always shows.
    """
    if link_key is None:
        return {}
    return attributes(data_when=f"{link_key}={'|'.join(values)}")


def with_subscripts(text: str) -> list[Any]:
    """Give symbols such as ε_q real subscripts. The text is never read as markup.

    Each piece is an element, as React loses track of bare text that a browser has translated.
    """
    return [
        html.Sub(piece.text) if piece.is_subscript else html.Span(piece.text)
        for piece in split_subscripts(text)
    ]


def as_component(content: Node) -> Any:
    """Return a node as a Dash component, so that one picture serves a lesson and a reading tab."""
    tag, node_attributes, children = content
    properties = dict(node_attributes)
    if "class" in properties:
        properties["className"] = properties.pop("class")
    component_type = getattr(html, tag.capitalize())
    if isinstance(children, str):
        return component_type(children, **properties)
    return component_type([as_component(child) for child in children], **properties)


def choice_button(label: str, *, link_key: str, value: str) -> html.Button:
    """Return a button that sets an option to this value."""
    return html.Button(label, **attributes(data_key=link_key, data_value=value))


def switch_button(label: str, *, link_key: str) -> html.Button:
    """Return a button that turns an option on and off."""
    return html.Button(label, className="switch", **attributes(data_switch=link_key))


def action_button(label: str, *, action: str, value: str = "", **properties: Any) -> html.Button:
    """Return a button that runs the scripts' action of this name, with the value as argument."""
    return html.Button(label, **attributes(data_action=action, data_value=value), **properties)


def swap_card_button(label: str, *, to: str) -> html.Button:
    """Return a button for present mode, which has room for the "map" or the lower "view" only."""
    return action_button(label, action="wall", value=to, className="wall")


def menu(label: Any, items: list[Any], *, style_class: str = "", **properties: Any) -> html.Details:
    popup = html.Div(items, className="popup")
    return html.Details([html.Summary(label), popup], className=f"menu {style_class}", **properties)


def card_title(
    labels: Mapping[str, str],
    *,
    link_key: str | None,
    switches: Mapping[str, str],
    prefix: str = "",
) -> list[Any]:
    """Return the name of what a card shows, as a menu of its other choices if it has any.

    A lesson step has chosen for the student, so the styles then show the plain heading.
    """
    names = [
        html.Span(prefix + label, **shown_when(link_key, [name])) for name, label in labels.items()
    ]
    items = []
    if link_key is not None:
        items += [
            choice_button(label, link_key=link_key, value=name) for name, label in labels.items()
        ]
    items += [switch_button(label, link_key=key) for key, label in switches.items()]
    if not items:
        return [html.H2(names)]
    return [html.H2(names), menu(names, items, style_class="card-title")]


def name_menu_title(link_key: str, *, switches: Mapping[str, str]) -> list[Any]:
    """Return a card's title as `card_title` does, but for controls/name_menus.mjs to fill in."""
    choices = html.Div(className="name-choices", **attributes(data_names_of=link_key))
    items = [choices, *(switch_button(label, link_key=key) for key, label in switches.items())]
    heading, summary = (html.Span(**attributes(data_title_of=link_key)) for _ in range(2))
    return [html.H2(heading), menu(summary, items, style_class="card-title")]


def card_toolbar(chart_id: str, *, tools: list[Any], explanations: list[Any]) -> html.Div:
    """Return the top row of a chart's card. Its legend popup explains the chart."""
    other_chart = action_button("Other chart", action="other-chart", className="other-chart")
    minor_legend = html.Div(id=f"{chart_id}-minor-legend", className="chart-legend")
    # The page calls the legend popup "Key", and so do its class and its id.
    legend_popup = menu(
        "Key", [*explanations, minor_legend], style_class="key", id=f"{chart_id}-key"
    )
    return html.Div(
        [*tools, other_chart, legend_popup, _enlarge_button(chart_id)], className="toolbar"
    )


def _enlarge_button(chart_id: str) -> html.Button:
    """Return a button that has only an icon. assets/scripts/page/enlarge.mjs gives it its name."""
    return action_button(
        "", action="enlarge", value=chart_id, id=f"enlarge-{chart_id}", className="enlarge"
    )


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
        html.P("It would give the answer away, so it comes afterwards.", className="veil"),
    ]


def data_table(*, label: str, header: list[str], rows: list[list[Any]]) -> html.Div:
    """Return a table in which each row's first cell names the row.

    On a phone the styles stack each row's cells, beside their `data-heading`. A browser may then no
    longer take it for a table, so the roles are spelled out.
    """
    headings = [html.Th(text, scope="col", role="columnheader") for text in header]
    body_rows = []
    for name, *values in rows:
        cells = [
            html.Td(html.Div(value), role="cell", **attributes(data_heading=heading))
            for heading, value in zip(header[1:], values, strict=True)
        ]
        row_heading = html.Th(name, scope="row", role="rowheader")
        body_rows.append(html.Tr([row_heading, *cells], role="row"))
    return html.Div(
        html.Table(
            [html.Thead(html.Tr(headings, role="row")), html.Tbody(body_rows)], role="table"
        ),
        className="table",
        role="region",
        tabIndex=0,  # so that a wide table scrolls by keyboard too
        **attributes(aria_label=label),
    )
