"""Each copy of the model that is written by hand agrees with beehive_core/reactions.py.

Every parameter is drawn at random, so after a change to the reactions these tests list the code
that has to follow. Fix them from the top: later copies build on earlier ones.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
import roadrunner

from app.models.paper.sbml import sbml
from beehive_core import (
    Params,
    boundaries,
    equilibrium,
    evolution,
    kernel,
    model,
    optimum,
    published,
    seasons,
    simulate,
    slopes,
    sweep,
)
from beehive_core.equilibrium import VIABLE, drone_limit, equilibria
from beehive_core.evolution.economy import hive_output, is_viable, make_economy
from beehive_core.nullclines import nullclines
from beehive_core.seasons import slopes as seasons_slopes
from beehive_core.seasons.lanes import seasonal_hive
from beehive_core.seasons.problem import make_problems
from tests.core.statement import Bees, StatedHive, bees_after, equilibrium_bees, slope
from tests.hives import random_hives, random_tables

HIVES = random_hives(60)
CLIMATES = random_tables(seasons.Seasons, len(HIVES), seed=1)
POPULATIONS = random_tables(evolution.Evolution, len(HIVES), seed=2)
FEW = 8  # the hives that a slow check takes
FEWEST_CHECKED = 4  # where a check applies to only some hives, such as the living ones

# The kernels' y = ln(N/k) and z = ln(w/N): uncrowded and crowded, with few drones and with many.
STATES = [(-1.5, -0.004), (-0.3, -0.1), (-0.7, -2.0), (0.4, -0.02), (0.8, -0.4), (1.2, -3.0)]

# What the paper printed holds for the paper's model, so it is checked with no other parameter.
PAPERS_PARAMETERS = ("eps_q", "eps_w", "k", "lambda_w", "lambda_d", "u_w", "u_q", "u_d")
PAPERS_HIVES = [Params(**{name: getattr(p, name) for name in PAPERS_PARAMETERS}) for p in HIVES]


def check(copy, found, stated, p, *, rtol=1e-9, atol=1e-12):
    """Fail with the name of a copy if what it found is not what the reactions give."""
    __tracebackhide__ = True
    if not np.allclose(found, stated, rtol=rtol, atol=atol):
        pytest.fail(
            f"{copy} disagrees with beehive_core/reactions.py.\n"
            f"It gives {np.array(found)}, and the reactions give {np.array(stated)}, for\n{p}",
            pytrace=False,
        )


def stated_equilibrium(p, policing=0):
    """Return the bees at p's equilibrium, which are none if it dies out."""
    return equilibrium_bees(StatedHive(p, policing=policing)) or Bees(w=0, d=0)


def stated_jacobian(hive, y, z):
    """Return the Jacobian by rows, like the kernels' Matrix."""
    by_y = slope(lambda y: hive.log_slopes(y, z), y)
    by_z = slope(lambda z: hive.log_slopes(y, z), z)
    return np.column_stack([by_y, by_z]).ravel()


def inner_hives(p, curve):
    """Return hives at a few points of a boundary, away from its ends."""
    points = np.flatnonzero(np.isfinite(curve.eps_q))[5:-5:40]
    return [replace(p, eps_q=curve.eps_q[point], eps_w=curve.eps_w[point]) for point in points]


def test_the_random_hives_meet_every_limit():
    regions = {equilibrium(p).region for p in HIVES}
    assert regions >= set("ABCDEF"), "Draw more hives, or the tests below miss some branches."


# The rates per worker, which all other copies start from.

ONE_WORKER = Bees(w=1, d=0)


def test_rates_per_worker():
    for p in HIVES:
        stated = StatedHive(p).quantities(ONE_WORKER, unlimited_drones=True)
        expected = stated["E_w"] + stated["E_q"], stated["E_d"]
        found = model.rates_per_worker(p, p.eps_q, p.eps_w)
        check("beehive_core/model.py: rates_per_worker or queen_rates", found, expected, p)


