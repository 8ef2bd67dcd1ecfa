"""The boundaries lie exactly where the closed form changes its region."""

import numpy as np
import pytest
from hypothesis import given

from beehive_core import Params, boundaries
from beehive_core.boundaries import named_curves
from beehive_core.equilibrium import LETTERS, equilibria
from tests.core.geometry import distance_to_line
from tests.hives import HIVES, any_hive, random_hives

SEPARATED_REGIONS = {
    "split": {"AB", "CD", "EF"},
    "viability_energy": {"AC", "BD", "CG", "DG"},
    "viability_drones": {"EG", "FG"},
    "limiting_factor": {"AE", "BF"},
}

RANDOM_HIVES = random_hives(20)
SUSPECTS = "beehive_core/boundaries.py: a curve, or its clipping by _has_enough_energy and the like"


def inner_points(curve):
    """Leave out the two points at each end of each piece, where a curve meets others."""
    neighbours = [np.roll(curve.eps_q, shift) for shift in range(-2, 3)]
    is_inner = np.isfinite(neighbours).all(axis=0) & (curve.eps_w > 1e-6)
    is_inner[:2] = False
    is_inner[-2:] = False
    return curve.eps_q[is_inner], curve.eps_w[is_inner]


def check_that_each_curve_separates_its_regions(p):
    curves = boundaries(p)
    ring = 1e-9 * np.exp(2j * np.pi * np.arange(16) / 16)[:, None]
    for name, pairs in SEPARATED_REGIONS.items():
        eps_q, eps_w = inner_points(curves[name])
        around = equilibria(p, eps_q + ring.real, eps_w + ring.imag).region_index
        for around_one_point in around.T:
            seen = {LETTERS[index] for index in around_one_point}
            assert any(set(pair) <= seen for pair in pairs), (SUSPECTS, name, seen)


@given(any_hive())
def test_the_region_changes_across_each_curve_out_to_the_limits(p):
    check_that_each_curve_separates_its_regions(p)


def test_the_region_changes_across_each_curve_with_every_parameter_drawn():
    for p in RANDOM_HIVES:
        check_that_each_curve_separates_its_regions(p)


def check_that_each_change_of_region_has_a_curve(p, *, within):
    shares = np.linspace(0, 1, 201)
    regions = equilibria(p, shares, shares[:, None]).region_index
    rows, columns = np.nonzero(np.diff(regions, axis=1))
    curves = boundaries(p)
    line_x = np.concatenate([curves[name].eps_q for name in SEPARATED_REGIONS])
    line_y = np.concatenate([curves[name].eps_w for name in SEPARATED_REGIONS])
    half_a_cell = 0.0025
    for eps_q, eps_w in zip(shares[columns] + half_a_cell, shares[rows], strict=True):
        assert distance_to_line(eps_q, eps_w, line_x=line_x, line_y=line_y) < within, SUSPECTS


@pytest.mark.parametrize("p", HIVES[19:60])
def test_every_change_of_region_has_a_curve(p):
    check_that_each_change_of_region_has_a_curve(p, within=0.006)


def test_every_change_of_region_has_a_curve_with_every_parameter_drawn():
    for p in RANDOM_HIVES:
        # A steep curve is drawn through few points, and cuts its corners by up to 0.01.
        check_that_each_change_of_region_has_a_curve(p, within=0.02)


def test_the_published_boundary_satisfies_the_papers_equation():
    curve = boundaries(Params())["limiting_factor_published"]
    is_left_of_split = curve.eps_q <= 0.25
    eps_q = curve.eps_q[is_left_of_split]
    eps_w = curve.eps_w[is_left_of_split]
    assert eps_q.size > 10
    np.testing.assert_allclose(6 * eps_q * eps_w, 45 * (1 + eps_w * (1 - 14 * eps_q)))


def test_a_steep_piece_of_the_edge_of_g_is_not_lost_between_samples():
    eps_q, eps_w = named_curves(Params(), ["energy_edge_of_g"])["energy_edge_of_g"]
    np.testing.assert_allclose([eps_q[0], eps_w[0]], [0.9642, 0.932], atol=5e-4)
    np.testing.assert_allclose([eps_q[-1], eps_w[-1]], [1 - 1.5 / 45, 1], atol=1e-6)
