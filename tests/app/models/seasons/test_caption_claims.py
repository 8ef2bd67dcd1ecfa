"""Every claim of the Seasons tab's captions, legends and descriptions, checked against arrays.

A sentence or a legend's entry that no check recognises is a failure.
"""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from app.figures.theme import Theme
from app.figures.traces import legend_entries
from app.models import load_site
from app.models.seasons.tab import TAB
from beehive_core import Params, equilibrium
from beehive_core.equilibrium import equilibria
from beehive_core.seasons import Seasons, sweep
from beehive_core.table import specs
from tests.pages import with_tables
from tests.student import unpacked

from .claims import (
    NUMBER,
    RARE_SETTINGS,
    SETTINGS,
    SentenceChecker,
    assert_bees,
    check_each,
    final_year,
    life_of,
    number,
)

pytestmark = pytest.mark.slow

NOTICE = "Our model, not the paper's"
START = load_site().schema.default_state.with_options({"tab": "seasons"})
MAP_SIZE = 5


def meta(figure):
    return figure["layout"]["meta"]


def check_parameters(text, p, s, *, left_out):
    values = {}
    for table in p, s:
        for name, spec in specs(type(table)).items():
            if name not in left_out:
                values[spec.symbol or spec.label.lower()] = getattr(table, name)
    pairs = [pair.split(" = ") for pair in re.sub("<sub>(.)</sub>", r"_\1", text).split(", ")]
    assert {symbol: float(value) for symbol, value in pairs} == values


def draw_chart(card, name, p, s):
    """Return a chart, once its caption is seen to name this hive."""
    figure = card.charts[name].draw(with_tables(START, p, s), Theme())
    notice, parameters = meta(figure)["caption"].split(": ")
    assert notice == NOTICE
    check_parameters(parameters, p, s, left_out={"t_end"})
    return figure


def forage_on(days, s):
    def bloom(days):
        return np.maximum(0, 1 + s.amplitude * np.sin(2 * np.pi * days / 365))

    return bloom(days) / bloom(np.arange(0, 365, 0.25)).mean()


# The charts.


def check_years_chart(p, s):
    figure = draw_chart(TAB.upper_card, "years", p, s)
    verdict = TAB.summarize(with_tables(START, p, s)).verdict
    assert meta(figure)["alt"] == f"Bees through the years. {verdict}"

    life = life_of(p, s)
    traces = {trace["name"]: trace for trace in figure["data"]}
    kinds = {event.kind for event in life.events} - {"supersedure"}
    names = {"Workers", "Drones", "Total", "the paper's equilibrium", *kinds}
    if s.amplitude > 0:
        names |= {"winter", "forage"}
    if s.gap > 0 and not life.laying.all():
        names.add("no queen")
    assert {entry.name for entry in legend_entries(figure["data"])} == names

    level = unpacked(traces["the paper's equilibrium"]["y"])
    assert level == pytest.approx(equilibrium(p).total)
    for kind in kinds:
        assert traces[kind]["x"] == [event.t / 365 for event in life.events if event.kind == kind]
    if "no queen" in names:
        corners = 365 * unpacked(traces["no queen"]["x"]).reshape(-1, 4)
        shaded_days = (corners[:, 2] - corners[:, 1]).sum()
        queenless_days = np.diff(life.t)[life.laying[:-1] == 0].sum()
        assert shaded_days == pytest.approx(queenless_days, abs=0.05)


def check_climate_chart(p, s):
    claim = re.fullmatch(
        rf"Forage runs from ({NUMBER}) to ({NUMBER}) times its mean\. "
        rf"Cold alone multiplies deaths by up to ({NUMBER})\.",
        meta(draw_chart(TAB.lower_card, "climate", p, s))["alt"],
    )
    forage = forage_on(np.arange(0, 365, 0.25), s)
    assert number(claim[1]) == pytest.approx(forage.min(), abs=0.0051)
    assert number(claim[2]) == pytest.approx(forage.max(), abs=0.0051)

    life = life_of(p, s)
    cold = np.maximum(0, 1 - forage_on(life.t, s)) * s.warmth / np.maximum(life.total, 1)
    worst = 1 + cold[life.total >= 1].max(initial=0)
    assert number(claim[3]) == pytest.approx(worst, rel=1e-4, abs=0.0051)


