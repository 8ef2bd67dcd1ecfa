"""The test oracle: a hive worked out numerically from beehive_core/reactions.py alone.

Nothing here knows a closed form or a kernel, so it follows any change to the reactions.
"""

import math
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, root

from beehive_core import Params
from beehive_core.formulas import FOR_FLOATS, add_quantities, net_changes, starting_values
from beehive_core.reactions import DEATH_FACTORS, EGGS, ENERGY

LOG_RATIO_LIMIT = 25  # searches take ln(d/w) to lie within this of 0


class Bees(NamedTuple):
    """Numbers of workers and drones, or their changes per time step."""

    w: float
    d: float

    @property
    def total(self):
        return self.w + self.d


def bees_with_ratio(*, total, log_ratio):
    """Divide a total so that ln(d/w) is as given."""
    workers = total / (1 + math.exp(log_ratio))
    return Bees(w=workers, d=workers * math.exp(log_ratio))


@dataclass(frozen=True)
class StatedHive:
    """The reactions for one Params, with the changes that the docs give for the other models."""

    p: Params
    forage: float = 1  # multiplies the energy of each caste
    warmth: float = 0  # adds max(0, 1 - forage) warmth / N to the factor on deaths
    queen_lays: bool = True
    policing: float = 0  # the share of workers' eggs that is destroyed

    def quantities(self, bees, *, unlimited_drones=False):
        """Return every quantity by its symbol. With unlimited drones, only energy limits E_d."""
        values = starting_values(self.p, bees.w, bees.d, FOR_FLOATS)
        add_quantities(values, ENERGY + DEATH_FACTORS)
        values["c"] += max(0, 1 - self.forage) * self.warmth / bees.total
        for symbol in "J_w", "J_q", "J_d":
            values[symbol] *= self.forage
        values["J_w"] *= 1 - self.policing
        if not self.queen_lays:
            values["J_q"] = 0
        if unlimited_drones:
            values["d"] = math.inf
        add_quantities(values, EGGS)
        return values

    def changes(self, bees):
        """Return w' and d'."""
        worker_change, drone_change = net_changes(self.quantities(bees))
        return Bees(w=worker_change, d=drone_change)

    def affordable_fertilizations(self, bees):
        """Return what E_d would be if the number of drones did not limit it."""
        return self.quantities(bees, unlimited_drones=True)["E_d"]

    def log_slopes(self, y, z):
        """Return y' and z' for the kernels' state, y = ln(N/k) and z = ln(w/N)."""
        total = self.p.k * math.exp(y)
        bees = Bees(w=total * math.exp(z), d=-total * math.expm1(z))
        change = self.changes(bees)
        y_slope = change.total / total
        return np.array([y_slope, change.w / bees.w - y_slope])

    def at_drone_limit(self, total):
        """Return the bees at which there are just as many drones as energy pays for."""

        def spare_drones(log_ratio):
            bees = bees_with_ratio(total=total, log_ratio=log_ratio)
            return bees.d - self.affordable_fertilizations(bees)

        return self._where_zero(spare_drones, total)

    def with_steady_drones(self, total):
        """Return the bees at which d' = 0."""

        def drone_change(log_ratio):
            return self.changes(bees_with_ratio(total=total, log_ratio=log_ratio)).d

        return self._where_zero(drone_change, total)

    def _where_zero(self, function, total):
        log_ratio = brentq(function, -LOG_RATIO_LIMIT, LOG_RATIO_LIMIT, xtol=1e-13)
        return bees_with_ratio(total=total, log_ratio=log_ratio)

    def growth_rates(self, log_bees):
        """Return w'/w and d'/d, given ln w and ln d."""
        # A solver's trial step may go far beyond any real hive, where exp overflows.
        w, d = np.exp(np.clip(log_bees, -200, math.log(50 * self.p.k))).tolist()
        bees = Bees(w=w, d=d)
        change = self.changes(bees)
        return change.w / bees.w, change.d / bees.d

    def equilibrium_near(self, bees):
        """Return the bees at which nothing changes, from a close guess."""
        w, d = np.exp(root(self.growth_rates, np.log(bees), tol=1e-14).x)
        return Bees(w=w, d=d)


@cache
def equilibrium_bees(hive):
    """Integrate a large hive to its equilibrium, and return its bees, or None if it dies out."""
    k = hive.p.k

    def dies(t, log_bees):
        return log_bees[0] - math.log(1e-9 * k)

    dies.terminal = True
    run = solve_ivp(
        lambda t, log_bees: hive.growth_rates(log_bees),
        (0, 1e8),
        np.log([k, k / 100]),
        method="LSODA",
        events=dies,
        rtol=1e-7,
        first_step=1e-4,
    )
    assert run.success, run.message
    if run.t_events[0].size:
        return None
    w, d = np.exp(run.y[:, -1])
    return hive.equilibrium_near(Bees(w=w, d=d))


def bees_after(hive_at, bees, *, start, end):
    """Integrate from one time to another, where hive_at(t) gives the StatedHive at each time."""

    def slopes(t, state):
        w, d = np.maximum(state, 0)
        return hive_at(t).changes(Bees(w=w, d=d))

    w, d = solve_ivp(slopes, (start, end), bees, method="LSODA", rtol=1e-10, atol=1e-10).y[:, -1]
    return Bees(w=w, d=d)


def slope(function, at, step=1e-6):
    """Return a function's derivative by central differences."""
    return (function(at + step) - function(at - step)) / (2 * step)
