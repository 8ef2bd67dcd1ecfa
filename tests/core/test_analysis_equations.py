"""The eigenvalues and elasticities, which are written by hand, agree with reactions.py."""

import math
from dataclasses import replace

import numpy as np

from beehive_core import eigenvalues, elasticities
from beehive_core.kinks import BirthLimit, binding_limits
from tests.core.statement import Bees, StatedHive, equilibrium_bees, slope
from tests.core.test_equations import HIVES, check


def living_hives():
    """Return each living hive with its equilibrium under the reactions."""
    pairs = [(p, equilibrium_bees(StatedHive(p))) for p in HIVES]
    return [(p, steady_state) for p, steady_state in pairs if steady_state is not None]


def test_binding_limits():
    met = set()
    for p, steady_state in living_hives():
        stated = StatedHive(p).quantities(steady_state)
        [(limit, births)] = binding_limits(p).items()
        allowed = eval(limit.value, stated)  # each limit is named by its term in the reactions
        found = [births * steady_state.w, allowed]
        check("beehive_core/kinks.py: binding_limits", found, stated["E_d"], p, rtol=1e-7)
        met.add(limit)
    assert met == set(BirthLimit)


def stated_eigenvalues(p, steady_state):
    hive = StatedHive(p)
    by_w = slope(
        lambda w: np.array(hive.changes(Bees(w, steady_state.d))),
        steady_state.w,
        step=1e-6 * steady_state.w,
    )
    by_d = slope(
        lambda d: np.array(hive.changes(Bees(steady_state.w, d))),
        steady_state.d,
        step=1e-6 * steady_state.d,
    )
    return np.sort_complex(np.linalg.eigvals(np.column_stack([by_w, by_d])))[::-1]


def test_eigenvalues():
    for p, steady_state in living_hives():
        stated = stated_eigenvalues(p, steady_state)
        check("beehive_core/stability.py: _jacobian", eigenvalues(p), stated, p, rtol=1e-5)


def stated_elasticity(p, steady_state, name):
    def log_total(log_value):
        hive = StatedHive(replace(p, **{name: math.exp(log_value)}))
        return math.log(hive.equilibrium_near(steady_state).total)

    return slope(log_total, math.log(getattr(p, name)), step=1e-5)


def test_elasticities():
    for p, steady_state in living_hives():
        for name, found in elasticities(p).items():
            copy = f"beehive_core/sensitivity.py: the elasticity of {name}"
            check(copy, found, stated_elasticity(p, steady_state, name), p, rtol=1e-5, atol=1e-7)
