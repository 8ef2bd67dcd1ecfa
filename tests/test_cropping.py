"""The scripts cut a line or a fill down to just the part that lies within a plot."""

import numpy as np
import pytest
from matplotlib.path import Path

from tests.node import run_node

# It cuts each trace to the unit square, on axes whose pixels are their values.
_CROP = """
import { fillWithin, lineWithin } from "./assets/scripts/drawing/cropping.mjs";

const axis = { toPixel: (value) => value ?? NaN };
const plot = { xAxis: axis, yAxis: axis, bounds: { left: 0, right: 1, top: 0, bottom: 1 } };
const asPairs = (points) => points.map(({ x, y }) => [x, y]);
const cropped = JSON.parse(process.argv[1]).map((trace) => ({
  lines: lineWithin(trace, plot).map(asPairs),
  fill: asPairs(fillWithin(trace, plot)),
}));
console.log(JSON.stringify(cropped));
"""


def test_a_line_is_cut_where_it_crosses_and_keeps_its_gaps():
    across = {"x": [-1e6, 1e6], "y": [0.5, 0.5]}
    past_a_corner = {"x": [-1, 0.4], "y": [0.4, -1]}
    with_gap = {"x": [0.1, 0.2, None, 0.3, 0.3], "y": [0.1, 0.1, None, 0.1, 5]}
    first, second, third = run_node(_CROP, [across, past_a_corner, with_gap])
    np.testing.assert_allclose(first["lines"], [[[0, 0.5], [1, 0.5]]], atol=1e-9)
    assert second["lines"] == []
    np.testing.assert_allclose(third["lines"], [[[0.1, 0.1], [0.2, 0.1]], [[0.3, 0.1], [0.3, 1]]])


def test_random_curves_keep_their_length_and_their_fill_within_the_plot():
    random = np.random.default_rng(0)
    curves = [(np.sort(random.uniform(-1, 2, 8)), random.uniform(-1, 2, 8)) for _ in range(30)]
    traces = [{"x": x.tolist(), "y": y.tolist(), "fill": "tozeroy"} for x, y in curves]
    probes = random.uniform(0, 1, (200, 2))
    for (x, y), cropped in zip(curves, run_node(_CROP, traces), strict=True):
        shares = np.linspace(0, 7, 70_001)
        points = np.column_stack([np.interp(shares, range(8), values) for values in (x, y)])
        is_inside = ((points >= 0) & (points <= 1)).all(axis=1)
        length = sum(step_lengths(line).sum() for line in cropped["lines"])
        assert length == pytest.approx(step_lengths(points)[is_inside[1:]].sum(), abs=0.003)

        is_under = probes[:, 1] < np.interp(probes[:, 0], x, y, left=0, right=0)
        fill = Path(np.reshape(cropped["fill"], (-1, 2)))
        np.testing.assert_array_equal(fill.contains_points(probes), is_under)
        assert np.all(np.abs(fill.vertices - 0.5) <= 0.5 + 1e-9)


def step_lengths(points):
    return np.linalg.norm(np.diff(points, axis=0), axis=1)
