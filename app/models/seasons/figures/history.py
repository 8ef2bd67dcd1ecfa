"""A hive's life as the charts draw it: in years, and thinned to the points that show."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from app.figures.traces import thinning_mask
from beehive_core import equilibrium, optimum
from beehive_core.model import Array
from beehive_core.seasons import YEAR

from ..outcome import SeasonsOutcome

POINTS_PER_YEAR = 24  # enough for a smooth curve of the seasons
_POINTS_PER_PEAK = 25  # more points, for each change by as much as the hive's peak
_SUMMER_PEAK = 1.2  # roughly how far a hive's summer exceeds the paper's equilibrium


@dataclass(frozen=True)
class YearlyHistory:
    """Arrays of one length, for the charts and the comb. The comb's script reads these names."""

    t: Array  # in years
    workers: Array
    drones: Array
    total: Array
    forage: Array  # in multiples of its mean
    laying: Array  # 1 while a queen lays, and otherwise 0


@lru_cache(maxsize=64)
def yearly_history(hive: SeasonsOutcome) -> YearlyHistory:
    """Return the points to draw of a hive. If it dies, its bees drop to zero at the end."""
    life = hive.life
    steps = np.flatnonzero(_steps_to_draw(hive))
    # The comb interpolates. So each step comes twice where the queen changes, first as she was.
    laying = life.laying[steps]
    changes = np.flatnonzero(np.diff(laying)) + 1
    steps = np.insert(steps, changes, steps[changes])
    laying = np.insert(laying, changes, laying[changes - 1])

    days = life.t[steps]
    history = YearlyHistory(
        t=days / YEAR,
        workers=life.workers[steps],
        drones=life.drones[steps],
        total=life.total[steps],
        forage=hive.seasons.forage(days),
        laying=laying,
    )
    return history if hive.survives else _dropping_to_zero(history)


def most_bees(hives: Sequence[SeasonsOutcome]) -> float:
    """Return the bees that a scale needs room for, to show these hives.

    It is at least what a good hive with the first one's constants reaches, so that the scale
    stays still during a drag of altruism.
    """
    params = hives[0].params
    good_summer = _SUMMER_PEAK * equilibrium(optimum(params)).total
    peak = max(float(hive.life.total.max()) for hive in hives)
    return max(good_summer, params.k, peak)


def _steps_to_draw(hive: SeasonsOutcome) -> NDArray[np.bool_]:
    """Downsample the steps: many where the curves move, few where flat, and every corner."""
    life = hive.life
    changes = np.abs(np.diff(life.workers)) + np.abs(np.diff(life.drones))
    shares_of_peak = changes / (life.total.max() + 1)
    points = life.t / YEAR * POINTS_PER_YEAR
    points[1:] += (_POINTS_PER_PEAK * shares_of_peak).cumsum()
    is_kept = thinning_mask(points)

    is_just_before_swarm = np.diff(life.t) == 0  # a swarm's time comes twice
    is_kept[:-1] |= is_just_before_swarm
    queen_change_steps = life.t.searchsorted(hive.queenless_spans.ravel(), "right") - 1
    is_kept[queen_change_steps] = True
    return is_kept


def _dropping_to_zero(history: YearlyHistory) -> YearlyHistory:
    """Repeat the last moment, with no bees."""
    return YearlyHistory(
        t=np.append(history.t, history.t[-1]),
        workers=np.append(history.workers, 0),
        drones=np.append(history.drones, 0),
        total=np.append(history.total, 0),
        forage=np.append(history.forage, history.forage[-1]),
        laying=np.append(history.laying, 0),
    )
