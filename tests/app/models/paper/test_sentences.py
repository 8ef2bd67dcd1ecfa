"""Every claim of the Explore tab's verdict, tiles and captions, checked against simulated arrays.

The checks use the reactions and the simulation, and not the code that words the claims. A sentence
that no check recognises is a failure.
"""

import math
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from app.figures.theme import Theme
from app.models.paper import figures
from app.models.paper.energy_budget import energy_budget
from app.models.paper.model import SQUARE
from app.models.paper.outcome import paper_outcome
from app.models.paper.planes import hives_over
from beehive_core import Params, equilibrium, optimum, simulate, sweep
from beehive_core.params import SPECS
from tests.app.models.paper.portraits import portrait_of, remarks_of
from tests.core.statement import Bees, StatedHive
from tests.hives import slider_settings
from tests.student import unpacked

pytestmark = pytest.mark.slow

ON_THE_EDGE = Params(eps_q=0.25, eps_w=0.1, lambda_w=20, lambda_d=20)
SWOLLEN_WITH_DRONES = Params(eps_q=1, eps_w=0.2, lambda_d=365, u_w=1, t_end=100)
OVERSHOOTING = Params(eps_q=0.5, lambda_d=365, u_q=10, u_d=10, w0=4300, t_end=100)
# Settings that the sliders allow, but that are too rare for the draw to be sure of.
RARE_SETTINGS = [
    ON_THE_EDGE,
    replace(ON_THE_EDGE, k=1000, w0=5000, t_end=100),
    SWOLLEN_WITH_DRONES,
    OVERSHOOTING,
    Params(eps_q=0, eps_w=0.02),
    Params(eps_q=0.95, eps_w=1),
    Params(eps_q=0.98, eps_w=1),
    Params(w0=1, d0=1),
    Params(eps_q=0.47, lambda_w=5, u_w=4.7, w0=4, d0=500),  # its first drones outlast the workers
    Params(eps_q=1, eps_w=1, lambda_d=365, d0=0),  # it never has a drone
]
SETTINGS = slider_settings(Params, 400) + RARE_SETTINGS
NUMBER = r"\d[\d,]*(?:\.\d+)?"
SIZE = rf"(?P<size>under one bee|1 bee|(?!1 ){NUMBER} bees)"
UNSETTLED = rf"The hive has not settled by time (?P<time>{NUMBER}): it has {SIZE}"


def number(text):
    return float(text.replace(",", ""))


def assert_bees(text, bees):
    assert number(text) == pytest.approx(bees, abs=0.5 if bees >= 10 else 0.05)


run_of = cache(simulate)


@cache
def run_for_long(p):
    return simulate(replace(p, t_end=SPECS["t_end"].high))


def last_bees(run):
    return Bees(w=run.workers[-1], d=run.drones[-1])


def limits_per_worker(p, bees):
    """Return the births per worker that each of the three limits allows."""
    values = StatedHive(p).quantities(bees)
    return {
        "eggs": values["E_q"] / bees.w,
        "energy": values["J_d"] / p.u_d / bees.w,
        "drones": bees.d / bees.w,
    }


@cache
def limits_in_the_long_run(p):
    """Return the limits at the last step at which floats can hold a dying hive's workers."""
    run = run_for_long(p)
    step = np.flatnonzero(run.workers > 1e-250)[-1]
    return limits_per_worker(p, Bees(w=run.workers[step], d=run.drones[step]))


def named_limits(phrases, meanings):
    return {meanings[phrase] for phrase in re.split(", | and ", phrases)}


# The causes that end a verdict.


def check_limited_by(p, match):
    meanings = {
        "the queen's eggs": "eggs",
        "the drones' energy": "energy",
        "the number of drones": "drones",
    }
    limits = limits_in_the_long_run(p)
    for name in named_limits(match[1], meanings):
        assert limits[name] == pytest.approx(min(limits.values()), rel=1e-6)


def check_lacking(p, names):
    limits = limits_in_the_long_run(p)
    for name in names:
        assert p.lambda_w * limits[name] < 1


def check_failing(p, match):
    meanings = {
        "the queen lays too few eggs": "eggs",
        "the drones get too little energy": "energy",
        "it raises too few drones": "drones",
    }
    check_lacking(p, named_limits(match[0], meanings))


