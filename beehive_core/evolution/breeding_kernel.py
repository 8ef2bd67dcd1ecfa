"""An individual-based simulation of hives, which uses no relatedness or selection gradient.

genes[hive, chromosome set, locus] is one allele. A hive's sets 0 and 1 are its queen's, and each
later set is one of her mates. Its workers are of two kinds for each mate: one for each of the
queen's alleles.

Random numbers take much of the time, so one number often makes several choices: the low bits of
its integer part are coin tosses, and its fraction is another uniform number.
"""

import math

import numpy as np

from beehive_core.model import Array
from beehive_core.solver.compiled import compiled, inline

from .economy import Economy, hive_output
from .sampling import draw_hive, fill_alias_table, new_alias_table

EPS_Q = 0  # the locus of queen altruism
EPS_W = 1  # the locus of worker altruism
LOCI = 2
FIRST_MATE = 2  # the first chromosome set that is not the queen's


@compiled
def breed_generations(
    rng: np.random.Generator,
    economy: Economy,
    mutation: float,
    mutation_size: float,
    genes: Array,
    traits: Array,
    fullness: Array,
) -> int:
    """Record a generation in each row of `traits` and `fullness`, and leave the next in `genes`.

    traits[row, hive, locus] is a hive's altruism, and fullness[row, hive] its N/k. The result is
    the number of rows filled, which is less than all of them if every hive dies.
    """
    hives, sets, _ = genes.shape
    offspring = np.empty_like(genes)
    workers_sons_share = np.empty(hives)
    max_selfishness = np.empty(hives)
    parents = new_alias_table(hives)
    for row in range(len(fullness)):
        for hive in range(hives):
            eps_q = _queen_altruism(genes, hive)
            eps_w = _worker_altruism(genes, hive)
            output = hive_output(economy, eps_q, eps_w)
            traits[row, hive, EPS_Q] = eps_q
            traits[row, hive, EPS_W] = eps_w
            fullness[row, hive] = output.fullness
            workers_sons_share[hive] = output.workers_sons_share
            max_selfishness[hive] = _max_selfishness(genes, hive)
        if fullness[row].max() == 0:
            return row + 1

        fill_alias_table(parents, fullness[row])
        for hive in range(hives):
            _breed_queen(rng, genes, draw_hive(rng, parents), offspring, hive)
            for mate in range(FIRST_MATE, sets):
                parent_hive = draw_hive(rng, parents)
                set_for_q, set_for_w = _draw_drone(
                    rng,
                    genes,
                    parent_hive,
                    workers_sons_share[parent_hive],
                    max_selfishness[parent_hive],
                )
                offspring[hive, mate, EPS_Q] = genes[parent_hive, set_for_q, EPS_Q]
                offspring[hive, mate, EPS_W] = genes[parent_hive, set_for_w, EPS_W]
        _mutate(rng, offspring.reshape(-1), mutation, mutation_size)
        _copy_genes(source=offspring, target=genes)
    return len(fullness)


@inline
def _queen_altruism(genes: Array, hive: int) -> float:
    """Return the mean of the queen's two alleles."""
    return float(genes[hive, 0, EPS_Q] + genes[hive, 1, EPS_Q]) / 2


@inline
def _worker_altruism(genes: Array, hive: int) -> float:
    """Return the mean over the hive's kinds of worker, who have half of their genes from a mate."""
    sets = genes.shape[1]
    # The mates are summed as differences from the first, so that equal alleles stay exact.
    first = genes[hive, FIRST_MATE, EPS_W]
    differences = 0.0
    for mate in range(FIRST_MATE + 1, sets):
        differences += genes[hive, mate, EPS_W] - first
    from_queen = (genes[hive, 0, EPS_W] + genes[hive, 1, EPS_W]) / 2
    return float(from_queen + first + differences / (sets - FIRST_MATE)) / 2