def test_split():
    def all_eggs_are_fertilized(p, eps_q):
        stated = StatedHive(replace(p, eps_q=eps_q)).quantities(ONE_WORKER, unlimited_drones=True)
        return stated["E_d"] == stated["E_q"]

    for p in HIVES:
        sides = [all_eggs_are_fertilized(p, model.split(p) + shift) for shift in (-1e-9, 1e-9)]
        check("beehive_core/model.py: split", [False, True], sides, p)


def test_crowded_total():
    for p in HIVES:
        half = model.crowded_total(p, 2.5) / 2
        crowding = StatedHive(p).quantities(Bees(w=half, d=half))["c"]
        check("beehive_core/model.py: crowded_total", 2.5, crowding, p)


# The paper's kernel.


def kernel_hive(p):
    return kernel.make_hive(kernel.make_problems(p)[0])


def test_the_papers_slopes():
    copy = "beehive_core/slopes.py: slopes (kernel.py's make_hive gives it the parameters)"
    for p in HIVES:
        for y, z in STATES:
            point = slopes.slopes(kernel_hive(p), y, z, elapsed=0.0)
            check(copy, [point.y_slope, point.z_slope], StatedHive(p).log_slopes(y, z), p)


def test_the_papers_jacobian():
    copy = "beehive_core/slopes.py: jacobian or linearize"
    for p in HIVES:
        hive = kernel_hive(p)
        for y, z in STATES:
            found = slopes.linearize(hive, slopes.slopes(hive, y, z, elapsed=0.0), 1.0).jacobian
            check(copy, found, stated_jacobian(StatedHive(p), y, z), p, rtol=1e-6, atol=1e-8)


def test_the_papers_kink():
    for p in HIVES:
        bees = StatedHive(p).at_drone_limit(total=p.k)
        found = slopes.z_at_drone_limit(kernel_hive(p))
        check("beehive_core/slopes.py: z_at_drone_limit", found, math.log(bees.w / bees.total), p)


def stated_end(p):
    hive = StatedHive(p)
    return bees_after(lambda t: hive, Bees(w=p.w0, d=p.d0), start=0, end=p.t_end)


def test_the_papers_kernel_from_start_to_end():
    for hive in HIVES[:FEW]:
        p = replace(hive, eps_q=0.25, eps_w=0.75, t_end=30)  # a cell of a 5 × 5 grid
        end = stated_end(p)
        found = simulate(p).total[-1]
        check("beehive_core/kernel.py: integrate_one", found, end.total, p, rtol=1e-5)
        found = simulate(replace(p, t_end=100), times=[p.t_end]).total
        check("beehive_core/kernel.py: advance_states", found, end.total, p, rtol=1e-5)
        found = sweep(p, n=5).total[3, 1]
        check("beehive_core/kernel.py: integrate_many", found, end.total, p, rtol=1e-3)


# The closed forms.


def test_equilibrium():
    for p in HIVES:
        found = equilibrium(p)
        bees = [found.workers, found.drones]
        check("beehive_core/equilibrium.py: equilibria", bees, stated_equilibrium(p), p, rtol=1e-7)


def test_regions():
    copy = "beehive_core/equilibrium.py: the region in equilibria"
    for p in HIVES:
        region = equilibrium(p).region
        steady_state = stated_equilibrium(p)
        check(copy, region in VIABLE, steady_state.total > 0, p)
        if steady_state.total > 0:
            stated = StatedHive(p).quantities(steady_state)
            check(copy, region in "EF", stated["E_d"] == steady_state.d, p)
            check(copy, region == "B", stated["E_d"] == stated["E_q"], p)


def test_drone_limit():
    for p in HIVES:
        steady_state = stated_equilibrium(p)
        if steady_state.total > 0 and steady_state.d < StatedHive(p).affordable_fertilizations(
            steady_state
        ):
            found = drone_limit(p, model.rates_per_worker(p, p.eps_q, p.eps_w).eggs)
            check(
                "beehive_core/equilibrium.py: drone_limit",
                found,
                steady_state.d / steady_state.w,
                p,
                rtol=1e-7,
            )


