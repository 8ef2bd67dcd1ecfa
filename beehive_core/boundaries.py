"""The curves between the regions of the equilibrium, for any constants.

docs/model.md lists their equations, and tests/core/test_equations.py checks them against
reactions.py. a and b are the rates per worker, q and β the queen's rates, and ρ is λ_w/λ_d.
"""

from collections.abc import Iterable
from functools import partial

import numpy as np

from .curves import Curve, clip_curve
from .equilibrium import positive_root
from .model import Array, Numbers, queen_rates, rates_per_worker, split
from .params import Params

# The curves bend most near the map's edges and the split, so the samples gather at both ends.
_SHARES = (1 - np.cos(np.linspace(0, np.pi, 100))) / 2
_BOUNDARY_NAMES = (
    "split",
    "viability_energy",
    "viability_drones",
    "limiting_factor",
    "limiting_factor_published",
)


def boundaries(p: Params) -> dict[str, Curve]:
    """Return named curves for p's constants, each clipped to where it separates two regions.

    The names are split, viability_energy, viability_drones, limiting_factor and
    limiting_factor_published.
    """
    return named_curves(p, _BOUNDARY_NAMES)


def named_curves(p: Params, names: Iterable[str]) -> dict[str, Curve]:
    """Return the curves with these names. Clipping is slow, so ask only for those that you draw.

    Besides the names in `boundaries`, there are the two parts of viability_energy. On its side with
    enough energy, hives thrive beside energy_edge_of_life, and die for lack of drones beside
    energy_edge_of_g.
    """
    eps_q = _eps_q_samples(p)
    with np.errstate(divide="ignore", invalid="ignore"):  # such points are clipped away
        # The edge of G may be all but vertical or all but flat, so sample it from both axes.
        eps_w_for_drones = np.union1d(_SHARES, _viability_drones_eps_w(p, eps_q))
        # Where energy's edge is steep, a whole piece of it could fall between two samples.
        eps_q_for_energy = np.union1d(eps_q, _viability_energy_eps_q(p, _SHARES))
        # How each curve is traced, where it is sampled, and which of its points are wanted.
        recipes = {
            "split": (_split, _SHARES, _is_outside_region_g),
            "viability_energy": (_viability_energy, eps_q, None),
            "energy_edge_of_life": (_viability_energy, eps_q, _has_enough_eggs),
            "energy_edge_of_g": (_viability_energy, eps_q_for_energy, _lacks_eggs),
            "viability_drones": (_viability_drones, eps_w_for_drones, _has_enough_energy),
            "limiting_factor": (_limiting_factor, eps_q, _has_enough_energy),
            "limiting_factor_published": (_limiting_factor_published, eps_q, _has_enough_energy),
        }
        curves = {}
        for name in names:
            trace, samples, condition = recipes[name]
            is_wanted = partial(condition, p) if condition else None
            curves[name] = clip_curve(partial(trace, p), samples=samples, is_wanted=is_wanted)
        return curves


def _eps_q_samples(p: Params) -> Array:
    left_of_split = _SHARES[:-1] * split(p)
    right_of_split = split(p) + _SHARES * (1 - split(p))
    return np.concatenate([left_of_split, right_of_split])


def _split(p: Params, eps_w: Array) -> Curve:
    """Trace where the queen's eggs and the drones' energy allow equally many fertilizations."""
    return Curve(eps_q=np.full_like(eps_w, split(p)), eps_w=eps_w)


def _viability_energy(p: Params, eps_q: Array) -> Curve:
    """Trace where energy pays for just one new worker in a worker's life: λ_w b = 1."""
    beta = queen_rates(p, eps_q).fertilization_yield
    return Curve(eps_q=eps_q, eps_w=1 / (p.lambda_w * beta))


def _viability_energy_eps_q(p: Params, eps_w: Array) -> Array:
    """Return the ε_q of that curve at each ε_w, on both sides of the split."""
    beta = 1 / (p.lambda_w * eps_w)
    eps_q = np.concatenate([beta * p.u_d, 1 - beta * p.u_q])
    return eps_q[(eps_q > 0) & (eps_q < 1)]


def _fewest_eggs(p: Params) -> float:
    """Return the a below which a hive dies out for lack of drones."""
    return (2 + 1 / p.lambda_d) / p.lambda_w


def _viability_drones(p: Params, eps_w: Array) -> Curve:
    """Trace where a hive lays the fewest eggs that it can live on."""
    queen_eggs = _fewest_eggs(p) - (1 - eps_w) / p.u_w
    return Curve(eps_q=1 - p.u_q * queen_eggs / eps_w, eps_w=eps_w)


def _viability_drones_eps_w(p: Params, eps_q: Array) -> Array:
    """Return the ε_w of that curve at each ε_q at which it lies within the map."""
    eps_w: Array = (_fewest_eggs(p) - 1 / p.u_w) / (queen_rates(p, eps_q).egg_yield - 1 / p.u_w)
    return eps_w[(eps_w > 0) & (eps_w < 1)]


def _limiting_factor(p: Params, eps_q: Array) -> Curve:
    """Trace where the number of drones becomes the limit: a = 2b + ρb², a quadratic in ε_w."""
    q, beta = queen_rates(p, eps_q)
    rho = p.lambda_w / p.lambda_d
    eps_w = positive_root(rho * beta**2, 2 * beta - q + 1 / p.u_w, 1 / p.u_w)
    return Curve(eps_q=eps_q, eps_w=eps_w)


def _limiting_factor_published(p: Params, eps_q: Array) -> Curve:
    """Trace the paper's version of that curve, which leaves out crowding: a = 2b + b/λ_d."""
    q, beta = queen_rates(p, eps_q)
    return Curve(eps_q=eps_q, eps_w=1 / (1 + p.u_w * ((2 + 1 / p.lambda_d) * beta - q)))


def _has_enough_energy(p: Params, points: Curve) -> Numbers:
    return p.lambda_w * rates_per_worker(p, points.eps_q, points.eps_w).energy_limit > 1


def _has_enough_eggs(p: Params, points: Curve) -> Numbers:
    return rates_per_worker(p, points.eps_q, points.eps_w).eggs > _fewest_eggs(p)


def _lacks_eggs(p: Params, points: Curve) -> Numbers:
    return ~_has_enough_eggs(p, points)


def _is_outside_region_g(p: Params, points: Curve) -> Numbers:
    return _has_enough_eggs(p, points) | ~_has_enough_energy(p, points)
