"""What the Seasons map shows and says over other axes."""

import numpy as np
import pytest

from app.compute.computation import ROUGH_SIZE
from app.figures.theme import Theme
from app.inputs.axes import Plane
from app.models.seasons.figures import MAP_LAYERS, map_figure, map_note
from app.models.seasons.model import MODEL
from beehive_core import Params
from beehive_core.seasons import Seasons
from tests.estimates import estimated
from tests.student import unpacked


@pytest.mark.parametrize(
    ("params", "x", "y", "note"),
    [
        (Params(), "amplitude", "years", "All of these hives thrive in the paper."),
        (Params(eps_w=0), "amplitude", "k", "None of these hives thrives in the paper."),
        (Params(w0=0), "amplitude", "eps_w", "None of these hives thrives in the paper."),
        (Params(w0=0), "w0", "gap", "In the paper, all of these hives thrive if they start with"),
        (Params(), "amplitude", "eps_w", "The line parts the hives that thrive in the paper from"),
        (Params(), "eps_w", "eps_q", "Inside the line, hives thrive in the paper."),
    ],
)
def test_the_note_tells_how_the_hives_fare_in_the_paper(params, x, y, note):
    assert map_note(params, Plane(MODEL.axes[x], MODEL.axes[y])).startswith(note)


@pytest.mark.parametrize("layer_name", MAP_LAYERS)
def test_an_estimate_leaves_exactly_the_impossible_cells_blank(layer_name):
    params, seasons = Params(k=100), Seasons(warmth=0)
    plane = Plane(MODEL.axes["d0"], MODEL.axes["gap"])
    grid = estimated(params, seasons, plane=plane, n=ROUGH_SIZE)
    figure = map_figure(params, seasons, grid, Theme(), layer_name=layer_name, plane=plane)
    is_impossible = params.w0 + plane.x.values(ROUGH_SIZE) > 2000
    assert np.isnan(unpacked(figure["data"][0]["z"])[0, is_impossible]).all()
    np.testing.assert_array_equal(np.isnan(grid.high[0]), is_impossible)
    assert figure["data"][-1]["name"].endswith("impossible: over 20 × k starting bees")
    assert "d<sub>0</sub> =" not in figure["layout"]["meta"]["caption"]
