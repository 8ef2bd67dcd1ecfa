"""Small pieces that the views share."""

from collections.abc import Iterable
from typing import Any

from dash import html

from app.results.nodes import split_subscripts


def attrs(**named: object) -> dict[str, Any]:
    """aria_label="x" as aria-label="x"."""
    return {name.replace("_", "-"): value for name, value in named.items()}


def when(**choices: Iterable[str]) -> dict[str, Any]:
    """Attributes that show a part only while each of these keys has one of its values."""
    return attrs(data_when=" ".join(f"{key}={'|'.join(each)}" for key, each in choices.items()))


def rich(text: str) -> list[Any]:
    """Text with real subscripts. It is never read as markup.

    Each piece is an element: React loses track of bare text that a browser has translated.
    """
    return [
        html.Sub(piece.text) if piece.is_subscript else html.Span(piece.text)
        for piece in split_subscripts(text)
    ]


def choice(label: Any, key: str, value: str) -> html.Button:
    return html.Button(label, **attrs(data_key=key, data_value=value))


def switch(label: Any, key: str) -> html.Button:
    return html.Button(label, className="switch", **attrs(data_switch=key))


def action(label: Any, name: str, value: str = "", **more: Any) -> html.Button:
    return html.Button(label, **attrs(data_action=name, data_value=value), **more)


def group(label: str, buttons: list[Any]) -> html.Div:
    return html.Div(buttons, className="segments", role="group", **attrs(aria_label=label))


def menu(label: str, items: list[Any], kind: str = "", **more: Any) -> html.Details:
    panel = html.Div(items, className="popup")
    return html.Details([html.Summary(label), panel], className=f"menu {kind}", **more)


def help_on(subject: str, text: str, **more: Any) -> html.Details:
    mark = html.Summary("?", **attrs(aria_label=f"Help: {subject}"))
    return html.Details([mark, html.P(rich(text), className="popup")], className="help", **more)


def chart(name: str) -> list[Any]:
    """Room for a live chart and its key. A script draws both, and describes the data."""
    role = "figure" if name == "map" else "img"  # an image could not hold the marker's handle
    frame = {"className": "chart", "role": role, **attrs(aria_label="Chart")}
    return [
        action("Reset zoom", "unzoom", name, id=f"{name}-unzoom", className="unzoom"),
        html.Div(html.Div(id=name, className="plot"), id=f"{name}-frame", **frame),
        html.Div(id=f"{name}-key", className="key"),
        html.Div(id=f"{name}-player"),
        html.P("This chart would give the answer away, so it comes afterwards.", className="veil"),
    ]


def table(label: str, header: list[Any], rows: list[list[Any]]) -> html.Div:
    """Each row's first cell names it. A wide table scrolls, by keyboard too."""
    head = html.Thead(html.Tr([html.Th(cell, scope="col") for cell in header]))
    body = html.Tbody([html.Tr([html.Th(r[0], scope="row"), *map(html.Td, r[1:])]) for r in rows])
    frame = {"className": "table", "role": "region", "tabIndex": 0, **attrs(aria_label=label)}
    return html.Div(html.Table([head, body]), **frame)
