"""Integrate the paper's model, for many hives side by side or for one.

Every hive is integrated all the way to t_end, and nothing here knows the closed form. The state
y and z is explained in slopes.py; t is the time, and h the step size.
"""

import math
from typing import NamedTuple

import numpy as np

from .model import Array, Numbers, has_ratio, rates_per_worker
from .params import Params
from .settling import SETTLED, Speeds, last_crossing, peak_speed
from .slopes import (
    HIVE_FIELDS,
    SLOPES_FIELDS,
    Hive,
    SlopesAtState,
    slopes,
    store_hive,
    store_slopes,
    stored_hive,
    stored_slopes,
    take_step,
    z_at_drone_limit,
)
from .solver.compiled import compiled, inline
from .solver.lanes import (
    LANES,
    NO_CELL,
    Lanes,
    Records,
    Workspace,
    as_records,
    check_attempt_limit,
    lanes_dtype,
)
from .solver.rosenbrock import Step
from .solver.step_control import kink_overshoot, next_step_size, shorten_to_kink

_LOG_OF_ZERO = -1e6  # stands for ln 0
_SLOPE_NOISE = 4e-15  # the relative error that rounding leaves in a slope
_ERROR_FLOOR = 1e-14  # no error estimate below this means anything
_MIN_OVERSHOOT = 1e-9  # so that a step does get past a kink
_FIRST_STEP = 0.05  # as a share of the time that the hive's quickest change takes
NEGLIGIBLE_STEP = 1e-100  # in a shorter step nothing changes, and 1/h² may overflow
_DRONE_TOLERANCE = 10  # the relative error allowed in rare drones, in multiples of the tolerance

# Limits on the steps of a single hive, which make them close enough to plot.
_PLOT_TIME_SHARE = 0.02  # of the time so far
_PLOT_CHANGE = 0.04  # in N, as a share
_VISIBLE_BEES = 0.01  # a smaller hive may change faster

_has_ratio = inline(has_ratio)

_LANES_DTYPE = lanes_dtype(
    {
        **HIVE_FIELDS,
        **SLOPES_FIELDS,
        "k": np.float64,
        "t_end": np.float64,
        "z_at_drone_limit": np.float64,  # above this z, the number of drones is the limit
        # The last step in which the hive was unsettled: its time, its size and its Speeds.
        "unsettled_t": np.float64,
        "unsettled_h": np.float64,  # 0 if there has been no such step
        "start_speed": np.float64,
        "mean_speed": np.float64,
        "end_speed": np.float64,
    }
)


class Problem(NamedTuple):
    """One hive in the kernel's terms. The kernel takes it as a record with these fields."""

    eggs: float  # these four are as in Hive
    energy_limit: float
    worker_mortality: float
    drone_mortality: float
    k: float
    w0: float
    d0: float
    t_end: float


class Accuracy(NamedTuple):
    """The error tolerances of the integration. All hives of a scan share them."""

    tolerance: float  # the error allowed in a step's y and z, which is relative error in N and w
    change_tolerance: float  # a second limit on that error, as a share of the step's own change


class State(NamedTuple):
    """One moment of a hive. In an array of states, each is a row with these three columns."""

    t: float
    y: float
    z: float


def make_problems(p: Params, count: int = 1) -> Records:
    """Return a Problem for each of so many hives. Each field of p is a number, or one for each."""
    rates = rates_per_worker(p, p.eps_q, p.eps_w)
    # A hive without workers gets no eggs, or else the stand-in for zero workers could grow.
    eggs: Numbers = np.where(p.w0 > 0, rates.eggs, 0.0)
    energy_limit: Numbers = np.where(p.w0 > 0, rates.energy_limit, 0.0)
    problem = Problem(
        eggs=eggs,
        energy_limit=energy_limit,
        worker_mortality=1 / p.lambda_w,
        drone_mortality=1 / p.lambda_d,
        k=p.k,
        w0=p.w0,
        d0=p.d0,
        t_end=p.t_end,
    )
    return as_records(problem, count)


def new_workspace() -> Workspace:
    """Return working memory for one call of `integrate_many` or `integrate_one`."""
    return np.zeros(1, _LANES_DTYPE)


