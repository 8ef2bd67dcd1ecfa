"""All that follows the present hive: verdict, time series, lower chart and pins."""

from collections.abc import Sequence
from typing import Any

from dash import Output, html, no_update

from beehive_core.params import SPECS, constants, plain

from ..figures.altruism_map import markers
from ..figures.energy import budget, energy
from ..figures.phase import phase
from ..figures.slices import slices
from ..figures.timeseries import timeseries
from ..results.exports import file_stem
from ..results.outcome import STATS, Outcome, outcome
from .ask import Ask
from .channel import Channels, Reply
from .parts import action, attrs, chart, choice, group, help_on, key_of, rich, switch, table

VIEWS = {
    "energy": (
        "Energy flow",
        "Ribbons show where the workers' energy ends up. A new worker takes a queen's egg, a "
        "drone, and energy for that drone: the shortest bar sets how many are born.",
    ),
    "phase": (
        "Phase plane",
        "Each point is a number of workers and drones, and arrows show where it goes next. On "
        "each coloured line (a nullcline) one caste is steady, so the hive rests where they "
        "cross. Click to start the hive there.",
    ),
    "slices": (
        "Slices",
        "Where the hive would end up if one altruism alone changed. Colours and letters are the "
        "map's regions.",
    ),
}
ODD_COSTS = "The paper assumes that fertilizing is cheapest, and a worker's egg dearest."


def summary() -> list[Any]:
    stats = [html.Div([html.Dt(name), html.Dd(id=f"stat-{i}")]) for i, name in enumerate(STATS)]
    return [
        html.P(id="verdict", role="status", **attrs(aria_live="polite")),
        html.Dl(stats, id="stats"),
    ]


def charts() -> list[Any]:
    about = (
        "Workers, drones and their total, simulated from the starting bees. The chart zooms to "
        "where things happen. Drag to zoom yourself, and double-click to go back."
    )
    over_time = [html.H2("Bees over time"), help_on("bees over time", about)]
    over_time += [switch("Whole span", "whole"), switch("Log axis", "log")]
    views = [choice(label, "view", name) for name, (label, _) in VIEWS.items()]
    lower = [group("Lower chart", views), help_on("the lower chart", "", id="insight-help")]
    flow = html.Div(id="energy-frame", className="chart", role="img", **attrs(aria_label="Energy"))
    return [
        html.Section(
            [html.Div(over_time, className="toolbar"), *chart("timeseries", "Bees over time")],
            id="timeseries-card",
            className="card",
        ),
        html.Section(
            [html.Div(lower, className="toolbar"), flow, *chart("insight", "Lower chart")],
            id="insight-card",
            className="card",
        ),
    ]


def _comparison(hive: Outcome, pins: Sequence[Outcome]) -> list[Any]:
    everyone, numbers = (hive, *pins), range(1, len(pins) + 1)
    rows: list[list[Any]] = []
    for name, spec in SPECS.items():
        values = [plain(getattr(one.p, name)) for one in everyone]
        if len(set(values)) > 1:
            rows.append([rich(f"{spec.label} {spec.symbol}"), *values])
    rows.append(["Region", *(one.exact.region for one in everyone)])
    rows += [[name, *(one.stats[i] for one in everyone)] for i, name in enumerate(STATS)]
    header = ["What differs", "This hive"] + [
        [f"Pin {i} ", action("×", "unpin", str(i - 1), **attrs(aria_label=f"Remove pin {i}"))]
        for i in numbers
    ]
    elsewhere = any(constants(pin.p) != constants(hive.p) for pin in pins)
    note = "* on the map: this pin has other constants, so the map's colours are not its own."
    return [
        table("Pinned hives", header, rows),
        html.P(note if elsewhere else "", className="hint"),
    ]


def _answer(ask: Ask) -> Reply:
    state, look, p = ask.state, ask.look, ask.state.params
    hive, pins = outcome(p), [outcome(pin) for pin in state.pins]
    view = state.options["view"]
    hidden = state.on("present") and state.options["tab"] != "lessons"
    text = {f"stat-{i}": value for i, value in enumerate(hive.stats)} | {
        "verdict": hive.verdict,
        "hint": "" if p.u_d < p.u_q < p.u_w else ODD_COSTS,
        "insight-export-name": VIEWS[view][0],
        "insight-help": VIEWS[view][1],
    }
    reply: dict[str, Any] = {"text": text, "alts": {}, "keys": {}}
    reply["markers"] = markers(p, state.pins, look)

    figures = {"timeseries": timeseries(hive, look, pins, state.on("whole"), state.on("log"))}
    if view == "energy" and not hidden:
        spent = budget(hive)
        reply["energy"], reply["alts"]["energy"] = energy(spent, look), spent.alt
    elif not hidden:
        figures["insight"] = (phase if view == "phase" else slices)(hive, look)
    for name, figure in figures.items():
        meta = figure["layout"]["meta"]
        meta["stem"] = file_stem(view if name == "insight" else name, p)
        reply["alts"][name], reply["keys"][name] = meta["alt"], key_of(figure)
    comparison = _comparison(hive, pins) if pins else no_update
    return reply, figures["timeseries"], figures.get("insight", no_update), comparison


def register(channels: Channels) -> None:
    figures = Output("timeseries", "figure"), Output("insight", "figure")
    channels.add("hive", _answer, *figures, Output("pins", "children"))
