"""The layout that all stages share, and the answers that fill it."""

from collections.abc import Iterator
from typing import Any

from dash import html

from ..figures.altruism_map import markers
from ..figures.look import Look, key_of
from ..figures.nodes import node
from ..inputs.settings import Settings
from ..inputs.state import State
from ..results.exports import file_stem
from . import altruism_map, pins
from .controls import cost_hint
from .parts import attrs, chart, choice, group, help_on, switch, when
from .tab import Card, Site, Stage


def summary() -> html.Div:
    verdict = html.P(id="verdict", role="status", **attrs(aria_live="polite"))
    return html.Div([verdict, html.Dl(id="stats")], id="summary")


def _tools(card: Card) -> Iterator[Any]:
    if card.key:
        yield group("Chart", [choice(v.label, card.key, name) for name, v in card.views.items()])
    for name, view in card.views.items():
        if not card.key:
            yield html.H2(view.label)
        shown = when(**{card.key: [name]}) if card.key else {}
        yield help_on(view.label.lower(), view.about, **shown)
    yield from (switch(label, key) for key, label in card.switches.items())


def charts(site: Site, settings: Settings) -> html.Div:
    def card(name: str) -> html.Section:
        toolbars = [
            html.Div(list(_tools(stage.cards[name])), className="toolbar", **when(tab=tabs))
            for stage, tabs in site.distinct_stages()
        ]
        return html.Section([*toolbars, *chart(name)], id=f"{name}-card", className="card")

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
    return {
        "figures": figures,
        "markers": markers(state.params, state.pins, look),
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
        "key": key_of([*markers(state.params, (), look), *figure["data"]]),
    }
    return figure
