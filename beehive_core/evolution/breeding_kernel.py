"""Generations of hives, allele by allele. Nothing here knows of relatedness or selection.

genes[hive, 0 or 1] are a queen's two sets and genes[hive, 2:] her mates', each as (ε_q, ε_w).
"""

import math
from typing import Any

import numpy as np

from beehive_core.model import Array
from beehive_core.solver.compiled import compiled
from beehive_core.solver.rosenbrock import inline

from .selection_kernel import Economy, output


@inline
def _traits(genes: Array, traits: Array) -> None:
    mates = genes.shape[1] - 2
    for i in range(genes.shape[0]):
        first, apart = genes[i, 2, 1], 0.0  # summed as differences, so that equals stay exact
        for j in range(3, 2 + mates):
            apart += genes[i, j, 1] - first
        traits[i, 0] = (genes[i, 0, 0] + genes[i, 1, 0]) / 2
        traits[i, 1] = ((genes[i, 0, 1] + genes[i, 1, 1]) / 2 + first + apart / mates) / 2


@inline
def _aliases(weights: Array, cut: Array, other: Any, stack: Any) -> None:
    """Walker's tables, which draw a hive in proportion to its weight in constant time."""
    count, small = weights.size, 0
    large, scale, best = count, count / weights.sum(), weights.argmax()
    for i in range(count):
        cut[i], other[i] = weights[i] * scale, best
        if cut[i] < 1:
            stack[small], small = i, small + 1
        else:
            large -= 1
            stack[large] = i
    while small > 0 and large < count:
        poor, rich = stack[small - 1], stack[large]
        other[poor], cut[rich] = rich, cut[rich] - (1 - cut[poor])
        if cut[rich] < 1:
            stack[small - 1], large = rich, large + 1
        else:
            small -= 1


@inline
def _draw(rng: Any, cut: Array, other: Any) -> int:
    x = rng.random() * cut.size
    i = int(x)
    return i if x - i < cut[i] else int(other[i])


@inline
def _mother(rng: Any, genes: Array, hive: int, most: float) -> tuple[int, int]:
    """A laying worker, as her allele from the queen and her father. `most` bounds 1 - her ε_w."""
    kinds = 2 * (genes.shape[1] - 2)
    while True:
        x = rng.random() * kinds
        kind = int(x)
        allele, father = kind & 1, 2 + (kind >> 1)
        if (x - kind) * most <= 1 - (genes[hive, allele, 1] + genes[hive, father, 1]) / 2:
            return allele, father


@inline
def _mutate(rng: Any, alleles: Array, chance: float, size: float) -> None:
    """Skips from one mutation to the next, as the gaps are geometric."""
    if chance > 0:
        rate, place = -math.log1p(-chance), -1.0
        while True:
            place += 1 + np.floor(rng.standard_exponential() / rate)
            if not place < alleles.size:
                break
            i = int(place)
            alleles[i] = min(max(alleles[i] + size * rng.standard_normal(), 0.0), 1.0)


@compiled
def generations(
    rng: Any, E: Economy, chance: float, size: float, genes: Array, traits: Array, sizes: Array
) -> int:
    """Records each generation in a row of traits and of sizes (N/k), and breeds the next in genes.

    Returns the rows filled, which are fewer if every hive dies.
    """
    hives, sets = genes.shape[:2]
    young, psi, most, cut = np.empty_like(genes), np.empty(hives), np.empty(hives), np.empty(hives)
    other, stack = np.empty(hives, np.int64), np.empty(hives, np.int64)
    for row in range(sizes.shape[0]):
        _traits(genes, traits[row])
        for i in range(hives):
            sizes[row, i], psi[i] = output(E, traits[row, i, 0], traits[row, i, 1])
            least = genes[i, 2, 1]
            for j in range(3, sets):
                least = min(least, genes[i, j, 1])
            most[i] = 1 - (min(genes[i, 0, 1], genes[i, 1, 1]) + least) / 2
        if sizes[row].max() == 0:
            return row + 1
        _aliases(sizes[row], cut, other, stack)
        for i in range(hives):
            home, coins = _draw(rng, cut, other), int(rng.random() * 4 * (sets - 2))
            for locus in range(2):
                young[i, 0, locus] = genes[home, coins >> locus & 1, locus]
                young[i, 1, locus] = genes[home, 2 + (coins >> 2), locus]
            for j in range(2, sets):
                home, x = _draw(rng, cut, other), rng.random() * 8
                coins = int(x)
                set_q, set_w = coins & 1, coins >> 1 & 1
                if x - coins < psi[home]:  # a worker's son: each allele is her mother's or father's
                    allele, father = _mother(rng, genes, home, most[home])
                    set_q, set_w = father if set_q else coins >> 2, father if set_w else allele
                young[i, j, 0], young[i, j, 1] = genes[home, set_q, 0], genes[home, set_w, 1]
        _mutate(rng, young.reshape(-1), chance, size)
        for i in range(hives):
            for j in range(sets):
                genes[i, j, 0], genes[i, j, 1] = young[i, j, 0], young[i, j, 1]
    return int(sizes.shape[0])
