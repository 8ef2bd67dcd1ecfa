"""A hive that cannot be solved says why, and leaves its neighbours alone."""

import numpy as np
import pytest

from beehive_core import equations

from .models import example, read

LORENZ = (
    "x' = 10 * (y - x) ; y' = x * (28 - z) - y ; z' = x * y - 8 / 3 * z ; "
    "x(0) = 1 ; y(0) = 1 ; z(0) = 1"
)


@pytest.mark.parametrize(
    ("text", "reason", "line", "words"),
    [
        ("x(0) = 1 ; x' = x^2", "blow-up", 2, r"At t = 1, x is .* blows up"),
        ("x' = 1 + x^2 ; x(0) = 0", "blow-up", 1, r"At t = 1\.5708, .* blows up"),
        ("x' = exp(x) ; x(0) = 1", "blow-up", 1, r"At t = 0\.367879, .* blows up"),
        ("y' = 1 ; x' = x ; x(0) = 1 ; y(0) = 0", "blow-up", 2, r"At t = 345\.\d+, x is 1.*e\+150"),
        ("x' = -1 / x ; x(0) = 1", "blow-up", 1, r"At t = 0\.5, .* its rate is -"),
        ("x' = 1 / (pi - t) ; x(0) = 1", None, 1, r"At t = 3\.14159, "),
        (
            "x' = -1 ; r = ln(x) ; y' = r ; x(0) = 1 ; y(0) = 0",
            "undefined",
            2,
            "t = 1, .*logarithm",
        ),
        ("x(0) = 1 ; x' = max(0, ln(x - 2))", "undefined", 2, r"t = 0, .* logarithm of -1\."),
        ("x(0) = 1 ; x' = 0 * ln(-1)", "undefined", 2, r"t = 0, .* logarithm of -1\."),
        ("x' = sqrt(1000 - t) ; x(0) = 0", "undefined", 1, "t = 1000, .* square root of -"),
        ("x' = x^0.3 ; x(0) = -8", "undefined", 1, r"raises -8 to the power 0\.3"),
        ("a = 0 ; x' = x / a ; x(0) = 1", "undefined", 2, "divides by 0"),
        ("a = 0 ; x' = a / a ; x(0) = 1", "undefined", 2, "divides 0 by 0"),
        (
            "V' = 0 ; n' = (V + 5) / (1 - exp(-V - 5)) ; V(0) = -5 ; n(0) = 0",
            "undefined",
            2,
            "0 by 0",
        ),
        ("x' = x * ln(1 / x) - 300 * x ; x(0) = 1", "undefined", 1, "divides by 0"),
        ("x' = -3 * sin(2 * pi * t / 365) * x ; x(0) = 1 ; t_end = 365", "underflow", 1, "1e-100"),
        ("V' = V * (1 - V - 10 * exp(-t / 100)) ; V(0) = 0.1", "underflow", 1, "1e-100"),
        ("a = -1 ; x' = 1 ; x(0) = ln(a)", "undefined", 3, "t = 0, .* logarithm of -1"),
        ("x' = -exp(x) ; x(0) = 1000", "undefined", 1, r"exp\(1e\+03\) is too large"),
        ("x' = -1 ; x(0) = 1 ; total = ln(x) ; t_end = 2", "undefined", 3, "t = 2, .*logarithm"),
        ("x' = 1e6 * y ; y' = -1e6 * x ; x(0) = 1 ; y(0) = 0", "too many steps", None, "1,000,000"),
        ("x' = 0.5 - x / abs(x) ; x(0) = 1", "blow-up", 1, "t = 2, .* or its rate jumps"),
        (
            "y' = -y / 100 ; x' = x * (1 - x - y) ; y(0) = 20 ; x(0) = 1",
            "underflow",
            2,
            r"At t = 1\d\.\d+, x falls under 1e-100",
        ),
    ],
)
def test_a_failure_is_named_with_its_time_and_line(text, reason, line, words):
    model = read(text)
    with pytest.raises(equations.SolveError, match=words) as caught:
        model.simulate()
    assert line in (caught.value.line, None)
    assert str(caught.value).startswith(f"Line {caught.value.line}: ")

    cell = model.scan()
    assert cell.failures == {cell.failure.item(): 1}
    assert reason in (cell.failure, None)
    assert np.isnan([cell.convergence_time, cell.low, cell.high, *cell.to_dict().values()]).all()


def test_eigenvalues_fail_as_the_run_does():
    with pytest.raises(equations.SolveError, match="blows up"):
        read("x' = x^2 ; x(0) = 1").eigenvalues()


def test_a_state_that_is_lost_for_good_is_no_failure():
    model = read("x' = x * (1 - x - y) ; y' = y * (2 - y) ; x(0) = 1 ; y(0) = 1")
    assert model.simulate()["x"][-1] == model.scan()["x"] == 0


def test_a_state_that_every_year_diminishes_is_no_failure():
    model = read("x' = (sin(t / 5) - 0.5) * x ; x(0) = 1")
    assert model.simulate().total[-1] == model.scan().total == 0


def test_the_papers_workers_who_would_come_back_from_far_under_1e_minus_100_are_no_dead_hive():
    crash = {"k": 100, "w0": 284, "d0": 1000, "lambda_w": 1, "lambda_d": 1000, "u_q": 0.01}
    assert example("paper").scan(**crash, u_d=0.02).failures == {"underflow": 1}


def test_the_end_of_a_long_chaotic_run_is_not_passed_off_as_known():
    model = read(LORENZ)
    assert model.scan(t_end=[10, 60]).failure.tolist() == ["", "sensitive"]
    with pytest.warns(equations.AccuracyWarning, match="t_end = 60 changes with the solver's"):
        run = model.simulate(t_end=60)
    assert 40 < run["z"].max() < 50


def test_failures_leave_their_neighbours_as_they_are_alone():
    model = read("r = 0 ; b = 1 ; x' = r * x^2 + sqrt(b) - x ; x(0) = 0 ; t_end = 50")
    rng = np.random.default_rng(1)
    r, b = rng.choice([-1, 0.1, 5], 700), rng.choice([-1, 1, 2], 700)
    mixed = model.scan(r=r, b=b)
    is_undefined, blows_up = b < 0, (b > 0) & (r == 5)
    assert mixed.failures == {"blow-up": blows_up.sum(), "undefined": is_undefined.sum()}
    is_solved = ~is_undefined & ~blows_up
    np.testing.assert_array_equal(mixed.failure == "", is_solved)
    alone = model.scan(r=r[is_solved], b=b[is_solved])
    for name in "total", "convergence_time", "low", "high":
        np.testing.assert_array_equal(getattr(mixed, name)[is_solved], getattr(alone, name))
