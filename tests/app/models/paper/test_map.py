"""The paper's map and its layers."""

import numpy as np
import pytest
from hypothesis import given, settings

from app.figures.theme import Theme
from app.models.paper.figures import MAP_LAYERS, map_figure
from beehive_core import Params, sweep
from tests.hives import any_hive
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
    params = Params()
    grid = sweep(params, 101)
    assert 0.28 < np.isnan(MAP_LAYERS["paper"].values(params, grid)).mean() < 0.4
    settled = np.isfinite(grid.convergence_time)
    assert 0 < MAP_LAYERS["error"].values(params, grid)[settled].max() < 0.1


def test_without_workers_no_letter_says_thrives():
    params = Params(w0=0)
    figure = map_figure(params, sweep(params, 11), Theme(), layer_name="total")
    assert "regions" not in [trace["name"] for trace in figure["data"]]
    assert "thrives" not in figure["layout"]["meta"]["caption"]
