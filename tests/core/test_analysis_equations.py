"""The eigenvalues and elasticities, which are written by hand, agree with reactions.py."""

import math
from dataclasses import replace

import numpy as np

from beehive_core import eigenvalues, elasticities
from beehive_core.kinks import BirthLimit, binding_limits
from tests.core.statement import Bees, StatedHive, resting_bees, slope
from tests.core.test_equations import HIVES, check


def living_hives():
    """Return each living hive with the bees at which the reactions let it rest."""
    pairs = [(p, resting_bees(StatedHive(p))) for p in HIVES]
    return [(p, rest) for p, rest in pairs if rest is not None]


def test_binding_limits():
    met = set()
    for p, rest in living_hives():
        stated = StatedHive(p).quantities(rest)
        [(limit, births)] = binding_limits(p).items()
        allowed = eval(limit.value, stated)  # each limit is named by its term in the reactions
        found = [births * rest.w, allowed]
        check("beehive_core/kinks.py: binding_limits", found, stated["E_d"], p, rtol=1e-7)
        met.add(limit)
    assert met == set(BirthLimit)


def stated_eigenvalues(p, rest):
    hive = StatedHive(p)
    by_w = slope(lambda w: np.array(hive.changes(Bees(w, rest.d))), rest.w, step=1e-6 * rest.w)
    by_d = slope(lambda d: np.array(hive.changes(Bees(rest.w, d))), rest.d, step=1e-6 * rest.d)
    return np.sort_complex(np.linalg.eigvals(np.column_stack([by_w, by_d])))[::-1]


def test_eigenvalues():
    for p, rest in living_hives():
        stated = stated_eigenvalues(p, rest)
        check("beehive_core/stability.py: _jacobian", eigenvalues(p), stated, p, rtol=1e-5)


def stated_elasticity(p, rest, name):
    def log_total(log_value):
        hive = StatedHive(replace(p, **{name: math.exp(log_value)}))
        return math.log(hive.equilibrium_near(rest).total)

    return slope(log_total, math.log(getattr(p, name)), step=1e-5)


def test_elasticities():
    for p, rest in living_hives():
        for name, found in elasticities(p).items():
            copy = f"beehive_core/sensitivity.py: the elasticity of {name}"
            check(copy, found, stated_elasticity(p, rest, name), p, rtol=1e-5, atol=1e-7)
