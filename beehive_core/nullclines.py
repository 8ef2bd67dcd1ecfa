"""Where workers, or drones, are momentarily steady. This analysis is ours, not the paper's.

Along a ray d = r w both equations fix the crowding c alone. So each nullcline is a straight
piece up to N = k, where c = 1, and then a curve on which every ray has one point.
"""

import numpy as np

from .model import Array, crowded_total, rates_per_worker
from .params import Params

SAMPLES = 120
GAP = [np.nan]


def nullclines(p: Params, reach: float) -> dict[str, tuple[Array, Array]]:
    """(w, d) along all branches of w' = 0 and d' = 0, out to N = reach. NaN separates branches."""
    a, b = rates_per_worker(p, p.eps_q, p.eps_w)
    workers = [np.array([[0, 0], [0, reach]])]  # no workers: none are born, none die
    if p.lambda_w * b > 1:
        r = np.geomspace(1 / p.lambda_w, b, SAMPLES)
        bend = _on_rays(r, crowded_total(p, np.maximum(1, p.lambda_w * r)))
        top = crowded_total(p, p.lambda_w * b)  # with drones to spare, only the total matters
        workers = [np.hstack([[[0], [0]], bend, [[0], [top]]]), np.array([GAP, GAP]), *workers]

    if a == 0:
        drones = np.array([[0, reach], [0, 0]])  # no eggs: steady only once the drones are gone
    else:
        uncrowded = max(a / (2 + 1 / p.lambda_d), p.lambda_d * (a - 2 * b))
        c = np.exp(np.linspace(0, max(reach / p.k - 1, 0), SAMPLES))
        if b < uncrowded < b * c[-1]:  # add the corner at which drones become the limit
            c = np.union1d(c, [uncrowded / b])
        r = np.maximum(a / (2 + c / p.lambda_d), p.lambda_d * (a - 2 * b) / c)
        drones = np.hstack([[[0], [0]], _on_rays(r, crowded_total(p, c))])

    w_branches = np.hstack(workers)
    return {"workers": (w_branches[0], w_branches[1]), "drones": (drones[0], drones[1])}


def _on_rays(r: Array, total: Array) -> Array:
    return np.array([total / (1 + r), total * r / (1 + r)])
