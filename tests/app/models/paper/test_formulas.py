"""The live equations show the solver's own numbers, and the Model tab has the same lines."""

import numpy as np
import pytest

from app.figures.theme import Theme
from app.formulas.latex import latex_line
from app.models.paper.description import EQUATIONS
from app.models.paper.figures import live_equations_figure, timeseries_figure
from app.models.paper.formulas import LINES
from app.models.paper.outcome import paper_outcome
from beehive_core import Params, optimum, simulate
from beehive_core.model import flows
from tests.hives import random_hives, slider_settings
from tests.live_equations import ShownTerms

CROWDED = "exp(w+dk−1)"
SIDE_OF_REGION = {"A": "Jdud", "B": "Eq", "E": "d", "F": "d"}


def terms_of(p):
    return ShownTerms(live_equations_figure(paper_outcome(p), Theme()))


def test_the_model_tab_has_each_line_once():
    shown = [line.strip() for equation in EQUATIONS for line in equation.tex.split(r"\\")]
    assert sorted(shown) == sorted(map(latex_line, LINES.values()))


def test_every_term_has_its_value_in_the_solvers_run():
    for p in [*random_hives(25), *slider_settings(Params, 25)]:
        terms = terms_of(p)
        run = simulate(p, terms.times)
        w, d = run.workers, run.drones
        found = flows(p, w, d)
        uncapped = np.exp((w + d) / p.k - 1)
        c = np.maximum(1, uncapped)
        expected = {name.replace("_", ""): value for name, value in vars(found).items()}
        expected |= {"d": d, "Jdud": found.J_d / p.u_d, "c": c, CROWDED: uncapped}
        expected |= {"cwλw": c * w / p.lambda_w, "cdλd": c * d / p.lambda_d, "2Ed": 2 * found.E_d}
        shown = terms.values
        assert shown.keys() - expected.keys() == {"w′", "d′"}
        for formula, values in expected.items():
            assert shown[formula] == pytest.approx(values, rel=1e-6, abs=1e-30), (formula, p)


def test_the_rates_are_the_slopes_of_the_solvers_curves():
    for p in Params(), Params(eps_w=0.2, d0=4000), Params(eps_w=0.02, lambda_d=20):
        terms = terms_of(p)
        times = np.array(terms.times[1:-1])
        before, after = simulate(p, times - 0.01), simulate(p, times + 0.01)
        slopes = {"w′": after.workers - before.workers, "d′": after.drones - before.drones}
        for formula, change in slopes.items():
            slope = change / 0.02
            noise = 1e-3 * np.abs(slope).max()
            assert terms.values[formula][1:-1] == pytest.approx(slope, abs=noise)


def test_at_rest_the_rates_are_zero_and_the_regions_limit_is_lit():
    regions = set()
    for p in random_hives(60):
        hive = paper_outcome(p)
        if hive.thrives and hive.has_settled and p.t_end > 2 * hive.trajectory.convergence_time:
            terms = terms_of(p)
            assert terms.lit_at(-1) == [SIDE_OF_REGION[hive.region], CROWDED]
            assert (terms.values["w′"][-1], terms.values["d′"][-1]) == (0, 0)
            regions.add(hive.region)
    assert regions == set(SIDE_OF_REGION)


def test_the_limit_changes_hands_as_time_plays():
    terms = terms_of(Params(eps_w=0.2, d0=0))
    assert terms.lit_at(0) == ["d", "1"]
    assert terms.lit_at(10) == ["Eq", "1"]
    assert terms.lit_at(-1) == ["Eq", CROWDED]


def test_sides_that_tie_are_both_lit():
    assert terms_of(Params(eps_q=0.25, eps_w=0.2)).lit_at(-1) == ["Eq", "Jdud", CROWDED]
    assert terms_of(optimum(Params())).lit_at(-1) == ["d", "Jdud", CROWDED]


def test_the_arrows_are_shares_of_a_states_largest_flow():
    terms = terms_of(Params())
    for formulas, shares in [("Ed cwλw", terms.shares[:2]), ("Ew Eq 2Ed cdλd", terms.shares[2:])]:
        sizes = np.array([terms.values[formula] for formula in formulas.split()])
        assert shares == pytest.approx(sizes / sizes.max(axis=0))


@pytest.mark.parametrize(
    ("formula", "lit_flows", "curves"),
    [
        ("Jw", ["Ew"], ["Drones"]),
        ("Jq", ["Ed", "Eq", "2Ed"], ["Workers", "Drones"]),
        ("Jd", ["Ed", "2Ed"], ["Workers", "Drones"]),
        ("c", ["cwλw", "cdλd"], ["Workers", "Drones"]),
        ("d", ["Ed", "2Ed"], ["Drones"]),
        ("cwλw", ["cwλw"], ["Workers"]),
        ("w′", ["Ed", "cwλw"], ["Workers"]),
    ],
)
def test_a_term_lights_its_flows_and_curves(formula, lit_flows, curves):
    assert terms_of(Params()).lights(formula) == (lit_flows, curves)


@pytest.mark.parametrize("p", [Params(), Params(t_end=1), Params(t_end=37.3), Params(eps_w=0.0501)])
def test_it_plays_through_the_time_series_and_ends_at_t_end(p):
    hive = paper_outcome(p)
    figure = live_equations_figure(hive, Theme())
    clock = figure["layout"]["meta"]["clock"]
    assert [0, clock["end"]] == timeseries_figure(hive, Theme())["layout"]["xaxis"]["range"]
    assert figure["live"]["times"] == [*clock["frames"], p.t_end]
    assert 60 <= len(clock["frames"]) <= 150
