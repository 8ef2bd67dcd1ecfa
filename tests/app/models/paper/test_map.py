"""The paper's map and its layers."""

import numpy as np
import pytest
from hypothesis import given, settings

from app.figures.theme import Theme
from app.models.paper.figures import MAP_LAYERS, map_figure
from app.models.paper.model import SQUARE
from app.models.paper.planes import hives_over
from beehive_core import Params, sweep
from beehive_core.equilibrium import LETTERS, VIABLE, equilibria
from tests.hives import any_hive, slider_settings
from tests.student import unpacked


@pytest.mark.slow
@given(any_hive())
@settings(max_examples=30)
def test_any_layer_can_be_drawn(params):
    grid = sweep(params, 11)
    for name in MAP_LAYERS:
        cells = map_figure(params, grid, Theme(), layer_name=name, show_published=True)["data"][0]
        assert unpacked(cells["z"]).shape == (11, 11)
        assert cells["zmin"] < cells["zmax"] < np.inf


def test_the_papers_layer_leaves_its_wedge_blank_and_ours_does_not():
    grid = sweep(Params(), 101)
    hives = hives_over(SQUARE, Params(), 101)
    assert 0.28 < np.isnan(MAP_LAYERS["paper"].values(hives, grid)).mean() < 0.4
    settled = np.isfinite(grid.convergence_time)
    assert 0 < MAP_LAYERS["error"].values(hives, grid)[settled].max() < 0.1


def test_without_workers_no_letter_says_thrives():
    params = Params(w0=0)
    figure = map_figure(params, sweep(params, 11), Theme(), layer_name="total")
    assert "regions" not in [trace["name"] for trace in figure["data"]]
    assert "thrives" not in figure["layout"]["meta"]["caption"]


def drawn_points(params, line_name):
    figure = map_figure(params, sweep(params, 2), Theme(), layer_name="total")
    line = next(trace for trace in figure["data"] if trace["name"] == line_name)
    points = np.array([unpacked(line["x"]), unpacked(line["y"])], dtype=float)
    return points[:, np.isfinite(points[0])]


def regions_around(params, eps_q, eps_w):
    nearby = np.array([-1e-5, 0, 1e-5])
    found = equilibria(params, eps_q + nearby, eps_w + nearby[:, None])
    return {LETTERS[index] for index in found.region_index.flat}


def test_the_edge_of_life_always_parts_living_hives_from_dying_ones():
    with_workers = [params for params in slider_settings(Params, 30) if params.w0 > 0]
    for params in [Params(), Params(lambda_w=5, lambda_d=5), *with_workers]:
        for eps_q, eps_w in drawn_points(params, "edge of life").T:
            regions = regions_around(params, eps_q, eps_w)
            assert regions & set(VIABLE), (params, eps_q, eps_w)
            assert regions - set(VIABLE), (params, eps_q, eps_w)


def test_region_g_keeps_its_border_with_the_other_dying_hives():
    params = Params(lambda_w=5, lambda_d=5)
    points = drawn_points(params, "drones run short")
    assert {"D", "G"} in [regions_around(params, eps_q, eps_w) for eps_q, eps_w in points.T]
