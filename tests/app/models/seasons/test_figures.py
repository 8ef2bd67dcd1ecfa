"""The figures of the seasons model."""

import numpy as np
import pytest

from app.figures.theme import Theme
from app.models.seasons.figures import climate_figure, comb_figure, years_figure
from app.models.seasons.outcome import seasons_outcome
from beehive_core import Params
from beehive_core.seasons import Seasons
from tests.student import unpacked


def test_the_drawn_curve_and_marks_are_the_solvers():
    hive = seasons_outcome(Params(), Seasons(queen_life=200))
    life = hive.life
    traces = {trace["name"]: trace for trace in years_figure(hive, Theme())["data"]}

    smooth_days = life.t[~np.isin(life.t, [event.t for event in life.events])]
    simulated = np.interp(smooth_days, life.t, life.total)
    total = traces["Total"]
    drawn = np.interp(smooth_days / 365, unpacked(total["x"]), unpacked(total["y"]))
    assert np.abs(drawn - simulated).max() < 0.03 * life.high

    assert traces["swarm"]["y"] == pytest.approx([35_000] * life.swarms)
    corners = unpacked(traces["no queen"]["x"]).reshape(-1, 4)  # two at each end of a span
    assert 365 * (corners[:, 2] - corners[:, 1]) == pytest.approx(21, abs=0.01)


def test_the_pictured_queen_comes_and_goes_on_the_day():
    hive = seasons_outcome(Params(), Seasons(swarm_share=0, queen_life=100, gap=20))
    history = comb_figure(hive, Theme())["picture"]["history"]
    days = np.arange(0.5, 1825)
    pictured = np.interp(days / 365, unpacked(history["t"]), unpacked(history["laying"]))
    np.testing.assert_array_equal(pictured, days % 120 < 100)


@pytest.mark.parametrize("years", [1, 2, 5, 20])
def test_each_area_band_and_mark_has_a_label_that_lies_on_it(years):
    hive = seasons_outcome(Params(), Seasons(years=years))
    traces = {trace["name"]: trace for trace in years_figure(hive, Theme())["data"]}
    for name in "winter", "forage", "no queen", "swarm", "new queen":
        assert traces[name]["plotLabel"]["text"] == name
    for name in "winter", "forage", "no queen":
        area = traces[name]
        x, y = area["plotLabel"]["centre"]
        assert 0 < y < np.interp(x, unpacked(area["x"]), unpacked(area["y"]))


@pytest.mark.parametrize("draw", [years_figure, climate_figure])
def test_a_short_run_has_months_that_match_its_forage_and_its_winter(draw):
    def figure_of(years):
        return draw(seasons_outcome(Params(), Seasons(years=years)), Theme())

    figure = figure_of(2)
    axis = figure["layout"]["xaxis"]
    assert axis["title"]["text"] == "Month (day 0 is 21 March)"
    assert " ".join(axis["ticktext"][:12]) == "Apr May Jun Jul Aug Sep Oct Nov Dec Jan Feb Mar"
    assert axis["ticktext"][12:] == axis["ticktext"][:12]
    days_in_months = [30, 31, 30, 31, 31, 30, 31, 30, 31, 31, 28, 31] * 2
    first_days = 11 + np.cumsum([0, *days_in_months[:-1]])
    assert 365 * np.array(axis["tickvals"]) == pytest.approx(first_days)

    winters, forage = figure["data"][:2]
    times, heights = unpacked(forage["x"]), unpacked(forage["y"])
    richest, leanest = times[heights.argmax()], times[heights.argmin()]
    assert unpacked(winters["x"])[0] == leanest
    hovered = [axis["labelalias"][f"{time:.2f}"] for time in (0, richest, leanest, 2)]
    assert hovered == ["About 21 March", "About 20 June", "About 20 December", "About 21 March"]

    longer_axis = figure_of(3)["layout"]["xaxis"]
    assert longer_axis["title"]["text"] == "Years"
    assert "ticktext" not in longer_axis