def rival_of(best):
    """Return the largest hive that a search of the closed form finds, at ever finer scales."""
    rival = best
    for reach in 1, 0.03, 0.001:
        offsets = np.linspace(-reach, reach, 201)
        eps_q = np.clip(rival.eps_q + offsets, 0, 1)
        eps_w = np.clip(rival.eps_w + offsets, 0, 1)
        totals = equilibria(best, eps_q, eps_w[:, None]).total
        row, column = np.unravel_index(totals.argmax(), totals.shape)
        rival = replace(best, eps_q=eps_q[column], eps_w=eps_w[row])
    return rival


def test_optimum():
    for p in HIVES[: 2 * FEW]:
        best = optimum(p)
        total = stated_equilibrium(best).total
        largest = max(total, stated_equilibrium(rival_of(best)).total)
        check("beehive_core/equilibrium.py: optimum", total, largest, p, rtol=1e-6)


@pytest.mark.parametrize("name", ["viability_energy", "viability_drones"])
def test_viability_boundaries(name):
    """On the edge of life, a hive has an uncrowded equilibrium."""
    checked = 0
    for p in HIVES:
        for on_edge in inner_hives(p, boundaries(p)[name]):
            hive = StatedHive(on_edge)
            bees = hive.with_steady_drones(total=p.k / 2)
            is_short_of_drones = bees.d < hive.affordable_fertilizations(bees)
            if name == "viability_energy" and is_short_of_drones:
                continue  # this part of the curve lies between two ways of dying out
            growth = hive.changes(bees).w / bees.w
            check(f"beehive_core/boundaries.py: _{name}", 0, growth, on_edge, atol=1e-9)
            checked += 1
    assert checked >= FEWEST_CHECKED


def test_limiting_factor_boundary():
    """At equilibrium, a hive on it has just as many drones as its energy pays for."""
    copy = "beehive_core/boundaries.py: _limiting_factor"
    checked = 0
    for p in HIVES[:FEW]:
        for on_edge in inner_hives(p, boundaries(p)["limiting_factor"]):
            steady_state = stated_equilibrium(on_edge)
            check(copy, True, steady_state.total > 0, on_edge)
            paid_for = StatedHive(on_edge).affordable_fertilizations(steady_state)
            check(copy, steady_state.d, paid_for, on_edge, rtol=1e-6)
            checked += 1
    assert checked >= FEWEST_CHECKED


@pytest.mark.parametrize("caste", ["workers", "drones"])
def test_nullclines(caste):
    for p in HIVES:
        line = nullclines(p, reach=4 * p.k)[caste]
        is_point = np.isfinite(line.w)
        worker_change, drone_change = model.derivatives(p, line.w[is_point], line.d[is_point])
        largest = np.abs(worker_change if caste == "workers" else drone_change).max()
        check(f"beehive_core/nullclines.py: _steady_{caste}", 0, largest, p, atol=1e-9 * p.k)


# What the paper printed.


def test_the_published_method():
    for hive in HIVES[:FEW]:
        p = replace(hive, t_end=5)
        found = published.integrate(p).total[-1]
        check("beehive_core/published.py: integrate", found, stated_end(p).total, p, rtol=0.02)


def test_the_published_solution_outside_the_wedge():
    for p in PAPERS_HIVES[: 3 * FEW]:
        if equilibrium(p).region in "ABCD":
            found = published.total(p, p.eps_q, p.eps_w)
            check(
                "beehive_core/published.py: total", found, stated_equilibrium(p).total, p, rtol=1e-7
            )


def test_the_published_boundary():
    """It is where drones become the limit if there is no crowding."""
    copy = "beehive_core/boundaries.py: _limiting_factor_published"
    for p in PAPERS_HIVES[:FEW]:
        for on_edge in inner_hives(p, boundaries(p)["limiting_factor_published"]):
            hive = StatedHive(on_edge)
            bees = hive.with_steady_drones(total=p.k / 2)
            check(copy, bees.d, hive.affordable_fertilizations(bees), on_edge)


# Seasons.

DAYS = (40.0, 200.0, 290.0)  # in summer, in the first cold, and in deep winter


def stated_season(p, s, t, *, queen_lays=True):
    return StatedHive(p, forage=s.forage(t), warmth=s.warmth, queen_lays=queen_lays)


