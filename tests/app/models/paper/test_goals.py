"""A goal's explanation must be true of every hive that meets it, and not just of its example."""

import itertools
from dataclasses import replace

import pytest

from app.lessons.catalog import LessonCatalog
from app.lessons.goals import goal_progress
from app.models import load_site
from app.models.paper.tables import params_of
from beehive_core import equilibrium
from beehive_core.model import flows
from beehive_core.params import SPECS
from tests.pages import with_tables

pytestmark = pytest.mark.slow

LESSONS = LessonCatalog(load_site().lesson_reader).current().lessons


def hives_that_meet(lesson, **values):
    """Try all combinations of these values of the last step's controls."""
    step = LESSONS[lesson].steps[-1]
    assert set(values) == set(step.controls)
    met = []
    for combination in itertools.product(*values.values()):
        p = replace(params_of(step.before.values), **dict(zip(values, combination, strict=True)))
        state = replace(with_tables(step.before, p), lesson=step.context(is_answered=False))
        if goal_progress(step.topic, state).met:
            met.append(p)
    assert met
    return met


def test_workers_keep_most_of_their_energy_in_any_large_hive_of_drones():
    for p in hives_that_meet("energy", eps_w=SPECS["eps_w"].stops):
        assert p.eps_w < 0.5


def test_slow_hives_lie_in_two_ranges_where_the_queen_gives_almost_nothing_or_almost_all():
    shares = [p.eps_q for p in hives_that_meet("edge", eps_q=SPECS["eps_q"].stops)]
    assert all(share < 0.1 or share > 0.9 for share in shares)
    assert min(shares) < 0.1 < 0.9 < max(shares)


def test_a_hive_that_lacks_drones_has_eggs_for_its_workers_but_not_for_their_fathers():
    # The corner of the map that holds region G, with a margin all around.
    corner = {"eps_q": SPECS["eps_q"].stops[368::2], "eps_w": SPECS["eps_w"].stops[368::2]}
    for p in hives_that_meet("limits", **corner):
        assert min(p.eps_q, p.eps_w) > 0.92
        in_one_life = flows(p, w=p.lambda_w, d=0)
        assert in_one_life.E_q > 1
        assert in_one_life.E_w < 1
        # The drones that die of old age make the need a little more than two eggs.
        assert in_one_life.E_q + in_one_life.E_w < 2 + 1 / p.lambda_d


def test_the_star_drops_as_soon_as_the_queens_egg_costs_more_than_a_workers():
    costs = SPECS["u_q"].stops
    met = hives_that_meet("sterile", u_q=costs)
    assert [p.u_q for p in met] == [cost for cost in costs if cost > met[0].u_w]


def test_only_longer_lives_save_the_dying_hive():
    start = params_of(LESSONS["scale"].steps[-1].before.values)
    lifespans = [5, 45, 90, 365]
    for p in hives_that_meet("scale", k=[1e3, 1e4, 1e5], lambda_w=lifespans, lambda_d=lifespans):
        assert p.lambda_w > start.lambda_w
        assert equilibrium(replace(p, k=start.k)).total > 0
