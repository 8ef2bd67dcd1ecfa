"""The whole page, and what its scripts need to know."""

from dataclasses import asdict

from dash import dcc, html

from beehive_core.params import ALTRUISM, MAX_CROWDING, SPECS

from ..compute.cache import PREVIEW
from ..inputs.settings import Settings
from ..inputs.state import MAX_PINS, State
from . import altruism_map, controls, header, hive, lessons
from .channel import Channels
from .parts import action, attrs


def layout(settings: Settings, channels: Channels) -> html.Div:
    config = {
        "channels": channels.envelopes,
        "root": settings.url_prefix,
        "defaults": State().for_page() | lessons.NOWHERE,
        "sliders": {name: {"label": s.label, **asdict(s.slider)} for name, s in SPECS.items()},
        "altruism": ALTRUISM,
        "logStep": controls.LOG_STEP,
        "maxCrowding": MAX_CROWDING,
        "maxPins": MAX_PINS,
        "preview": PREVIEW,
        "fullSize": settings.full_size,
    }
    dismiss = action("×", "dismiss", **attrs(aria_label="Dismiss the message"))
    messages = [
        html.P(id="offline", role="alert"),
        html.Div([html.P(id="notice", role="alert"), dismiss], id="notice-box"),
    ]
    explore = [
        html.Div(hive.summary(), id="summary"),
        html.Div([lessons.layout(), *controls.layout()], id="controls"),
        html.Div(
            [altruism_map.layout(settings), *hive.charts(), html.Div(id="pins", className="card")],
            id="charts",
        ),
    ]
    main = [
        html.Div(messages, id="messages"),
        html.Div(explore, id="explore"),
        html.Div(html.P("Recomputing the paper's figures…", className="lead"), id="paper"),
        html.Div(id="model"),
        header.share_dialog(),
    ]
    return html.Div(
        [header.layout(), html.Main(main), dcc.Store("config", data=config), *channels.stores()]
    )
