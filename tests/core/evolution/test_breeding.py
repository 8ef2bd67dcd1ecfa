"""Bred hives follow the theory, and a seed fixes their run."""

from dataclasses import replace

import numpy as np
import pytest

from beehive_core import Params
from beehive_core.evolution import Evolution, breed, evolve


def distance_from_theory(e):
    """Compare the mean of a run's last quarter with the theory's equilibrium."""
    bred = breed(Params(), e)
    path = evolve(Params(), e)
    late = slice(-e.generations // 4, None)
    return np.hypot(
        bred.eps_q[late].mean() - path.eps_q[-1], bred.eps_w[late].mean() - path.eps_w[-1]
    )


@pytest.mark.slow
def test_bred_hives_approach_the_theory_as_mutation_shrinks():
    usual = Evolution(matings=1)
    fine = replace(usual, hives=1000, generations=8000, mutation=0.01, mutation_size=0.02)
    fine_distance = distance_from_theory(fine)
    assert fine_distance < 0.06
    assert fine_distance < distance_from_theory(usual) < 0.15


def test_bred_hives_follow_selection_with_many_mates_too():
    assert 0.2 < breed(Params(), Evolution()).eps_w[-300:].mean() < 0.32
    assert breed(Params(), Evolution(policing=0.95)).eps_w[-1] > 0.75


def test_a_seed_gives_its_own_run_whatever_the_batches(monkeypatch):
    e = Evolution(generations=250)
    first = breed(Params(), e)
    other = breed(Params(), replace(e, seed=2))
    assert first.eps_w[-1] != other.eps_w[-1]
    assert first.snapshot_generations[-1] == 250
    assert first.total.size == 251

    monkeypatch.setattr("beehive_core.evolution.breeding.SETS_IN_BATCH", 30_000)
    reports = []
    again = breed(Params(), e, progress=lambda done, in_all: reports.append((done, in_all)))
    for name, values in vars(first).items():
        np.testing.assert_array_equal(values, getattr(again, name))
    assert reports[-1] == (250, 250)


@pytest.mark.parametrize("still", [{"mutation": 0}, {"mutation_size": 0}])
def test_no_mutation_no_change(still):
    bred = breed(Params(eps_w=0.7), Evolution(generations=50, **still))
    assert set(bred.eps_q) == {0.3}
    assert set(bred.eps_w) == {0.7}
    assert set(bred.eps_w_spread) == {0}


def test_a_population_that_dies_out_ends_there():
    p = Params(eps_q=0.13, eps_w=1, lambda_w=4, lambda_d=4)
    bred = breed(p, Evolution(hives=10, mutation=1, mutation_size=0.2))
    assert bred.died_out
    assert bred.total[:-1].all()
    assert 0 < bred.snapshot_generations[-1] == bred.total.size - 1 < 1500
