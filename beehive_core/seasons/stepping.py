"""One adaptive step under seasons, with event location. It has no branches, so it vectorizes.

Steps end exactly on the time events, whose days are known ahead. Swarms and deaths are state
events: a step that would pass one is rejected and shortened, until it ends on it. y + z is ln(w/k),
so a death is a fall in that sum.
"""

from typing import NamedTuple

from beehive_core.slopes import store_slopes, stored_slopes
from beehive_core.solver.compiled import inline
from beehive_core.solver.lanes import Lanes
from beehive_core.solver.step_control import kink_overshoot, next_step_size, shorten_to_kink

from .lanes import stored_seasonal_hive
from .problem import Accuracy
from .slopes import slopes, spare_drones, take_step

_MIN_STEP = 1e-12  # days; 1/h² must stay finite
_MIN_OVERSHOOT = 1e-9  # so that a step does get past a kink
_DRONE_TOLERANCE = 10  # the relative error allowed in rare drones, in multiples of the tolerance
_MIN_Z_TOLERANCE = 0.01  # the share of the tolerance that is left for z with no drones at all


class _Peak(NamedTuple):
    """The highest point that a quantity reaches in a step, after the step's start."""

    fraction: float  # of the way through the step
    rise: float  # since the start


@inline
def attempt_step(lanes: Lanes, lane: int, accuracy: Accuracy) -> None:
    """Try one step in a lane, accept it if it is accurate, and choose the next step size."""
    seasonal = stored_seasonal_hive(lanes, lane)
    t = lanes.t[lane]
    y = lanes.y[lane]
    z = lanes.z[lane]
    start = stored_slopes(lanes, lane)
    rise_to_swarm = lanes.swarm_y[lane] - y
    fall_to_death = y + z - lanes.death_level[lane]

    # The slopes have two kinks: where crowding sets in, and where drones become the limit.
    overshoot = kink_overshoot(accuracy.tolerance)
    spare = spare_drones(seasonal, start)
    spare_overshoot = overshoot * (1 - start.worker_share) + _MIN_OVERSHOOT
    h = min(lanes.h[lane], accuracy.max_step)
    h = shorten_to_kink(h, distance=-y, slope=start.y_slope, overshoot=overshoot)
    h = shorten_to_kink(h, distance=spare.share, slope=spare.decline, overshoot=spare_overshoot)
    reaches_pause = t + h >= lanes.pause_day[lane]
    if reaches_pause:
        h = max(lanes.pause_day[lane] - t, _MIN_STEP)

    step = take_step(seasonal, y, z, start, h)
    end = slopes(seasonal, y + step.y_change, z + step.z_change, elapsed=h)
    # Where drones are rare, -z is their share, and the tolerance follows that.
    z_scale = min(1.0, _MIN_Z_TOLERANCE - _DRONE_TOLERANCE * z)
    error = (abs(step.y_error) + abs(step.z_error) / z_scale) / accuracy.tolerance
    is_accurate = (error <= 1) & (lanes.is_paused[lane] == 0)  # false for NaN too

    total_rise = _peak(step.y_change, start_slope=h * start.y_slope, end_slope=h * end.y_slope)
    total_fall = _peak(-step.y_change, start_slope=-h * start.y_slope, end_slope=-h * end.y_slope)
    workers_lost = -step.y_change - step.z_change
    workers_fall = _peak(
        workers_lost,
        start_slope=-h * (start.y_slope + start.z_slope),
        end_slope=-h * (end.y_slope + end.z_slope),
    )
    until_event = min(
        _fraction_until(total_rise, threshold=rise_to_swarm, margin=accuracy.tolerance),
        _fraction_until(workers_fall, threshold=fall_to_death, margin=accuracy.tolerance),
    )

    passes_event = is_accurate & (until_event < 1)
    lanes.h[lane] = h * until_event if passes_event else next_step_size(h, error)
    lanes.attempts[lane] += 1
    if is_accurate & (until_event >= 1):
        lanes.t[lane] = lanes.pause_day[lane] if reaches_pause else t + h
        lanes.y[lane] = y + step.y_change
        lanes.z[lane] = min(z + step.z_change, 0.0)  # workers are at most all of the bees
        lanes.lowest_y[lane] = min(lanes.lowest_y[lane], y - total_fall.rise)
        lanes.highest_y[lane] = max(lanes.highest_y[lane], y + total_rise.rise)
        reaches_event = (step.y_change >= rise_to_swarm) | (workers_lost >= fall_to_death)
        lanes.is_paused[lane] = reaches_pause | reaches_event
        store_slopes(lanes, lane, end)


@inline
def _peak(change: float, start_slope: float, end_slope: float) -> _Peak:
    """Find a quantity's peak within a step, from its cubic Hermite interpolant.

    The slopes are scaled to a step of size 1.
    """
    x = start_slope / (start_slope - end_slope)  # where a slope that changes evenly is zero
    quadratic = 3 * change - 2 * start_slope - end_slope
    cubic = start_slope + end_slope - 2 * change
    rise = x * (start_slope + x * (quadratic + x * cubic))
    # In a stiff hive the slopes are noise, and then fit no parabola.
    is_near_parabola = abs(cubic) < 0.5 * (start_slope - end_slope)
    turns = (start_slope > 0) & (end_slope < 0) & is_near_parabola
    return _Peak(fraction=x if turns else 1.0, rise=rise if turns else change)


@inline
def _fraction_until(peak: _Peak, threshold: float, margin: float) -> float:
    """Return the fraction of a step that ends just past a threshold, or 1 if the whole step may."""
    if peak.rise > threshold + margin:
        return peak.fraction * (threshold + margin / 2) / peak.rise
    return 1.0
