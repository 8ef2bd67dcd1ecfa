"""Which times to show of a simulation, and which of its steps to draw.

The time series, the pictured hive and live equations share these, to cover the same times.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from app.figures.axes import round_up
from app.figures.traces import thinning_mask
from app.inputs.pins import Pin

from ..outcome import PaperOutcome, paper_outcome
from ..tables import params_of

FEWEST_BEES = 0.1  # the bottom of the log axis

_VISIBLE_SHARE = 0.005  # of a hive's peak: a smaller change does not show
_ROOM_AFTER_CHANGES = 1.4  # the chart runs to this multiple of the time of the last visible change
# How many points a curve gets for:
_POINTS_WHILE_CHANGING = 100  # the time in which it visibly changes
_POINTS_PER_LOG_TIME = 4  # each e-fold of time
_POINTS_PER_PEAK = 40  # a caste's change by as much as the hive's peak
_POINTS_PER_LOG_BEES = 3  # each e-fold of a caste, which shows on the log axis
_TINY = 1e-9  # keeps an empty hive's peak from being zero


@dataclass(frozen=True)
class TimeSpan:
    """The times over which some hives are drawn together."""

    changing_until: dict[
        PaperOutcome, float
    ]  # for each hive, a little past its last visible change
    simulated_until: float  # the latest T among them
    shown_until: float  # where the time axis ends

    @classmethod
    def covering(cls, hives: Sequence[PaperOutcome], *, whole_span: bool) -> "TimeSpan":
        """Return the times in which the hives change, or with `whole_span`, all times."""
        changing_until = {hive: _changing_until(hive) for hive in hives}
        simulated_until = max(hive.params.t_end for hive in hives)
        if whole_span:
            shown_until = simulated_until
        else:
            shown_until = min(simulated_until, round_up(max(changing_until.values())))
        return cls(
            changing_until=changing_until, simulated_until=simulated_until, shown_until=shown_until
        )

    @classmethod
    def of_time_series(
        cls,
        hive: PaperOutcome,
        *,
        pins: Sequence[Pin],
        earlier: PaperOutcome | None = None,
        whole_span: bool,
    ) -> "TimeSpan":
        """Return the span of a hive's time series, which the pins and an earlier hive stretch."""
        hives = [hive, *(paper_outcome(params_of(pin.values)) for pin in pins)]
        if earlier is not None:
            hives.append(earlier)
        return cls.covering(hives, whole_span=whole_span)

    def steps_to_draw(self, hive: PaperOutcome) -> NDArray[np.bool_]:
        """Downsample a hive's steps: many where its curves move, and few where they are flat."""
        trajectory = hive.trajectory
        share_of_changing_time = np.minimum(trajectory.t / self.changing_until[hive], 1)
        points = _POINTS_WHILE_CHANGING * share_of_changing_time
        points += _POINTS_PER_LOG_TIME * np.log1p(trajectory.t)

        castes = np.array([trajectory.workers, trajectory.drones])
        heights = _POINTS_PER_PEAK * castes / (trajectory.total.max() + _TINY)
        heights += _POINTS_PER_LOG_BEES * np.log(castes + FEWEST_BEES)
        moves = np.abs(heights[:, 1:] - heights[:, :-1]).sum(axis=0)
        points[1:] += moves.cumsum()
        return thinning_mask(points)


def _changing_until(hive: PaperOutcome) -> float:
    """Return a time a little past the last at which a caste is visibly away from where it ends."""
    trajectory = hive.trajectory
    distance = np.abs(trajectory.workers - hive.workers) + np.abs(trajectory.drones - hive.drones)
    steps_away = np.flatnonzero(distance > _VISIBLE_SHARE * trajectory.total.max())
    last_change = float(trajectory.t[steps_away[-1]]) if steps_away.size else hive.params.t_end
    return _ROOM_AFTER_CHANGES * last_change + 1
