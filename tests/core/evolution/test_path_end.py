"""A path ends at a true evolutionary equilibrium, however slowly it slides there."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from beehive_core import Params, equilibrium, optimum
from beehive_core.evolution import Evolution, best, breed, evolve, policed, pressures
from beehive_core.evolution.theory import first_push
from tests.hives import slider_settings

OTHER_COSTS = Params(lambda_w=90, lambda_d=30, u_w=2, u_q=1, u_d=1)


def ridge(p, e, eps_w):
    """Return the ε_q at which the drones' energy and their number limit births alike."""

    def surplus_of_eggs(eps_q):
        eggs = (1 - eps_w) * (1 - e.policing) / p.u_w + eps_w * (1 - eps_q) / p.u_q
        births = eps_w * eps_q / p.u_d
        return eggs - 2 * births - p.lambda_w / p.lambda_d * births**2

    return brentq(surplus_of_eggs, 0, 1, xtol=1e-14)


def sliding_speed(eps_w, p, e):
    """Return dε_w/dt on that ridge, from the mix of its two sides that is tangent to it."""
    slope = (ridge(p, e, eps_w + 1e-6) - ridge(p, e, eps_w - 1e-6)) / 2e-6
    sides = pressures(p, e, ridge(p, e, eps_w) + np.array([-1e-9, 1e-9]), eps_w)
    from_left, from_right = sides.on_eps_q - slope * sides.on_eps_w
    assert from_left > 0 > from_right, "the ridge does not hold the path here"
    share_of_left = from_right / (from_right - from_left)
    return share_of_left * sides.on_eps_w[0] + (1 - share_of_left) * sides.on_eps_w[1]


@pytest.mark.parametrize("start", [0.3, 0.5, 1])
@pytest.mark.parametrize(
    ("p", "matings", "policing"),
    [
        *[(Params(), 12, policing) for policing in (0.5, 0.52, 0.53, 0.54, 0.55, 0.56, 0.565)],
        (Params(), 1, 0.32),
        (Params(), 2, 0.44),
        (Params(), 3, 0.48),
        (Params(), 50, 0.58),
        (OTHER_COSTS, 6, 0.6),
    ],
)
def test_a_slow_slide_ends_at_the_root_of_its_speed(p, matings, policing, start):
    e = Evolution(matings=matings, policing=policing)
    end_eps_w = brentq(sliding_speed, 0.5, 1, args=(p, e))
    path = evolve(replace(p, eps_w=start), e)
    assert (path.eps_q[-1], path.eps_w[-1]) == pytest.approx(
        (ridge(p, e, end_eps_w), end_eps_w), abs=1e-6
    )
    assert path.is_at_rest


@pytest.mark.parametrize(("policing", "end_eps_w"), [(0.55, 0.8765), (0.57, 1)])
@pytest.mark.parametrize("start", [0.5, 1])
def test_the_equilibria_on_both_sides_of_the_threshold(policing, end_eps_w, start):
    path = evolve(Params(eps_w=start), Evolution(policing=policing))
    assert path.eps_w[-1] == pytest.approx(end_eps_w, abs=5e-5)


def test_a_slow_slide_takes_the_time_that_its_speed_says():
    p, e = Params(), Evolution(policing=0.55)
    path = evolve(replace(p, eps_q=ridge(p, e, 0.6), eps_w=0.6), e)
    duration, _ = quad(lambda eps_w: 1 / sliding_speed(eps_w, p, e), 0.6, 0.85, epsrel=1e-4)
    assert np.interp(0.85, path.eps_w, path.t) == pytest.approx(duration, rel=0.05)


def is_held(p, e, eps_q, eps_w):
    """Tell whether the selection all around a point can balance, or points only out of bounds."""
    around = eps_q + 1j * eps_w + 1e-6 * np.exp(2j * np.pi * np.arange(0.5, 360) / 360)
    found = pressures(p, e, around.real, around.imag)
    if not found.total.all():
        return True  # the edge of life, which has its own test
    if eps_w == 1:
        sides = pressures(p, e, eps_q + np.array([-1e-6, 1e-6]), 1)
        left, right = sides.on_eps_q
        return left > 0 > right and left * sides.on_eps_w[1] - right * sides.on_eps_w[0] >= 0
    # Some convex combination of the gradients is zero unless they all lie on one side of a line.
    angles = np.sort(np.arctan2(found.on_eps_w, found.on_eps_q))
    return np.diff(angles, append=angles[0] + 2 * np.pi).max() < np.pi + 1e-3


def test_every_path_ends_where_selection_holds_it():
    living = 0
    settings = zip(slider_settings(Params, 300), slider_settings(Evolution, 300, 1), strict=True)
    for p, e in settings:
        path = evolve(p, e)
        if path.total[0] > 0:
            living += 1
            assert path.is_at_rest, (p, e)
            assert (np.diff(path.t) > 0).all(), (p, e)
            assert is_held(p, e, path.eps_q[-1], path.eps_w[-1]), (p, e)
    assert living > 100


def test_a_path_to_the_edge_of_life_ends_where_neither_trait_can_go_on():
    p, e = Params(eps_q=0.2, eps_w=0.9, lambda_w=5, lambda_d=5), Evolution()
    path = evolve(p, e)
    # The last living point of the ridge is where λ_w ε_w ε_q / u_d = 1.
    edge = brentq(lambda eps_w: p.lambda_w * eps_w * ridge(p, e, eps_w) / p.u_d - 1, 0.4, 0.9)
    assert path.eps_w[-1] == pytest.approx(edge, abs=1e-6)
    assert path.total[-1] == pytest.approx(p.k)


def test_a_path_that_runs_out_of_steps_says_so(monkeypatch):
    monkeypatch.setattr("beehive_core.evolution.theory.MAX_BACKWARD_STEPS", 20)
    assert not evolve(Params(), Evolution(policing=0.55)).is_at_rest


@pytest.mark.parametrize("distance", [0, 0.001])
def test_the_effective_gradient_at_the_top_of_the_ridge_is_the_sliding_speed(distance):
    e = Evolution(matings=1)
    p = Params(eps_q=ridge(Params(), e, 1) - distance, eps_w=1)
    push = first_push(p, e, direction=-1)
    assert push.is_on_ridge
    assert push.size + push.sons + push.nephews == pytest.approx(sliding_speed(1, p, e), rel=1e-3)


@pytest.mark.parametrize("p", [Params(), Params(u_w=0.5)])
def test_the_best_hive_keeps_its_constants(p):
    e = Evolution(policing=0.5)
    largest = best(p, e)
    assert replace(largest, eps_q=p.eps_q, eps_w=p.eps_w) == p
    expected = equilibrium(optimum(replace(p, u_w=2 * p.u_w))).total
    assert equilibrium(policed(largest, e)).total == pytest.approx(expected)


def test_results_print_in_one_line():
    e = Evolution(generations=200)
    for result in evolve(Params(), e), breed(Params(), e):
        assert "\n" not in repr(result)
