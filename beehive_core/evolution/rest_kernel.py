"""Follow many paths to their rest, by the steps of path_kernel.py.

The forward steps are most of a single path's work, and run in lanes, a window at a time. Backward
steps branch at every turn, so a hive leaves its lane to take those alone.
"""

import numpy as np
from numpy.typing import NDArray

from beehive_core.model import Array
from beehive_core.solver.compiled import compiled, inline
from beehive_core.solver.lanes import LANES, NO_CELL, Lanes, Records, Workspace, lanes_dtype

from .economy import Economy, hive_output, is_viable
from .path_kernel import (
    MOST_WINDOWS,
    STEPS_IN_WINDOW,
    PathPoint,
    forward_step,
    has_stalled,
    step_backwards,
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
    """Return working memory for one call of `move_to_rest`."""
    return np.zeros(1, _LANES_DTYPE)


@compiled
def move_to_rest(
    workspace: Workspace,
    economies: Records,
    most_backward_steps: int,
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
            if cell == NO_CELL or _starts_another_window(lanes, lane):
                continue
            economy = _stored_economy(lanes, lane)
            point = _stored_point(lanes, lane)
            end, is_at_rest[cell] = step_backwards(economy, [point], point, most_backward_steps)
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
    point = forward_step(_stored_economy(lanes, lane), _stored_point(lanes, lane))
    lanes.t[lane] = point.t
    lanes.eps_q[lane] = point.eps_q
    lanes.eps_w[lane] = point.eps_w
    lanes.sum_eps_q[lane] += point.eps_q
    lanes.sum_eps_w[lane] += point.eps_w


@inline
def _starts_another_window(lanes: Lanes, lane: int) -> bool:
    """End a lane's window, and tell whether its forward steps go on."""
    mean_eps_q = lanes.sum_eps_q[lane] / STEPS_IN_WINDOW
    mean_eps_w = lanes.sum_eps_w[lane] / STEPS_IN_WINDOW
    stalled = has_stalled(mean_eps_q - lanes.mean_eps_q[lane], mean_eps_w - lanes.mean_eps_w[lane])
    lanes.mean_eps_q[lane] = mean_eps_q
    lanes.mean_eps_w[lane] = mean_eps_w
    lanes.sum_eps_q[lane] = 0.0
    lanes.sum_eps_w[lane] = 0.0
    lanes.windows[lane] += 1
    return bool(not stalled and lanes.windows[lane] < MOST_WINDOWS)
