"""Problems that are no hives, and whose answers are known: stiff, signed, kinked and forced."""

import random
from math import acos, cos, exp, factorial, log, pi, sin, sqrt

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.special import lambertw

from .models import random_formula, read
from .test_derivatives import in_python

ROBERTSON = (
    "a' = -0.04 * a + 1e4 * b * c ; b' = 0.04 * a - 1e4 * b * c - 3e7 * b^2 ; c' = 3e7 * b^2 ; "
    "a(0) = 1 ; b(0) = 0 ; c(0) = 0 ; t_end = 1e11"
)
CHAIN = " ; ".join(
    ["x0' = -x0 ; x0(0) = 1 ; t_end = 10"]
    + [f"x{i}' = x{i - 1} - x{i} ; x{i}(0) = 0" for i in range(1, 12)]
)
PEAK = acos(0.999)

# The first three are standard stiff problems with their published values. The others are exact.
PROBLEMS = {
    "Robertson": (ROBERTSON, [2.083340149701255e-8, 8.333360770334713e-14, 0.999999979166505]),
    "van der Pol": (
        "x' = y ; y' = ((1 - x^2) * y - x) / 1e-6 ; x(0) = 2 ; y(0) = 0 ; t_end = 2",
        [1.706167732170469, -0.8928097010248125],
    ),
    "Oregonator": (
        "a' = 77.27 * (b + a * (1 - 8.375e-6 * a - b)) ; b' = (c - (1 + a) * b) / 77.27 ; "
        "c' = 0.161 * (a - c) ; a(0) = 1 ; b(0) = 2 ; c(0) = 3 ; t_end = 360",
        [1.000814870318523, 1228.178521549917, 132.0554942846706],
    ),
    "a zero diagonal": (
        "x' = y ; y' = -x ; x(0) = 1 ; y(0) = 0 ; t_end = 100",
        [cos(100), -sin(100)],
    ),
    "a stiff zero diagonal": (
        "x' = 1e6 * y ; y' = 1e6 * (2 - x) - 3e6 * y ; x(0) = 0 ; y(0) = 0",
        [2, 0],
    ),
    "a damped swing": ("x' = y ; y' = 1 - x - 0.1 * y ; x(0) = 0 ; y(0) = 0", [1, 0]),
    "twelve states": (CHAIN, [10**i * exp(-10) / factorial(i) for i in range(12)]),
    "a fast exchange": (
        "a' = 1e6 * (b - 3 * a) ; b' = -1e6 * (b - 3 * a) ; a(0) = 1 ; b(0) = 0",
        [0.25, 0.75],
    ),
    "a tiny seed": ("x' = x * (1 - x) ; x(0) = 1e-40 ; t_end = 93", [1 / (1 + 1e40 * exp(-93))]),
    "a tiny negative seed": ("x' = x ; x(0) = -1e-40 ; t_end = 93", [-1e-40 * exp(93)]),
    "near an unstable rest": ("x' = (x - 1) * (2 - x) ; x(0) = 1 + 1e-9 ; t_end = 100", [2]),
    "on an unstable rest": ("x' = 1000 * x * (x / 49 - 1) ; x(0) = 49", [49]),
    "a deep winter": ("x' = -sin(t / 50) * x * (1 - x) ; x(0) = 0.5 ; t_end = 200 * pi", [0.5]),
    "huge growth": ("x' = x ; x(0) = 1 ; t_end = 300", [exp(300)]),
    "cancellation at zero": ("x' = 1 - exp(x) ; x(0) = 1", [0]),
    "a tank that empties": ("x' = -sqrt(x) ; x(0) = 1 ; t_end = 5", [0]),
    "an infinite slope": ("x' = 1 - sqrt(x) ; x(0) = 0 ; t_end = 2 * ln(2) - 1", [0.25]),
    "a rate with no value at 0": ("x' = x * ln(1 / x) - 30 * x ; x(0) = 1", [exp(-30)]),
    "on a rest of squares": ("r = 3.3 ; x' = x^2 - r^2 ; x(0) = r", [3.3]),
    "a divisor that passes 0": ("x' = (x^2 - 1) / (x - 1) ; x(0) = 0 ; t_end = 2", [exp(2) - 1]),
    "a pulse as a power": ("x' = 2^(-(t - 5030)^2) ; x(0) = 0", [sqrt(pi / log(2))]),
    "a rest on a kink": ("x' = min(1 - x, 2 * (1 - x)) ; x(0) = 0", [1]),
    "a kink on the way": ("x' = min(x, 2) ; x(0) = 1 ; t_end = 1 + ln(2)", [4]),
    "a jump": ("x' = (t - 5) / abs(t - 5) ; x(0) = 0 ; t_end = 12", [2]),
    "stiff forcing": ("x' = -1e6 * (x - sin(t)) + cos(t) ; x(0) = 0 ; t_end = 10", [sin(10)]),
    "a daily cycle": (
        "x' = sin(2 * pi * t) - x ; x(0) = 0 ; t_end = 200",
        [-2 * pi / (1 + 4 * pi**2)],
    ),
    "a smooth pulse": ("x' = exp(-((t - 5123) / 0.01)^2) ; x(0) = 0", [0.01 * sqrt(pi)]),
    "a kinked pulse": ("x' = max(0, 1 - abs(t - 5123)) ; x(0) = 0", [1]),
    "a square pulse": ("x' = tanh(1e6 * (t - 700)) - tanh(1e6 * (t - 701)) ; x(0) = 0", [2]),
    "a rational pulse": (
        "x' = 1 / (1 + (1000 * (t - 5123))^8) ; x(0) = 0",
        [pi / 4000 / sin(pi / 8)],
    ),
    "a pulse by a clock": (
        "s' = 1 ; x' = max(0, 1 - abs(s - 5123)) ; s(0) = 0 ; x(0) = 0",
        [1e4, 1],
    ),
    "narrow seasons": (
        "x' = max(0, sin(t) - 0.999) ; x(0) = 0 ; t_end = 20 * pi",
        [20 * (sin(PEAK) - 0.999 * PEAK)],
    ),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_end_is_right(name):
    text, end = PROBLEMS[name]
    model = read(text)
    run, cell = model.simulate(), model.scan()
    assert [run[state][-1] for state in model.states] == pytest.approx(end, rel=2e-6, abs=1e-15)
    assert [cell[state] for state in model.states] == pytest.approx(end, rel=1e-4, abs=1e-15)


@pytest.mark.slow
def test_the_errors_of_1600_swings_stay_within_what_the_rechecks_allow():
    model = read("x' = y ; y' = -x ; x(0) = 1 ; y(0) = 0 ; total = x")
    assert model.simulate(times=[10_000]).total == pytest.approx([cos(10_000)], rel=1e-4)
    assert model.scan().total == pytest.approx(cos(10_000), rel=1e-4)


def test_a_stiff_run_is_right_between_its_steps():
    times = np.linspace(0, 10, 1001)
    run = read(PROBLEMS["stiff forcing"][0]).simulate(times)
    np.testing.assert_allclose(run.total, np.sin(times), atol=1e-7)


def test_prey_come_back_from_1e_minus_24():
    model = read("x' = x * (1 - y) ; y' = y * (x - 1) ; x(0) = 60 ; y(0) = 1 ; t_end = 125")

    def in_logarithms(_, logs):
        return [1 - exp(logs[1]), exp(logs[0]) - 1]

    exact = solve_ivp(in_logarithms, (0, 125), np.log([60, 1]), rtol=1e-11, atol=1e-11, max_step=1)
    assert exact.y[0].min() < np.log(1e-24)
    for result in model.simulate([125]), model.scan():
        ends = np.ravel([result["x"], result["y"]])
        np.testing.assert_allclose(ends, np.exp(exact.y[:, -1]), rtol=1e-3)


@pytest.mark.parametrize("uptake", ["S / (K + S)", "S^2 / (K^2 + S^2)", "S * (K^2 + S^2)^-0.5"])
@pytest.mark.parametrize("K", [1e-2, 1e-5, 1e-9])
def test_a_saturated_uptake_stops_when_its_food_is_gone(uptake, K):
    """With a small K, a step can leap to a negative S, where the uptake looks just the same."""
    batch = read(f"V = 1 ; K = {K} ; S' = -V * X * {uptake} ; X' = 1 ; S(0) = 10 ; X(0) = 0")
    left = batch.scan(V=np.linspace(1, 5, 50), t_end=50)["S"]
    np.testing.assert_allclose([*left, batch.simulate(t_end=50)["S"][-1]], 0, atol=1e-4 * K + 1e-6)


@pytest.mark.parametrize("K", [1e-3, 1e-6])
def test_a_chemostat_reaches_its_rest(K):
    model = read(
        f"D = 0.2 ; K = {K} ; uptake = S / (K + S) * X ; S' = D * (10 - S) - uptake ; "
        "X' = 0.5 * uptake - D * X ; S(0) = 10 ; X(0) = 0.01 ; t_end = 2000"
    )
    D = np.linspace(0.05, 0.4, 36)
    np.testing.assert_allclose(model.scan(D=D)["S"], K * D / (0.5 - D), rtol=1e-4)


@pytest.mark.parametrize(
    "height", ["sqrt(r^2 - x^2)", "sqrt(r * r - x * x)", "r * sqrt(1 - x^2 / r^2)"]
)
def test_a_start_on_the_edge_of_a_square_root(height):
    model = read(f"r = 1 ; x' = -r ; area' = r * {height} ; x(0) = r ; area(0) = 0 ; t_end = 1")
    r = np.linspace(0.1, 10, 100)
    np.testing.assert_allclose(model.scan(r=r)["area"], pi * r**2 / 4, rtol=1e-4)


def test_a_total_that_is_no_sum():
    wave = read("x' = v ; v' = 0 ; x(0) = 0 ; v(0) = 1 ; total = sin(x) ; t_end = 1000").scan()
    assert (wave.low, wave.high) == pytest.approx((-1, 1), abs=1e-3)
    late = read("x' = 1 ; x(0) = 0 ; total = ln(x - 9) ; t_end = 11").scan()
    np.testing.assert_allclose([late.total, late.low, late.high], [log(2), np.nan, np.nan])
    dying = read("x' = -x ; x(0) = 1 ; total = ln(x) ; t_end = 50").scan()
    assert dying.total == pytest.approx(-50, rel=1e-3)
    assert read("x' = 0 ; x(0) = 0 ; total = sqrt(x)").scan().convergence_time == 0


def test_a_rest_that_remembers_its_path_is_accurate():
    model = read("R = 2 ; S' = -R * S * I ; I' = R * S * I - I ; S(0) = 1 ; I(0) = 1e-6")
    R = np.linspace(1.2, 20, 50)
    never_infected = -lambertw(-R * np.exp(-R * (1 + 1e-6))).real / R
    np.testing.assert_allclose(model.scan(R=R)["S"], never_infected, rtol=1e-4)


def test_the_last_stretch_holds_a_cycles_extremes():
    model = read("size = 1 ; x' = size * cos(t) ; x(0) = 5 ; t_end = 100")
    cycles = model.scan(size=[0, 1, 2])
    np.testing.assert_allclose([cycles.low, cycles.high], [[5, 4, 3], [5, 6, 7]], rtol=1e-5)
    np.testing.assert_array_equal(cycles.convergence_time, [0, np.nan, np.nan])
    ramp = read("x' = 2 * t ; x(0) = 0 ; t_end = 10").scan()
    assert (ramp.low, ramp.high) == pytest.approx((64, 100))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "x' = y ; y' = 1 - x - y ; x(0) = 0 ; y(0) = 0",
            [-0.5 + 0.75**0.5 * 1j, -0.5 - 0.75**0.5 * 1j],
        ),
        ("x' = -5 * x ; y' = y * (2 - y) ; x(0) = 1 ; y(0) = 1", [-2, -5]),
        ("x' = -t * x ; x(0) = 1 ; t_end = 3", [-3]),
        ("x' = -sqrt(x) ; x(0) = 1", [complex(np.nan, np.nan)]),
    ],
)
def test_eigenvalues_are_those_at_the_end(text, expected):
    np.testing.assert_allclose(read(text).eigenvalues(), expected)


@pytest.mark.slow
def test_random_systems_agree_with_scipy():
    rng = random.Random(1)
    for _ in range(12):
        rates = [
            f"3 * tanh({random_formula(rng, ['x', 'y', 'z', 't'], depth=3)}) - {state}"
            for state in "xyz"
        ]
        model = read(
            "x' = {} ; y' = {} ; z' = {} ; x(0) = 1 ; y(0) = -1 ; z(0) = 0 ; t_end = 4".format(
                *rates
            )
        )

        def slopes(t, states, rates=rates):
            return in_python(rates, [*states, t])

        exact = solve_ivp(slopes, (0, 4), [1, -1, 0], "LSODA", rtol=1e-10, atol=1e-12).y[:, -1]
        run, cell = model.simulate(), model.scan()
        np.testing.assert_allclose([run[state][-1] for state in "xyz"], exact, 1e-6, 1e-7)
        np.testing.assert_allclose([cell[state] for state in "xyz"], exact, 1e-4, 1e-5)
