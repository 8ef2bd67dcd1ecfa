"""The examples meet their reference totals, and the paper's text meets the tuned kernel."""

import numpy as np
import pytest

from beehive_core import Params, derivatives, eigenvalues, equations, equilibrium, scan, simulate
from beehive_core.model import flows
from tests.hives import DRONES, HIVES, TIMES, WORKERS, random_hives, share_close, slider_settings

from .models import REFERENCE, example

PAPER = example("paper")


def as_columns(settings):
    return {name: [row[name] for row in settings] for name in settings[0]}


@pytest.mark.parametrize("name", equations.EXAMPLES)
def test_an_example_meets_its_twenty_reference_totals(name):
    model = example(name)
    settings = [model.parameters | row for row, _ in REFERENCE[name]]
    totals = [total for _, total in REFERENCE[name]]
    assert len(totals) == 20
    ends = [model.simulate(**row).total[-1] for row in settings]
    assert ends == pytest.approx(totals, rel=1e-5, abs=1e-4)
    # A cell of the paper's own sweep is held to the same share.
    assert model.scan(**as_columns(settings)).total == pytest.approx(totals, rel=2e-4, abs=1e-4)


@pytest.mark.parametrize("name", equations.EXAMPLES)
def test_an_example_says_what_it_changes_and_whose_it_is(name):
    title, change, *others = equations.example(name).splitlines()
    assert title == f"# {example(name).title}"
    assert change.startswith(("# Changes ", "# Adds ", "# Replaces ", "# By Nathan, "))
    ours = "# This example is ours: an illustration, and not a finding about real "
    assert any(line.startswith(ours) for line in others) == (name != "paper")


@pytest.mark.parametrize("name", equations.EXAMPLES)
def test_an_example_is_solved_at_its_sliders_ends_and_has_no_negative_bees(name):
    model = example(name)
    rng = np.random.default_rng(1)
    count = 200 if name == "year" else 10_000
    settings = {
        parameter: np.take(spec.stops, rng.integers(-40, len(spec.stops) + 40, count), mode="clip")
        for parameter, spec in model.specs.items()
    }
    hives = model.scan(**settings)
    assert hives.failures == {}
    assert min(hives[state].min() for state in model.states) >= 0


def test_drones_that_die_out_first_do_not_go_negative_and_run_away():
    settings = {"s": 0.785, "eps_q": 1, "eps_w": 1, "lambda_w": 345, "lambda_d": 14, "u_w": 0.185}
    hive = example("anarchists").scan(**settings, k=8500, w0=5000, d0=45, t_end=4500)
    assert hive.total == pytest.approx(5000 * np.exp(-4500 / 345), rel=1e-3)


def test_the_papers_text_is_a_copy_of_reactions_py():
    rates = "".join(
        line.replace("' =", "_rate =") + "\n" for line in PAPER.text.splitlines() if "' =" in line
    )
    model = equations.read(PAPER.text + rates)
    for p in random_hives(20):
        run = model.simulate(times=[0, 1], **vars(p))
        np.testing.assert_allclose(
            [run["w_rate"], run["d_rate"]],
            derivatives(p, run["w"], run["d"]),
            rtol=1e-9,
            err_msg="Bring beehive_core/equations/example_texts/paper.txt up to date.",
        )


@pytest.fixture(scope="module")
def typed_grid(paper_grid):
    return PAPER.scan(eps_q=paper_grid.eps_q, eps_w=paper_grid.eps_w[:, None])


def test_the_whole_square_is_the_tuned_kernels(typed_grid, paper_grid):
    assert typed_grid.failures == {}
    np.testing.assert_allclose(typed_grid.total, paper_grid.total, rtol=2e-5, atol=2e-5)
    times = typed_grid.convergence_time, paper_grid.convergence_time
    assert share_close(*times, rtol=0.01) > 0.999
    assert np.mean(np.isnan(times[0]) != np.isnan(times[1])) < 1e-4


@pytest.mark.slow
def test_every_settled_cell_is_the_closed_form(typed_grid, paper_grid):
    rows, columns = np.nonzero(typed_grid.convergence_time < 9000)
    assert len(rows) > 0.98 * 401**2
    exact = [
        equilibrium(Params(eps_q=eps_q, eps_w=eps_w)).total
        for eps_q, eps_w in zip(paper_grid.eps_q[columns], paper_grid.eps_w[rows], strict=True)
    ]
    np.testing.assert_allclose(typed_grid.total[rows, columns], exact, rtol=1e-6, atol=0.02)


def test_the_reference_hives_meet_the_accuracy_of_the_papers_own_calls():
    hives = PAPER.scan(**as_columns([vars(p) for p in HIVES]))
    np.testing.assert_allclose([hives["w"], hives["d"]], [WORKERS, DRONES], rtol=2e-4, atol=0.01)
    assert share_close(hives.convergence_time, TIMES, rtol=0.01) >= 0.98
    runs = [PAPER.simulate(**vars(p)) for p in HIVES]
    ends = [run.total[-1] for run in runs]
    np.testing.assert_allclose(ends, WORKERS + DRONES, rtol=1e-5, atol=0.001)
    assert share_close([run.convergence_time for run in runs], TIMES, rtol=0.005) >= 0.99


def test_any_setting_of_the_sliders_is_the_tuned_kernels():
    settings = as_columns([vars(p) for p in slider_settings(Params, 2000)])
    typed, tuned = PAPER.scan(**settings), scan(Params(), **settings)
    np.testing.assert_allclose(typed.total, tuned.total, rtol=2e-4, atol=0.01)
    assert share_close(typed.convergence_time, tuned.convergence_time, rtol=0.01) >= 0.99


def test_a_run_follows_the_tuned_one_between_its_steps_too():
    p = Params(eps_q=0.13, eps_w=1)
    times = np.random.default_rng(1).uniform(0, 80, 200)
    run, tuned = PAPER.simulate(times, **vars(p)), simulate(p, times)
    np.testing.assert_allclose([run["w"], run["d"]], [tuned.workers, tuned.drones], rtol=1e-6)
    np.testing.assert_allclose(run["E_d"], flows(p, tuned.workers, tuned.drones).E_d, rtol=1e-6)


def test_the_eigenvalues_are_the_closed_forms():
    settled = [p for p in random_hives(60) if simulate(p).convergence_time < 0.5 * p.t_end]
    alive = [p for p in settled if equilibrium(p).total > 0 and p.w0 > 0]
    assert len(alive) > 20
    for p in alive:
        assert PAPER.eigenvalues(**vars(p)) == pytest.approx(eigenvalues(p), rel=1e-6)


@pytest.mark.parametrize("w0", [1e-6, 1e-60])
def test_a_tiny_hive_grows_back(w0):
    expected = pytest.approx(equilibrium(Params()).total)
    assert PAPER.simulate(w0=w0, d0=0).total[-1] == expected
    assert PAPER.scan(w0=w0, d0=[0, 5]).total == expected


@pytest.mark.parametrize("name", ["paper", "termites", "meetings"])
def test_an_empty_hive_stays_empty_though_its_shares_are_0_over_0(name):
    model = example(name)
    empty = dict.fromkeys({"w0", "d0"} & model.parameters.keys(), 0)
    assert model.simulate(**empty).total.max() == model.scan(**empty).total == 0