TOO_LITTLE = {
    "too few queen eggs": "eggs",
    "too little energy for drones": "energy",
    "too few drones": "drones",
}


def check_workers_pass_too_little(p, match):
    names = named_limits(match[1], TOO_LITTLE)
    check_lacking(p, names)
    if_they_passed_all = limits_per_worker(replace(p, eps_w=1), Bees(w=1, d=0))
    for name in names:
        assert p.lambda_w * if_they_passed_all[name] > 1


def check_costs_too_high(p, match):
    check_lacking(p, named_limits(match[1], TOO_LITTLE))
    assert equilibrium(optimum(p)).total == 0


def check_workers_pass_nothing(p, match):
    meanings = {"no queen eggs": "eggs", "no energy for drones": "energy"}
    limits = limits_per_worker(p, Bees(w=1, d=0))
    assert p.eps_w == 0
    assert {limits[name] for name in named_limits(match[1], meanings)} == {0}


def check_no_workers(p, match):
    assert run_of(p).workers.max() == 0


CAUSES = {
    "limited by (.*)": check_limited_by,
    "(the queen lays|the drones get|it raises) .*": check_failing,
    "the workers pass on too little, which leaves (.*)": check_workers_pass_too_little,
    "costs are too high for such short lives, which leaves (.*)": check_costs_too_high,
    "the workers pass on nothing, which leaves (.*)": check_workers_pass_nothing,
    "it has no workers to forage": check_no_workers,
}


# The fates that start a verdict.


def growth_at_the_end(p):
    bees = last_bees(run_of(p))
    return StatedHive(p).changes(bees).total


def check_thrives(p, match):
    assert run_for_long(p).total[-1] == pytest.approx(run_of(p).total[-1], rel=1e-3)
    assert run_of(p).total[-1] > p.k


def check_dies_out(p, match):
    assert run_of(p).total[-1] < 0.5
    assert equilibrium(p).total == 0


def check_heading_for(p, match):
    assert_bees(match["final"], equilibrium(p).total)
    assert run_for_long(p).total[-1] == pytest.approx(number(match["final"]), rel=1e-3)
    assert match["size"] != f"{match['final']} bees"


def check_will_end_near(p, match):
    assert run_for_long(p).total[-1] == pytest.approx(run_of(p).total[-1], abs=1)


def check_is_dying(p, match):
    assert growth_at_the_end(p) <= 0
    assert equilibrium(p).total == 0


def check_grows_but_will_die(p, match):
    assert growth_at_the_end(p) > 0
    assert run_for_long(p).total[-1] < 0.5


def check_on_the_edge(p, match):
    assert p.lambda_w * min(limits_in_the_long_run(p).values()) == pytest.approx(1)


FATES = {
    rf"The hive thrives at {SIZE}, (?P<cause>.*)\.": check_thrives,
    r"The hive dies out: (?P<cause>.*)\.": check_dies_out,
    rf"{UNSETTLED} and is heading for (?P<final>{NUMBER}), (?P<cause>.*)\.": check_heading_for,
    rf"{UNSETTLED} and will end up near that, (?P<cause>.*)\.": check_will_end_near,
    rf"{UNSETTLED} and is dying out, as (?P<cause>.*)\.": check_is_dying,
    rf"{UNSETTLED} and still grows, but will die out, as (?P<cause>.*)\.": check_grows_but_will_die,
    rf"The hive is on the very edge, with {SIZE}: in the long run, births only just replace "
    r"deaths\.": check_on_the_edge,
}


def check_sentence(p, text, checks, used):
    """Run the check whose pattern fits the text, note it as used, and return the named parts."""
    for pattern, check in checks.items():
        match = re.fullmatch(pattern, text)
        if match:
            check(p, match)
            used.add(check)
            return match.groupdict()
    pytest.fail(f"No check knows the sentence {text!r}.")


def check_verdict(p, used):
    parts = check_sentence(p, paper_outcome(p).verdict, FATES, used)
    total = run_of(p).total[-1]
    if parts.get("size") == "under one bee":
        assert total < 1
    elif "size" in parts:
        assert_bees(parts["size"].split()[0], total)
    if "time" in parts:
        assert number(parts["time"]) == p.t_end
    if "cause" in parts:
        check_sentence(p, parts["cause"], CAUSES, used)


