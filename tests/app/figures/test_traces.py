"""Packed arrays, thinned curves and the legend."""

import numpy as np

from app.figures.theme import Theme
from app.figures.traces import (
    in_legend,
    legend_entries,
    line_trace,
    pack_array,
    point_trace,
    thinning_mask,
)
from tests.student import unpacked


def test_a_packed_array_keeps_its_shape_and_gaps_and_never_overflows():
    values = unpacked(pack_array([[1.5, np.nan, 0], [1e300, -2, 3]]))
    np.testing.assert_array_equal(values, np.float32([[1.5, np.nan, 0], [1e38, -2, 3]]))


def test_thinning_keeps_both_ends_and_one_point_for_each_unit():
    distance = np.array([0, 0.4, 0.9, 1.1, 1.5, 3.2, 3.3, 3.4])
    assert distance[thinning_mask(distance)].tolist() == [0, 1.1, 3.2, 3.4]


def test_the_legend_shows_each_trace_as_it_is_drawn():
    theme = Theme(dark=True)
    dashed = theme.line("drones", dash="dash")
    traces = [
        {"type": "heatmap", "name": "cells"},
        line_trace("hidden", [0], [0], dashed, showlegend=False),
        line_trace("a &lt; b", [0], [0], dashed),
        line_trace("area", [0], [0], dashed, fill="tozeroy"),
        point_trace("point", 0, 0, theme.marker("star", colour="#123456")),
        line_trace("x", [0], [0], dashed, meta=in_legend(label="y", outline="#000", is_minor=True)),
    ]
    assert legend_entries(traces) == [
        ("a < b", "dash", theme.colour("drones"), "", False),
        ("area", "square", theme.colour("drones"), "", False),
        ("point", "star", "#123456", "", False),
        ("y", "dash", theme.colour("drones"), "#000", True),
    ]
