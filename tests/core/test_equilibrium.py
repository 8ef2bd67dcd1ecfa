"""The closed form meets the reference hives, and no hive beats its optimum."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from pytest import approx  # noqa: PT013

from beehive_core import Params, equilibrium, optimum
from beehive_core.equilibrium import equilibria
from beehive_core.model import derivatives
from tests.hives import DRONES, HIVES, TIMES, WORKERS, any_hive


def test_every_settled_reference_hive():
    settled = np.flatnonzero(np.isfinite(TIMES))
    found = [equilibrium(HIVES[i]) for i in settled]
    np.testing.assert_allclose(
        [steady_state.workers for steady_state in found], WORKERS[settled], atol=0.05, rtol=0
    )
    np.testing.assert_allclose(
        [steady_state.drones for steady_state in found], DRONES[settled], atol=0.05, rtol=0
    )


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
    steady_state = equilibrium(p)
    assert min(steady_state.workers, steady_state.drones) >= 0
    assert (steady_state.total >= p.k) == (steady_state.region in "ABEF" and p.w0 > 0)
    assert derivatives(p, steady_state.workers, steady_state.drones) == approx(
        (0, 0), abs=1e-10 * steady_state.total
    )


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
    u_w, u_q, u_d = costs
    best = optimum(Params(u_w=u_w, u_q=u_q, u_d=u_d))
    assert (best.eps_q, best.eps_w) == approx((eps_q, eps_w), abs=1e-5)
    assert equilibrium(best).total == approx(total, abs=0.05)


@given(any_hive())
def test_no_hive_beats_the_optimum(p):
    shares = np.linspace(0, 1, 101)
    totals = equilibria(p, shares, shares[:, None]).total
    best = optimum(p)
    assert totals.max() <= equilibrium(best).total * (1 + 1e-9)
    assert replace(best, eps_q=p.eps_q, eps_w=p.eps_w) == p