def check_each(settings, check):
    for p in settings:
        try:
            check(p)
        except AssertionError as error:
            error.add_note(f"{p}\n{paper_outcome(p).verdict}")
            raise


def test_every_verdict_is_true_and_every_kind_is_drawn():
    used = set()
    check_each(SETTINGS, lambda p: check_verdict(p, used))
    assert used == {*FATES.values(), *CAUSES.values()}


def assert_amount(text, value):
    if text == "under 0.001":
        assert 0 < value < 0.001
    elif text == "over a billion":
        assert value > 1e9
    else:
        assert number(text) == pytest.approx(value, rel=0.005)


def check_tiles(p):
    hive = paper_outcome(p)
    tiles = dict(hive.stats)
    run = run_of(p)
    bees = last_bees(run)
    assert_bees(tiles.pop("Total bees"), bees.total)
    assert_bees(tiles.pop("Drones"), bees.d)

    ratio = tiles.pop("Drones per worker")
    if ratio == "–":
        assert bees.total < 1 or bees.w <= 1e-9
    else:
        assert_amount(ratio, bees.d / bees.w)

    settles = tiles.pop("Time to settle")
    if settles == "not settled":
        assert re.search("has not settled|very edge", hive.verdict)
        is_short_of_rest = bees.total != pytest.approx(equilibrium(p).total, rel=1e-3, abs=0.5)
        assert math.isnan(run.convergence_time) or is_short_of_rest
    else:
        assert "has not settled" not in hive.verdict
        steps = re.fullmatch(r"(1) step|(?!1 )(.*) steps", settles)
        assert_amount(steps[1] or steps[2], run.convergence_time)

    share = tiles.pop("Of the best possible")
    best_total = equilibrium(optimum(p)).total
    if share == "–":
        assert best_total == 0
    else:
        percent = number(share.split("%")[0])
        assert percent == pytest.approx(100 * bees.total / best_total, abs=0.5)
        assert share.endswith(" for now") == (percent > 100)
    assert not tiles, "No check knows this tile."


def test_every_tile_is_true():
    check_each(SETTINGS, check_tiles)


def alt_text(figure):
    return figure["layout"]["meta"]["alt"]


def assert_castes(text, *, workers, drones):
    counts = re.fullmatch(
        rf"(1 worker|(?!1 ){NUMBER} workers) and (1 drone|(?!1 ){NUMBER} drones)", text
    )
    assert_bees(counts[1].split()[0], workers)
    assert_bees(counts[2].split()[0], drones)


def check_timeseries(p):
    text = alt_text(figures.timeseries_figure(paper_outcome(p), Theme()))
    parts = re.fullmatch(
        r"Bees over time\. The total is about (.*)\. At the end it has (.*)\.", text
    )
    run = run_of(p)
    assert_castes(parts[2], workers=run.workers[-1], drones=run.drones[-1])
    samples = [sample.split(" at time ") for sample in parts[1].split(", ")]
    totals = [number(total) for total, _ in samples]
    times = [number(time) for _, time in samples]
    assert totals == pytest.approx(simulate(p, times=times).total, rel=0.01, abs=0.5)


def check_portrait(p):
    figure = portrait_of(p)
    # test_analysis_sentences.py checks the words under the plot, and test_portrait.py the kinds.
    under_the_plot = re.escape(" ".join(remarks_of(figure)))
    parts = re.fullmatch(
        rf"Phase portrait\. The hive starts at (.*)\. It (.*)\. {under_the_plot} It marks .*",
        alt_text(figure),
    )
    assert_castes(parts[1], workers=p.w0, drones=p.d0)
    marked = {trace["name"]: (trace["x"], trace["y"]) for trace in figure["data"]}
    assert marked["empty hive"] == ([0], [0])
    if parts[2] == "can rest at any size up to k":
        check_on_the_edge(p, parts)
        assert "equilibrium" not in marked
    else:
        rest = equilibrium(p)
        assert "very edge" not in paper_outcome(p).verdict
        assert_castes(parts[2].removeprefix("tends to "), workers=rest.workers, drones=rest.drones)
        if rest.total > 0:
            assert marked["equilibrium"] == ([rest.workers], [rest.drones])


