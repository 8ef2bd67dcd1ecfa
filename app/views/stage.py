"""The layout that all stages share, and the answers that fill it."""

from collections.abc import Iterator
from typing import Any

from dash import html

from ..figures.look import Look, key_of
from ..figures.markers import markers
from ..inputs.settings import Settings
from ..inputs.state import State
from ..lessons.goals import progress
from ..results.exports import file_stem
from ..results.nodes import node
from . import altruism_map, pins
from .controls import cost_hint
from .parts import action, attrs, chart, choice, group, help_on, menu, switch, when
from .tab import Card, Site, Stage


def summary() -> html.Div:
    verdict = html.P(id="verdict", role="status", **attrs(aria_live="polite"))
    return html.Div([verdict, html.Dl(id="stats")], id="summary")


def _tools(card: Card) -> Iterator[Any]:
    if card.key:
        views = [choice(view.label, card.key, name) for name, view in card.views.items()]
        yield group("Chart", views)
        yield action("Map", "wall", "map", className="wall")
    for name, view in card.views.items():
        shown = when(**{card.key: [name]}) if card.key else {}
        yield html.H2(view.label, className="chosen" if card.key else "", **shown)
        if view.menu:
            choices = [choice(label, view.menu, value) for value, label in view.choices.items()]
            yield menu(view.menu.capitalize(), choices, kind="along", **shown)
        yield help_on(view.label.lower(), view.about, **shown)
    yield from (switch(label, key) for key, label in card.switches.items())


def _player() -> html.Div:
    parts = [
        action("Play", "play", id="play"),
        html.Div(id="scrubber", className="slider"),
        html.Span(id="moment"),
    ]
    return html.Div(parts, id="player", hidden=True)


def charts(site: Site, settings: Settings) -> html.Div:
    def card(name: str) -> html.Section:
        toolbars = [
            html.Div(list(_tools(stage.cards[name])), className="toolbar", **when(tab=tabs))
            for stage, tabs in site.distinct_stages()
        ]
        player = _player() if name == "insight" else None
        return html.Section([*toolbars, *chart(name), player], id=f"{name}-card", className="card")

    cards = [altruism_map.layout(site, settings), card("timeseries"), card("insight")]
    return html.Div([*cards, html.Div(id="pins", className="card")], id="charts")


def hive_answer(stage: Stage, state: State, look: Look) -> dict[str, Any]:
    """All that follows the present hive."""
    figures = {}
    for place, card in stage.cards.items():
        name = card.chosen(state)
        figures[place] = figure = card.views[name].draw(state, look)
        figure["layout"]["meta"] |= {
            "name": card.views[name].label,
            "stem": file_stem(name, *map(state.of, stage.tables)),
            "key": key_of(figure["data"]),
        }
    told = stage.summary(state)
    marks = markers(state.params, state.pins, look, state.scene.ghost)
    return {
        "figures": figures,
        "markers": {"traces": marks, "key": key_of(marks[::-1])},
        "goal": progress(state),
        "verdict": told.verdict,
        "nodes": {
            "stats": [node("div", [node("dt", k), node("dd", v)]) for k, v in told.stats.items()],
            "pins": pins.comparison(state),
            "hint": cost_hint(state.params),
        },
    }


def map_answer(stage: Stage, state: State, look: Look, grid: Any) -> dict[str, Any]:
    """All that follows the constants."""
    figure, n = stage.square.draw(state, look, grid), grid.eps_q.size
    subject = f"map-{state.options[stage.square.key]}-{n}x{n}"
    figure["layout"]["meta"] |= {
        "name": "Map",
        "stem": file_stem(subject, *map(state.of, stage.tables), altruism=False),
        "key": key_of(figure["data"]),
        "regions": altruism_map.regions(state.params),
    }
    return figure
