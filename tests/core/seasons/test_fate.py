"""A hive is called dying only if it dies in a longer run, and never because it settles lower."""

import math
from dataclasses import replace
from itertools import compress

import numpy as np
import pytest

from beehive_core import Params
from beehive_core.seasons import Seasons, scan, simulate, sweep
from tests.hives import columns_of, slider_settings
from tests.long_runs import years_survived


def test_a_hive_without_births_dies_when_its_workers_have_decayed_to_one():
    uncrowded = Params(eps_q=1, lambda_w=365, w0=5000, k=100_000)
    life = simulate(uncrowded, Seasons(warmth=0, swarm_share=0))
    assert life.survived == 5
    assert life.dying
    assert life.lifetime == pytest.approx(math.log(5000), rel=1e-5)


@pytest.mark.parametrize("years", [1, 2])
def test_a_hive_that_each_winter_leaves_smaller_is_dying(years):
    p = Params(eps_w=0.06)
    life = simulate(p, Seasons(gap=0, years=years))
    assert life.dying
    assert life.lifetime == pytest.approx(simulate(p, Seasons(gap=0)).survived)


@pytest.mark.parametrize(
    ("p", "s", "last_year"),
    [
        (Params(eps_w=0.07), Seasons(gap=60, years=2), 3),
        (Params(eps_q=0.831, eps_w=0.263), Seasons(), 7),
        (Params(eps_q=0.79, eps_w=0.216), Seasons(gap=14, years=20), 26),
    ],
)
def test_a_settled_hive_that_a_later_change_of_queen_ends_is_dying(p, s, last_year):
    lifetime = years_survived(p, s, of=100)
    assert math.ceil(lifetime) == last_year
    for found in simulate(p, s), scan(p, s, gap=[s.gap]):
        assert found.dying
        assert found.lifetime == pytest.approx(lifetime, abs=0.01)


@pytest.mark.slow
def test_a_hive_that_is_not_dying_lives_for_20_further_years():
    rng = np.random.default_rng(0)
    hives = slider_settings(Params, 1000, 5)
    hives += [Params(eps_q=rng.random(), eps_w=rng.random() ** 2) for _ in range(1000)]
    seasons = slider_settings(Seasons, len(hives), 6)
    settings = list(zip(hives, seasons, strict=True))
    lasts = np.isinf([simulate(p, s).lifetime for p, s in settings])
    assert lasts.sum() > 500
    for p, s in compress(settings, lasts):
        assert years_survived(p, s, of=s.years + 20) == s.years + 20, (p, s)

    # A scan takes on trust a hive that should survive the worst gap.
    scanned = scan(Params(), Seasons(), **columns_of(hives), **columns_of(seasons))
    assert (np.isinf(scanned.lifetime) == lasts).mean() >= 0.997


def test_a_hive_that_shrinks_to_a_smaller_size_is_not_dying():
    p = Params(eps_w=0.01, k=1000, lambda_w=365, w0=5000, u_w=10)
    life = simulate(p, Seasons(amplitude=0, years=2), times=[0, 365, 730])
    assert (life.workers[1:] < 0.95 * life.workers[:-1]).all()
    assert (life.dying, life.lifetime) == (False, math.inf)


def test_a_decline_that_outlasts_the_horizon_is_carried_forward():
    p = Params(eps_w=0.0475, d0=100)  # with drones to spare, the workers decay exponentially
    life = simulate(p, Seasons(amplitude=0, gap=0))
    yearly_fall = 365 * (1 / 45 - 0.0475 * 0.7 / 1.5)
    assert life.dying
    assert life.lifetime == pytest.approx(math.log(30) / yearly_fall, rel=1e-4)


def test_a_hive_on_the_papers_very_edge_is_not_dying():
    p = Params(eps_q=0.25, eps_w=0.1, lambda_w=20, lambda_d=20)
    s = Seasons(amplitude=0, gap=0)
    assert not simulate(p, s).dying
    grid = sweep(p, s, n=21)
    assert (grid.survived[2, 5], grid.dying[2, 5]) == (5, False)


def test_a_dead_hive_is_not_dying():
    life = simulate(Params(), Seasons(amplitude=2))
    assert (life.dying, life.lifetime) == (False, life.survived)


def test_a_lifetime_is_that_of_the_longest_run():
    dying_hives = 0
    for p, s in zip(slider_settings(Params, 300), slider_settings(Seasons, 300, 1), strict=True):
        life = simulate(p, s)
        if life.dying:
            dying_hives += 1
            longest = simulate(p, replace(s, years=20))
            assert life.lifetime >= s.years
            assert min(life.lifetime, 20) == pytest.approx(longest.survived)
    assert dying_hives >= 3


def test_a_grid_finds_the_same_hives_dying():
    p = Params(lambda_w=100, w0=5000, u_q=10, u_d=10)
    s = Seasons(years=2, warmth=0)
    grid = sweep(p, s, n=11)
    lives = [
        [simulate(replace(p, eps_q=eps_q, eps_w=eps_w), s) for eps_q in grid.eps_q]
        for eps_w in grid.eps_w
    ]
    assert 0 < grid.dying.sum() < (grid.survived == 2).sum()
    assert grid.dying.tolist() == [[life.dying for life in row] for row in lives]
    lifetimes = [[life.lifetime for life in row] for row in lives]
    np.testing.assert_allclose(grid.lifetime, lifetimes, rtol=0.01)
