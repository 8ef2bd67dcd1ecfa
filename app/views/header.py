"""The top of the page: the tabs, and the ways to take something away."""

from typing import Any

from dash import html

from app.figures.chart_ids import LOWER_CHART_ID, UPPER_CHART_ID
from app.results.script import SCRIPT_FILE

from .lessons.layout import LessonExtras, lesson_tools
from .parts import action_button, attributes, choice_button, menu, shown_when
from .site import Site

# By the id of the chart. The scripts replace a label with the name of the chart that is shown.
_FIGURE_LABELS = {"map": "Map", UPPER_CHART_ID: "Time series", LOWER_CHART_ID: "Lower chart"}


def layout(site: Site, extras: LessonExtras) -> html.Header:
    tabs = [choice_button(name.capitalize(), key="tab", value=name) for name in site.tab_names]
    export_items = [
        html.Strong("Data"),
        *_data_rows(site),
        _script_row(site),
        _figure_rows(site),
        action_button("Print", action="print"),
    ]
    actions = [
        action_button("Copy link", action="share", id="copy-link"),
        menu("Export", export_items, id="export"),
        action_button(
            "QR code",
            action="corner-code",
            id="show-corner-code",
            **attributes(aria_pressed="false"),
        ),
        html.Button("Present", id="present", **attributes(data_switch="present")),
        action_button("Dark", action="theme", id="theme"),
    ]
    return html.Header(
        [
            html.H1("Beehive Altruism"),
            html.Button("Menu", id="header-menu", **attributes(aria_expanded="false")),
            html.Nav(tabs, **attributes(aria_label="Views")),
            html.Div(actions, className="actions"),
            lesson_tools(extras.phone_tools),  # a phone has no room for them under the lesson
        ]
    )


def share_dialog() -> html.Dialog:
    return html.Dialog(
        [
            html.H2(id="share-title"),
            html.Img(id="share-code", alt="QR code of the link"),
            html.P(
                "The code opens this step afresh, without its answer.",
                id="share-spoiler",
                className="hint",
            ),
            html.P(id="share-link", className="notranslate"),
            html.P(id="share-status", role="status"),
            html.P(
                "This address works on this computer only. For a class, start with "
                "“beehive serve --host 0.0.0.0” and open this page by the computer's "
                "network address.",
                id="share-local",
                className="hint",
            ),
            action_button("Close", action="close-share"),
        ],
        id="share",
        **attributes(aria_labelledby="share-title"),
    )


def full_grid_dialog() -> html.Dialog:
    """Return the offer that comes before a preview of the map is exported for a journal."""
    buttons = [
        action_button(
            "Compute the full grid, then export",
            action="export-full-grid",
            id="offer-full-grid",
            className="primary",
        ),
        action_button("Export the preview", action="export-preview", id="offer-preview"),
        action_button("Cancel", action="cancel-export", id="offer-cancel"),
    ]
    return html.Dialog(
        [
            html.H2("This map is still a preview", id="offer-title"),
            html.P(id="offer-text"),
            html.Progress(id="offer-bar", max="1", **attributes(aria_label="Progress")),
            html.P(id="offer-status", role="status"),
            html.Div(buttons, className="toolbar"),
        ],
        id="full-grid-offer",
        **attributes(aria_labelledby="offer-title", aria_describedby="offer-text"),
    )


def corner_code() -> html.Figure:
    """Return the QR code that can stay beside the charts in present mode."""
    image = html.Img(id="corner-image", alt="QR code of the link")
    return html.Figure([image, html.Figcaption(id="corner-caption")], id="corner-code")


def _data_rows(site: Site) -> list[html.Div]:
    rows = []
    for model in site.models:
        tabs = site.tabs_showing(model)
        if model is site.models[0]:
            # A reading tab has no model of its own, so it offers the first one's files.
            tabs += [tab.name for tab in site.reading_tabs]
        for subject, export in model.exports.items():
            buttons = [
                _download_button(
                    action="export-data", subject=subject, suffix=suffix, label=export.label
                )
                for suffix in export.suffixes
            ]
            rows.append(html.Div(_export_row(export.label, buttons), **shown_when("model", tabs)))
    for file in site.model_files:
        button = _download_button(
            action="export-data", subject=file.subject, suffix=file.suffix, label=file.format_name
        )
        rows.append(_export_row(file.label, [button]))
    return rows


def _script_row(site: Site) -> html.Div:
    button = action_button(
        "PY",
        action="export-script",
        value=SCRIPT_FILE,
        id="export-script-py",
        **attributes(aria_label="Python script as PY"),
    )
    tabs = [tab for tab, model in site.models_by_tab.items() if model.script is not None]
    return html.Div(_export_row("Python script", [button]), **shown_when("model", tabs))


def _figure_rows(site: Site) -> html.Div:
    rows = []
    for chart_id, label in _FIGURE_LABELS.items():
        buttons = [
            _download_button(action="export-figure", subject=chart_id, suffix=suffix, label=label)
            for suffix in ("svg", "png")
        ]
        rows.append(_export_row(label, buttons, id=f"{chart_id}-export-name"))
    dark_switch = action_button(
        "On a dark background",
        action="toggle-dark-export",
        id="export-dark",
        className="switch",
        **attributes(aria_pressed="false"),
    )
    # The scripts fill in the widths that they can draw.
    widths = html.Div(
        id="export-width",
        role="radiogroup",
        **attributes(aria_label="Width of the figures"),
    )
    return html.Div(
        [html.Strong("Figures"), widths, *rows, dark_switch],
        **shown_when("tab", site.models_by_tab),
    )


def _export_row(label: str, buttons: list[html.Button], **label_properties: Any) -> html.Div:
    return html.Div([html.Span(label, **label_properties), *buttons], className="export-row")


def _download_button(*, action: str, subject: str, suffix: str, label: str) -> html.Button:
    return action_button(
        suffix.upper(),
        action=action,
        value=f"{subject}.{suffix}",
        id=f"export-{subject}-{suffix}",
        **attributes(aria_label=f"{label} as {suffix.upper()}"),
    )
