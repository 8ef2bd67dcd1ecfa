"""The kernels' own exponential function meets the library's."""

import math

import numpy as np
import pytest

from beehive_core.solver.exponential import exp


def test_the_polynomial_exp():
    for x in np.linspace(-40, 40, 801):
        assert exp(x) == pytest.approx(math.exp(x), rel=2e-14)
