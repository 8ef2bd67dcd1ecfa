"""How much each parameter matters to a hive's size at equilibrium: the elasticities. This is ours.

docs/model.md derives them, in the letters of equilibrium.py. They are written out by hand, and
tests/core/test_analysis_equations.py checks them against reactions.py.
"""

import math
from typing import NamedTuple

from .equilibrium import equilibrium
from .kinks import BirthLimit, binding_limits
from .model import queen_rates
from .params import Params

# The parameters that the size of a living hive depends on.
SIZE_PARAMETERS = ("eps_q", "eps_w", "k", "lambda_w", "lambda_d", "u_w", "u_q", "u_d")


class Elasticity(NamedTuple):
    """d ln N / d ln x as the parameter x falls, and as it rises. They differ only on a kink."""

    left: float
    right: float

    @property
    def mean(self) -> float:
        return (self.left + self.right) / 2


def elasticities(p: Params) -> dict[str, float]:
    """Return d ln N / d ln x by the name of each parameter x, where N is the equilibrium's total.

    A dead hive gives NaN. On a kink each is the mean of the left and the right derivative. At
    eps_w = 1, which cannot rise, that of eps_w is the left derivative alone.
    """
    return {name: sides.mean for name, sides in sided_elasticities(p).items()}


def sided_elasticities(p: Params) -> dict[str, Elasticity]:
    """Return both sides of each elasticity. At eps_w = 1, its left side stands for both."""
    total = equilibrium(p).total
    if total == 0:
        return dict.fromkeys(SIZE_PARAMETERS, Elasticity(left=math.nan, right=math.nan))

    under_each_limit = [
        _elasticities_under(limit, p, m=births, total=total)
        for limit, births in binding_limits(p).items()
    ]
    found = {}
    for name in SIZE_PARAMETERS:
        # N is the least of what the limits allow. So where they tie, the one with the lowest slope
        # takes over to the right, and the one with the highest to the left.
        slopes = [under_limit[name] for under_limit in under_each_limit]
        left = max(slopes)
        can_rise = name != "eps_w" or p.eps_w < 1
        found[name] = Elasticity(left=left, right=min(slopes) if can_rise else left)
    return found


def _elasticities_under(
    limit: BirthLimit, p: Params, *, m: float, total: float
) -> dict[str, float]:
    """Differentiate N = k (1 + ln(λ_w m)), as if this limit alone set m."""
    of_births = _elasticities_of_births(limit, p, m=m)
    size_by_births = p.k / total  # d ln N / d ln m
    found = dict.fromkeys(SIZE_PARAMETERS, 0.0)
    found["k"] = 1.0
    found["lambda_w"] = size_by_births
    for name, elasticity in of_births.items():
        found[name] += size_by_births * elasticity  # adding to 0.0 also turns -0.0 into 0.0
    return found


def _elasticities_of_births(limit: BirthLimit, p: Params, *, m: float) -> dict[str, float]:
    """Return d ln m / d ln x for the parameters that this limit depends on."""
    if limit is BirthLimit.QUEEN_EGGS:  # m = ε_w (1 - ε_q) / u_q
        return {"eps_q": -p.eps_q / (1 - p.eps_q), "eps_w": 1, "u_q": -1}
    if limit is BirthLimit.DRONE_ENERGY:  # m = ε_w ε_q / u_d
        return {"eps_q": 1, "eps_w": 1, "u_d": -1}

    # Here ρm² + 2m = a, so that 2m (1 + ρm) d ln m = da - ρm² d ln ρ.
    rho = p.lambda_w / p.lambda_d
    eggs_by_births = 2 * m * (1 + rho * m)
    queen_eggs = p.eps_w * queen_rates(p, p.eps_q).egg_yield
    spare_eggs = {  # the right side, for d ln x = 1
        "eps_q": -p.eps_w * p.eps_q / p.u_q,
        "eps_w": queen_eggs - p.eps_w / p.u_w,
        "lambda_w": -rho * m**2,
        "lambda_d": rho * m**2,
        "u_w": -(1 - p.eps_w) / p.u_w,
        "u_q": -queen_eggs,
    }
    return {name: eggs / eggs_by_births for name, eggs in spare_eggs.items()}
