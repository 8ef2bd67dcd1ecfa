"""The verdict and the curves of the Equations tab claim only what a run shows."""

import math
import re

import numpy as np
import pytest

from app.models.equations.numbers import format_value
from beehive_core import Params, equations, equilibrium, simulate
from tests.core.equations.models import REFERENCE
from tests.texts import BLOW_UP, MITES, PAPER, lines

from .answers import curves_of, hive_of, state_of

SPRING = "x' = y ; y' = -x - {friction} * y ; x(0) = 1 ; y(0) = 0 ; total = x ; t_end = {end}"
AT_20 = simulate(Params(t_end=20)).total[-1]
LORENZ = (
    "x' = 10 * (y - x) ; y' = x * (28 - z) - y ; z' = x * y - 8 / 3 * z ; x(0) = 1 ; y(0) = 1 ; "
    "z(0) = 1 ; t_end = 60"
)


def verdict(text, **keys):
    return hive_of(lines(text), **keys)["verdict"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (PAPER, "After 10,000 days the hive is at rest, with 31,096 bees."),
        (MITES, "After 10,000 days the hive is at rest, with 24,127 bees."),
        (MITES.replace("0.1 in", "0.9 in"), "After 10,000 days the hive has died out."),
        (
            PAPER + "t_end = 20",
            f"After 20 days the hive has {AT_20:.0f} bees, and is still growing.",
        ),
        ("x' = 1 - x ; x(0) = 0", "At time 10,000 the run is at rest, with a total of 1."),
        ("x' = -x ; x(0) = 5", "At time 10,000 the run is at rest, with a total of 0."),
        ("x' = 5 - x ; x(0) = 1e10", "At time 10,000 the run is at rest, with a total of 5."),
        (
            "x' = -0.1 * x ; x(0) = 1e9 ; t_end = 120",
            "At time 120 the run has a total of 6,144, and is still shrinking.",  # 10⁹ / e¹²
        ),
        (
            "x' = 1 ; x(0) = 0 ; t_end = 5 ; total = sqrt((x - 1) * (x - 4.5))",
            "At time 5 the run has a total of 1.41, and is still growing.",
        ),
        (
            PAPER + "eps_q = 0.3 in [0, 0.5] ; eps_w = 0.5",
            "After 10,000 days the hive is at rest, with 31,096 bees.",
        ),
        ("x' = 0 ; x(0) = 0", "At time 10,000 the run is at rest, with a total of 0."),
        (
            "x' = -x ; x(0) = 1 ; t_end = 2",
            f"At time 2 the run has a total of {math.exp(-2):.3f}, and is still shrinking.",
        ),
        (
            "x' = x ; x(0) = -1 ; t_end = 100",
            "At time 100 the run has a total of −2.7 × 10⁴³, and is still shrinking.",
        ),
        (
            SPRING.format(friction=0, end=60),
            f"At time 60 the run is in a cycle of {2 * math.pi:.2f} time units, with a total "
            "between −1 and 1.",
        ),
        (SPRING.format(friction=1, end=100), "At time 100 the run is at rest, with a total of 0."),
        # The total is conserved, but its parts are not at rest.
        (
            "a' = -a ; b' = a ; a(0) = 1 ; b(0) = 0 ; t_end = 2",
            "At time 2 the run has a total of 1, and has not come to rest.",
        ),
    ],
)
def test_a_verdict_meets_the_known_solution(text, expected):
    assert verdict(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        SPRING.format(friction=0.02, end=60),  # fading
        SPRING.format(friction=-0.02, end=60),  # growing
        SPRING.format(friction=0.002, end=300),  # by under 1% a lap
        SPRING.format(friction=0, end=20),  # too few to tell
        LORENZ,
    ],
)
def test_swings_that_differ_or_are_few_are_neither_a_cycle_nor_a_rest(text):
    assert "still swings" in verdict(text)


def test_a_chaotic_end_is_not_to_be_trusted():
    assert "changes with the solver's tolerance" in verdict(LORENZ)
    assert "tolerance" not in verdict(LORENZ.replace("t_end = 60", "t_end = 5"))


def test_a_tiny_population_that_is_coming_back_is_not_at_rest():
    text = "x' = (t - 10) / 2 * x ; x(0) = 1 ; t_end = 15"
    assert verdict(text).endswith("and is still growing.")


def test_pulses_are_a_cycle_though_the_end_is_quiet():
    text = "x' = exp(40 * (cos(2 * pi * t / 100) - 1)) - x ; x(0) = 0 ; t_end = 470"
    assert "in a cycle of 100 time units" in verdict(text)


@pytest.mark.parametrize("name", equations.EXAMPLES)
def test_the_total_meets_the_reference_and_no_verdict_looks_past_the_run(name):
    text = equations.example(name)
    link_keys = state_of(text).model("equations").link_keys
    for settings, total in REFERENCE[name]:
        keys = {link_keys[parameter]: value for parameter, value in settings.items()}
        _, totals = curves_of(text, **keys)["Total"]
        assert totals[-1] == pytest.approx(total, rel=1e-5, abs=1e-4)
        assert re.match(
            r"(After [\d,]+ days the hive|At time [\d,]+ the run) ", verdict(text, **keys)
        )


