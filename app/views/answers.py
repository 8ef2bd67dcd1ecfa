"""Builds the answers to a drag, which server/live.py sends and the scripts draw.

A change asks only for the answers that depend on it. `page_schema.py` says which those are.
"""

from typing import Any

from app.figures.colour_scales import SYMLOG_NOTE
from app.figures.markers import hive_markers
from app.figures.theme import Figure, Theme
from app.figures.traces import legend_entries
from app.inputs.hive import Hive
from app.inputs.model import Arrays
from app.inputs.parameters import Values
from app.inputs.state import PageState
from app.lessons.goals import goal_progress
from app.results.file_names import file_stem, grid_file_stem
from app.results.nodes import node

from .pins import comparison_table, pin_strip
from .tab import LongRun, ModelTab


def hive_answer(model_tab: ModelTab, state: PageState, theme: Theme) -> dict[str, Any]:
    """Return all that follows the current hive: both charts, the markers and the sentences."""
    hive = model_tab.hive(state)
    figures = {}
    for chart_id, card in model_tab.cards.items():
        chart_name = card.chosen_chart_name(state)
        chart = card.charts[chart_name]
        figure = chart.draw(state, theme)
        stem = file_stem(_subject_of(figure, default=chart_name), hive)
        _add_meta(figure, title=chart.label, stem=stem, parameters=hive.values)
        figures[chart_id] = figure

    summary = model_tab.summarize(state)
    stats = [
        node("div", [node("dt", label), node("dd", text)]) for label, text in summary.tiles.items()
    ]
    compare_pins = pin_strip if theme.present else comparison_table
    return {
        "figures": figures,
        "markers": _markers(model_tab, state, theme, hive=hive),
        "goal": goal_progress(model_tab.lesson_topic, state),
        "verdict": summary.verdict,
        "thumbnail": None if summary.thumbnail is None else summary.thumbnail.shares,
        "remark": summary.remark,
        "hint": "" if model_tab.hint is None else model_tab.hint.text(state),
        # By the id of the element that they fill.
        "nodes": {
            "stats": stats,
            "pins": compare_pins(model_tab, state),
        },
    }


def map_answer(model_tab: ModelTab, state: PageState, theme: Theme, *, grid: Arrays) -> Figure:
    """Return the map, which follows its constants and not the parameters on its axes."""
    map_view = model_tab.map_view
    figure = map_view.draw(state, theme, grid)
    notes = [] if map_view.notes is None else map_view.notes(state)
    if figure["layout"]["meta"]["colourScale"] == "symlog":
        notes = [node("li", SYMLOG_NOTE), *notes]
    figure["layout"]["meta"]["notes"] = notes
    size = max(figure["layout"]["meta"]["cells"].values())
    subject = f"map-{_subject_of(figure, default=map_view.chosen_layer_name(state))}"
    plane = model_tab.plane(state)
    hive = model_tab.hive(state)
    stem = grid_file_stem(subject, hive, n=size, axes=plane.axes)
    parameters = {name: hive.values[name] for name in model_tab.map_constants(hive.model, plane)}
    _add_meta(figure, title="Map", stem=stem, parameters=parameters)
    return figure


def long_run_answer(
    model_tab: ModelTab, state: PageState, theme: Theme, *, long_run: LongRun, result: Arrays
) -> dict[str, Any]:
    """Return a figure that replaces the upper chart, and a cloud that plays over the map."""
    display = long_run.draw(state, theme, result)
    hive = model_tab.hive(state)
    stem = file_stem(long_run.computation.name, hive)
    _add_meta(display.figure, title="The run", stem=stem, parameters=hive.values)
    return {
        "figure": display.figure,
        "cloud": display.cloud,
        "clock": {**display.clock, "card": "map"},
        "status": display.status,
        "legend": legend_entries([display.cloud["trace"]]),
    }


def _markers(model_tab: ModelTab, state: PageState, theme: Theme, *, hive: Hive) -> dict[str, Any]:
    """Return what lies over the map. It comes with the hive, so it moves without a new map."""
    plane = model_tab.plane(state)
    map_view = model_tab.map_view
    traces = []
    if map_view.overlay is not None:
        traces += map_view.overlay(state, theme)
    traces += hive_markers(
        hive,
        theme,
        pins=state.pins,
        earlier=state.earlier_hive(model_tab.name),
        plane=plane,
        constants=model_tab.map_constants(hive.model, plane),
    )
    # The current hive's ring and halo are drawn last, to be on top, but it is named first.
    legend = legend_entries([*traces[-2:], *traces[:-2]])
    end_point = None if map_view.end_point is None else map_view.end_point(state)
    return {"traces": traces, "legend": legend, "axes": plane.link_names, "endPoint": end_point}


def _subject_of(figure: Figure, *, default: str) -> str:
    """Return what a file's name calls the figure. One that follows a `NameMenu` says so itself."""
    subject: str = figure["layout"]["meta"].get("subject", default)
    return subject


def _add_meta(figure: Figure, *, title: str, stem: str, parameters: Values) -> None:
    """Add the figure's legend, and for its export a title, a file name and its parameters."""
    figure["layout"]["meta"] |= {
        "name": title,
        "stem": stem,
        "legend": legend_entries(figure["data"]),
        "parameters": parameters,
    }
