"""A value that misses a limit only by rounding counts as that limit, wherever it is given."""

import numpy as np
import pytest

from beehive_core import ParameterError, Params, scan, seasons, simulate
from beehive_core.evolution import Evolution


@pytest.mark.parametrize(
    ("name", "values", "limit"),
    [
        ("eps_w", np.arange(0.5, 1.01, 0.01), 1),
        ("eps_q", np.arange(1, -0.005, -0.01), 0),
        ("eps_w", np.cumsum(np.full(100, 0.01)), 1),
        ("k", np.exp(np.log([1e6, 1e7])) * (1 + 1e-15), 1e7),
        ("u_d", np.array([1, 0.01], dtype=np.float32), 0.01),
    ],
)
def test_a_computed_range_may_end_on_a_limit(name, values, limit):
    assert float(values[-1]) != limit
    before = values.copy()
    at_limit = Params(**{name: limit})
    assert scan(Params(), **{name: values}).total[-1] == scan(at_limit).total
    assert Params(**{name: values[-1]}) == at_limit
    np.testing.assert_array_equal(values, before)


def test_a_whole_number_may_be_computed():
    almost_three = 0.3 / 0.1
    assert Evolution(matings=almost_three).matings == 3
    found = seasons.scan(Params(), seasons.Seasons(), years=[almost_three, 3])
    assert found.high[0] == found.high[1]
    with pytest.raises(ParameterError, match="whole number"):
        Evolution(matings=3.000001)


def test_times_may_end_on_the_time_span():
    times = np.arange(1, 7.05, 0.1)
    assert times[-1] > 7
    assert simulate(Params(t_end=7), times=times).t[-1] == 7
    with pytest.raises(ParameterError, match=r"not 7\.000001"):
        simulate(Params(t_end=7), times=[7.000001])


def test_the_start_may_be_computed_as_twenty_k():
    k = np.geomspace(100, 1e4, 200)
    w0, d0 = 19.7 * k, 0.3 * k
    assert (w0 + d0 > 20 * k).any()
    assert np.isfinite(scan(Params(t_end=1), k=k, w0=w0, d0=d0).total).all()


@pytest.mark.parametrize("value", [1.000000001, -1e-9, np.float32(1.00001), np.inf, np.nan])
def test_more_than_rounding_is_refused(value):
    with pytest.raises(ParameterError, match="at index 0"):
        scan(Params(), eps_w=np.array([value]))