def test_at_the_sliders_ends_the_papers_text_agrees_with_the_closed_form():
    specs = state_of(PAPER).model("equations").specs
    for name, spec in specs.items():
        for value in spec.stops[0], spec.stops[-1]:
            params = Params(**{name: value})
            said = verdict(PAPER, **{name: value})
            final = simulate(params).total[-1]
            if "at rest" in said:
                assert final == pytest.approx(equilibrium(params).total, rel=2e-3), said
                assert format_value(final) in said
            elif "died out" in said:
                assert equilibrium(params).total == 0
            else:
                assert said.startswith("After 100 days"), said


@pytest.mark.parametrize("name", ["predators", "termites", "foragers"])
def test_what_is_not_known_to_be_a_hive_is_not_called_one(name):
    answer = hive_of(equations.example(name), pin="k:500")
    layout = answer["figures"]["timeseries"]["layout"]
    titles = [layout[axis]["title"]["text"] for axis in ("xaxis", "yaxis")]
    shown = [answer["verdict"], titles, [entry.name for entry in answer["markers"]["legend"]]]
    assert not re.search("bee|hive|days", str(shown), re.IGNORECASE)


def test_a_state_that_may_be_no_bee_is_not_counted_as_one():
    assert "a total of 31,097" in verdict(PAPER + "mites' = 0 ; mites(0) = 1")
    assert "31,096 bees" in verdict(PAPER + "mites' = 0 ; mites(0) = 1 ; total = d + w")


def test_a_run_that_cannot_be_solved_says_where_and_why():
    answer = hive_of(BLOW_UP, eq__r=1)
    assert answer["verdict"].startswith("This run cannot be solved. Line 3: At t = 1")
    assert answer["remark"].line == 3
    assert curves_of(BLOW_UP, eq__r=1) == {}
    assert "Pin 1" in curves_of(BLOW_UP, eq__r=1, pin="eq.r:0.2")


def test_a_shorter_span_is_offered_only_where_it_would_do():
    assert hive_of(lines("x' = 0.1 * x ; x(0) = 1"))["remark"].fix.text.startswith("t_end = 100")
    assert hive_of(lines("x' = x^2 ; x(0) = 1"))["remark"].fix is None


def test_the_papers_curve_lies_behind_a_changed_hive_at_the_same_settings():
    curves = curves_of(MITES + "k = 500", eps_q=0.2)
    assert list(curves) == ["The paper's", "Workers", "Drones", "Total"]
    assert curves["The paper's"][1][-1] == pytest.approx(
        equilibrium(Params(eps_q=0.2, k=500)).total
    )
    respelled = PAPER.replace("eps_q", "ε_q").replace("# Workers", "# Girls")
    for text in respelled, equations.example("predators"), MITES + "k = 0.04", MITES + "total = w":
        assert "The paper's" not in curves_of(text)


def test_any_name_can_be_the_curve_and_a_missing_one_gives_the_usual():
    run = equations.read(MITES).simulate()
    curves = curves_of(MITES, eq_curve="E_d")
    assert list(curves) == ["The paper's", "Eggs fertilized"]
    assert curves["Eggs fertilized"][1][-1] == pytest.approx(run["E_d"][-1])
    assert list(curves_of(MITES, eq_curve="e_D")) == list(curves_of(MITES))


def test_a_quantity_of_time_alone_is_followed_where_the_states_are_at_rest():
    text = PAPER + "season = sin(2 * pi * t / 365)"
    t, values = curves_of(text, eq_curve="season", eq_whole=1)["season"]
    days = np.arange(10_000)
    assert np.interp(days, t, values) == pytest.approx(np.sin(2 * np.pi * days / 365), abs=0.05)


def test_a_curve_of_hundreds_of_swings_keeps_every_peak():
    t, x = curves_of(lines(SPRING.format(friction=0, end=1500)))["Total"]
    assert len(t) < 3000
    assert np.sum((x[1:-1] > 0.99) & (x[1:-1] >= x[:-2]) & (x[1:-1] > x[2:])) == 1500 // (
        2 * math.pi
    )


@pytest.mark.parametrize("start", [-1e100, -3, 1e-60, 1e-20, 1e20, 1e100])
def test_the_axis_holds_a_curve_of_any_size(start):
    text = lines(f"x' = -x ; x(0) = {start} ; t_end = 1")
    low, high = hive_of(text)["figures"]["timeseries"]["layout"]["yaxis"]["range"]
    _, values = curves_of(text)["Total"]
    assert values[0] == pytest.approx(start, rel=1e-6, abs=0)
    assert low <= values.min() * (1 - 1e-6)
    assert values.max() <= high < math.inf
    assert high - low < 2 * np.abs(values).max()