def check_slices(p):
    figure = figures.slices_figure(paper_outcome(p), Theme(), along="eps_q")
    claim = alt_text(figure).split("Along queen altruism, the curve ")[1]
    areas = [unpacked(trace["y"]) for trace in figure["data"] if "fill" in trace]
    drawn = np.concatenate(areas)
    level = re.fullmatch(rf"stays at ({NUMBER}) bees\.", claim)
    if level:
        assert_bees(level[1], drawn.min())
        assert_bees(level[1], drawn.max())
    else:
        peak = re.fullmatch(rf"is highest at ({NUMBER}), with ({NUMBER}) bees\.", claim)
        assert_bees(peak[2], equilibrium(replace(p, eps_q=number(peak[1]))).total)
        assert number(peak[2]) == pytest.approx(drawn.max(), abs=0.6)  # drawn as float32


def check_comb(p):
    figure = figures.comb_figure(paper_outcome(p), Theme())
    parts = re.fullmatch(
        rf"A comb, in which a cell stands for ({NUMBER}) bees?\. In the end it holds (.*)\. Of any "
        r"energy that the workers gather, (\d+)% reaches the queen, and (\d+)% the drones\.",
        alt_text(figure),
    )
    run = run_of(p)
    energy = StatedHive(p).quantities(Bees(w=100, d=0))
    assert number(parts[1]) == figure["picture"]["beesPerCell"]
    assert_castes(parts[2], workers=run.workers[-1], drones=run.drones[-1])
    assert number(parts[3]) == pytest.approx(energy["J_q"] + energy["J_d"], abs=0.5001)
    assert number(parts[4]) == pytest.approx(energy["J_d"], abs=0.5001)


def check_energy_flow(p):
    budget = energy_budget(paper_outcome(p))
    if p.w0 == 0:
        assert budget.uses_heading == "With no workers, no energy is foraged:"
        assert set(budget.uses.values()) == {0}
        return
    assert sum(budget.uses.values()) == pytest.approx(1)
    limits = limits_in_the_long_run(p)
    births_per_worker = min(limits.values())
    assert budget.uses["Fertilizations"] == pytest.approx(births_per_worker * p.u_d, abs=0.005)
    if budget.uses_heading.startswith("As it dies out"):
        assert p.lambda_w * births_per_worker < 1
    if budget.uses_heading.startswith("At equilibrium"):
        bees = last_bees(run_of(p))
        assert min(budget.limits.values()) == pytest.approx(births_per_worker * bees.w, rel=0.005)


def test_what_each_chart_says_is_true():
    def check(p):  # together, while the hive's outcome is still in its cache
        check_timeseries(p)
        check_portrait(p)
        check_slices(p)
        check_comb(p)
        check_energy_flow(p)

    check_each(SETTINGS, check)


def check_map(p):
    size = 11
    grid = sweep(p, n=size, threads=1)
    text = alt_text(figures.map_figure(p, grid, Theme(), layer_name="total", bare=True))
    claim = text.split("Simulated bees at time T. ")[1]
    same = re.fullmatch(r"Every value is (.*)\.", claim)
    if same:
        assert grid.total == pytest.approx(number(same[1]), rel=0.005, abs=1e-6)
    else:
        span = re.fullmatch(
            r"Values run from (.*) to (.*), highest at queen altruism (.*) and worker "
            r"altruism (.*)\.",
            claim,
        )
        column, row = [round(number(share) * (size - 1)) for share in (span[3], span[4])]
        assert number(span[1]) == pytest.approx(grid.total.min(), rel=0.005, abs=1e-6)
        assert number(span[2]) == pytest.approx(grid.total.max(), rel=0.005, abs=1e-6)
        assert grid.total[row, column] == grid.total.max() > grid.total.min()

    # The difference "is large only where a hive has not settled, or is at the very edge of life".
    difference = figures.MAP_LAYERS["error"].values(hives_over(SQUARE, p, size), grid)
    is_large_though_settled = (difference > 1) & np.isfinite(grid.convergence_time)
    for row, column in np.argwhere(is_large_though_settled):
        check_on_the_edge(replace(p, eps_q=grid.eps_q[column], eps_w=grid.eps_w[row]), None)


def test_what_the_map_says_is_true():
    check_each(SETTINGS[::4] + RARE_SETTINGS, check_map)
