"""Lays a class's numeric answers out on a number line, which number_line.mjs draws.

Until the reveal, the line depends on the answers alone, so its range is no hint either.
"""

import math
from dataclasses import dataclass
from statistics import fmean, median, median_low
from typing import Any

from app.lessons.number_question import NumberQuestion, write_number

_MOST_INTERVALS = 4  # between ticks, before the ends are rounded outwards
_STACK_WIDTH = 0.055  # as a share of the line: nearer answers share a stack, so none overlap
# An answer is an outlier if it is further from the median than this many typical distances...
_OUTLIER_DISTANCES = 6
# ...and than this many times the median's size, which keeps a wrong sign or a double on the line.
_OUTLIER_SIZES = 2.5
_SHORTEST_LINE = 0.2  # as a share of the largest value on it
_SMALLEST_SCALE = 1e-100  # anything smaller is drawn as 0


@dataclass(frozen=True)
class _Axis:
    ticks: list[float]

    def position(self, value: float) -> float:
        """Return 0 for the line's left end, and 1 for its right end."""
        return (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])


def number_line(rounds: list[list[float]], *, revealed: NumberQuestion | None) -> dict[str, Any]:
    """Return the scripts' `NumberLine`, with one axis for all these rounds of sorted answers."""
    shown = [value for answers in rounds for value in _without_outliers(answers)]
    band = []
    if revealed is not None:
        margin = revealed.tolerance.around(revealed.answer)
        band = [revealed.answer - margin, revealed.answer + margin]
    axis = _axis_for([*shown, *band])

    answer = None
    if revealed is not None:
        answer = {
            "at": axis.position(revealed.answer),
            "band": [axis.position(end) for end in band],
            "label": f"{revealed.written_answer}, {revealed.tolerance.in_words}",
        }
    return {
        "ticks": [{"at": axis.position(tick), "label": write_number(tick)} for tick in axis.ticks],
        "rounds": [_round(answers, axis, revealed=revealed) for answers in rounds],
        "answer": answer,
    }


def _without_outliers(answers: list[float]) -> list[float]:
    """Leave out what would squeeze all other answers into one spot, by the median deviation."""
    if not answers:
        return []
    middle = median_low(answers)
    typical_distance = median_low(abs(value - middle) for value in answers)
    reach = max(_OUTLIER_DISTANCES * typical_distance, _OUTLIER_SIZES * abs(middle))
    if reach == 0:  # most have answered 0, which gives no scale
        reach = _OUTLIER_DISTANCES * median_low([abs(value) for value in answers if value] or [0])
    return [value for value in answers if abs(value - middle) <= reach]


def _axis_for(values: list[float]) -> _Axis:
    """Return an axis with round ticks that holds all these values."""
    low, high = min(values, default=0), max(values, default=0)
    size = max(abs(low), abs(high))
    shortest = _SHORTEST_LINE * size if size > _SMALLEST_SCALE else 2
    padding = max(0, shortest - (high - low)) / 2
    low, high = low - padding, high + padding

    least_step = (high - low) / _MOST_INTERVALS
    power = 10.0 ** math.floor(math.log10(least_step))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least_step)
    multiples = range(math.floor(low / step), math.ceil(high / step) + 1)
    return _Axis([float(f"{multiple * step:.12g}") for multiple in multiples])


def _round(answers: list[float], axis: _Axis, *, revealed: NumberQuestion | None) -> dict[str, Any]:
    def count_right(values: list[float]) -> int:
        return 0 if revealed is None else sum(map(revealed.is_right, values))

    # Rounding may put an answer a hair beyond the tick that it equals.
    positions = {value: round(axis.position(value), 9) for value in answers}
    on_line = [value for value in answers if 0 <= positions[value] <= 1]
    stacks = [
        {
            "at": axis.position(fmean(stack)),
            "count": len(stack),
            "right": count_right(stack),
            "label": _rough(median_low(stack)),
        }
        for stack in _stacks(on_line, axis)
    ]
    return {
        "stacks": stacks,
        "below": sum(positions[value] < 0 for value in answers),
        "above": sum(positions[value] > 1 for value in answers),
        "count": len(answers),
        "right": count_right(answers),
        "median": _rough(median(answers)) if answers else "",
    }


def _stacks(answers: list[float], axis: _Axis) -> list[list[float]]:
    """Group sorted answers, so that the means of two groups are at least a stack's width apart."""
    stacks: list[list[float]] = []
    for value in answers:
        if stacks and axis.position(value) - axis.position(fmean(stacks[-1])) < _STACK_WIDTH:
            stacks[-1].append(value)
        else:
            stacks.append([value])
    return stacks


def _rough(value: float) -> str:
    return write_number(value, error=abs(value) / 200)
