"""Puts the whole page together from its parts."""

from functools import partial
from typing import Any

from dash import Dash, html

from app.compute.result_store import ResultStore
from app.figures.chart_ids import LOWER_CHART_ID, UPPER_CHART_ID
from app.figures.theme import Theme
from app.inputs.settings import Settings
from app.results.wording import OUR_MODEL_NOTICE
from beehive_core import __version__

from . import bridge, chart_cards, controls, export_menu, header, map_card
from .lessons import layout as lesson_layout
from .lessons.cards import OPENING_LINK
from .lessons.layout import NO_EXTRAS, LessonExtras
from .parts import action_button, attributes, shown_when
from .site import Site
from .tab import ReadingTab


def layout(site: Site, settings: Settings, extras: LessonExtras = NO_EXTRAS) -> html.Div:
    reading_tabs = [
        html.Div(
            html.P("Preparing this page…", className="lead"),
            id=tab.name,
            className="reading",
            **shown_when("tab", [tab.name]),
        )
        for tab in site.reading_tabs
    ]
    main = html.Main(
        [
            _messages(),
            _introduction(site),
            _dashboard(site, settings, extras),
            *reading_tabs,
            header.share_dialog(),
            export_menu.full_grid_dialog(),
        ]
    )
    stores = bridge.stores("edit") + bridge.stores("lesson-list")
    for tab in site.reading_tabs:
        stores += bridge.stores(tab.name)
    return html.Div([header.layout(site, extras), main, html.Div(id="printout"), *stores])


def register(app: Dash, site: Site, store: ResultStore) -> None:
    """Add the callbacks that fill each reading tab when it is opened."""

    def build_content(tab: ReadingTab, request: dict[str, Any]) -> list[Any]:
        return tab.build(store, Theme(dark=request.get("dark") is True))

    for tab in site.reading_tabs:
        bridge.register_content_callback(app, tab.name, partial(build_content, tab))


def _messages() -> html.Div:
    dismiss = action_button("×", action="dismiss", **attributes(aria_label="Dismiss the message"))
    notice = html.Div([html.P(id="notice", role="alert"), dismiss], id="notice-box")
    return html.Div([html.P(id="offline", role="alert"), notice], id="messages")


def _introduction(site: Site) -> html.P:
    """Return the line above each model's tab, which says what it is and where to begin."""
    lines = []
    for model_tab in site.model_tabs:
        notice = f" {OUR_MODEL_NOTICE}." if model_tab.is_ours else ""
        lines.append(
            html.Span(f"{model_tab.introduction}{notice} ", **shown_when("tab", [model_tab.name]))
        )
    start = html.A("Start here", href=OPENING_LINK, id="start-here")
    tabs = [model_tab.name for model_tab in site.model_tabs]
    return html.P([*lines, start], id="introduction", **shown_when("tab", tabs))


def _dashboard(site: Site, settings: Settings, extras: LessonExtras) -> html.Div:
    """Return the layout that every model's tab and the Lessons tab share."""
    verdict = html.P(id="verdict", role="status", **attributes(aria_live="polite"))
    thumbnail = html.Div(id="hive-picture", **attributes(aria_hidden="true"))  # the verdict says it
    summary = html.Div([thumbnail, verdict, html.Dl(id="stats")], id="summary")

    version = html.P(
        f"Version {__version__}. The Model tab says how to cite it.", id="version", className="hint"
    )
    sliders = html.Div([*controls.layout(site), version], id="knobs")
    left_column = html.Div(
        [
            lesson_layout.panel(extras),
            html.Div(id="editor"),
            sliders,
            *lesson_layout.footer(extras),
        ],
        id="controls",
    )

    cards = [
        map_card.layout(site, settings),
        chart_cards.layout(site, UPPER_CHART_ID),
        chart_cards.layout(site, LOWER_CHART_ID),
        html.Div(id="pins", className="card"),
    ]
    return html.Div(
        [summary, left_column, html.Div(cards, id="charts"), header.corner_code()],
        id="dashboard",
        **shown_when("tab", site.model_tabs_by_name),
    )
