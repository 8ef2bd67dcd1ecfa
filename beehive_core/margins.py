"""The boundaries between regions over any parameters, each as the zero level set of a *margin*.

boundaries.py solves the same equations for the altruisms, and docs/model.md lists them. Every
function here takes a table whose fields may be arrays. The letters are as in equilibrium.py.
"""

import numpy as np

from .equilibrium import drone_limit
from .model import Numbers, rates_per_worker, split
from .params import Params


def life(p: Params) -> Numbers:
    """Return λ_w m - 1, which is positive where a hive with workers thrives."""
    a, b = rates_per_worker(p, p.eps_q, p.eps_w)
    return p.lambda_w * np.minimum(b, drone_limit(p, a)) - 1


def energy(p: Params) -> Numbers:
    """Return λ_w b - 1, which is positive where energy alone would let a hive thrive."""
    return p.lambda_w * rates_per_worker(p, p.eps_q, p.eps_w).energy_limit - 1


def drone_shortage(p: Params) -> Numbers:
    """Return a margin that is positive in regions E, F and G, where drones are too few."""
    a, b = rates_per_worker(p, p.eps_q, p.eps_w)
    return p.lambda_w * b - np.maximum(p.lambda_w * drone_limit(p, a), 1)


def published_drone_shortage(p: Params) -> Numbers:
    """Return a margin that is positive where the paper takes drones to be the limit."""
    a, b = rates_per_worker(p, p.eps_q, p.eps_w)
    return 2 * b + b / p.lambda_d - a


def right_of_split(p: Params) -> Numbers:
    """Return a margin that is positive where the queen's eggs allow less than drones' energy."""
    return p.eps_q - split(p)


def outside_region_g(p: Params) -> Numbers:
    """Return a margin that is positive where a hive thrives, or dies for lack of energy."""
    return np.maximum(life(p), -energy(p))