def seasons_kernel_hive(p, s, t):
    return seasonal_hive(make_problems(p, s)[0], t, queen_lays=True)


def seasons_cases():
    """Yield each hive with a climate, a day and a state."""
    for p, s in zip(HIVES[: 3 * FEW], CLIMATES, strict=False):
        for t in DAYS:
            for y, z in STATES:
                yield p, s, t, y, z


def test_the_seasons_slopes():
    copy = (
        "beehive_core/seasons/slopes.py: slopes (problem.py and lanes.py's seasonal_hive give it "
        "the parameters)"
    )
    for p, s, t, y, z in seasons_cases():
        point = seasons_slopes.slopes(seasons_kernel_hive(p, s, t - 1), y, z, elapsed=1.0)
        stated = stated_season(p, s, t).log_slopes(y, z)
        check(copy, [point.y_slope, point.z_slope], stated, (p, s), rtol=1e-7, atol=1e-9)


def test_the_seasons_jacobian_and_time_terms():
    def stated_time_terms(p, s, t, y, z):
        return slope(lambda day: stated_season(p, s, day).log_slopes(y, z), t, step=1e-4)

    copy = "beehive_core/seasons/slopes.py: linearize"
    for p, s, t, y, z in seasons_cases():
        hive = seasons_kernel_hive(p, s, t)
        found = seasons_slopes.linearize(hive, seasons_slopes.slopes(hive, y, z, elapsed=0.0), 1.0)
        jacobian = stated_jacobian(stated_season(p, s, t), y, z)
        check(copy, found.jacobian, jacobian, (p, s), rtol=1e-6, atol=1e-8)
        time_terms = stated_time_terms(p, s, t, y, z)
        check(
            copy, [found.y_time_term, found.z_time_term], time_terms, (p, s), rtol=1e-6, atol=1e-8
        )


def test_the_seasons_kink():
    def stated_spare_share(p, s, t, z):
        bees = Bees(w=p.k * math.exp(z), d=-p.k * math.expm1(z))
        return (bees.d - stated_season(p, s, t).affordable_fertilizations(bees)) / p.k

    def stated_decline(p, s, t, z, z_slope):
        return -slope(lambda later: stated_spare_share(p, s, t + later, z + z_slope * later), 0)

    copy = "beehive_core/seasons/slopes.py: spare_drones"
    for p, s, t, y, z in seasons_cases():
        hive = seasons_kernel_hive(p, s, t)
        point = seasons_slopes.slopes(hive, y, z, elapsed=0.0)
        stated = stated_spare_share(p, s, t, z), stated_decline(p, s, t, z, point.z_slope)
        check(copy, seasons_slopes.spare_drones(hive, point), stated, (p, s), rtol=1e-6, atol=1e-8)


@pytest.mark.parametrize("queen_lays", [True, False])
def test_the_seasons_kernel_with_a_queen_and_in_a_gap(queen_lays):
    # The first queen lays until day 30, and the gap after her lasts until day 50.
    s = seasons.Seasons(swarm_share=0, queen_life=30, gap=20, years=1)
    first_day, last_day = (0, 30) if queen_lays else (30, 50)
    checked = 0
    for p in HIVES[: 2 * FEW]:
        life = seasons.simulate(p, s)
        if life.t[-1] > last_day:
            first, last = life.t.searchsorted([first_day, last_day])
            start = Bees(w=life.workers[first], d=life.drones[first])
            hive_at = partial(stated_season, p, s, queen_lays=queen_lays)
            stated = bees_after(hive_at, start, start=first_day, end=last_day)
            found = [life.workers[last], life.drones[last]]
            copy = "beehive_core/seasons/slopes.py, or the rates that events.py's _resume gives it,"
            check(copy, found, stated, p, rtol=1e-4, atol=1e-3)
            checked += 1
    assert checked >= FEWEST_CHECKED


# Evolution.


def workers_sons(hive, bees):
    """Return ψ, the workers' share of the new drones."""
    stated = hive.quantities(bees)
    return stated["E_w"] / (stated["E_w"] + stated["E_q"] - stated["E_d"])