def check_comb(p, s):
    figure = draw_chart(TAB.lower_card, "comb", p, s)
    claim = re.fullmatch(
        rf"A comb, in which a cell stands for ({NUMBER}) bees?\. In the end it holds ({NUMBER}) "
        rf"workers? and ({NUMBER}) drones?\. Of any energy that the workers gather, (\d+)% "
        r"reaches the queen, and (\d+)% the drones\.",
        meta(figure)["alt"],
    )
    last_day = life_of(p, s, 365 * s.years)
    assert number(claim[1]) == figure["picture"]["beesPerCell"]
    assert_bees(claim[2], last_day.workers[0])
    assert_bees(claim[3], last_day.drones[0])
    assert int(claim[4]) == pytest.approx(100 * p.eps_w, abs=0.501)
    assert int(claim[5]) == pytest.approx(100 * p.eps_w * p.eps_q, abs=0.501)
    assert ("winter" in meta(figure)["clock"]["phases"]) == (s.amplitude > 0)


def test_what_each_chart_says_is_true():
    def check(p, s):  # together, while the hive's outcome is still in its cache
        check_years_chart(p, s)
        check_climate_chart(p, s)
        check_comb(p, s)

    check_each(SETTINGS, check)


# The map.


def map_state(p, s, layer):
    return with_tables(START, p, s).with_options({"outcome": layer})


def thrives_in_the_paper(p, eps_q, eps_w):
    return equilibria(p, eps_q, eps_w).total > 0


@cache
def any_grid():
    """Return cells to draw under the line, which does not depend on them."""
    return vars(sweep(Params(), Seasons(years=1), n=2))


def check_inside_the_line(p, s, match):
    """Check by ray casting that hives thrive exactly inside the line.

    From the bottom of the map, where no hive lives, it is crossed an odd number of times.
    """
    figure = TAB.map_view.draw(map_state(p, s, "fate"), Theme(), any_grid())
    assert "the paper's edge" in [entry.name for entry in legend_entries(figure["data"])]
    line = next(trace for trace in figure["data"] if trace.get("mode") == "lines")
    x, y = unpacked(line["x"]), unpacked(line["y"])
    shares = np.linspace(0.0123, 0.9876, 30)
    for eps_q in shares:
        starts = np.flatnonzero((x[:-1] - eps_q) * (x[1:] - eps_q) < 0)
        slopes = (y[starts + 1] - y[starts]) / (x[starts + 1] - x[starts])
        crossings = y[starts] + slopes * (eps_q - x[starts])
        heights = shares[:, None] - crossings
        is_inside = (heights > 0).sum(axis=1) % 2 == 1
        is_clear_of_line = (np.abs(heights) > 0.005).all(axis=1)
        assert (is_inside == thrives_in_the_paper(p, eps_q, shares))[is_clear_of_line].all()


def check_none_thrives(p, s, match):
    shares = np.linspace(0, 1, 101)
    assert not thrives_in_the_paper(p, shares, shares[:, None]).any()


PAPER_NOTES = SentenceChecker(
    {
        r"Inside the line, hives thrive in the paper\.": check_inside_the_line,
        r"None of these hives thrives in the paper\.": check_none_thrives,
    }
)
FATE_DESCRIPTION = "Whether a hive dies, is dying at the end, lasts, or lasts and swarms."


def check_note_on_the_paper(p, s):
    [(_, _, note)] = TAB.map_view.notes(map_state(p, s, "fate"))
    PAPER_NOTES.check(note.removeprefix(FATE_DESCRIPTION + " "), p, s)


def test_what_the_map_says_of_the_paper_is_true():
    check_each(SETTINGS, check_note_on_the_paper)
    assert PAPER_NOTES.unused == set()


