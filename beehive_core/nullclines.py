"""Where workers, or drones, are momentarily steady. This analysis is ours, not the paper's.

Along a ray with r drones per worker, each equation fixes the crowding c alone. So each nullcline is
a straight piece up to N = k, where c = 1, and then a curve on which every ray has one point.
a and b are the rates per worker. tests/core/test_equations.py checks both against reactions.py.
"""

from typing import NamedTuple

import numpy as np

from .model import Array, crowded_total, rates_per_worker
from .params import Params

_SAMPLES = 120


class Nullcline(NamedTuple):
    """Points with w workers and d drones, for the phase plane. NaN separates branches."""

    w: Array
    d: Array


def nullclines(p: Params, reach: float) -> dict[str, Nullcline]:
    """Return where w' = 0 as "workers", and where d' = 0 as "drones", out to N = reach."""
    return {"workers": _steady_workers(p, reach), "drones": _steady_drones(p, reach)}


def _steady_workers(p: Params, reach: float) -> Nullcline:
    """Solve w' = 0, which is c = λ_w min(b, r), or w = 0."""
    b = rates_per_worker(p, p.eps_q, p.eps_w).energy_limit
    no_workers = _join(_point(w=0, d=0), _point(w=0, d=reach))  # none are born, and none die
    if p.lambda_w * b <= 1:
        return no_workers

    r = np.geomspace(1 / p.lambda_w, b, _SAMPLES)
    short_of_drones = _on_rays(r, total=crowded_total(p, np.maximum(1, p.lambda_w * r)))
    # With drones to spare only the total matters, so the line runs straight on to the axis.
    on_axis = _point(w=0, d=crowded_total(p, p.lambda_w * b))
    gap = _point(w=np.nan, d=np.nan)
    return _join(_point(w=0, d=0), short_of_drones, on_axis, gap, no_workers)


def _steady_drones(p: Params, reach: float) -> Nullcline:
    """Solve d' = 0, which is a - 2 min(b, r) = c r/λ_d."""
    a, b = rates_per_worker(p, p.eps_q, p.eps_w)
    if a == 0:  # with no eggs, drones are steady only once they are gone
        return _join(_point(w=0, d=0), _point(w=reach, d=0))

    c = np.exp(np.linspace(0, max(reach / p.k - 1, 0), _SAMPLES))
    uncrowded_r = max(a / (2 + 1 / p.lambda_d), p.lambda_d * (a - 2 * b))
    if b < uncrowded_r < b * c[-1]:  # add the corner at which drones become the limit
        c = np.union1d(c, [uncrowded_r / b])
    r = np.maximum(a / (2 + c / p.lambda_d), p.lambda_d * (a - 2 * b) / c)
    return _join(_point(w=0, d=0), _on_rays(r, total=crowded_total(p, c)))


def _point(*, w: float, d: float) -> Nullcline:
    return Nullcline(w=np.array([w], dtype=float), d=np.array([d], dtype=float))


def _on_rays(r: Array, *, total: Array) -> Nullcline:
    """Return the points that have these totals and r drones per worker."""
    return Nullcline(w=total / (1 + r), d=total * r / (1 + r))


def _join(*pieces: Nullcline) -> Nullcline:
    return Nullcline(
        w=np.concatenate([piece.w for piece in pieces]),
        d=np.concatenate([piece.d for piece in pieces]),
    )
