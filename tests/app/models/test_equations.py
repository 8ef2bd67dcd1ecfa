"""Hold what the app works out by hand against the equations in beehive_core/reactions.py.

After a change to the equations, each failure here names a file that still shows the old model.
Every expected value comes from the equations, and none from the core's closed forms.
"""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar

from app.figures.theme import Theme
from app.models.paper import energy_budget as budgets
from app.models.paper.figures import comb_figure
from app.models.paper.limits import DRONE_COUNT, DRONE_ENERGY, QUEEN_EGGS
from app.models.paper.outcome import paper_outcome
from app.models.seasons.figures import climate_figure
from app.models.seasons.outcome import seasons_outcome
from beehive_core import Params
from beehive_core.formulas import add_quantities, starting_values
from beehive_core.model import derivatives
from beehive_core.reactions import DEATH_FACTORS, EGGS, ENERGY, REACTIONS
from beehive_core.seasons import YEAR, Seasons
from tests.app.models.paper.portraits import portrait_of
from tests.hives import random_hives
from tests.student import unpacked

COMB = "app/models/paper/figures/comb_picture.py"
ENERGY_BUDGET = "app/models/paper/energy_budget.py"
LIMITS = "app/models/paper/limits.py"
OUTCOME = "app/models/paper/outcome.py"
PHASE = "app/models/paper/figures/phase.py, or beehive_core/nullclines.py which it draws,"
CLIMATE = "app/models/seasons/figures/climate.py, or the kernel in beehive_core/seasons,"


def disagrees(file, params):
    return f"{file} disagrees with beehive_core/reactions.py for {params}"


@pytest.fixture(scope="module")
def hives():
    return [paper_outcome(params) for params in random_hives(120)]


@pytest.fixture(scope="module")
def thriving(hives):
    chosen = [hive for hive in hives if hive.thrives]
    assert len(chosen) >= 10
    return chosen


@pytest.fixture(scope="module")
def dying(hives):
    chosen = [hive for hive in hives if not hive.thrives and hive.params.w0 > 0]
    assert len(chosen) >= 10
    return chosen


def quantities(params, workers, drones):
    """Return every quantity of the equations, by its symbol."""
    values = starting_values(params, workers, drones)
    add_quantities(values, ENERGY + EGGS + DEATH_FACTORS)
    return values


def at_equilibrium(hive):
    return quantities(hive.params, hive.equilibrium.workers, hive.equilibrium.drones)


def rate_of(values, *, adds=None, removes=None):
    """Return the summed rates of the reactions that add, or that remove, "w" or "d"."""
    if adds is not None:
        reactions = [reaction for reaction in REACTIONS if reaction.adds == adds]
    else:
        reactions = [reaction for reaction in REACTIONS if reaction.removes == removes]
    return sum(eval(reaction.rate, values) for reaction in reactions)


def uncrowded_bees(params, drones_per_worker):
    """Return the workers and drones of a hive of half the carrying capacity."""
    workers = 0.5 * params.k / (1 + drones_per_worker)
    return workers, workers * drones_per_worker


def uncrowded_growth(params, drones_per_worker):
    """Return w'/w and d'/d in such a hive."""
    workers, drones = uncrowded_bees(params, drones_per_worker)
    worker_change, drone_change = derivatives(params, workers, drones)
    return worker_change / workers, drone_change / drones


def test_the_shortest_bar_is_the_births(thriving):
    for hive in thriving:
        budget = budgets.energy_budget(hive)
        births = pytest.approx(rate_of(at_equilibrium(hive), adds="w"))
        assert min(budget.limits.values()) == births, disagrees(LIMITS, hive.params)
        assert budget.limits[budget.binding[0]] == births, disagrees(LIMITS, hive.params)
    checked_limits = {hive.limits.binding[0] for hive in thriving}
    assert checked_limits == {QUEEN_EGGS, DRONE_ENERGY, DRONE_COUNT}


def test_a_dying_hives_drones_keep_pace_with_its_workers(dying):
    for hive in dying:
        ratio = hive.limits.allowed[DRONE_COUNT]
        if math.isinf(ratio):
            workers_growth, drones_growth = uncrowded_growth(hive.params, 1e9)
            assert drones_growth > workers_growth, disagrees(LIMITS, hive.params)
        else:
            workers_growth, drones_growth = uncrowded_growth(hive.params, ratio)
            assert drones_growth == pytest.approx(workers_growth), disagrees(LIMITS, hive.params)