def fate_in_verdict(p, s):
    verdict = TAB.summarize(with_tables(START, p, s)).verdict
    if "and swarms" in verdict:
        return "swarms"
    return re.match("The hive (?:is )?(dies|dying|lasts)", verdict)[1]


def amounts_by_description(p, s):
    life = life_of(p, s)
    lasts = life.t[-1] == 365 * s.years
    low, high = final_year(p, s) if lasts else (np.nan, np.nan)
    swarms = (np.diff(life.t) == 0).sum()
    return {
        "The fewest bees in the final year, in any season.": low,
        "The most bees in the final year, in any season.": high,
        "The number of swarms in all the years that a hive lives.": swarms,
    }


def check_summary_of_amounts(text, cells):
    if text == "No cell has a value.":
        assert np.isnan(cells).all()
        return
    same = re.fullmatch(rf"Every value is (?P<low>(?P<high>{NUMBER}))\.", text)
    claim = same or re.fullmatch(
        rf"Values run from (?P<low>{NUMBER}) to (?P<high>{NUMBER}), highest at queen altruism "
        rf"(?P<eps_q>{NUMBER}) and worker altruism (?P<eps_w>{NUMBER})\.",
        text,
    )
    assert number(claim["low"]) == pytest.approx(np.nanmin(cells), rel=0.005)
    assert number(claim["high"]) == pytest.approx(np.nanmax(cells), rel=0.005)
    if not same:
        row, column = [round(number(claim[name]) * (MAP_SIZE - 1)) for name in ("eps_w", "eps_q")]
        assert cells[row, column] == np.nanmax(cells)


def check_map_cells(p, s, fates_seen):
    grid = sweep(p, s, n=MAP_SIZE, threads=1)
    row = MAP_SIZE // 2
    hives = [replace(p, eps_q=eps_q, eps_w=grid.eps_w[row]) for eps_q in grid.eps_q]
    for name, layer in TAB.map_view.layers.items():
        figure = TAB.map_view.draw(map_state(p, s, name), Theme(), vars(grid))
        heading = f"{layer.label}, {MAP_SIZE} × {MAP_SIZE} hives: "
        parameters = meta(figure)["caption"].removeprefix(heading).removesuffix(f"<br>{NOTICE}")
        check_parameters(parameters, p, s, left_out={"t_end", "eps_q", "eps_w"})

        cells = unpacked(figure["data"][0]["z"]).reshape(MAP_SIZE, MAP_SIZE)
        opening = f"Map of queen and worker altruism. {layer.description} "
        summary = meta(figure)["alt"].removeprefix(opening)
        if layer.description == FATE_DESCRIPTION:
            fates = np.array(list(layer.categories))[cells.astype(int)]
            assert fates[row].tolist() == [fate_in_verdict(hive, s) for hive in hives]
            shares = [f"{fate}: {(fates == fate).mean():.0%}" for fate in layer.categories]
            assert summary == ", ".join(shares) + "."
            fates_seen.update(fates[row])
        else:
            amounts = [amounts_by_description(hive, s)[layer.description] for hive in hives]
            np.testing.assert_allclose(cells[row], amounts, rtol=0.01, atol=0.5)
            check_summary_of_amounts(summary, cells)


def test_the_cells_of_the_map_agree_with_their_words_and_with_the_verdict():
    fates_seen = set()
    check_each(SETTINGS[::10] + RARE_SETTINGS, lambda p, s: check_map_cells(p, s, fates_seen))
    assert fates_seen == {"dies", "dying", "lasts", "swarms"}


def test_no_label_names_a_season_that_a_low_or_a_high_need_not_fall_in():
    life = life_of(Params(), Seasons(amplitude=0.1))
    is_final_winter = life.t >= 365 * 4.75
    assert life.low == pytest.approx(18_452, abs=0.5)  # after the spring's swarm
    assert life.total[is_final_winter].min() > 30_000
    labels = [layer.label for layer in TAB.map_view.layers.values()]
    labels += [fact.label for fact in TAB.lessons.facts.values()]
    assert not re.search("winter|summer", " ".join(labels), re.IGNORECASE)
