"""The Export menu, and the dialog that offers the full grid before an export.

A row's `data-needs` names what must be on the screen for the row to be offered: charts by their
ids, "run" for a finished long run, or "tiles" for a reading tab's figures. page/export_menu.mjs
hides the other rows.
"""

from typing import Any

from dash import html

from app.figures.chart_ids import LOWER_CHART_ID, UPPER_CHART_ID
from app.results.script import SCRIPT_FILE

from .parts import action_button, attributes, menu, shown_when
from .site import Site
from .tab import DataExport, GridExport, LongRunExport, ModelFile

# By the id of the chart. The scripts replace a label with the name of the chart that is shown.
_FIGURE_LABELS = {"map": "Map", UPPER_CHART_ID: "Time series", LOWER_CHART_ID: "Lower chart"}
_FIGURE_SUFFIXES = ("svg", "png")


def layout(site: Site) -> html.Details:
    data_rows = [*_table_rows(site), *_model_file_rows(site), _script_row(site)]
    items = [
        html.Div([html.Strong("Data"), *data_rows], className="export-section"),
        html.Div([html.Strong("Figures"), *_figure_items()], className="export-section"),
        action_button("Print", action="print"),
    ]
    return menu("Export", items, id="export")


def full_grid_dialog() -> html.Dialog:
    """Return the offer that comes before a coarse grid is exported. page/offer.mjs words it."""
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


def _table_rows(site: Site) -> list[html.Div]:
    rows = []
    for model_tab in site.model_tabs:
        for subject, export in model_tab.exports.items():
            source = _source_of(export)
            action = "export-grid" if source == "map" else "export-data"
            buttons = [
                _download_button(action=action, subject=subject, suffix=suffix, label=export.label)
                for suffix in export.suffixes
            ]
            # The scripts fill in the size that the file would have.
            size_note = [html.Small(className="export-grid-size")] if source == "map" else []
            row = _row(html.Span([export.label, *size_note]), buttons, needs=source)
            rows.append(html.Div(row, **shown_when("model", site.tabs_showing(model_tab))))
    return rows


def _source_of(export: DataExport) -> str:
    """Name the part of the page that shows a table's data."""
    if isinstance(export, GridExport):
        return "map"
    return "run" if isinstance(export, LongRunExport) else UPPER_CHART_ID


def _model_file_rows(site: Site) -> list[html.Div]:
    first_tab, *later_tabs = site.model_tabs
    with_own_files = [model_tab.name for model_tab in later_tabs if model_tab.model_files]
    other_tabs = [name for name in site.tab_names if name not in with_own_files]
    rows = []
    for model_tab in site.model_tabs:
        tabs = other_tabs if model_tab is first_tab else [model_tab.name]
        for file in model_tab.model_files:
            row = _row(html.Span(file.label), _model_file_buttons(file), needs="")
            rows.append(html.Div(row, **shown_when("model", tabs)))
    return rows


def _model_file_buttons(file: ModelFile) -> list[html.Button]:
    download = _download_button(
        action="export-data", subject=file.subject, suffix=file.suffix, label=file.format_name
    )
    if not file.can_be_copied:
        return [download]
    copy = action_button(
        "Copy",
        action="copy-file",
        value=file.name,
        id=f"copy-{file.subject}-{file.suffix}",
        **attributes(aria_label=f"Copy as {file.format_name}"),
    )
    return [copy, download]


def _script_row(site: Site) -> html.Div:
    button = action_button(
        "PY",
        action="export-script",
        value=SCRIPT_FILE,
        id="export-script-py",
        **attributes(aria_label="Python script as PY"),
    )
    row = _row(html.Span("Python script"), [button], needs=f"map {UPPER_CHART_ID}")
    tabs = [
        tab for tab, model_tab in site.model_tabs_by_name.items() if model_tab.script is not None
    ]
    return html.Div(row, **shown_when("model", tabs))


def _figure_items() -> list[Any]:
    # The scripts fill in the widths that they can draw, and the open reading tab's figures.
    widths = html.Div(
        id="export-width", role="radiogroup", **attributes(aria_label="Width of the figures")
    )
    tile_menu = html.Select(id="export-tile", **attributes(aria_label="Figure to export"))
    rows = [
        _row(
            html.Span(label, id=f"{chart_id}-export-name"),
            _figure_buttons(subject=chart_id, label=label),
            needs=chart_id,
        )
        for chart_id, label in _FIGURE_LABELS.items()
    ]
    rows.append(_row(tile_menu, _figure_buttons(subject="tile", label="Figure"), needs="tiles"))
    switches = [
        _switch("On a dark background", element_id="export-dark"),
        _switch("Without explanatory sentences", element_id="export-no-sentences"),
    ]
    return [widths, *rows, *switches]


def _switch(label: str, *, element_id: str) -> html.Button:
    return action_button(
        label,
        action="toggle-export-switch",
        value=element_id,
        id=element_id,
        className="switch",
        **attributes(aria_pressed="false"),
    )


def _figure_buttons(*, subject: str, label: str) -> list[html.Button]:
    return [
        _download_button(action="export-figure", subject=subject, suffix=suffix, label=label)
        for suffix in _FIGURE_SUFFIXES
    ]


def _row(label: Any, buttons: list[html.Button], *, needs: str) -> html.Div:
    return html.Div([label, *buttons], className="export-row", **attributes(data_needs=needs))


def _download_button(*, action: str, subject: str, suffix: str, label: str) -> html.Button:
    return action_button(
        suffix.upper(),
        action=action,
        value=f"{subject}.{suffix}",
        id=f"export-{subject}-{suffix}",
        **attributes(aria_label=f"{label} as {suffix.upper()}"),
    )
