"""The paper's map over any two parameters: its cells, lines, letters and blanks."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from app.figures.theme import Theme
from app.inputs.axes import Plane
from app.models.paper.figures import MAP_LAYERS, map_figure
from app.models.paper.model import MODEL
from app.models.paper.planes import hives_over
from beehive_core import Params, equilibrium, published, simulate
from beehive_core.equilibrium import LETTERS, VIABLE, equilibria
from beehive_core.grid import Scan
from beehive_core.table import with_arrays
from tests.hives import slider_settings
from tests.pages import grid_request
from tests.student import unpacked

PLANES = [
    Plane(x, y) for x, y in itertools.permutations(MODEL.axes.values(), 2) if not x.overlaps(y)
]
WITH_WORKERS = [params for params in slider_settings(Params, 2 * len(PLANES)) if params.w0 > 0]
# What tells the two sides of each line apart, from a region's letter.
SIDES = {
    "edge of life": lambda letter: letter in VIABLE,
    "drones run short": lambda letter: letter in "EFG",
    "energy matches eggs": lambda letter: letter in "ACE",
}


def plane_of(x, y):
    return Plane(MODEL.axes[x], MODEL.axes[y])


def draw(params, plane, *, n=11, layer_name="total", **options):
    grid = Scan(**grid_request(params, n, plane).run())
    return map_figure(params, grid, Theme(), layer_name=layer_name, plane=plane, **options)


def names(figure):
    return [trace["name"] for trace in figure["data"]]


def hive_at(params, plane, x, y):
    values = dict.fromkeys(plane.x.parameters, x) | dict.fromkeys(plane.y.parameters, y)
    return with_arrays(params, values)


def hives_around_line(figure, name, params, plane):
    """Return, for each point of a line, the hives within a hundred-thousandth of each axis."""
    line = next(trace for trace in figure["data"] if trace["name"] == name)
    points = np.array([unpacked(line["x"]), unpacked(line["y"])], dtype=float)
    points = points[:, np.isfinite(points[0])]
    steps = 1e-5 * np.array(list(itertools.product([-1, 0, 1], repeat=2))).T
    x, y = (
        values[:, None] + step * (values[:, None] * 5 if axis.is_logarithmic else axis.high)
        for values, step, axis in zip(points, steps, plane.axes, strict=True)
    )
    return hive_at(params, plane, x, y)


def test_an_axis_spans_its_slider_on_the_sliders_scale():
    layout = draw(Params(), plane_of("k", "lambda"))["layout"]
    assert (layout["xaxis"]["type"], layout["yaxis"]["type"]) == ("log", "linear")
    assert layout["xaxis"]["title"]["text"] == "Carrying capacity k"
    np.testing.assert_allclose(MODEL.axes["k"].values(3), [1e3, 1e4, 1e5])
    assert MODEL.axes["lambda"].values(3).tolist() == [5, 185, 365]
    for name, axis in MODEL.axes.items():
        low, middle, high = axis.values(3)
        is_by_ratio = name in ("k", "u_w", "u_q", "u_d")
        assert (low, high) == pytest.approx((axis.spec.stops[0], axis.spec.stops[-1]))
        assert middle == pytest.approx(np.sqrt(low * high) if is_by_ratio else (low + high) / 2)


@pytest.mark.slow
def test_on_every_plane_a_cell_is_its_own_hive_and_a_letter_its_own_region():
    for plane, params in zip(PLANES, WITH_WORKERS, strict=False):
        figure = draw(params, plane)
        hive = replace(hive_at(params, plane, plane.x.values(11)[3], plane.y.values(11)[8]))
        cell = unpacked(figure["data"][0]["z"])[8, 3]
        assert cell == pytest.approx(simulate(hive).total[-1], rel=2e-4, abs=0.01), plane.link_names

        letters = figure["data"][names(figure).index("regions")]
        for x, y, letter in zip(letters["x"], letters["y"], letters["text"], strict=True):
            hive = replace(hive_at(params, plane, x, y))
            assert equilibrium(hive).region == letter, plane.link_names


@pytest.mark.slow
def test_on_every_plane_the_lines_are_where_the_regions_change_and_nowhere_else():
    drawn = dict.fromkeys(SIDES, 0)
    for plane, params in zip(PLANES[1:], WITH_WORKERS, strict=False):
        figure = draw(params, plane, n=2)
        everywhere = hives_over(plane, params, 32)
        found = np.unique(equilibria(everywhere, everywhere.eps_q, everywhere.eps_w).region_index)
        for name, side in SIDES.items():
            if name not in names(figure):
                letters = [LETTERS[index] for index in found]
                if name != "energy matches eggs" or "G" not in letters:  # G has no split
                    assert len({side(letter) for letter in letters}) == 1, (plane.link_names, name)
                continue
            drawn[name] += 1
            hives = hives_around_line(figure, name, params, plane)
            regions = equilibria(hives, hives.eps_q, hives.eps_w).region_index
            sides = np.array([side(letter) for letter in LETTERS])[regions]
            assert (sides.any(axis=1) & ~sides.all(axis=1)).all(), (plane.link_names, name)
    assert min(drawn.values()) > 20


def test_the_published_line_is_the_edge_of_the_papers_wedge():
    plane = plane_of("u_w", "u_q")
    figure = draw(Params(), plane, layer_name="paper")
    hives = hives_around_line(figure, "as published", Params(), plane)
    is_unsolved = np.isnan(published.total(hives, hives.eps_q, hives.eps_w))
    assert len(is_unsolved) > 50
    assert (is_unsolved.any(axis=1) & ~is_unsolved.all(axis=1)).all()


@pytest.mark.parametrize("axes", [("d0", "t_end"), ("w0", "k"), ("lambda_d", "eps_q")])
def test_every_layer_has_a_value_for_each_cell(axes):
    for name in MAP_LAYERS:
        figure = draw(Params(), plane_of(*axes), layer_name=name, show_published=True)
        assert unpacked(figure["data"][0]["z"]).shape == (11, 11)


def test_the_best_hive_is_starred_over_both_altruisms_only():
    assert "best hive" not in names(draw(Params(), plane_of("eps_q", "k")))
    figure = draw(Params(), plane_of("eps_w", "eps_q"))
    star = figure["data"][names(figure).index("best hive")]
    assert (*star["x"], *star["y"]) == pytest.approx((1, 0.128667), abs=1e-6)


@pytest.mark.parametrize("layer_name", ["total", "exact", "regions", "paper-ab"])
def test_impossible_hives_are_blank_with_a_reason(layer_name):
    figure = draw(Params(k=100, d0=0), plane_of("w0", "u_q"), layer_name=layer_name)
    cells = unpacked(figure["data"][0]["z"])
    assert np.isfinite(cells[:, 1:5]).all()  # up to 2000 bees
    assert np.isnan(cells[:, 5:]).all()
    assert names(figure)[-1].endswith("impossible: over 20 × k starting bees")


def test_a_map_does_not_depend_on_where_the_hive_is_on_it():
    plane = plane_of("w0", "lambda")
    here, there = Params(), Params(w0=0, lambda_w=9, lambda_d=300)
    assert equilibrium(there).total == 0
    assert repr(draw(here, plane)) == repr(draw(there, plane))
    cache_keys = {
        grid_request(params, 101, each).cache_key
        for params, each in [
            (here, plane),
            (there, plane),
            (Params(eps_q=0.4), plane),
            (here, plane_of("lambda", "w0")),
        ]
    }
    assert len(cache_keys) == 3
