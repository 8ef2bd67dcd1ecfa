"""The derivatives agree with finite differences, and the engine's program with the graph."""

import random

import numpy as np
import pytest
from numba import njit

from beehive_core.equations.engine.interpreter import run
from beehive_core.equations.engine.vectors import LANES
from beehive_core.equations.engine.workspace import new_workspace
from beehive_core.equations.groups import closed_groups

from .models import example, random_formula, read

VARIABLES = ["x", "y", "z", "t"]


@njit
def run_program(work, code):
    run(code.setup, work.registers)
    run(code.rates, work.registers)
    run(code.end_of_step, work.registers)


def in_the_engine(model, points):
    """Return the rates and their Jacobian, with the points along the last axis."""
    work = new_workspace(model._program, model.parameters)
    work.ports.variables.array[:] = points
    run_program(work, model._program.code)
    values = work.ports.rates.array
    return values, work.ports.jacobian.array.reshape(len(values), len(points), LANES)


def in_python(formulas, points):
    """Compute formulas without any code of ours."""
    functions = {
        name: getattr(np, name) for name in ["abs", "exp", "log10", "sqrt", "sin", "cos", "tanh"]
    }
    functions |= {"ln": np.log, "a": 0.7}
    functions["min"] = lambda *values: np.min(np.broadcast_arrays(*values), axis=0)
    functions["max"] = lambda *values: np.max(np.broadcast_arrays(*values), axis=0)
    known = functions | dict(zip(VARIABLES, points, strict=True))
    return np.array([eval(text.replace("^", "**"), known) + 0 * points[0] for text in formulas])


def finite_differences(formulas, points, shift, step):
    """Return the central differences where no kink lies between, and a mask of those places."""
    middle = in_python(formulas, points)
    above = (in_python(formulas, points + shift) - middle) / step
    below = (middle - in_python(formulas, points - shift)) / step
    is_smooth = np.isclose(above, below, rtol=1e-2, atol=1e-2)
    return (above + below)[is_smooth] / 2, is_smooth


@pytest.mark.slow
def test_random_formulas_have_their_values_and_their_finite_differences():
    rng = random.Random(1)
    points = np.random.default_rng(1).uniform(-2, 2, (len(VARIABLES), LANES))
    step = 1e-6
    compared = 0
    for _ in range(260):
        formulas = [random_formula(rng, [*VARIABLES, "a"], depth=4) for _ in range(3)]
        model = read(
            "x' = {} ; y' = {} ; z' = {} ; a = 0.7 ; x(0) = 0 ; y(0) = 0 ; z(0) = 0".format(
                *formulas
            )
        )
        values, jacobian = in_the_engine(model, points)
        expected = in_python(formulas, points)
        np.testing.assert_allclose(values, expected, rtol=1e-11, atol=1e-12)
        for column, shift in enumerate(step * np.eye(len(VARIABLES))[:, :, None]):
            central, is_smooth = finite_differences(formulas, points, shift, step)
            np.testing.assert_allclose(jacobian[:, column][is_smooth], central, 1e-5, 1e-6)
            compared += np.count_nonzero(central)
    assert compared > 25_000


@pytest.mark.slow
def test_a_random_total_has_its_value_and_its_finite_difference_along_the_path():
    rng = random.Random(2)
    points, velocities = np.random.default_rng(2).uniform(-2, 2, (2, len(VARIABLES), LANES))
    velocities[-1] = 1  # that of the time
    step = 1e-6
    compared = 0
    for _ in range(100):
        formula = random_formula(rng, [*VARIABLES, "a"], depth=4)
        states = " ; ".join(f"{name}' = 0 ; {name}(0) = 0" for name in "xyz")
        model = read(f"total = {formula} ; a = 0.7 ; {states}")
        work = new_workspace(model._program, model.parameters)
        work.ports.variables.array[:] = points
        work.ports.velocities.array[:] = velocities[:-1]
        run_program(work, model._program.code)
        expected = in_python([formula], points)
        np.testing.assert_allclose(work.ports.total.array, expected, rtol=1e-11, atol=1e-12)
        central, is_smooth = finite_differences([formula], points, step * velocities, step)
        np.testing.assert_allclose(work.ports.total_speed.array[is_smooth], central, 1e-5, 1e-6)
        compared += np.count_nonzero(central)
    assert compared > 2000


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rate", "x", "slope"),
    [
        ("1 / (1 + exp(-1000 * x)) - 3 * x", -5, -3),  # the exponential overflows
        ("sqrt(max(0, x)) - 3 * x", -1, -3),
        ("x^n - 3 * x", 0, -3),
        ("x^n - 3 * x", -2, -7),
    ],
)
def test_a_term_that_is_flat_adds_no_undefined_slope(rate, x, slope):
    model = read(f"x' = {rate} ; x(0) = 0 ; n = 2")
    _, jacobian = in_the_engine(model, np.array([[x], [0.0]]))
    assert jacobian[0, 0, 0] == pytest.approx(slope)


@pytest.mark.parametrize(
    ("model", "groups"),
    [
        (example("paper"), {"w": ["w"], "d": ["w d"]}),
        (
            read("x' = x * (1 - y) ; y' = y * (x - 1) ; x(0) = 1 ; y(0) = 2"),
            {"x": ["x"], "y": ["y"]},
        ),
        (
            read("S' = 1 - S * I ; E' = S * I - E ; I' = E - I ; S(0) = 1 ; E(0) = 0 ; I(0) = 1"),
            {"S": [], "E": ["E I"], "I": ["E I"]},
        ),
        (read("x' = 1 - exp(x) ; y' = min(0, x) ; x(0) = 1 ; y(0) = 0"), {"x": [], "y": []}),
    ],
)
def test_closed_groups(model, groups):
    found = {
        state: [" ".join(model.states[member] for member in group) for group in of_state]
        for state, of_state in zip(model.states, closed_groups(model._dynamics), strict=True)
    }
    assert found == groups
