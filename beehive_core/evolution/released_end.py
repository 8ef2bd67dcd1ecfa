"""The first released integrator of `evolve`, which often stopped short of the equilibrium.

Teachers' lessons hold claims that were checked against the ends of its paths. This keeps those
lessons opening, and has no other use. Its numbers must not change.
"""

from beehive_core.params import Params
from beehive_core.solver.compiled import compiled, inline

from .backward_euler import clip_altruism
from .economy import Economy, is_viable, make_economy
from .params import Evolution
from .selection_kernel import on_eps_w, selection_gradient

_MAX_STEP_SIZE = 0.001  # of the forward Euler method
_MAX_MOVE = 0.005  # of a trait in one step
_STEPS_IN_WINDOW = 1000
_MAX_WINDOWS = 60
_STALL_TOLERANCE = 2e-5  # the path ended once its mean moved less than this between two windows
_FINAL_SHRINKAGE = 0.99  # of each of the last steps, against the one before


def released_end(p: Params, e: Evolution) -> tuple[float, float]:
    """Return the (ε_q, ε_w) at which that release ended a living hive's path."""
    return _integrate_released_path(make_economy(p, e), p.eps_q, p.eps_w)


@compiled
def _integrate_released_path(economy: Economy, eps_q: float, eps_w: float) -> tuple[float, float]:
    mean_eps_q = eps_q
    mean_eps_w = eps_w
    for _ in range(_MAX_WINDOWS):
        sum_eps_q = 0.0
        sum_eps_w = 0.0
        for _ in range(_STEPS_IN_WINDOW):
            eps_q, eps_w = _euler_step(economy, eps_q, eps_w, scale=1.0)
            sum_eps_q += eps_q
            sum_eps_w += eps_w
        moved = abs(sum_eps_q / _STEPS_IN_WINDOW - mean_eps_q)
        moved += abs(sum_eps_w / _STEPS_IN_WINDOW - mean_eps_w)
        if moved < _STALL_TOLERANCE:
            break
        mean_eps_q = sum_eps_q / _STEPS_IN_WINDOW
        mean_eps_w = sum_eps_w / _STEPS_IN_WINDOW

    for step in range(_STEPS_IN_WINDOW):
        eps_q, eps_w = _euler_step(economy, eps_q, eps_w, scale=_FINAL_SHRINKAGE**step)
    return eps_q, eps_w


@inline
def _euler_step(economy: Economy, eps_q: float, eps_w: float, scale: float) -> tuple[float, float]:
    gradient = selection_gradient(economy, eps_q, eps_w)
    gradient_norm = max(abs(gradient.on_eps_q), abs(on_eps_w(gradient)))
    h = scale * min(_MAX_STEP_SIZE, _MAX_MOVE / gradient_norm)
    next_eps_q = clip_altruism(eps_q + h * gradient.on_eps_q)
    next_eps_w = clip_altruism(eps_w + h * on_eps_w(gradient))
    if is_viable(economy, next_eps_q, eps_w):
        eps_q = next_eps_q
    if is_viable(economy, eps_q, next_eps_w):
        eps_w = next_eps_w
    return eps_q, eps_w