def test_workers_are_blamed_only_if_no_queen_could_save_the_hive(thriving):
    def find_best_queen(eps_w, params):
        def decline(eps_q):
            # No worker pays for this many fertilizations, so the drones are never too few.
            return -uncrowded_growth(replace(params, eps_q=eps_q, eps_w=eps_w), 1000)[0]

        return minimize_scalar(decline, bounds=(0, 1), options={"xatol": 1e-7})

    def growth_under_best_queen(eps_w, params):
        return -find_best_queen(eps_w, params).fun

    for hive in thriving[:5]:
        params = hive.params
        assert growth_under_best_queen(params.eps_w, params) > 0, disagrees(LIMITS, params)
        least_eps_w = brentq(growth_under_best_queen, 0, params.eps_w, args=(params,), rtol=1e-6)
        under_selfish_queen = replace(params, eps_q=0.9 * find_best_queen(least_eps_w, params).x)
        too_little = paper_outcome(replace(under_selfish_queen, eps_w=0.999 * least_eps_w))
        enough = paper_outcome(replace(under_selfish_queen, eps_w=1.001 * least_eps_w))
        assert "workers pass on too little" in too_little.verdict, disagrees(LIMITS, params)
        assert "drones get too little energy" in enough.verdict, disagrees(LIMITS, params)
        # More from the workers would not help a queen who passes on nothing.
        futile = paper_outcome(replace(params, eps_q=0, eps_w=0.999 * least_eps_w))
        assert "drones get too little energy" in futile.verdict, disagrees(LIMITS, params)


def growth_with_steady_drones(params):
    """Return w'/w in an uncrowded hive whose drones are steady. It is zero on the edge of life."""

    def drones_growth(log_ratio):
        return uncrowded_growth(params, math.exp(log_ratio))[1]

    log_ratio = brentq(drones_growth, -30, 30, xtol=1e-14)
    return uncrowded_growth(params, math.exp(log_ratio))[0]


def check_the_edge_between(living, *, name, deadly_value):
    """Move one parameter from a living hive to where the equations put the edge of life."""

    def hive_at(value):
        return replace(living, **{name: value})

    living_value = getattr(living, name)
    edge = brentq(
        lambda value: growth_with_steady_drones(hive_at(value)),
        deadly_value,
        living_value,
        xtol=1e-16,
    )
    just_inside = edge + 0.001 * (living_value - edge)
    assert paper_outcome(hive_at(edge)).is_on_edge, disagrees(OUTCOME, hive_at(edge))
    assert not paper_outcome(hive_at(just_inside)).is_on_edge, disagrees(OUTCOME, hive_at(edge))


def test_the_very_edge_is_where_energy_only_just_replaces_deaths(thriving):
    living = [hive.params for hive in thriving if growth_with_steady_drones(hive.params) > 0]
    assert len(living) >= 5
    for params in living[:5]:
        check_the_edge_between(params, name="eps_w", deadly_value=0)


def test_the_very_edge_is_where_drones_only_just_replace_deaths(thriving):
    # If the workers hardly lay, a queen who gives ever more runs out of drones before eggs.
    candidates = [replace(hive.params, eps_w=0.999) for hive in thriving]
    living = [params for params in candidates if growth_with_steady_drones(params) > 0]
    assert len(living) >= 5
    for params in living[:5]:
        check_the_edge_between(params, name="eps_q", deadly_value=1)


def test_the_ribbons_account_for_all_of_the_energy(thriving):
    for hive in thriving:
        params = hive.params
        values = at_equilibrium(hive)
        uses = budgets.energy_budget(hive).uses
        workers = hive.equilibrium.workers
        message = disagrees(ENERGY_BUDGET, params)
        assert sum(uses.values()) == pytest.approx(1), message
        spent = {
            budgets.FOR_WORKER_EGGS: values["E_w"] * params.u_w,
            budgets.FOR_QUEEN_EGGS: values["E_q"] * params.u_q,
            budgets.FOR_FERTILIZATIONS: rate_of(values, adds="w") * params.u_d,
        }
        for use, energy in spent.items():
            assert uses[use] * workers == pytest.approx(energy), message


