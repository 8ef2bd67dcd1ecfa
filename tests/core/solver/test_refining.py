"""Refining computes the marked squares of a grid, and interpolates the rest."""

import numpy as np

from beehive_core.solver.refining import (
    compute_every_cell,
    curvature_at_corners,
    halve_spacing,
    is_mixed,
)


def plane(eps_q, eps_w):
    return {"value": 3 * eps_q - 7 * eps_w}


def test_a_plane_has_no_curvature_and_is_interpolated_exactly():
    coarse = compute_every_cell(plane, 5)
    np.testing.assert_allclose(curvature_at_corners(coarse["value"]), 0, atol=1e-12)
    fine = halve_spacing(coarse, plane, np.zeros((4, 4), dtype=bool))
    np.testing.assert_allclose(fine["value"], compute_every_cell(plane, 9)["value"], atol=1e-12)


def test_a_spike_curves_the_squares_around_it():
    values = np.zeros((7, 7))
    values[3, 3] = 2
    curvature = curvature_at_corners(values)
    assert (curvature[2:4, 2:4] == 2).all()
    assert (curvature[0] == 0).all()


def test_an_edge_is_found_exactly_from_a_few_cells_each_computed_once():
    computed = []

    def ellipse(eps_q, eps_w):
        computed.extend(zip(eps_q, eps_w, strict=True))
        return {"inside": 1.0 * (np.hypot(eps_q - 0.9, 2 * (eps_w - 0.2)) < 0.777)}

    grids = compute_every_cell(ellipse, 11)
    for _ in range(3):
        grids = halve_spacing(grids, ellipse, is_mixed(grids["inside"]))
    assert len(set(computed)) == len(computed) < 81**2 / 8
    np.testing.assert_array_equal(grids["inside"], compute_every_cell(ellipse, 81)["inside"])