@compiled
def integrate_many(
    workspace: Workspace,
    problems: Records,
    accuracy: Accuracy,
    total: Array,
    drones_per_worker: Array,
    convergence_time: Array,
) -> None:
    """Integrate each problem to t_end, and write its results into the last three arrays."""
    lanes = workspace[0]
    cells = problems.size
    cell_in_lane = np.full(LANES, NO_CELL)
    loaded = min(LANES, cells)
    for lane in range(LANES):
        if lane < loaded:
            cell_in_lane[lane] = lane
        cell = min(lane, cells - 1)  # idle lanes are stepped too, so they need some hive
        _load_hive(lanes, lane, problems[cell])

    done = 0
    while done < cells:
        for lane in range(LANES):
            _attempt_step(lanes, lane, accuracy, max_step=math.inf)
        for lane in range(LANES):
            cell = cell_in_lane[lane]
            if cell == NO_CELL or not _has_finished(lanes, lane):
                continue
            total[cell] = lanes.k[lane] * math.exp(lanes.y[lane])
            drones_per_worker[cell] = _drones_per_worker(total[cell], lanes.z[lane])
            convergence_time[cell] = _convergence_time(lanes, lane)
            done += 1
            if loaded < cells:
                cell_in_lane[lane] = loaded
                _load_hive(lanes, lane, problems[loaded])
                loaded += 1
            else:
                cell_in_lane[lane] = NO_CELL


@compiled
def integrate_one(
    workspace: Workspace, problem: Problem, accuracy: Accuracy
) -> tuple[Array, float]:
    """Integrate one hive. Return its states, close enough to plot, and its convergence time."""
    lanes = workspace[0]
    lane = 0
    _load_hive(lanes, lane, problem)
    states = [State(t=0.0, y=lanes.y[lane], z=lanes.z[lane])]
    while not _has_finished(lanes, lane):
        _attempt_step(lanes, lane, accuracy, max_step=_max_step_for_plotting(lanes, lane))
        if lanes.t[lane] > states[-1].t:
            states.append(State(t=lanes.t[lane], y=lanes.y[lane], z=lanes.z[lane]))
    return np.array(states), _convergence_time(lanes, lane)


@compiled
def advance_states(problem: Problem, states: Array, times: Array) -> Array:
    """Advance each state to its time by one step, which serves as dense output.

    The step needs no error control, as each time lies within a step that was accepted.
    """
    hive = make_hive(problem)
    advanced = states.copy()
    for row in range(times.size):
        t, y, z = states[row]
        h = times[row] - t
        if h > NEGLIGIBLE_STEP:
            step = take_step(hive, y, z, slopes(hive, y, z, elapsed=0.0), h)
            y += step.y_change
            z += step.z_change
        advanced[row] = State(t=times[row], y=y, z=min(z, 0.0))
    return advanced


@inline
def make_hive(problem: Problem) -> Hive:
    """Return the part of a problem that the slopes need."""
    return Hive(
        eggs=problem.eggs,
        energy_limit=problem.energy_limit,
        worker_mortality=problem.worker_mortality,
        drone_mortality=problem.drone_mortality,
    )


@inline
def _load_hive(lanes: Lanes, lane: int, problem: Problem) -> None:
    """Put a hive into a lane, at time 0."""
    total = problem.w0 + problem.d0
    y = math.log(total) - math.log(problem.k) if total > 0 else _LOG_OF_ZERO
    z = math.log(problem.w0) - math.log(total) if problem.w0 > 0 else _LOG_OF_ZERO
    hive = make_hive(problem)
    start = slopes(hive, y, z, elapsed=0.0)
    store_hive(lanes, lane, hive)
    store_slopes(lanes, lane, start)
    lanes.k[lane] = problem.k
    lanes.t_end[lane] = problem.t_end
    lanes.z_at_drone_limit[lane] = z_at_drone_limit(hive)
    lanes.t[lane] = 0.0
    lanes.y[lane] = y
    lanes.z[lane] = z
    quickest_deaths = start.death_factor * max(hive.worker_mortality, hive.drone_mortality)
    lanes.h[lane] = _FIRST_STEP / (1 + hive.eggs + quickest_deaths)
    lanes.attempts[lane] = 0.0
    lanes.unsettled_h[lane] = 0.0


