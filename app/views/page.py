"""The whole page, and what its scripts need to know."""

from collections.abc import Callable
from functools import partial
from typing import Any

from dash import Dash, Output, html

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE
from app.compute.result_store import ResultStore
from app.figures.theme import COLOURS, Theme
from app.inputs.settings import Settings
from app.inputs.state import LIFESPANS
from beehive_core import __version__
from beehive_core.table import specs

from . import bridge, controls, header, lessons
from . import dashboard as stage
from .parts import action, attrs, when
from .tab import ModelTab, Site


def _keys(shown: ModelTab) -> dict[str, Any]:
    """The keys of the state that each answer depends on."""
    numbers = [name for table in shown.tables for name in specs(table)]
    constants = [*shown.map_keys, *shown.unused]  # all that names a stored grid
    return {
        "hiveKeys": [*numbers, *shown.upper.options, *shown.lower.options, "pin", "present"],
        "mapKeys": [*constants, *shown.square.options, "present"],
        "jobKeys": numbers if shown.run else constants,
        "longRun": shown.run
        and {"buttonId": "breed", "working": "Breeding…", "invitation": "Try it on {hives} hives:"},
        "layout": shown.layout,
        "slowPreviews": shown.square.model.is_slow,
        "lowerChartKey": shown.lower.key,
    }


def config(site: Site, settings: Settings) -> dict[str, Any]:
    """assets/scripts/base/config.mjs gives its type."""
    return {
        "root": settings.url_prefix,
        "defaults": site.schema.default_state.link_values() | lessons.NOWHERE,
        "lessonKeys": list(lessons.NOWHERE),
        "sliders": {k: {"label": s.label, "stops": s.stops} for k, s in site.schema.specs.items()},
        "colours": COLOURS,
        "linked": LIFESPANS,
        "modelTabs": {name: _keys(shown) for name, shown in site.stages.items()},
        "readingTabs": [tab.name for tab in site.tabs if tab.page],
        "sizes": {"rough": ROUGH_SIZE, "preview": PREVIEW_SIZE, "full": settings.full_size},
    }


def layout(site: Site, settings: Settings) -> html.Div:
    dismiss = action("×", "dismiss", **attrs(aria_label="Dismiss the message"))
    messages = [
        html.P(id="offline", role="alert"),
        html.Div([html.P(id="notice", role="alert"), dismiss], id="notice-box"),
    ]
    version = html.P(f"Version {__version__}", id="version", className="hint")
    playing = [
        stage.summary(),
        html.Div(
            [
                lessons.layout(),
                html.Div([lessons.goal(), *controls.layout(site), version], id="knobs"),
            ],
            id="controls",
        ),
        stage.charts(site, settings),
    ]
    pages = [tab.name for tab in site.tabs if tab.page]
    waiting = html.P("Preparing this page…", className="lead")
    main = [
        html.Div(messages, id="messages"),
        html.Div(playing, id="dashboard", **when(tab=site.stages)),
        *(html.Div(waiting, id=name, className="reading", **when(tab=[name])) for name in pages),
        header.share_dialog(),
    ]
    stores = [store for name in ("edit", "lesson", *pages) for store in bridge.stores(name)]
    return html.Div([header.layout(site), html.Main(main), html.Div(id="printout"), *stores])


def register(app: Dash, site: Site, grids: ResultStore) -> None:
    def build(page: Callable[[ResultStore, Theme], list[Any]], ask: Any) -> list[Any]:
        return page(grids, Theme(dark=ask.get("dark") is True))

    for tab in site.tabs:
        if tab.page:
            bridge.answer(app, tab.name, partial(build, tab.page), Output(tab.name, "children"))