@pytest.mark.parametrize("eps_w", [0, 1])
@pytest.mark.parametrize("eps_q", [0, 1])
@pytest.mark.parametrize("lambda_d", [5, 365])
def test_the_ribbons_are_finite_at_the_sliders_ends(eps_w, eps_q, lambda_d):
    # Drones that outlive the workers are no limit at all, and a new term can make that NaN.
    params = Params(eps_w=eps_w, eps_q=eps_q, lambda_d=lambda_d)
    uses = budgets.energy_budget(paper_outcome(params)).uses
    assert np.isfinite(list(uses.values())).all(), disagrees(ENERGY_BUDGET, params)


def test_a_hive_would_not_miss_its_wasted_energy(thriving):
    for hive in thriving:
        values = at_equilibrium(hive)
        births = rate_of(values, adds="w")
        values["J_d"] -= budgets.energy_budget(hive).uses[budgets.WASTED] * values["w"]
        add_quantities(values, EGGS)
        births_without = rate_of(values, adds="w")
        assert births_without == pytest.approx(births), disagrees(ENERGY_BUDGET, hive.params)


def test_the_births_that_a_dying_hive_needs_are_its_deaths(dying):
    for hive in dying:
        values = quantities(hive.params, *uncrowded_bees(hive.params, 1))
        deaths_per_worker = rate_of(values, removes="w") / values["w"]
        needed = budgets.energy_budget(hive).births_needed
        message = disagrees(ENERGY_BUDGET, hive.params)
        assert needed == pytest.approx(1000 * deaths_per_worker), message


def test_the_pictured_energy_is_what_reaches_each_caste(thriving):
    for hive in thriving:
        values = at_equilibrium(hive)
        to_drones = values["J_d"]
        to_queen = values["J_q"] + to_drones
        foraged = values["J_w"] + to_queen
        expected = np.array([foraged, to_queen, to_drones]) / values["w"]
        shares = comb_figure(hive, Theme())["picture"]["shares"]
        assert shares == pytest.approx(expected), disagrees(COMB, hive.params)


@pytest.mark.parametrize(("line", "caste"), [("workers steady", "w"), ("drones steady", "d")])
def test_a_caste_is_steady_on_its_line_in_the_phase_plane(hives, line, caste):
    for hive in hives[:30]:
        traces = {trace["name"]: trace for trace in portrait_of(hive.params)["data"]}
        workers = unpacked(traces[line]["x"]).astype(float)
        drones = unpacked(traces[line]["y"]).astype(float)
        is_point = np.isfinite(workers)
        values = quantities(hive.params, workers[is_point], drones[is_point])
        births = rate_of(values, adds=caste)
        losses = rate_of(values, removes=caste)
        # The points are float32, and crowding magnifies their rounding.
        assert births == pytest.approx(losses, rel=1e-3), disagrees(PHASE, hive.params)


def test_the_drawn_cold_is_what_kills_the_simulated_workers(thriving):
    """While no flower blooms nobody is born, so the workers' decline shows their deaths."""
    checked_hives = 0
    for hive in thriving:
        params = replace(hive.params, lambda_w=200, lambda_d=200)  # so that it outlives the autumn
        seasons = Seasons(amplitude=2, warmth=params.k, swarm_share=0, gap=0, years=1)
        wintering = seasons_outcome(params, seasons)
        if not wintering.survives:
            continue
        checked_hives += 1
        life = wintering.life
        values = quantities(params, life.workers, life.drones)
        death_rate = -np.gradient(np.log(life.workers), life.t)
        death_factor = values["c"] * death_rate * life.workers / rate_of(values, removes="w")
        cold = 1 + death_factor - values["c"]

        drawn = climate_figure(wintering, Theme())["data"][-1]
        days = YEAR * unpacked(drawn["x"])
        is_midwinter = np.abs(days - 0.75 * YEAR) < 40
        expected = np.interp(days[is_midwinter], life.t, cold)
        assert is_midwinter.any()
        drawn_cold = unpacked(drawn["y"])[is_midwinter]
        assert drawn_cold == pytest.approx(expected, rel=0.01), disagrees(CLIMATE, params)
    assert checked_hives >= 5
