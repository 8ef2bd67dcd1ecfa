"""Breed a population of hives, and record each generation's statistics and some snapshots."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from beehive_core.model import Array
from beehive_core.params import Params
from beehive_core.result import Result
from beehive_core.solver.scanning import Progress

from .breeding_kernel import EPS_Q, EPS_W, FIRST_MATE, LOCI, breed_generations
from .economy import make_economy
from .params import Evolution

MAX_SNAPSHOTS = 100  # after that of generation 0
HIVES_IN_SNAPSHOT = 300  # at most
SETS_IN_BATCH = 400_000  # the chromosome sets that are bred between two reports of progress


@dataclass(frozen=True, eq=False, repr=False)
class Bred(Result):
    """What `breed` returns: means and standard deviations over the hives, from generation 0.

    If every hive dies, the arrays end with that generation.
    """

    eps_q: Array
    eps_w: Array
    total: Array
    eps_q_spread: Array
    eps_w_spread: Array
    total_spread: Array
    snapshots: Array  # snapshots[i, hive] is (ε_q, ε_w) in the generation snapshot_generations[i]
    snapshot_generations: Array

    @property
    def died_out(self) -> bool:
        return bool(self.total[-1] == 0)


@dataclass(frozen=True)
class _Batch:
    """Successive generations from one call of the kernel, with a row for each."""

    generations: range
    traits: Array  # [row, hive, locus]
    totals: Array  # [row, hive]

    @property
    def died_out(self) -> bool:
        return not self.totals[-1].any()


class _Statistics:
    """One quantity's mean and standard deviation over the hives, which `breed` gathers."""

    def __init__(self) -> None:
        self.means: list[Array] = []  # an array for each batch, with a value for each generation
        self.spreads: list[Array] = []  # likewise

    def add_batch(self, values: Array) -> None:
        """Add the generations of one batch, from values[row, hive]."""
        # Differences from the first hive, so that equal hives have exactly their own mean.
        differences = values - values[:, :1]
        self.means.append(values[:, 0] + differences.mean(axis=1))
        self.spreads.append(differences.std(axis=1))


def breed(p: Params, e: Evolution, progress: Progress | None = None) -> Bred:
    """Breed hives whose alleles all start at p's altruism.

    progress(generations done, generations in all) may raise, which stops the run.
    """
    eps_q = _Statistics()
    eps_w = _Statistics()
    total = _Statistics()
    snapshots: dict[int, Array] = {}
    for batch in _breed_batches(p, e):
        eps_q.add_batch(batch.traits[:, :, EPS_Q])
        eps_w.add_batch(batch.traits[:, :, EPS_W])
        total.add_batch(batch.totals)
        snapshots |= _take_snapshots(batch, e)
        if progress:
            progress(batch.generations[-1], e.generations)

    return Bred(
        eps_q=np.concatenate(eps_q.means),
        eps_w=np.concatenate(eps_w.means),
        total=np.concatenate(total.means),
        eps_q_spread=np.concatenate(eps_q.spreads),
        eps_w_spread=np.concatenate(eps_w.spreads),
        total_spread=np.concatenate(total.spreads),
        snapshots=np.array(list(snapshots.values())),
        snapshot_generations=np.array(list(snapshots)),
    )


def _breed_batches(p: Params, e: Evolution) -> Iterator[_Batch]:
    """Yield every generation from 0, a batch at a time, until the last or until all hives die."""
    rng = np.random.default_rng(e.seed)
    economy = make_economy(p, e)
    sets_in_hive = FIRST_MATE + e.matings
    genes = np.empty((e.hives, sets_in_hive, LOCI))
    genes[:, :, EPS_Q] = p.eps_q
    genes[:, :, EPS_W] = p.eps_w

    rows_in_batch = max(1, SETS_IN_BATCH // (e.hives * sets_in_hive))
    for first in range(0, e.generations + 1, rows_in_batch):
        rows = min(rows_in_batch, e.generations + 1 - first)
        traits = np.empty((rows, e.hives, LOCI))
        fullness = np.empty((rows, e.hives))
        filled = breed_generations(
            rng,
            economy,
            mutation=e.mutation,
            mutation_size=e.mutation_size,
            genes=genes,
            traits=traits,
            fullness=fullness,
        )
        batch = _Batch(
            generations=range(first, first + filled),
            traits=traits[:filled],
            totals=p.k * fullness[:filled],
        )
        yield batch
        if batch.died_out:
            return


def _take_snapshots(batch: _Batch, e: Evolution) -> dict[int, Array]:
    """Return the hives' traits in evenly spaced generations, and in the run's last one."""
    spacing = math.ceil(e.generations / MAX_SNAPSHOTS)
    last_of_run = batch.generations[-1] if batch.died_out else e.generations
    return {
        generation: batch.traits[row, :HIVES_IN_SNAPSHOT].copy()
        for row, generation in enumerate(batch.generations)
        if generation % spacing == 0 or generation == last_of_run
    }
