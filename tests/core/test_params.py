"""The table of parameters accepts what it should, and says why it refuses the rest."""

import dataclasses
import math
import subprocess
import sys

import numpy as np
import pytest

from beehive_core import ParameterError, Params
from beehive_core.params import SPECS
from beehive_core.table import exact_text


@pytest.mark.parametrize("name", SPECS)
@pytest.mark.parametrize("value", [-1, math.nan, math.inf, "3", None, True, 10**400])
def test_a_bad_value_is_refused_by_name_and_range(name, value):
    with pytest.raises(ParameterError) as error:
        Params(**{name: value})
    assert name in str(error.value)
    assert SPECS[name].accepted in str(error.value)


@pytest.mark.parametrize("name", [name for name in SPECS if math.isfinite(SPECS[name].high)])
def test_limits_are_inclusive_and_forgive_rounding_alone(name):
    for limit, outward in (SPECS[name].low, -1), (SPECS[name].high, 1):
        assert getattr(Params(**{name: limit}), name) == limit
        assert getattr(Params(**{name: math.nextafter(limit, outward * math.inf)}), name) == limit
        beyond = limit + outward * 1e-9 * max(limit, 1)
        with pytest.raises(ValueError, match=name) as error:
            Params(**{name: beyond})
        assert exact_text(beyond) in str(error.value)


def test_the_start_may_not_exceed_twenty_k():
    assert Params(k=100, w0=1000, d0=1000).w0 == 1000
    with pytest.raises(ParameterError, match=r"1000 \+ 1001.*2000"):
        Params(k=100, w0=1000, d0=1001)


@pytest.mark.parametrize("name", SPECS)
def test_a_slider_stops_at_its_default_and_at_round_accepted_values(name):
    stops = SPECS[name].stops
    assert getattr(Params(), name) in stops
    assert list(stops) == sorted(set(stops))
    assert all(SPECS[name].allows(stop) and float(f"{stop:.4g}") == stop for stop in stops)


def test_params_are_frozen_and_compare_by_value():
    with pytest.raises(dataclasses.FrozenInstanceError):
        Params().k = 500
    assert repr(Params(eps_q=-0.0, k=np.int64(500))) == repr(Params(eps_q=0, k=500.0))


def test_numpy_values_are_numbers_and_arrays_are_not():
    assert Params(k=np.array(500), eps_q=np.float32(0.5)) == Params(k=500, eps_q=0.5)
    for value in np.array([500, 600]), np.array("500"), np.array(True):
        with pytest.raises(ParameterError):
            Params(k=value)


def test_the_core_imports_nothing_from_the_web():
    code = "import sys, beehive_core.claims; print({'dash', 'plotly', 'flask'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
