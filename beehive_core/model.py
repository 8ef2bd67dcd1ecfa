"""The paper's model as functions of a hive with w workers and d drones.

`flows` and `derivatives` evaluate the formulas in reactions.py. The other functions restate parts
of them per worker, for the kernels and the closed forms. tests/core/test_equations.py checks that
they agree.
"""

from dataclasses import dataclass, fields
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .formulas import FOR_ARRAYS, add_quantities, make_right_hand_side, starting_values
from .params import Params
from .reactions import EGGS, ENERGY

Array: TypeAlias = NDArray[np.float64]
Numbers: TypeAlias = Any  # a float, or an array that broadcasts

_MIN_WORKERS = 1e-9  # for a ratio of drones to workers to mean anything


@dataclass(frozen=True)
class Flows:
    """Energy (J) and eggs (E) per time step, under their letters in reactions.py."""

    J_w: Numbers  # the energy that the workers keep
    J_q: Numbers  # that the queen keeps
    J_d: Numbers  # that the drones get
    E_w: Numbers  # the eggs that the workers lay
    E_q: Numbers  # that the queen lays
    E_d: Numbers  # that the drones fertilize


class QueenRates(NamedTuple):
    """What one unit of energy buys once it is passed to the queen."""

    egg_yield: Numbers  # q
    fertilization_yield: Numbers  # β, if drones are to spare


class RatesPerWorker(NamedTuple):
    """What one worker's energy buys. Altruism reaches the dynamics through these two alone."""

    eggs: Numbers  # a
    energy_limit: Numbers  # b: the fertilizations that energy allows


def flows(p: Params, w: Numbers, d: Numbers) -> Flows:
    """Return the energy and the eggs of a hive with w workers and d drones."""
    values = starting_values(p, w, d)
    add_quantities(values, ENERGY + EGGS)
    return Flows(**{field.name: values[field.name] for field in fields(Flows)})


def derivatives(p: Params, w: ArrayLike, d: ArrayLike) -> tuple[Numbers, Numbers]:
    """Return (w', d') for w workers and d drones, which are numbers or arrays that broadcast.

    A general solver also tries states that no hive has:

    - A negative number of bees counts as none. Otherwise negative workers would lay negative
      eggs, and a dying hive that is stepped just under zero would run away from it.
    - From about 700 times k bees, deaths overflow to -inf or NaN, without a warning. That makes a
      solver reject its trial step, whereas it may accept one with a huge finite slope.
    """
    workers = np.maximum(np.asarray(w, dtype=float), 0)
    drones = np.maximum(np.asarray(d, dtype=float), 0)
    right_hand_side = make_right_hand_side(p, FOR_ARRAYS)
    with np.errstate(over="ignore", invalid="ignore"):
        return right_hand_side(workers, drones)


def queen_rates(p: Params, eps_q: Numbers) -> QueenRates:
    """Return q and β under p's constants, for a number or an array of queen altruism."""
    egg_yield = (1 - eps_q) / p.u_q
    return QueenRates(egg_yield=egg_yield, fertilization_yield=np.minimum(egg_yield, eps_q / p.u_d))


def rates_per_worker(p: Params, eps_q: Numbers, eps_w: Numbers) -> RatesPerWorker:
    """Return a and b under p's constants, for numbers or arrays of altruism."""
    queen = queen_rates(p, eps_q)
    return RatesPerWorker(
        eggs=(1 - eps_w) / p.u_w + eps_w * queen.egg_yield,
        energy_limit=eps_w * queen.fertilization_yield,
    )


def split(p: Params) -> float:
    """Return the ε_q at which drones have just the energy to fertilize every egg of the queen."""
    return p.u_d / (p.u_q + p.u_d)


def crowded_total(p: Params, crowding: Numbers) -> Numbers:
    """Return the number of bees at which crowding multiplies deaths by this factor, from 1 up."""
    return p.k * (1 + np.log(crowding))


def has_ratio(workers: Numbers, total: Numbers) -> Numbers:
    """Tell whether drones per worker is defined: that takes one bee, and some trace of workers."""
    return (total >= 1) & (workers > _MIN_WORKERS)
