"""The kinds of equilibria, against NumPy's eigenvalues and against orbits that are followed."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from beehive_core.solver.linearization import Kind, linearize, ordered_eigenvalues

STABLE = (Kind.STABLE_NODE, Kind.STABLE_SPIRAL)


def test_the_eigenvalues_and_eigendirections_of_any_matrix():
    for matrix in np.random.default_rng(0).normal(size=(200, 2, 2)):
        expected = sorted(np.linalg.eigvals(matrix), key=lambda each: (-each.real, -each.imag))
        assert ordered_eigenvalues(matrix) == pytest.approx(tuple(expected))
        rays = linearize([matrix], jacobian_towards=lambda _, matrix=matrix: matrix).rays
        assert len(rays) == (0 if expected[0].imag else 4)
        for ray in rays:
            assert matrix @ ray.direction == pytest.approx(ray.rate * ray.direction)


def test_a_slow_eigenvalue_keeps_its_digits_beside_a_fast_one():
    assert ordered_eigenvalues(np.array([[-1e-12, 0], [5, -1e6]]))[0] == pytest.approx(
        -1e-12, abs=0
    )


def growth_rate(jacobian_towards, start_angle):
    """Follow an orbit in polar coordinates, and return its radius's growth in the long run."""

    def rates(_, state):
        point = np.array([np.cos(state[0]), np.sin(state[0])])
        velocity = jacobian_towards(point) @ point
        return [point[0] * velocity[1] - point[1] * velocity[0], point @ velocity]

    log_radii = solve_ivp(rates, (0, 60), [start_angle, 0], t_eval=[20, 60], rtol=1e-4).y[1]
    return np.diff(log_radii)[0] / 40


def test_on_a_kink_it_is_stable_just_if_every_orbit_shrinks():
    rng = np.random.default_rng(1)
    kinds = set()
    for _ in range(40):
        left = rng.normal(size=(2, 2))
        right = left + np.outer(rng.normal(size=2), [1, 0])  # the same along the line x = 0

        def jacobian_towards(point, left=left, right=right):
            return left if point[0] < 0 else right

        kind = linearize([left, right], jacobian_towards=jacobian_towards).kind
        growths = [growth_rate(jacobian_towards, angle) for angle in (0.1, 1.5, 3, 4.6)]
        assert (max(growths) < 0) == (kind in STABLE)
        kinds.add(kind)
    assert kinds == set(Kind) - {Kind.CENTRE, Kind.DEGENERATE, Kind.UNKNOWN}