@inline
def _attempt_step(lanes: Lanes, lane: int, accuracy: Accuracy, max_step: float) -> None:
    """Try one step in a lane, accept it if it is accurate, and choose the next step size."""
    hive = stored_hive(lanes, lane)
    k = lanes.k[lane]
    t_end = lanes.t_end[lane]
    t = lanes.t[lane]
    y = lanes.y[lane]
    z = lanes.z[lane]
    start = stored_slopes(lanes, lane)

    # The slopes have two kinks: where crowding sets in, and where drones become the limit.
    overshoot = kink_overshoot(accuracy.tolerance)
    h = min(lanes.h[lane], max_step)
    h = shorten_to_kink(h, distance=-y, slope=start.y_slope, overshoot=overshoot)
    z_kink = lanes.z_at_drone_limit[lane]
    z_overshoot = overshoot * min(-z_kink, 1.0) + _MIN_OVERSHOOT
    h = shorten_to_kink(h, distance=z_kink - z, slope=start.z_slope, overshoot=z_overshoot)
    is_last = h >= t_end - t
    if is_last:
        h = t_end - t

    step = take_step(hive, y, z, start, h)
    end = slopes(hive, y + step.y_change, z + step.z_change, elapsed=h)

    settled_speed = _settled_speed(hive, k, start)
    settled_change = h * settled_speed / (k * start.fullness)
    error = _scaled_error(accuracy, step, z, settled_change)
    is_accepted = (error <= 1) & (t < t_end)  # false for NaN too
    lanes.h[lane] = next_step_size(h, error)
    lanes.attempts[lane] += 1

    scale = k / settled_speed
    speeds = Speeds(
        start=scale * start.fullness * start.y_slope,
        mean=scale * (end.fullness - start.fullness) / h,
        end=scale * end.fullness * end.y_slope,
    )
    if is_accepted & (peak_speed(speeds) >= 1):
        lanes.unsettled_t[lane] = t
        lanes.unsettled_h[lane] = h
        lanes.start_speed[lane] = speeds.start
        lanes.mean_speed[lane] = speeds.mean
        lanes.end_speed[lane] = speeds.end
    if is_accepted:
        lanes.t[lane] = t_end if is_last else t + h
        lanes.y[lane] = y + step.y_change
        lanes.z[lane] = min(z + step.z_change, 0.0)  # workers are at most all of the bees
        store_slopes(lanes, lane, end)


@inline
def _scaled_error(accuracy: Accuracy, step: Step, z: float, settled_change: float) -> float:
    """Return a step's error, in multiples of what is allowed.

    Near an equilibrium the tolerance shrinks with the speed, down to the speed that counts as
    settled, at which the step would change y by `settled_change`.
    """
    change = abs(step.y_change) + abs(step.z_change) + settled_change
    y_allowed = min(accuracy.tolerance, accuracy.change_tolerance * change) + _ERROR_FLOOR
    # Where drones are rare, -z is their share, and the tolerance follows that too.
    drones_allowed = _DRONE_TOLERANCE * accuracy.tolerance * (abs(z) + abs(step.z_change))
    z_allowed = min(y_allowed, drones_allowed) + _ERROR_FLOOR * (1 + abs(z))
    return abs(step.y_error) / y_allowed + abs(step.z_error) / z_allowed


@inline
def _settled_speed(hive: Hive, k: float, at_state: SlopesAtState) -> float:
    """Return the |N'| under which a hive counts as settled.

    That is SETTLED, unless rounding error alone is larger (millions of bees, very cheap eggs).
    """
    births = hive.eggs * at_state.worker_share * (1 + at_state.fullness)
    deaths = at_state.death_factor * hive.drone_mortality * at_state.worker_share
    return max(SETTLED, _SLOPE_NOISE * k * at_state.fullness * (births + deaths))


@inline
def _max_step_for_plotting(lanes: Lanes, lane: int) -> float:
    """Return the longest step across which a straight line still looks like the hive's path."""
    time_offset = min(1.0, lanes.t_end[lane] / 10)  # without it, the first step's size would be 0
    max_step: float = _PLOT_TIME_SHARE * (lanes.t[lane] + time_offset)
    if lanes.k[lane] * lanes.fullness[lane] > _VISIBLE_BEES:
        max_step = min(max_step, _PLOT_CHANGE / abs(lanes.y_slope[lane]))
    return max_step


@inline
def _has_finished(lanes: Lanes, lane: int) -> bool:
    """Tell whether a lane has reached t_end. Raise an error if it seems that it never will."""
    if lanes.t[lane] >= lanes.t_end[lane]:
        return True
    check_attempt_limit(lanes, lane)
    return False


@inline
def _drones_per_worker(total: float, z: float) -> float:
    workers = total * math.exp(z)
    return math.expm1(-z) if _has_ratio(workers, total) else math.nan


@inline
def _convergence_time(lanes: Lanes, lane: int) -> float:
    """Return when a finished hive settled: 0 if it always was, and NaN if it still has not."""
    end = stored_slopes(lanes, lane)
    final_speed = lanes.k[lane] * end.fullness * abs(end.y_slope)
    if final_speed >= _settled_speed(stored_hive(lanes, lane), lanes.k[lane], end):
        return math.nan
    if lanes.unsettled_h[lane] == 0:
        return 0.0
    speeds = Speeds(
        start=lanes.start_speed[lane], mean=lanes.mean_speed[lane], end=lanes.end_speed[lane]
    )
    return float(lanes.unsettled_t[lane] + lanes.unsettled_h[lane] * last_crossing(speeds))
