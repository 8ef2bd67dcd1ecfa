"""Curves in the plane of both altruisms, and how to clip one to the parts that are wanted."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .model import Array, Numbers
from .result import describe

_BRACKETING_ROUNDS = 3
_POINTS_IN_ROUND = 1001  # so each round narrows the bracket a thousandfold


class Curve(NamedTuple):
    """The points of a boundary, ready to plot. NaN separates pieces, and a curve may be empty."""

    eps_q: Array
    eps_w: Array

    def __repr__(self) -> str:
        return f"Curve(eps_q={describe(self.eps_q)}, eps_w={describe(self.eps_w)})"


def clip_curve(
    trace: Callable[[Array], Curve],
    *,
    samples: Array,
    is_wanted: Callable[[Curve], Numbers] | None = None,
) -> Curve:
    """Return the wanted parts of a curve that have both altruisms in [0, 1], with sharp ends.

    `trace` gives the curve's points for values of its parameter, of which `samples` are some.
    """

    def is_kept(values: Array) -> Numbers:
        points = trace(values)
        is_inside = _is_share(points.eps_q) & _is_share(points.eps_w)
        return is_inside & is_wanted(points) if is_wanted else is_inside

    near_ends: list[float] = []
    for index in np.flatnonzero(np.diff(is_kept(samples))):
        near_ends.extend(_bracket_change(is_kept, samples[index], samples[index + 1]))
    samples = np.union1d(samples, near_ends)
    return _kept_pieces(trace(samples), is_kept(samples))


def _is_share(values: Array) -> NDArray[np.bool_]:
    return (values >= 0) & (values <= 1)


def _bracket_change(is_kept: Callable[[Array], Numbers], low: float, high: float) -> list[float]:
    """Return two very close values on either side of where `is_kept` changes."""
    for _ in range(_BRACKETING_ROUNDS):
        finer = np.linspace(low, high, _POINTS_IN_ROUND)
        change = np.argmax(np.diff(is_kept(finer)))
        low = finer[change]
        high = finer[change + 1]
    return [low, high]


def _kept_pieces(curve: Curve, is_kept: NDArray[np.bool_]) -> Curve:
    """Return the kept points, with one NaN between each two pieces."""
    kept_so_far = np.cumsum(is_kept)
    is_between_pieces = (kept_so_far > 0) & (kept_so_far < is_kept.sum())
    follows_a_piece = ~is_kept & np.roll(is_kept, 1)
    is_listed = is_kept | (follows_a_piece & is_between_pieces)
    return Curve(
        eps_q=np.where(is_kept, curve.eps_q, np.nan)[is_listed],
        eps_w=np.where(is_kept, curve.eps_w, np.nan)[is_listed],
    )
