"""The curves between regions, for any constants."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .equilibrium import positive_root
from .model import Array, Numbers, queen_rates, rates_per_worker, split
from .params import Params

SAMPLES = 100  # on each side of the split


class Curve(NamedTuple):
    """Points in the altruism square. NaN separates pieces; a curve may be empty."""

    eps_q: Array
    eps_w: Array


def boundaries(p: Params) -> dict[str, Curve]:
    """Named curves for p's constants, each clipped to where it separates two regions.

    The names are split, viability_energy, viability_drones, limiting_factor and
    limiting_factor_published.
    """
    fewest_eggs = (2 + 1 / p.lambda_d) / p.lambda_w  # any fewer, and drones run out

    def on_split(eps_w: Array) -> Curve:
        return Curve(np.full_like(eps_w, split(p)), eps_w)

    def viability_energy(eps_q: Array) -> Curve:
        return Curve(eps_q, 1 / (p.lambda_w * queen_rates(p, eps_q)[1]))

    def viability_drones(eps_w: Array) -> Curve:
        return Curve(1 - p.u_q * (fewest_eggs - (1 - eps_w) / p.u_w) / eps_w, eps_w)

    def limiting_factor(eps_q: Array) -> Curve:
        q, beta = queen_rates(p, eps_q)
        rho = p.lambda_w / p.lambda_d
        return Curve(eps_q, positive_root(rho * beta**2, 2 * beta - q + 1 / p.u_w, 1 / p.u_w))

    def published(eps_q: Array) -> Curve:
        q, beta = queen_rates(p, eps_q)
        return Curve(eps_q, 1 / (1 + p.u_w * ((2 + 1 / p.lambda_d) * beta - q)))

    def enough_energy(a: Array, b: Array) -> Numbers:
        return p.lambda_w * b > 1

    def outside_g(a: Array, b: Array) -> Numbers:
        return ~enough_energy(a, b) | (a > fewest_eggs)

    # The curves bend most near the square's edges and the split, so the samples gather there.
    unit = (1 - np.cos(np.linspace(0, np.pi, SAMPLES))) / 2
    across = np.concatenate([unit[:-1] * split(p), split(p) + unit * (1 - split(p))])
    with np.errstate(divide="ignore", invalid="ignore"):
        # The edge of G may be all but vertical or all but flat: sample it from both axes.
        heights = (fewest_eggs - 1 / p.u_w) / (queen_rates(p, across)[0] - 1 / p.u_w)
        upward = np.union1d(unit, heights[(heights > 0) & (heights < 1)])
        return {
            "split": _clipped(p, on_split, unit, outside_g),
            "viability_energy": _clipped(p, viability_energy, across, lambda a, b: True),
            "viability_drones": _clipped(p, viability_drones, upward, enough_energy),
            "limiting_factor": _clipped(p, limiting_factor, across, enough_energy),
            "limiting_factor_published": _clipped(p, published, across, enough_energy),
        }


def _clipped(
    p: Params,
    curve: Callable[[Array], Curve],
    samples: Array,
    wanted: Callable[[Array, Array], Numbers],
) -> Curve:
    """The parts of a curve inside the square where wanted(a, b) holds, with sharp ends."""

    def kept(at: Array) -> Numbers:
        x, y = curve(at)
        return (x >= 0) & (x <= 1) & (y >= 0) & (y <= 1) & wanted(*rates_per_worker(p, x, y))

    ends: list[float] = []
    for i in np.flatnonzero(np.diff(kept(samples))):
        pair = samples[i : i + 2]
        for _ in range(3):  # each round narrows the end down a thousandfold
            finer = np.linspace(pair[0], pair[1], 1001)
            j = np.argmax(np.diff(kept(finer)))
            pair = finer[j : j + 2]
        ends.extend(pair)
    samples = np.union1d(samples, ends)
    keep = kept(samples)
    gap = ~keep & np.roll(keep, 1) & (np.cumsum(keep) > 0) & (np.cumsum(keep) < keep.sum())
    return Curve(*(np.where(keep, values, np.nan)[keep | gap] for values in curve(samples)))
