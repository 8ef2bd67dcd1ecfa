"""Over every pair of axes, the map's scales show the living hives and the edge of life."""

import itertools

import numpy as np
import pytest

from app.figures.theme import Theme
from app.models import load_site
from app.models.paper.planes import hives_over
from app.models.seasons.computation import lives_of
from app.models.seasons.fates import survives
from app.views.answers import map_answer
from beehive_core import Params, margins
from beehive_core.params import ALTRUISM
from tests.hives import slider_settings
from tests.student import unpacked

SITE = load_site()
SIZE = 15


def pairs_of_axes(tab):
    axes = SITE.model_tabs_by_name[tab].model.menu_axes.values()
    pairs = itertools.combinations(axes, 2)
    return [f"tab={tab}&x={x.name}&y={y.name}" for x, y in pairs if not x.overlaps(y)]


def plane_of(query):
    state = SITE.schema.read_request(query)
    return state.for_tab(SITE.model_tabs_by_name).plane(state)


def grid_of(query, n=SIZE):
    state = SITE.schema.read_request(query)
    return state.for_tab(SITE.model_tabs_by_name).grid_request(state, n).run()


def draw(query, grid=None):
    state = SITE.schema.read_request(query)
    grid = grid_of(query) if grid is None else grid
    return map_answer(state.for_tab(SITE.model_tabs_by_name), state, Theme(), grid=grid)


def colour_positions(figure, values):
    """Return where along the palette, from 0 to 1, the cells show these values."""
    cells = figure["data"][0]
    shares = np.array([share for share, _ in cells["colorscale"]])
    stops = cells["zmin"] + shares * (cells["zmax"] - cells["zmin"])
    return np.interp(values, stops, np.linspace(0, 1, len(stops)))


def has_edge(is_alive):
    return bool(np.any(is_alive) and not np.all(is_alive))


def hides_edge(is_alive):
    """Tell whether the edge of life lies only in the outer 5% of a grid of 101 × 101."""
    return has_edge(is_alive) and not has_edge(is_alive[5:-5, 5:-5])


def test_the_papers_map_is_linear_from_zero_whatever_its_constants():
    for query in "", "t_end=100", "k=100&w0=1500", "tab=seasons&outcome=low&amplitude=1.5":
        figure = draw(query)
        layout = figure["layout"]
        assert layout["meta"]["colourScale"] == "linear"
        assert layout["xaxis"]["type"] == layout["yaxis"]["type"] == "linear"
        assert figure["data"][0]["zmin"] == 0


def test_capacity_against_lifespan_can_be_read():
    figure = draw("x=k&y=lambda")
    assert figure["data"][0]["zmax"] == pytest.approx(520_000, rel=0.01)
    dead, smallest, example = colour_positions(figure, [0, 1000, 31_096])
    assert dead == 0
    assert 0.25 < smallest < example < 0.75

    edge = next(trace for trace in figure["data"] if trace["name"] == "edge of life")
    low, high = figure["layout"]["yaxis"]["range"]
    height = (np.log10(np.nanmean(unpacked(edge["y"]))) - low) / (high - low)
    assert 0.25 < height < 0.35


def test_the_bar_shows_each_tick_in_the_colour_of_its_cells():
    figure = draw("x=k&y=lambda")
    bar = figure["data"][1]["marker"]
    assert bar["colorbar"]["ticktext"] == ["0", "1,000", "10,000", "100,000"]
    on_bar = (np.array(bar["colorbar"]["tickvals"]) - bar["cmin"]) / (bar["cmax"] - bar["cmin"])
    assert colour_positions(figure, [0, 1e3, 1e4, 1e5]) == pytest.approx(on_bar, abs=0.02)


@pytest.mark.slow
def test_under_explore_no_thriving_hive_looks_dead():
    pairs = pairs_of_axes("explore")
    settings = [params for params in slider_settings(Params, 3 * len(pairs)) if params.w0 > 0]
    for pair, params in itertools.chain(
        zip(pairs, itertools.repeat(Params())), zip(itertools.cycle(pairs), settings)
    ):
        values = "&".join(f"{name}={value}" for name, value in vars(params).items())
        figure = draw(f"{pair}&{values}&layer=exact")
        cells = unpacked(figure["data"][0]["z"])
        assert (colour_positions(figure, cells[cells > 0]) > 0.1).all(), (pair, params)


@pytest.mark.slow
def test_under_seasons_few_living_hives_have_the_darkest_colours():
    for pair in pairs_of_axes("seasons")[1::5]:  # all of them would take a minute
        grid = grid_of(pair)
        for layer in "low", "high":
            figure = draw(f"{pair}&outcome={layer}", grid)
            positions = colour_positions(figure, grid[layer][survives(lives_of(grid))])
            assert (positions < 0.1).mean() < 0.25, (pair, layer)


def test_the_edge_of_life_lies_on_the_frame_only_where_it_does_on_the_papers_map():
    def planes_that_hide_it(scales):
        planes = [plane_of(pair + scales) for pair in pairs_of_axes("seasons")]
        return [
            plane
            for plane in planes
            if hides_edge(
                np.broadcast_to(margins.life(hives_over(plane, Params(), 101)) > 0, (101, 101))
            )
        ]

    def has_no_altruism(plane):
        return set(ALTRUISM).isdisjoint(plane.parameters)

    assert any(map(has_no_altruism, planes_that_hide_it("&x_scale=slider&y_scale=slider")))
    for plane in planes_that_hide_it(""):
        assert not has_no_altruism(plane), plane.link_names
        assert "lambda_w" not in plane.parameters, plane.link_names


@pytest.mark.parametrize("pair", ["x=k&y=lambda", "x=u_q&y=lambda_d"])
def test_no_slider_changes_the_kind_of_a_scale(pair):
    def scales(query):
        layout = draw(query)["layout"]
        return layout["meta"]["colourScale"], layout["xaxis"], layout["yaxis"]

    for values in "eps_w=0", "eps_w=0.01", "eps_w=1&u_d=0.1", "w0=0", "t_end=1":
        assert scales(f"{pair}&{values}") == scales(pair)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("x=k&y=lambda", ("log", "log", "symlog")),
        ("x=k&y=lambda&y_scale=linear&colour_scale=linear", ("log", "linear", "linear")),
        ("x=k&y=lambda&x_scale=linear&y_scale=slider", ("linear", "linear", "linear")),
        ("colour_scale=log", ("linear", "linear", "symlog")),
        ("layer=time", ("linear", "linear", "log")),
        ("layer=time&colour_scale=linear", ("linear", "linear", "linear")),
        ("layer=regions&x=k&colour_scale=log", ("log", "linear", "linear")),
        ("tab=seasons&outcome=low&x=amplitude&y=queen_life", ("linear", "log", "symlog")),
        ("tab=seasons&outcome=high&x=amplitude&y=years", ("linear", "linear", "linear")),
        ("tab=seasons&outcome=high&x=k&colour_scale=linear", ("log", "linear", "linear")),
    ],
)
def test_a_links_own_choice_wins(query, expected):
    layout = draw(query)["layout"]
    found = layout["xaxis"]["type"], layout["yaxis"]["type"], layout["meta"]["colourScale"]
    assert found == expected
