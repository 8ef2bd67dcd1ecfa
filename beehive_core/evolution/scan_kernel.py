"""Integrate many hives' paths to their evolutionary equilibria, by the steps of path_kernel.py.

The forward Euler steps are most of the work, and run in SIMD lanes, a window at a time. Backward
Euler steps are full of branches, so a hive leaves its lane to take those alone.
"""

import numpy as np
from numpy.typing import NDArray

from beehive_core.model import Array
from beehive_core.solver.compiled import compiled, inline
from beehive_core.solver.lanes import LANES, NO_CELL, Lanes, Records, Workspace, lanes_dtype

from .economy import Economy, hive_output, is_viable
from .path_kernel import (
    MAX_WINDOWS,
    STEPS_IN_WINDOW,
    PathPoint,
    forward_euler_step,
    has_stalled,
    integrate_backward_euler,
)

_LANES_DTYPE = lanes_dtype(
    {
        **dict.fromkeys(Economy._fields, np.float64),
        "eps_q": np.float64,
        "eps_w": np.float64,
        "sum_eps_q": np.float64,  # over the present window
        "sum_eps_w": np.float64,
        "mean_eps_q": np.float64,  # over the window before it
        "mean_eps_w": np.float64,
        "windows": np.int64,  # their number so far
    }
)


def new_workspace() -> Workspace:
    """Return working memory for one call of `integrate_many`."""
    return np.zeros(1, _LANES_DTYPE)


@compiled
def integrate_many(
    workspace: Workspace,
    economies: Records,
    max_backward_steps: int,
    eps_q: Array,
    eps_w: Array,
    fullness: Array,
    is_at_rest: NDArray[np.bool_],
) -> None:
    """Replace each hive's altruism by that at the end of its path, and fill in the last two arrays.

    A dead hive stays where it is.
    """
    lanes = workspace[0]
    fullness[:] = 0.0
    is_at_rest[:] = True
    cell_in_lane = np.full(LANES, NO_CELL)
    next_cell = 0
    while True:
        for lane in range(LANES):
            while cell_in_lane[lane] == NO_CELL and next_cell < economies.size:
                _load_hive(lanes, lane, economies[next_cell], eps_q[next_cell], eps_w[next_cell])
                if is_viable(_stored_economy(lanes, lane), lanes.eps_q[lane], lanes.eps_w[lane]):
                    cell_in_lane[lane] = next_cell
                next_cell += 1
        if cell_in_lane.max() == NO_CELL:
            return

        for _ in range(STEPS_IN_WINDOW):
            for lane in range(LANES):
                _step_lane(lanes, lane)

        for lane in range(LANES):
            cell = cell_in_lane[lane]
            if cell == NO_CELL or _close_window_and_continue(lanes, lane):
                continue
            economy = _stored_economy(lanes, lane)
            point = _stored_point(lanes, lane)
            end, is_at_rest[cell] = integrate_backward_euler(
                economy, [point], point, max_backward_steps
            )
            eps_q[cell] = end.eps_q
            eps_w[cell] = end.eps_w
            fullness[cell] = hive_output(economy, end.eps_q, end.eps_w).fullness
            cell_in_lane[lane] = NO_CELL


@inline
def _load_hive(lanes: Lanes, lane: int, economy: Economy, eps_q: float, eps_w: float) -> None:
    lanes.worker_egg_yield[lane] = economy.worker_egg_yield
    lanes.u_q[lane] = economy.u_q
    lanes.u_d[lane] = economy.u_d
    lanes.lambda_w[lane] = economy.lambda_w
    lanes.lifespan_ratio[lane] = economy.lifespan_ratio
    lanes.relatedness[lane] = economy.relatedness
    lanes.t[lane] = 0.0
    lanes.eps_q[lane] = eps_q
    lanes.eps_w[lane] = eps_w
    lanes.mean_eps_q[lane] = eps_q
    lanes.mean_eps_w[lane] = eps_w
    lanes.sum_eps_q[lane] = 0.0
    lanes.sum_eps_w[lane] = 0.0
    lanes.windows[lane] = 0


@inline
def _stored_economy(lanes: Lanes, lane: int) -> Economy:
    return Economy(
        worker_egg_yield=lanes.worker_egg_yield[lane],
        u_q=lanes.u_q[lane],
        u_d=lanes.u_d[lane],
        lambda_w=lanes.lambda_w[lane],
        lifespan_ratio=lanes.lifespan_ratio[lane],
        relatedness=lanes.relatedness[lane],
    )


@inline
def _stored_point(lanes: Lanes, lane: int) -> PathPoint:
    return PathPoint(t=lanes.t[lane], eps_q=lanes.eps_q[lane], eps_w=lanes.eps_w[lane])


@inline
def _step_lane(lanes: Lanes, lane: int) -> None:
    point = forward_euler_step(_stored_economy(lanes, lane), _stored_point(lanes, lane))
    lanes.t[lane] = point.t
    lanes.eps_q[lane] = point.eps_q
    lanes.eps_w[lane] = point.eps_w
    lanes.sum_eps_q[lane] += point.eps_q
    lanes.sum_eps_w[lane] += point.eps_w


@inline
def _close_window_and_continue(lanes: Lanes, lane: int) -> bool:
    """Close a lane's averaging window, and tell whether its forward steps go on."""
    mean_eps_q = lanes.sum_eps_q[lane] / STEPS_IN_WINDOW
    mean_eps_w = lanes.sum_eps_w[lane] / STEPS_IN_WINDOW
    stalled = has_stalled(mean_eps_q - lanes.mean_eps_q[lane], mean_eps_w - lanes.mean_eps_w[lane])
    lanes.mean_eps_q[lane] = mean_eps_q
    lanes.mean_eps_w[lane] = mean_eps_w
    lanes.sum_eps_q[lane] = 0.0
    lanes.sum_eps_w[lane] = 0.0
    lanes.windows[lane] += 1
    return bool(not stalled and lanes.windows[lane] < MAX_WINDOWS)
