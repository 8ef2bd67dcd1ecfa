"""Small pieces that the views share."""

from collections.abc import Sequence
from typing import Any

from dash import dcc, html

from ..figures.look import CLEAR, Figure
from ..results.wording import SUBSCRIPT

_UNSEEN = {"xaxis": {"visible": False}, "yaxis": {"visible": False}}
BLANK = {"layout": {**_UNSEEN, "paper_bgcolor": CLEAR, "plot_bgcolor": CLEAR}}
CONFIG = {"displayModeBar": False, "showSendToCloud": False, "showTips": False}
_ZOOM = {"doubleClick": False, "doubleClickDelay": 400}  # assets/zoom.js undoes zooms


def attrs(**named: object) -> dict[str, Any]:
    """aria_label="x" as aria-label="x"."""
    return {name.replace("_", "-"): value for name, value in named.items()}


def rich(text: str) -> list[Any]:
    """Text with real subscripts. It is never read as markup."""
    parts = SUBSCRIPT.split(text)
    children: list[Any] = [parts[0]]
    for letter, index, rest in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        children[-1] += letter
        children += [html.Sub(index), rest]
    return [child for child in children if isinstance(child, html.Sub) or child]


def choice(label: Any, key: str, value: str) -> html.Button:
    return html.Button(label, **attrs(data_key=key, data_value=value))


def switch(label: Any, key: str) -> html.Button:
    return html.Button(label, className="switch", **attrs(data_switch=key))


def action(label: Any, name: str, value: str = "", **more: Any) -> html.Button:
    return html.Button(label, **attrs(data_action=name, data_value=value), **more)


def group(label: str, buttons: list[Any]) -> html.Div:
    return html.Div(buttons, className="segments", role="group", **attrs(aria_label=label))


def menu(label: str, items: list[Any], **more: Any) -> html.Details:
    panel = html.Div(items, className="popup")
    return html.Details([html.Summary(label), panel], className="menu", **more)


def help_on(subject: str, text: str, **more: Any) -> html.Details:
    mark = html.Summary("?", **attrs(aria_label=f"Help: {subject}"))
    return html.Details([mark, html.P(rich(text), className="popup", **more)], className="help")


def chart(name: str, label: str) -> list[Any]:
    """A live chart and its key. A script replaces the label with a description of the data."""
    graph = dcc.Graph(id=name, figure=BLANK, config=CONFIG | _ZOOM, responsive=True)
    frame = {"className": "chart", "role": "img", **attrs(aria_label=label)}
    return [
        action("Reset zoom", "unzoom", name, id=f"{name}-unzoom", className="unzoom"),
        html.Div(graph, id=f"{name}-frame", **frame),
        html.Div(id=f"{name}-key", className="key"),
    ]


def key_of(figure: Figure, shapes: Sequence[dict[str, Any]] = ()) -> list[list[str]]:
    """(name, look, colour) for a legend in HTML, which wraps far more tightly than Plotly's."""
    key = [[s["name"], "circle", s["fillcolor"]] for s in shapes if s.get("showlegend")]
    for trace in figure["data"]:
        if trace["type"] != "scatter" or trace.get("showlegend") is False:
            continue
        if marker := trace.get("marker"):
            key.append([trace["name"], marker["symbol"], marker["color"]])
        else:
            key.append([trace["name"], trace["line"]["dash"], trace["line"]["color"]])
    return key


def table(label: str, header: list[Any], rows: list[list[Any]]) -> html.Div:
    """Each row's first cell names it. A wide table scrolls, by keyboard too."""
    head = html.Thead(html.Tr([html.Th(cell, scope="col") for cell in header]))
    body = html.Tbody([html.Tr([html.Th(r[0], scope="row"), *map(html.Td, r[1:])]) for r in rows])
    frame = {"className": "table", "role": "region", "tabIndex": 0, **attrs(aria_label=label)}
    return html.Div(html.Table([head, body]), **frame)
