from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from pytest import approx  # noqa: PT013

from beehive_core import Params, boundaries, equilibrium, optimum
from beehive_core.equilibrium import LETTERS, equilibria
from beehive_core.model import derivatives
from beehive_core.nullclines import nullclines
from tests.hives import DRONES, HIVES, TIMES, WORKERS, any_hive


def test_every_settled_reference_hive():
    settled = np.flatnonzero(np.isfinite(TIMES))
    found = [equilibrium(HIVES[i]) for i in settled]
    np.testing.assert_allclose([e.workers for e in found], WORKERS[settled], atol=0.05, rtol=0)
    np.testing.assert_allclose([e.drones for e in found], DRONES[settled], atol=0.05, rtol=0)


@pytest.mark.parametrize(
    ("eps_q", "eps_w", "region"),
    [
        (0.1, 0.5, "A"),
        (0.6, 0.3, "B"),
        (0, 0.5, "C"),
        (1, 0.5, "D"),
        (0.14, 1, "E"),
        (0.3, 0.5, "F"),
        (0.95, 1, "G"),
    ],
)
def test_regions(eps_q, eps_w, region):
    assert equilibrium(Params(eps_q=eps_q, eps_w=eps_w)).region == region


@given(any_hive())
def test_the_closed_form_is_a_root_of_the_equations(p):
    e = equilibrium(p)
    assert min(e.workers, e.drones) >= 0
    assert (e.total >= p.k) == (e.region in "ABEF" and p.w0 > 0)
    assert derivatives(p, e.workers, e.drones) == approx((0, 0), abs=1e-10 * e.total)


@pytest.mark.parametrize(
    ("costs", "total", "eps_q", "eps_w"),
    [
        ((3, 1.5, 0.5), 34492.8, (73**0.5 - 7) / 12, 1),
        ((1, 1, 1), 36119.0, (13**0.5 - 3) / 2, 1),
        ((2, 2, 1), 31254.1, (33**0.5 - 5) / 4, 1),
        ((0.5, 1.5, 3), 31778.0, 2 / 3, 0.88269),
    ],
)
def test_known_optima(costs, total, eps_q, eps_w):
    best = optimum(Params(u_w=costs[0], u_q=costs[1], u_d=costs[2]))
    assert (best.eps_q, best.eps_w) == approx((eps_q, eps_w), abs=1e-5)
    assert equilibrium(best).total == approx(total, abs=0.05)


@given(any_hive())
def test_no_hive_beats_the_optimum(p):
    shares = np.linspace(0, 1, 101)
    w, d, _ = equilibria(p, shares, shares[:, None])
    best = optimum(p)
    assert (w + d).max() <= equilibrium(best).total * (1 + 1e-9)
    assert replace(best, eps_q=p.eps_q, eps_w=p.eps_w) == p


SEPARATES = {
    "split": {"AB", "CD", "EF"},
    "viability_energy": {"AC", "BD", "CG", "DG"},
    "viability_drones": {"EG", "FG"},
    "limiting_factor": {"AE", "BF"},
}


@given(any_hive())
def test_the_region_changes_across_each_curve(p):
    curves = boundaries(p)
    ring = 1e-9 * np.exp(2j * np.pi * np.arange(16) / 16)[:, None]
    for name, pairs in SEPARATES.items():
        x, y = curves[name]
        inside = np.isfinite(sum(np.roll(x, by) for by in range(-2, 3))) & (y > 1e-6)
        inside[:2] = inside[-2:] = False  # at its ends a curve meets others
        around = equilibria(p, x[inside] + ring.real, y[inside] + ring.imag)[2]
        for column in around.T:
            seen = {LETTERS[i] for i in column}
            assert any(set(pair) <= seen for pair in pairs), (name, seen)


@pytest.mark.parametrize("p", HIVES[19:60])
def test_every_change_of_region_has_a_curve(p):
    shares = np.linspace(0, 1, 201)
    rows, columns = np.nonzero(np.diff(equilibria(p, shares, shares[:, None])[2], axis=1))
    curves = boundaries(p)
    points = np.concatenate([curves[n].eps_q + 1j * curves[n].eps_w for n in SEPARATES] + [[]])
    start, step = points[:-1], np.diff(points)
    for change in shares[columns] + 0.0025 + 1j * shares[rows]:
        along = np.clip(((change - start) * step.conj()).real / (abs(step) ** 2 + 1e-30), 0, 1)
        assert np.nanmin(abs(start + along * step - change)) < 0.006


def test_the_published_boundary_satisfies_the_papers_equation():
    x, y = boundaries(Params())["limiting_factor_published"]
    x, y = x[x <= 0.25], y[x <= 0.25]
    assert x.size > 10
    np.testing.assert_allclose(6 * x * y, 45 * (1 + y * (1 - 14 * x)))


@given(any_hive())
def test_nullclines_are_steady_and_pass_through_the_equilibrium(p):
    e = equilibrium(p)
    for which, (w, d) in enumerate(nullclines(p, 1.2 * max(e.total, p.k)).values()):
        known = np.isfinite(w)
        assert (np.abs(derivatives(p, w[known], d[known])[which]) <= 1e-7 * p.k).all()
        points = w + 1j * d
        start, step, target = points[:-1], np.diff(points), e.workers + 1j * e.drones
        with np.errstate(invalid="ignore"):
            along = np.clip(((target - start) * step.conj()).real / abs(step) ** 2, 0, 1)
        assert np.nanmin(abs(start + along * step - target)) <= 2e-3 * e.total
