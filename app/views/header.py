"""The tabs, and the ways to take something away."""

from typing import Any

from dash import html

from .parts import action, attrs, choice, menu, when
from .tab import Site

_CHARTS = {"map": "Map", "timeseries": "Time series", "insight": "Lower chart"}


def _row(label: str, *buttons: html.Button, **more: Any) -> html.Div:
    name = html.Span(label, **more)
    return html.Div([name, *buttons], className="export-row")


def _download(subject: str, kind: str, name: str, suffix: str) -> html.Button:
    label = attrs(aria_label=f"{subject} as {suffix.upper()}")
    return action(suffix.upper(), kind, f"{name}.{suffix}", id=f"export-{name}-{suffix}", **label)


def _exports(site: Site) -> html.Details:
    data = [
        html.Div(
            _row(file.label, *(_download(file.label, "data", name, x) for x in file.suffixes)),
            # A tab to read offers the first stage's files.
            **when(model=tabs + [tab.name for tab in site.tabs if tab.page and not i]),
        )
        for i, (stage, tabs) in enumerate(site.distinct_stages())
        for name, file in stage.files.items()
    ]
    data.append(_row("The paper's model, as SBML", _download("SBML", "data", "hive", "xml")))
    figures = [
        _row(
            label,
            *(_download(label, "figure", name, suffix) for suffix in ("svg", "png")),
            id=f"{name}-export-name",
        )
        for name, label in _CHARTS.items()
    ]
    dark = action(
        "On a dark background",
        "shade",
        id="export-dark",
        className="switch",
        **attrs(aria_pressed="false"),
    )
    shown = html.Div([html.Strong("Figures"), *figures, dark], **when(tab=site.stages))
    return menu(
        "Export", [html.Strong("Data"), *data, shown, action("Print", "print")], id="export"
    )


def layout(site: Site) -> html.Header:
    tabs = [choice(tab.name.capitalize(), "tab", tab.name) for tab in site.tabs]
    actions = [
        action("Copy link", "share", id="copy-link"),
        _exports(site),
        html.Button("Present", id="present", **attrs(data_switch="present")),
        action("Dark", "theme", id="theme"),
    ]
    return html.Header(
        [
            html.H1("Beehive Altruism"),
            html.Nav(tabs, **attrs(aria_label="Views")),
            html.Div(actions, className="actions"),
        ]
    )


def share_dialog() -> html.Dialog:
    return html.Dialog(
        [
            html.H2("Share this hive", id="share-title"),
            html.Img(id="share-code", alt="QR code of the link"),
            html.P(id="share-link", className="notranslate"),
            html.P(id="share-status", role="status"),
            html.P(
                "This address works on this computer only. For a class, start with "
                "“beehive serve --host 0.0.0.0” and open this page by the computer's "
                "network address.",
                id="share-local",
                className="hint",
            ),
            action("Close", "close"),
        ],
        id="share",
        **attrs(aria_labelledby="share-title"),
    )
