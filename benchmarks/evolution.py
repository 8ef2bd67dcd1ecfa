"""The evolution model: the time of `evolve`, and `breed` against NumPy and at larger sizes."""

from functools import partial

import numpy as np

from beehive_core import Params
from beehive_core.evolution import Evolution, breed, evolve, pressures

from .report import ROUNDS, finish, heading, row, seconds, time_ratios


def breed_with_numpy(p: Params, e: Evolution) -> float:
    """Run `breed`'s generations, vectorized over hives and mates. Return the last mean ε_w.

    `genes` is indexed [hive, chromosome set, locus]. The first two sets are the queen's, and the
    others are those of her mates. The two loci are ε_q and ε_w.
    """
    rng = np.random.default_rng(e.seed)
    hives = e.hives
    mates = e.matings
    genes = np.tile([p.eps_q, p.eps_w], (hives, 2 + mates, 1))
    loci = np.arange(2)
    for _ in range(e.generations):
        # A worker has one of the queen's sets and one mate's, which makes 2 * mates genotypes.
        worker_eps_w = ((genes[:, :2, None, 1] + genes[:, None, 2:, 1]) / 2).reshape(hives, -1)
        selection = pressures(p, e, genes[:, :2, 0].mean(axis=1), worker_eps_w.mean(axis=1))
        # The hives in which each new queen and her mates were born.
        origins = rng.choice(hives, (hives, 1 + mates), p=selection.total / selection.total.sum())
        drone_origins = origins[:, 1:]
        # The set of that hive from which each new gene is copied.
        sets = rng.integers(2, size=(hives, 2 + mates, 2))
        sets[:, 1] = 2 + rng.integers(mates, size=(hives, 1))
        # One search finds every laying worker: each hive's weights fill its own unit interval.
        weights = (1 - worker_eps_w + 1e-12).cumsum(axis=1)
        edges = (weights / weights[:, -1:] + np.arange(hives)[:, None]).ravel()
        is_workers_son = rng.random((hives, mates)) < selection.workers_sons[drone_origins]
        draws = drone_origins[is_workers_son] + rng.random(is_workers_son.sum())
        mothers = edges.searchsorted(draws) % (2 * mates)
        from_queen = np.c_[rng.integers(2, size=mothers.size), mothers // mates]
        from_mate = 2 + mothers[:, None] % mates
        drone_sets = sets[:, 2:]  # a view
        drone_sets[is_workers_son] = np.where(drone_sets[is_workers_son], from_mate, from_queen)
        genes = genes[np.c_[origins[:, :1], origins][..., None], sets, loci]
        mutates = rng.random(genes.shape) < e.mutation
        mutations = rng.normal(0, e.mutation_size, mutates.sum())
        genes[mutates] = (genes[mutates] + mutations).clip(0, 1)
    return float(worker_eps_w.mean())


def main() -> None:
    heading("Evolution")
    p, e = Params(), Evolution()
    usual = partial(breed, p, e)
    assert abs(breed_with_numpy(p, e) - usual().eps_w[-1]) < 0.08
    cases = [
        (Params(eps_q=q, eps_w=w), Evolution(matings=1 + int(20 * n), policing=policing))
        for q, w, n, policing in np.random.default_rng(1).random((200, 4))
    ]
    evolve(p, e)  # loads its kernels
    times = [1e3 * seconds(partial(evolve, *case)) for case in cases]
    row("evolve, random hives", times, "ms", high=20)
    row("  the slowest", max(times), "ms", high=20)
    row("breed at the defaults", [seconds(usual) for _ in range(ROUNDS)], "s", high=0.5)
    row("  times NumPy", time_ratios(partial(breed_with_numpy, p, e), usual), "×", low=3)
    for name, more in ("hive", {"hives": 3000}), ("generation", {"generations": 15_000}):
        ratios = time_ratios(partial(breed, p, Evolution(**more)), usual, scale=10)
        row(f"Time per {name}, with ten times as many", ratios, "×", high=1.25)
    finish()


if __name__ == "__main__":
    main()
