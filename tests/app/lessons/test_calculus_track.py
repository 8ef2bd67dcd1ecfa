"""What the calculus lessons print is true of the model, where no `expect` can say so."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

from app.formulas.inline import plain_text
from app.inputs.hive import Hive
from app.models.paper.facts import compute_facts
from app.models.paper.model import MODEL
from app.models.paper.tables import params_of
from beehive_core import Params, derivatives, equilibrium, optimum, simulate
from tests.app.views.test_lesson_screens import LESSONS

TRACK = {
    f"{name} {number}": step
    for name, lesson in LESSONS.items()
    if lesson.track
    for number, step in enumerate(lesson.steps, start=1)
}
# A rate that a question writes out, as opposed to one that it sets to 0.
RATE = re.compile(r"`([wd])' = ([^`]*w[^`]*)`")
WITH_RATES = [name for name, step in TRACK.items() if RATE.search(step.question)]


def params_after(name):
    return params_of(TRACK[name].hive_after.values)


def facts_of(params):
    return compute_facts(Hive.of(MODEL, vars(params)))


@pytest.mark.parametrize("name", WITH_RATES)
def test_a_printed_rate_is_the_models(name):
    params = params_after(name)
    at_rest = equilibrium(params)
    is_about_small_hive = name.startswith("bifurcation")
    scale = 0.01 if is_about_small_hive else 1.1
    w, d = scale * at_rest.workers, scale * at_rest.drones
    if at_rest.total == 0:  # on the edge
        w, d = 100, 2000
    names = {"w": w, "d": d, "c": max(1, math.exp((w + d) / params.k - 1)), "eps_w": params.eps_w}
    rates = dict(zip("wd", derivatives(params, w, d), strict=True))
    for state, formula in RATE.findall(TRACK[name].question):
        assert eval(formula, names) == pytest.approx(rates[state])


def test_the_printed_limits_on_births_are_the_models():
    p = params_after("nullclines 1")
    eggs, energy = p.eps_w * (1 - p.eps_q) / p.u_q, p.eps_w * p.eps_q / p.u_d
    assert f"min({eggs:g} * w, d, {energy:g} * w)" in TRACK["nullclines 1"].question


def test_the_printed_matrix_gives_the_answer_and_is_the_slope_of_the_model():
    step, params = TRACK["linearise 2"], params_after("linearise 2")
    entries = re.findall(r"-?0\.\d+", plain_text(step.question))
    printed = np.array(entries, dtype=float).reshape(2, 2)
    assert step.number.is_right(max(np.linalg.eigvals(printed)))

    at_rest = equilibrium(params)
    point = np.array([at_rest.workers, at_rest.drones])
    slopes = np.transpose([derivatives(params, *point + 0.01 * unit) for unit in np.eye(2)]) / 0.01
    assert printed == pytest.approx(slopes, rel=0.005)


def test_the_surplus_halves_in_the_half_life():
    params, half_life = params_after("linearise 3"), TRACK["linearise 3"].number.answer
    run = simulate(params, times=[0, 3 * half_life, 4 * half_life])
    start, early, late = run.total - equilibrium(params).total
    assert start == pytest.approx(400, abs=0.5)
    assert late / early == pytest.approx(0.5, rel=0.03)


def test_the_workers_double_in_the_doubling_time_and_take_twice_that_nearer_to_the_edge():
    params, time = params_after("bifurcation 5"), TRACK["bifurcation 5"].number.answer
    for eps_w, doubled_at in (0.11, time), (0.105, 2 * time):
        run = simulate(replace(params, eps_w=eps_w), times=[doubled_at])
        assert run.workers[0] == pytest.approx(2 * params.w0, rel=1e-4)


def test_on_the_edge_a_whole_segment_is_at_rest_and_it_ends_at_k():
    params = params_after("bifurcation 4")
    workers = np.linspace(0, params.k / 15, 20)
    assert np.abs(derivatives(params, workers, 14 * workers)).max() < 1e-9
    beyond = 1.01 * workers[-1]
    assert derivatives(params, beyond, 14 * beyond)[0] < 0


def test_the_quick_hives_are_just_those_that_are_short_of_drones():
    for eps_w in np.arange(0.15, 1, 0.02):
        facts = facts_of(replace(params_after("linearise 6"), eps_w=eps_w))
        assert (facts["half_life"] < 4) == (facts["region"] == "F")


def test_the_last_hive_lives_from_a_lifespan_of_125():
    for lifespan, sign in (124, -1), (125, 0), (126, 1):
        params = replace(params_after("bifurcation 6"), lambda_w=lifespan, lambda_d=lifespan)
        assert np.sign(facts_of(params)["growth"]) == sign


@pytest.mark.parametrize(
    "params",
    [
        optimum(Params()),
        Params(eps_w=0.01),
        Params(w0=0),
        Params(eps_q=0.7, eps_w=0.1, lambda_w=50, lambda_d=50),
    ],
    ids=["kink", "dying", "no workers", "edge"],
)
def test_without_a_single_jacobian_its_facts_have_no_value(params):
    facts = facts_of(params)
    names = ["w_by_w", "trace", "slow_eigenvalue", "fast_eigenvalue", "frequency", "half_life"]
    assert all(math.isnan(facts[name]) for name in names)


@pytest.mark.parametrize("name", [name for name, step in TRACK.items() if step.number])
def test_no_step_starts_from_a_hive_that_answers_an_earlier_question(name):
    lesson, number = name.split()
    answered = TRACK[name].hive_after
    for later in LESSONS[lesson].steps[int(number) - 1 :]:
        assert later.hive_before != answered
