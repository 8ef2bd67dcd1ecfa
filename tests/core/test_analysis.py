"""`derivatives`, `eigenvalues` and `elasticities`, against a reference table and differences."""

import cmath
import math
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from beehive_core import (
    Params,
    derivatives,
    eigenvalues,
    elasticities,
    equilibrium,
    optimum,
    simulate,
)
from beehive_core.equilibrium import equilibria
from beehive_core.formulas import FOR_ARRAYS, make_right_hand_side
from beehive_core.kinks import binding_limits
from beehive_core.params import SPECS
from tests.hives import random_hives, read_reference, table_from_row

NAMES = ["eps_q", "eps_w", "k", "lambda_w", "lambda_d", "u_w", "u_q", "u_d"]
# Found by integration and differences, with no closed form.
REFERENCE = read_reference(Path(__file__).parent / "analysis.csv")


def extreme_hives(count):
    """Return hives whose constants lie anywhere in their accepted ranges, and often at an end."""
    rng = np.random.default_rng(0)
    hives = []
    for _ in range(count):
        values = {"eps_q": rng.random(), "eps_w": rng.choice([rng.random(), 1.0])}
        for name in NAMES[2:]:
            low, high = SPECS[name].low, SPECS[name].high
            values[name] = rng.choice([low, high, low * (high / low) ** rng.random()])
        hives.append(Params(**values))
    return hives


def living(hives):
    return [p for p in hives if equilibrium(p).total > 0]


SMOOTH_HIVES = living(random_hives(150) + extreme_hives(400))
BEST_HIVES = living(map(optimum, SMOOTH_HIVES))
ON_THE_SPLIT = Params(eps_q=0.25, eps_w=0.1)


def test_derivatives_take_numbers_and_lists_and_broadcast():
    p = Params()
    assert derivatives(p, 30, 5) == pytest.approx((5 - 30 / 45, 5 + 7 - 2 * 5 - 5 / 45))
    assert all(isinstance(change, float) for change in derivatives(p, 30, 5))
    changes = np.array(derivatives(p, [[30], [40_000]], (0, 5, 900)))
    assert changes.shape == (2, 2, 3)
    assert tuple(changes[:, 1, 2]) == pytest.approx(derivatives(p, 40_000, 900))


def test_derivatives_are_the_reactions_for_any_real_hive():
    for p in random_hives(20):
        workers = p.k * np.array([0, 1e-300, 0.5, 3, 20, 300])
        drones = workers[:, None]
        stated = make_right_hand_side(p, FOR_ARRAYS)(workers, drones)
        np.testing.assert_array_equal(derivatives(p, workers, drones), stated)


def test_negative_bees_count_as_none():
    assert derivatives(Params(), -1e-6, -3) == (0, 0)
    assert derivatives(Params(), 30, -3) == derivatives(Params(), 30, 0)


@pytest.mark.filterwarnings("error")
def test_an_overflow_is_quiet():
    assert derivatives(Params(), 1e9, 1e9) == (-math.inf, -math.inf)


def solved_total(p, **options):
    run = solve_ivp(lambda t, bees: derivatives(p, *bees), (0, p.t_end), [p.w0, p.d0], **options)
    assert run.success
    return run.y[:, -1].sum()


@pytest.mark.parametrize("method", ["RK45", "DOP853", "LSODA", "Radau", "BDF"])
def test_scipy_can_follow_a_hive_that_lives_or_dies(method):
    growing = Params(t_end=40)
    total = solved_total(growing, method=method, rtol=1e-7)
    assert total == pytest.approx(simulate(growing).total[-1], rel=1e-4)
    for dying in Params(eps_w=0.02), Params(eps_q=0.99), Params(eps_q=1, eps_w=1):
        assert solved_total(dying, method=method) == pytest.approx(0, abs=1e-5)


@pytest.mark.filterwarnings("ignore::RuntimeWarning:scipy")  # its own sums meet the overflow
@pytest.mark.parametrize("method", ["RK45", "DOP853"])
def test_scipy_recovers_from_a_huge_trial_step(method):
    p = Params(u_w=0.1, u_q=0.1, u_d=0.1, t_end=100)
    total = solved_total(p, method=method, first_step=100, rtol=1e-6)
    assert total == pytest.approx(equilibrium(p).total, rel=1e-4)


