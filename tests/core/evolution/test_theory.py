"""Selection and its path meet the reference table, a rare allele's growth and known limits."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest

from beehive_core import Params, equilibrium
from beehive_core.evolution import Evolution, evolve, pressures, selection
from beehive_core.model import rates_per_worker
from tests.core.evolution.test_path_end import ridge
from tests.hives import read_reference, table_from_row

ROWS = read_reference(Path(__file__).parent / "reference.csv")


@pytest.mark.parametrize("row", ROWS)
def test_every_reference_row(row):
    p = table_from_row(Params, row)
    e = table_from_row(Evolution, row)
    expected = row["on_eps_q"], row["on_eps_w"]
    np.testing.assert_allclose(selection(p, e), expected, rtol=1e-3, atol=1e-4)
    path = evolve(p, e)
    ends = row["end_eps_q"], row["end_eps_w"]
    assert (path.eps_q[-1], path.eps_w[-1]) == pytest.approx(ends, abs=0.005)


@dataclass
class MutantHive:
    """A hive in which some bees carry a rare allele."""

    size: float
    workers_sons: float  # their share of the drones
    carriers_sons: float  # the share of workers' sons whose mother carries the allele


def mutant_hive(p, e, *, queen_shift=0, worker_shift=0, policing_shift=0, carriers=0):
    """Shift the queen's altruism, and the traits of the share of workers who are carriers."""
    own = replace(
        p,
        eps_q=p.eps_q + queen_shift,
        eps_w=p.eps_w + carriers * worker_shift,
        u_w=p.u_w / (1 - e.policing - carriers * policing_shift),
    )
    size = equilibrium(own).total
    eggs = rates_per_worker(own, own.eps_q, own.eps_w).eggs
    new_workers = np.exp(size / p.k - 1) / p.lambda_w
    return MutantHive(
        size=size,
        workers_sons=(1 - own.eps_w) / own.u_w / (eggs - new_workers),
        carriers_sons=carriers * (1 - p.eps_w - worker_shift) / (1 - own.eps_w),
    )


def growth_of_a_rare_allele(p, e, *, queen_shift=0, **worker_shifts):
    """Count the hives whose queen has one copy, and the hives in which one mate has it."""
    usual_size = mutant_hive(p, e).size

    hive = mutant_hive(p, e, queen_shift=queen_shift, carriers=1 / 2, **worker_shifts)
    carrier_drones = hive.workers_sons * hive.carriers_sons / 2 + (1 - hive.workers_sons) / 2
    from_a_queen = np.array([1 / 2, e.matings * carrier_drones]) * hive.size / usual_size

    hive = mutant_hive(p, e, carriers=1 / e.matings, **worker_shifts)
    carrier_drones = hive.workers_sons * hive.carriers_sons / 2
    from_a_mate = np.array([1 / e.matings, e.matings * carrier_drones]) * hive.size / usual_size

    return np.linalg.eigvals([from_a_queen, from_a_mate]).real.max()


def slope_of_growth(p, e, shift_name):
    up = growth_of_a_rare_allele(p, e, **{shift_name: 1e-6})
    down = growth_of_a_rare_allele(p, e, **{shift_name: -1e-6})
    return (up - down) / 2e-6


def test_selection_is_a_rare_alleles_growth_rate():
    rng = np.random.default_rng(3)
    checked = 0
    for eps_q, eps_w, policing in rng.uniform(0.02, 0.9, (80, 3)):
        p = Params(eps_q=eps_q, eps_w=eps_w, lambda_d=rng.uniform(10, 90))
        e = Evolution(matings=rng.integers(1, 20), policing=policing)
        if evolve(p, e).total[0]:
            slopes = slope_of_growth(p, e, "queen_shift"), slope_of_growth(p, e, "worker_shift")
            np.testing.assert_allclose(selection(p, e), slopes, rtol=1e-4, atol=1e-6)
            checked += 1
    assert checked > 50


@pytest.mark.parametrize(("matings", "selfishness"), [(1, 0.143), (10, 0.538)])
def test_the_textbook_limit_in_which_size_follows_altruism(matings, selfishness):
    e = Evolution(matings=matings)
    eps_w = 1 - (1 - e.relatedness) / (1 + e.relatedness)
    assert 1 - eps_w == pytest.approx(selfishness, abs=5e-4)
    # Just above the edge of life N is proportional to ε_w, and right of the split ψ = 1.
    p = Params(eps_q=0.7, eps_w=eps_w, u_w=0.1, lambda_w=(1 + 1e-9) / (0.2 * eps_w))
    assert selection(p, e)[1] == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(("matings", "sign"), [(1, -1), (2, 0), (3, 1)])
def test_nephews_beat_brothers_only_under_two_matings(matings, sign):
    assert np.sign(pressures(Params(), Evolution(matings=matings), 0.3, 0.7).nephews) == sign


def test_an_allele_for_policing_spreads_in_the_example_hive_only_from_11_mates():
    spreads = [
        matings
        for matings in range(1, 51)
        if slope_of_growth(Params(), Evolution(matings=matings), "policing_shift") > 0
    ]
    assert spreads == list(range(11, 51))


def test_rare_mutants_of_one_trait_are_stuck_on_a_ridge_that_the_path_slides_down():
    e = Evolution(matings=1)
    p = Params(eps_q=ridge(Params(), e, 0.8), eps_w=0.8)
    for shift_name in "queen_shift", "worker_shift":
        for shift in -1e-4, 1e-4:
            assert growth_of_a_rare_allele(p, e, **{shift_name: shift}) < 1
    assert evolve(p, e).eps_w[-1] < 0.55


def test_full_policing_leads_to_the_papers_best_hive():
    assert evolve(Params(), Evolution(policing=1)).total[-1] == pytest.approx(34_493, abs=3)
