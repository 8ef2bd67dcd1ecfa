"""Altruism that evolves. This model is ours, and not the paper's: see docs/evolution.md."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from beehive_core.equilibrium import optimum
from beehive_core.model import Array, Numbers
from beehive_core.params import SPECS, Params

from .breeding_kernel import generations
from .params import Evolution
from .selection_kernel import Economy, examine, follow

__all__ = ["Evolution", "breed", "evolve", "selection"]
SNAPSHOTS, DRAWN = 100, 300  # the most generations after the first, and hives, that are kept
BATCH = 400_000  # sets of alleles bred between two reports of progress


class Pressures(NamedTuple):
    """What acts on hives. The last three add up to the selection on worker altruism."""

    total: Numbers
    workers_sons: Numbers  # ψ, as a share of the drones
    on_eps_q: Numbers
    size: Numbers
    sons: Numbers
    nephews: Numbers

    @property
    def on_eps_w(self) -> Numbers:
        return self.size + self.sons + self.nephews


@dataclass(frozen=True, eq=False)
class Path:
    """From the starting hive to where it rests. A dead hive's path is one point."""

    t: Array
    eps_q: Array
    eps_w: Array
    total: Array


@dataclass(frozen=True, eq=False)
class Bred:
    """Means and standard deviations over the hives, from generation 0.

    If every hive dies, the arrays end with that generation. snapshots[i, hive] is (ε_q, ε_w) in
    snapshot_generations[i], for up to DRAWN hives.
    """

    eps_q: Array
    eps_w: Array
    total: Array
    eps_q_spread: Array
    eps_w_spread: Array
    total_spread: Array
    snapshots: Array
    snapshot_generations: Array

    @property
    def died_out(self) -> bool:
        return bool(self.total[-1] == 0)


def policed(p: Params, e: Evolution) -> Any:
    """p for the closed form, with policing as a dearer worker's egg than Params accepts."""
    return SimpleNamespace(**vars(p) | {"u_w": p.u_w / max(1 - e.policing, 1e-30)})


def best(p: Params, e: Evolution) -> Params:
    """The altruism of the largest hive. Eggs that are dearer than the queen's are never laid."""
    return optimum(replace(p, u_w=min(policed(p, e).u_w, SPECS["u_w"].high)))


def _economy(p: Params, e: Evolution) -> Economy:
    lifespan = p.lambda_w if p.w0 else 0.0  # without workers, every hive is dead
    eggs, rho = (1 - e.policing) / p.u_w, p.lambda_w / p.lambda_d
    return Economy(eggs, p.u_q, p.u_d, lifespan, rho, e.relatedness)


def pressures(p: Params, e: Evolution, eps_q: Numbers, eps_w: Numbers) -> Pressures:
    """Under p's constants, for arrays of altruism."""
    shares = np.array(np.broadcast_arrays(eps_q, eps_w), dtype=float)
    size, *rest = examine(_economy(p, e), *shares.reshape(2, -1)).reshape(6, *shares.shape[1:])
    return Pressures(p.k * size, *rest)


def selection(p: Params, e: Evolution) -> tuple[float, float]:
    """The selection on ε_q and on ε_w, at p's altruism. Zeros for a dead hive."""
    found = pressures(p, e, p.eps_q, p.eps_w)
    return float(found.on_eps_q), float(found.on_eps_w)


def evolve(p: Params, e: Evolution) -> Path:
    """Follow selection from p's altruism."""
    t, eps_q, eps_w = follow(_economy(p, e), p.eps_q, p.eps_w).T
    total = pressures(p, e, eps_q, eps_w).total
    kept = slice(None if total[0] else 1)
    return Path(t[kept], eps_q[kept], eps_w[kept], total[kept])


def breed(p: Params, e: Evolution, progress: Callable[[int, int], object] | None = None) -> Bred:
    """Breed hives whose alleles all start at p's altruism.

    progress(generations done, generations in all) may raise, which stops the run.
    """
    rng, economy = np.random.default_rng(e.seed), _economy(p, e)
    genes = np.tile([p.eps_q, p.eps_w], (e.hives, 2 + e.matings, 1))
    batch, every = max(1, BATCH // (e.hives * (2 + e.matings))), -(-e.generations // SNAPSHOTS)
    means, spreads, snapshots = [], [], {}
    for first in range(0, e.generations + 1, batch):
        rows = min(batch, e.generations + 1 - first)
        traits, sizes = np.empty((rows, e.hives, 2)), np.empty((rows, e.hives))
        rows = generations(rng, economy, e.mutation, e.mutation_size, genes, traits, sizes)
        values = np.array([traits[:rows, :, 0], traits[:rows, :, 1], p.k * sizes[:rows]])
        apart = values - values[..., :1]  # so that equal hives have exactly their own mean
        means.append(values[..., 0] + apart.mean(axis=2))
        spreads.append(apart.std(axis=2))
        last, dead = first + rows - 1, not sizes[rows - 1].any()
        for generation in range(first, last + 1):
            if generation % every == 0 or generation == (last if dead else e.generations):
                snapshots[generation] = traits[generation - first, :DRAWN].copy()
        if progress:
            progress(last, e.generations)
        if dead:
            break
    kept = np.array(list(snapshots.values())), np.array(list(snapshots))
    return Bred(*[*np.hstack(means), *np.hstack(spreads), *kept])