def test_the_evolving_hives_economy():
    copy = "beehive_core/evolution/economy.py"
    for p, e in zip(HIVES, POPULATIONS, strict=True):
        steady_state = stated_equilibrium(p, e.policing)
        economy = make_economy(p, e)
        output = hive_output(economy, p.eps_q, p.eps_w)
        check(
            f"{copy}: equilibrium_rates or hive_output",
            p.k * output.fullness,
            steady_state.total,
            (p, e),
        )
        check(
            f"{copy}: is_viable",
            is_viable(economy, p.eps_q, p.eps_w),
            steady_state.total > 0,
            (p, e),
        )
        if steady_state.total > 0:
            psi = workers_sons(StatedHive(p, policing=e.policing), steady_state)
            check(f"{copy}: hive_output", output.workers_sons_share, psi, (p, e))


def test_policing_as_a_costlier_egg():
    copy = "beehive_core/evolution/economy.py: policed, or the closed form that takes it,"
    for p, e in zip(HIVES, POPULATIONS, strict=True):
        found = equilibrium(evolution.policed(p, e)).total
        check(copy, found, stated_equilibrium(p, e.policing).total, (p, e), rtol=1e-7)


def stated_selection(p, e, steady_state):
    """Return S_q and the three parts of S_w by docs/evolution.md, with slopes by differences."""

    def hive_with(name, value):
        return StatedHive(replace(p, **{name: value}), policing=e.policing)

    def log_size_and_psi(name, value):
        hive = hive_with(name, value)
        bees = hive.equilibrium_near(steady_state)
        return np.array([math.log(bees.total), workers_sons(hive, bees)])

    size_by_q, psi_by_q = slope(partial(log_size_and_psi, "eps_q"), p.eps_q)
    size_by_w, psi_by_w = slope(partial(log_size_and_psi, "eps_w"), p.eps_w)
    worker_eggs = hive_with("eps_w", p.eps_w).quantities(steady_state)["E_w"]
    eggs_by_w = slope(
        lambda eps_w: hive_with("eps_w", eps_w).quantities(steady_state)["E_w"], p.eps_w
    )
    psi = workers_sons(hive_with("eps_w", p.eps_w), steady_state)
    relatedness = e.relatedness
    terms = [
        (2 - psi) * size_by_q - psi_by_q / 2,
        (2 * relatedness + (1 - psi) / 2) * size_by_w,
        (1 - relatedness) * psi * eggs_by_w / worker_eggs,
        (relatedness - 1 / 2) * psi_by_w,
    ]
    return np.array(terms) / (3 - psi)


def test_selection():
    copy = "beehive_core/evolution/selection_kernel.py: selection_gradient"
    checked = 0
    for p, e in zip(HIVES, POPULATIONS, strict=True):
        steady_state = stated_equilibrium(p, e.policing)
        if steady_state.total > 0:
            found = evolution.pressures(p, e, p.eps_q, p.eps_w)
            terms = [found.on_eps_q, found.size, found.sons, found.nephews]
            check(copy, terms, stated_selection(p, e, steady_state), (p, e), rtol=1e-5, atol=1e-6)
            checked += 1
    assert checked >= FEWEST_CHECKED


def test_breeding():
    copy = "beehive_core/evolution/breeding_kernel.py: breed_generations, or its hive_output,"
    for p, e in zip(HIVES, POPULATIONS, strict=True):
        bred = evolution.breed(p, replace(e, hives=10, generations=1))
        check(copy, bred.total[0], stated_equilibrium(p, e.policing).total, (p, e))


# The exported file.


def test_sbml():
    for p in HIVES[:3]:
        runner = roadrunner.RoadRunner(sbml(p).decode())
        for y, z in STATES:
            total = p.k * math.exp(y)
            bees = Bees(w=total * math.exp(z), d=-total * math.expm1(z))
            runner["w"] = bees.w
            runner["d"] = bees.d
            found = [runner["w'"], runner["d'"]]
            check("app/models/paper/sbml.py: sbml", found, StatedHive(p).changes(bees), p)
