"""The layout that all stages share, and the answers that fill it."""

from collections.abc import Iterator
from typing import Any

from dash import html

from app.figures.markers import hive_markers
from app.figures.theme import (
    Figure,
    Theme,
)
from app.figures.traces import legend_entries
from app.inputs.settings import Settings
from app.inputs.state import PageState
from app.lessons.goals import progress
from app.results.exports import file_stem
from app.results.nodes import node
from app.results.wording import OUR_MODEL_NOTICE

from . import map_card as altruism_map
from . import pins
from .controls import cost_hint
from .parts import action, attrs, chart, choice, group, help_on, menu, switch, when
from .tab import ChartCard, LongRun, ModelTab, Site


def summary() -> html.Div:
    verdict = html.P(id="verdict", role="status", **attrs(aria_live="polite"))
    return html.Div([verdict, html.Dl(id="stats")], id="summary")


def _tools(card: ChartCard) -> Iterator[Any]:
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


def charts(site: Site, settings: Settings) -> html.Div:
    def credit(stage: ModelTab, name: str) -> html.Span | None:
        ours = len(stage.tables) > 1 and name == "timeseries"
        return html.Span(OUR_MODEL_NOTICE, className="hint ours") if ours else None

    def card(name: str) -> html.Section:
        toolbars = [
            html.Div(
                [*_tools(stage.cards[name]), credit(stage, name)],
                className="toolbar",
                **when(model=tabs),
            )
            for stage, tabs in site.distinct_stages()
        ]
        return html.Section([*toolbars, *chart(name)], id=f"{name}-card", className="card")

    cards = [altruism_map.layout(site, settings), card("timeseries"), card("insight")]
    return html.Div([*cards, html.Div(id="pins", className="card")], id="charts")


def _named(figure: Figure, name: str, subject: str, stage: ModelTab, state: PageState) -> Figure:
    stem = file_stem(subject, map(state.table, stage.tables), with_altruism=name != "Map")
    figure["layout"]["meta"] |= {"name": name, "stem": stem, "key": legend_entries(figure["data"])}
    return figure


def hive_answer(stage: ModelTab, state: PageState, theme: Theme) -> dict[str, Any]:
    """All that follows the present hive."""
    figures = {}
    for place, card in stage.cards.items():
        view = card.views[name := card.chosen(state)]
        figures[place] = _named(view.draw(state, theme), view.label, name, stage, state)
    told, earlier = stage.summary(state), state.lesson.earlier
    own = state.setup(stage.tables)
    marks = [
        *stage.marks(state, theme),
        *hive_markers(own, theme, pins=state.pins, earlier=earlier, map_parameters=stage.map_keys),
    ]
    return {
        "figures": figures,
        "markers": {"traces": marks, "key": legend_entries(marks[::-1])},
        "goal": progress(state),
        "verdict": told.verdict,
        "nodes": {
            "stats": [node("div", [node("dt", k), node("dd", v)]) for k, v in told.stats.items()],
            "pins": pins.comparison(stage, state),
            "hint": cost_hint(state.params),
        },
    }


def map_answer(stage: ModelTab, state: PageState, theme: Theme, grid: Any) -> Figure:
    """All that follows the constants."""
    figure, n = stage.square.draw(state, theme, grid), grid.eps_q.size
    figure["layout"]["meta"]["legend"] = stage.legend(state)
    return _named(figure, "Map", f"map-{stage.square.chosen(state)}-{n}x{n}", stage, state)


def run_answer(
    stage: ModelTab, run: LongRun, state: PageState, theme: Theme, result: Any
) -> dict[str, Any]:
    """A figure in the upper chart's place, and a cloud that plays over the map."""
    answer = run.answer(state, theme, result)
    _named(answer["figure"], "The run", run.model.name, stage, state)
    return answer | {"key": legend_entries([answer["cloud"]["trace"]])}