def test_the_reference_table_is_met():
    assert len(REFERENCE) == 30
    for row in REFERENCE:
        p = table_from_row(Params, row)
        first, second = eigenvalues(p)
        found = {"real_1": first.real, "imag_1": first.imag}
        found |= {"real_2": second.real, "imag_2": second.imag}
        found |= {f"on_{name}": value for name, value in elasticities(p).items()}
        assert found.keys() == row.keys() - set(NAMES)
        for column, value in found.items():
            assert abs(value - row[column]) <= 1e-3 * abs(row[column]) + 1e-4, (column, p)


def test_results_are_plain_numbers_with_no_negative_zero():
    for p in SMOOTH_HIVES + BEST_HIVES:
        pair = eigenvalues(p)
        found = elasticities(p)
        assert list(found) == NAMES
        assert [type(value) for value in pair] == [complex, complex]
        for value in [*found.values(), pair[0].imag, pair[1].imag]:
            assert type(value) is float
            assert str(value) != "-0.0"


@pytest.mark.parametrize(
    "p", [Params(w0=0), Params(eps_w=0), Params(eps_q=0), Params(eps_q=1), Params(eps_w=0.02)]
)
def test_a_dead_hive_gives_nan(p):
    assert [cmath.isnan(value) for value in eigenvalues(p)] == [True, True]
    assert [math.isnan(elasticities(p)[name]) for name in NAMES] == [True] * 8


def one_sided_elasticity(p, name, step):
    """Return a second-order difference. It bypasses Params, so as to step past an accepted end.

    It leaves out p itself, which rounding may have put on the other side of a kink.
    """
    values = getattr(p, name) * np.exp([step, 2 * step, 3 * step])
    varied = SimpleNamespace(**vars(p) | {name: values})
    near, middle, far = np.log(equilibria(varied, varied.eps_q, varied.eps_w).total)
    return (8 * middle - 5 * near - 3 * far) / (2 * step)


def test_elasticities_are_the_mean_of_the_differences_on_both_sides():
    for p in [*SMOOTH_HIVES, *BEST_HIVES, ON_THE_SPLIT]:
        for name, found in elasticities(p).items():
            is_at_the_edge = name == "eps_w" and p.eps_w == 1
            steps = [-1e-7] if is_at_the_edge else [-1e-7, 1e-7]
            expected = np.mean([one_sided_elasticity(p, name, step) for step in steps])
            assert found == pytest.approx(expected, rel=1e-4, abs=1e-6), (name, p)


def test_the_best_hives_are_on_one_kink_or_on_both():
    assert {len(binding_limits(p)) for p in BEST_HIVES} == {2, 3}
    assert {equilibrium(p).region for p in SMOOTH_HIVES} == set("ABEF")


def numerical_eigenvalues(p, *, drone_shift=0.0):
    """Return the ordered eigenvalues of differences, with this share of extra drones."""
    steady_state = equilibrium(p)
    bees = np.array([steady_state.workers, steady_state.drones * (1 + drone_shift)])
    steps = np.diag(2e-8 * bees if drone_shift else 1e-6 * bees)
    columns = [
        np.subtract(derivatives(p, *(bees + step)), derivatives(p, *(bees - step)))
        / (2 * sum(step))
        for step in steps
    ]
    values = np.linalg.eigvals(np.column_stack(columns))
    return sorted(values, key=lambda value: (value.real, value.imag), reverse=True)


def test_eigenvalues_are_those_of_a_numerical_jacobian():
    for p in [*SMOOTH_HIVES, ON_THE_SPLIT]:
        assert list(eigenvalues(p)) == pytest.approx(numerical_eigenvalues(p), rel=1e-4), p
        assert eigenvalues(p)[0].real < 0
    assert any(eigenvalues(p)[0].imag > 0 for p in SMOOTH_HIVES)


def test_eigenvalues_on_a_kink_are_the_mean_of_its_sides():
    for p in BEST_HIVES:
        sides = [numerical_eigenvalues(p, drone_shift=shift) for shift in (-1e-7, 1e-7)]
        assert list(eigenvalues(p)) == pytest.approx(list(np.mean(sides, axis=0)), rel=1e-3), p


def test_a_hive_just_beside_a_kink_is_not_on_it():
    best = optimum(Params())
    beside = replace(best, eps_q=best.eps_q * (1 + 1e-7))
    assert elasticities(beside)["u_d"] == 0 > elasticities(best)["u_d"]
