"""Find which limits on births bind at a hive's equilibrium. Where two do, it is on a kink.

The equilibrium's derivatives depend on the limit, so stability.py and sensitivity.py start here.
"""

import math
from enum import Enum

from .equilibrium import drone_limit
from .model import queen_rates, rates_per_worker
from .params import Params

# Limits whose relative difference is this small count as equal. At the most unequal costs,
# rounding leaves the best hive about 1e-12 away from its kink.
TIE_TOLERANCE = 1e-9


class BirthLimit(Enum):
    """One of the three terms of E_d = min(E_q, d, J_d / u_d)."""

    QUEEN_EGGS = "E_q"
    DRONE_COUNT = "d"
    DRONE_ENERGY = "J_d / u_d"


def binding_limits(p: Params) -> dict[BirthLimit, float]:
    """Return the tightest limit and any that ties with it, each with its births per worker."""
    allowed = {
        BirthLimit.QUEEN_EGGS: p.eps_w * queen_rates(p, p.eps_q).egg_yield,
        BirthLimit.DRONE_ENERGY: p.eps_w * p.eps_q / p.u_d,
        BirthLimit.DRONE_COUNT: drone_limit(p, rates_per_worker(p, p.eps_q, p.eps_w).eggs),
    }
    fewest = min(allowed.values())
    return {
        limit: float(births)
        for limit, births in allowed.items()
        if math.isclose(births, fewest, rel_tol=TIE_TOLERANCE)
    }