@inline
def _max_selfishness(genes: Array, hive: int) -> float:
    """Return 1 - ε_w for the hive's most selfish kind of worker."""
    from_father = genes[hive, FIRST_MATE, EPS_W]
    for mate in range(FIRST_MATE + 1, genes.shape[1]):
        from_father = min(from_father, genes[hive, mate, EPS_W])
    from_queen = min(genes[hive, 0, EPS_W], genes[hive, 1, EPS_W])
    return 1 - float(from_queen + from_father) / 2


@inline
def _breed_queen(
    rng: np.random.Generator, genes: Array, parent_hive: int, offspring: Array, hive: int
) -> None:
    """Give a new hive its queen: a daughter of the parent hive's queen and of one of her mates."""
    mates = genes.shape[1] - FIRST_MATE
    choice = int(rng.random() * 4 * mates)  # a coin for each locus, and above those the father
    father = FIRST_MATE + (choice >> LOCI)
    for locus in range(LOCI):
        queens_set = (choice >> locus) & 1
        offspring[hive, 0, locus] = genes[parent_hive, queens_set, locus]
        offspring[hive, 1, locus] = genes[parent_hive, father, locus]


@inline
def _draw_drone(
    rng: np.random.Generator,
    genes: Array,
    parent_hive: int,
    workers_sons_share: float,
    max_selfishness: float,
) -> tuple[int, int]:
    """Return the chromosome sets of `parent_hive` from which a drone has his ε_q and his ε_w."""
    number = rng.random() * 8  # three coins, and a fraction that decides who his mother is
    coins = int(number)
    coin_for_q = coins & 1
    coin_for_w = (coins >> 1) & 1
    if number - coins >= workers_sons_share:  # the queen's son
        return coin_for_q, coin_for_w

    # A worker's son has each allele from her father or from the queen. Which of the queen's ε_q
    # alleles she has does not bear on her laying, so the third coin picks that one.
    queens_set_for_w, father = _draw_laying_worker(rng, genes, parent_hive, max_selfishness)
    queens_set_for_q = coins >> 2
    set_for_q = father if coin_for_q else queens_set_for_q
    set_for_w = father if coin_for_w else queens_set_for_w
    return set_for_q, set_for_w


@inline
def _draw_laying_worker(
    rng: np.random.Generator, genes: Array, parent_hive: int, max_selfishness: float
) -> tuple[int, int]:
    """Draw a worker in proportion to 1 - her ε_w, by rejection sampling.

    Return the chromosome sets of her two ε_w alleles: the queen's, and then her father's.
    """
    kinds = 2 * (genes.shape[1] - FIRST_MATE)
    while True:
        number = rng.random() * kinds
        kind = int(number)
        queens_set = kind & 1
        father = FIRST_MATE + (kind >> 1)
        selfishness = (
            1 - (genes[parent_hive, queens_set, EPS_W] + genes[parent_hive, father, EPS_W]) / 2
        )
        if (number - kind) * max_selfishness <= selfishness:
            return queens_set, father


@inline
def _mutate(rng: np.random.Generator, alleles: Array, chance: float, size: float) -> None:
    """Change each allele with this chance, by a normal step of this size, and keep it in [0, 1]."""
    if chance == 0:
        return
    # The gaps between mutations are geometric, so it is quicker to draw those.
    rate = -math.log1p(-chance)
    position = -1.0  # a float, as a gap can be too long for an integer
    while True:
        position += 1 + np.floor(rng.standard_exponential() / rate)
        if not position < alleles.size:
            return
        index = int(position)
        alleles[index] = min(max(alleles[index] + size * rng.standard_normal(), 0.0), 1.0)


@inline
def _copy_genes(source: Array, target: Array) -> None:
    """Copy in a loop, which Numba compiles and runs far faster than an assignment to a slice."""
    hives, sets, _ = source.shape
    for hive in range(hives):
        for chromosome_set in range(sets):
            target[hive, chromosome_set, EPS_Q] = source[hive, chromosome_set, EPS_Q]
            target[hive, chromosome_set, EPS_W] = source[hive, chromosome_set, EPS_W]
