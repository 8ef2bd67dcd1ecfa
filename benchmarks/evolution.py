"""evolve against a drag, and breed against NumPy and itself."""

from functools import partial

import numpy as np

from beehive_core import Params
from beehive_core.evolution import Evolution, breed, evolve, pressures

from .report import ROUNDS, finish, heading, ratios, row, seconds


def with_numpy(p: Params, e: Evolution) -> float:
    """The same generations, vectorized over hives and mates. Gives the last mean ε_w."""
    rng, H, n = np.random.default_rng(e.seed), e.hives, e.matings
    genes = np.tile([p.eps_q, p.eps_w], (H, 2 + n, 1))
    loci = np.arange(2)
    for _ in range(e.generations):
        kinds = ((genes[:, :2, None, 1] + genes[:, None, 2:, 1]) / 2).reshape(H, 2 * n)
        found = pressures(p, e, genes[:, :2, 0].mean(axis=1), kinds.mean(axis=1))
        homes = rng.choice(H, (H, 1 + n), p=found.total / found.total.sum())
        home, sets = homes[:, 1:], rng.integers(2, size=(H, 2 + n, 2))
        sets[:, 1] = 2 + rng.integers(n, size=(H, 1))
        # One search finds every mother: each hive's weights fill its own unit interval.
        weights = (1 - kinds + 1e-12).cumsum(axis=1)
        edges = (weights / weights[:, -1:] + np.arange(H)[:, None]).ravel()
        sons = rng.random((H, n)) < found.workers_sons[home]
        mother = edges.searchsorted(home[sons] + rng.random(sons.sum())) % (2 * n)
        maternal = np.c_[rng.integers(2, size=mother.size), mother // n]
        sets[:, 2:][sons] = np.where(sets[:, 2:][sons], 2 + mother[:, None] % n, maternal)
        genes = genes[np.c_[homes[:, :1], homes][..., None], sets, loci]
        hit = rng.random(genes.shape) < e.mutation
        genes[hit] = (genes[hit] + rng.normal(0, e.mutation_size, hit.sum())).clip(0, 1)
    return float(kinds.mean())


def main() -> None:
    heading("Evolution")
    p, e = Params(), Evolution()
    usual = partial(breed, p, e)
    assert abs(with_numpy(p, e) - usual().eps_w[-1]) < 0.08
    cases = [
        (Params(eps_q=q, eps_w=w), Evolution(matings=1 + int(20 * n), policing=policing))
        for q, w, n, policing in np.random.default_rng(1).random((200, 4))
    ]
    evolve(p, e)
    times = [1e3 * seconds(partial(evolve, *case)) for case in cases]
    row("evolve, random hives", times, "ms", high=20)
    row("  the slowest", max(times), "ms", high=20)
    row("breed at the defaults", [seconds(usual) for _ in range(ROUNDS)], "s", high=0.5)
    row("  times NumPy", ratios(partial(with_numpy, p, e), usual), "×", low=3)
    for name, more in ("hive", {"hives": 3000}), ("generation", {"generations": 15_000}):
        longer = partial(breed, p, Evolution(**more))
        row(f"Time a {name}, with ten times as many", ratios(longer, usual, 10), "×", high=1.25)
    finish()


if __name__ == "__main__":
    main()
