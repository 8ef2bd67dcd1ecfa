"""The weights that combine Rodas4's stages meet their order conditions."""

import numpy as np
import pytest

from beehive_core.equations.engine import rodas
from beehive_core.solver.rosenbrock import GAMMA


def conditions(weights):
    """Return what the weights make of the four elementary differentials up to third order."""
    a, c = (np.pad(table, [(0, 0), (0, 1)]) for table in (rodas._A, rodas._C))
    gamma = np.linalg.inv(np.eye(6) / GAMMA - c)
    alpha = a @ gamma
    beta, ones = alpha + gamma, np.ones(6)
    b = np.pad(weights, (0, 6 - len(weights))) @ gamma
    return [b @ ones, b @ beta @ ones, b @ (alpha @ ones) ** 2, b @ beta @ beta @ ones]


@pytest.mark.parametrize("s", [0.3, 0.7, 1])
def test_the_dense_output_is_of_third_order(s):
    curve = np.pad(np.add(rodas.BEND, s * np.array(rodas.TWIST)), (0, 1))
    weights = s * (rodas.CHANGE + (1 - s) * curve)
    assert conditions(weights) == pytest.approx([s, s**2 / 2, s**3 / 3, s**3 / 6], abs=1e-13)


def test_the_end_slope_is_of_third_order():
    assert conditions(rodas.END_SLOPE) == pytest.approx([1, 1, 1, 1 / 2], abs=1e-13)


def test_the_dense_error_cancels_to_third_order():
    assert conditions(rodas.DENSE_ERROR) == pytest.approx([0, 0, 0, 0], abs=1e-13)
