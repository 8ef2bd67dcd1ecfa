"""The vector functions agree with NumPy's, at the ends of their ranges too."""

import itertools

import numpy as np
import pytest

from beehive_core.equations.engine.vectors import LANES

from ..models import read
from ..test_derivatives import in_the_engine

pytestmark = pytest.mark.slow

RNG = np.random.default_rng(1)
SPECIAL = [0.0, 1.0, -1.0, 2.0, -3.0, 0.5, 1e-310, 1e-300, 1e308, 800, -800, np.inf, np.nan]
NEAR_ZERO = RNG.uniform(-3, 3, 3000)
ANY_SIZE = RNG.choice([-1, 1], 3000) * 10 ** RNG.uniform(-300, 300, 3000)


def computed(formula, x, y=0.0):
    model = read(f"x' = {formula} ; y' = 0 ; x(0) = 0 ; y(0) = 0")
    points = np.array(np.broadcast_arrays(x, y, 0.0))
    padded = np.pad(points, [(0, 0), (0, -len(x) % LANES)])
    blocks = np.split(padded, padded.shape[1] // LANES, axis=1)
    return np.concatenate([in_the_engine(model, block)[0][0] for block in blocks])[: len(x)]


@pytest.mark.parametrize(
    ("name", "function", "x"),
    [
        ("exp", np.exp, RNG.uniform(-700, 709, 3000)),
        ("ln", np.log, np.concatenate([ANY_SIZE, 1 + NEAR_ZERO * 1e-9])),
        ("sqrt", np.sqrt, ANY_SIZE),
        ("tanh", np.tanh, ANY_SIZE),
    ],
)
def test_to_a_few_units_in_the_last_place(name, function, x):
    x = np.concatenate([x, NEAR_ZERO, SPECIAL, [-np.inf]])
    with np.errstate(all="ignore"):
        np.testing.assert_allclose(computed(f"{name}(x)", x), function(x), rtol=2e-15)


@pytest.mark.parametrize("name", ["sin", "cos"])
def test_waves(name):
    x = np.concatenate([NEAR_ZERO, 1e6 * NEAR_ZERO, [0, np.pi / 2, np.pi, np.inf, np.nan]])
    with np.errstate(all="ignore"):
        expected = getattr(np, name)(x)
    np.testing.assert_allclose(computed(f"{name}(x)", x), expected, rtol=2e-15, atol=1e-18)
    assert np.all(np.abs(computed(f"{name}(x)", ANY_SIZE)) <= 1)


def test_powers():
    x, y = np.transpose(list(itertools.product([0, 1, -1, 2, -3, 0.5, -0.5, np.nan], repeat=2)))
    x, y = np.concatenate([x, NEAR_ZERO]), np.concatenate([y, 5 * NEAR_ZERO[::-1]])
    with np.errstate(all="ignore"):
        np.testing.assert_allclose(computed("x^y", x, y), x**y, rtol=1e-13)


@pytest.mark.parametrize(("name", "function"), [("min", np.minimum), ("max", np.maximum)])
def test_min_and_max_hide_no_undefined_value(name, function):
    x, y = np.transpose(list(itertools.product(SPECIAL, repeat=2)))
    np.testing.assert_array_equal(computed(f"{name}(x, y)", x, y), function(x, y))
