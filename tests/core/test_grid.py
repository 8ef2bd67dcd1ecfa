import math
import os
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from beehive_core import ParameterError, Params, grid, simulate, sweep
from beehive_core.claims import check_claims
from beehive_core.kernel import integrate_many, new_lanes, problem
from beehive_core.model import has_ratio, rates_per_worker
from beehive_core.solver.rosenbrock import exp
from tests.hives import DRONES, HIVES, TIMES, WORKERS, any_hive, share_close
from tests.live import ROOT


@pytest.fixture(scope="module")
def paper():
    return sweep(Params())


@pytest.mark.slow
def test_every_reference_hive_as_a_cell(paper):
    cells = []
    for p in HIVES:
        on_101 = round(p.eps_q, 2) == p.eps_q
        g = sweep(p, 101) if on_101 else paper
        place = list(g.eps_w).index(p.eps_w), list(g.eps_q).index(p.eps_q)
        cells.append([getattr(g, name)[place] for name in grid.OUTPUTS])
    total, ratio, time = np.transpose(cells)
    np.testing.assert_allclose(total, WORKERS + DRONES, rtol=2e-4, atol=0.01)
    assert share_close(time, TIMES, 0.01) >= 0.98
    alive = WORKERS + DRONES >= 1
    np.testing.assert_allclose(ratio[alive], DRONES[alive] / WORKERS[alive], rtol=1e-3)
    assert np.isnan(ratio[~alive]).all()


@pytest.mark.parametrize(
    ("output", "pick", "value", "place"),
    [
        ("total", np.nanargmax, 34479.07, (0.13, 1)),
        ("drones_per_worker", np.nanargmax, 26.458937, (0.0125, 0.8625)),
        ("drones_per_worker", np.nanargmin, 0.021877, (0.9425, 0.98)),
    ],
)
def test_the_papers_extremes(paper, output, pick, value, place):
    values = getattr(paper, output)
    row, column = np.unravel_index(pick(values), values.shape)
    assert (paper.eps_q[column], paper.eps_w[row]) == place
    assert values[row, column] == pytest.approx(value, rel=3e-5)


@given(any_hive())
@settings(max_examples=300)
def test_any_cell_meets_simulate(p):
    out = np.empty((3, 1))
    a, b = rates_per_worker(p, np.array([p.eps_q]), np.array([p.eps_w]))
    integrate_many(new_lanes(), problem(p, grid.TOLERANCE, grid.TRACKING), a, b, *out)
    run = simulate(p)
    np.testing.assert_allclose(out[0], run.total[-1], rtol=2e-4, atol=0.01)
    if abs(run.total[-1] - 1) > 0.01 and not 1e-10 < run.workers[-1] < 1e-8:
        assert np.isfinite(out[1]) == has_ratio(run.workers[-1], run.total[-1])


def test_drones_without_workers_have_no_ratio():
    g = sweep(Params(w0=0, d0=100, t_end=100), 5)
    assert (g.total > 1).all()
    assert np.isnan(g.drones_per_worker).all()


@given(any_hive())
def test_any_grid_is_finite_and_never_negative(p):
    g = sweep(p, 9)
    assert np.isfinite(g.total).all()
    assert np.isnan(g.drones_per_worker[g.total < 1]).all()
    assert not np.isinf([g.drones_per_worker, g.convergence_time]).any()
    assert not (g.drones_per_worker < 0).any()
    assert not (g.convergence_time > p.t_end).any()


def test_threads_and_altruism_do_not_change_a_grid():
    one, other = sweep(Params(), 120, threads=1), sweep(Params(eps_q=1), 120, threads=3)
    for name in grid.OUTPUTS:
        np.testing.assert_array_equal(getattr(one, name), getattr(other, name))


def test_cells_are_integrated_not_copied_from_the_closed_form():
    p = Params(t_end=20)
    cell = sweep(p, 11).total[5, 3]
    assert cell == pytest.approx(simulate(p).total[-1], rel=2e-4)
    assert cell < 0.1 * sweep(replace(p, t_end=1e4), 11).total[5, 3]


def test_progress_rises_to_the_end_and_can_stop_the_sweep():
    calls = []
    sweep(Params(), 150, progress=lambda *call: calls.append(call))
    assert len(calls) > 3
    assert calls == sorted(set(calls))
    assert calls[-1] == (150**2, 150**2)
    with pytest.raises(ZeroDivisionError):
        sweep(Params(), 4001, progress=lambda done, cells: 1 / 0)


@pytest.mark.parametrize("n", [1, 4002, 10**9, 2.5, "101", None])
def test_a_bad_size_is_refused(n):
    with pytest.raises(ParameterError, match="2 to 4001"):
        sweep(Params(), n)


def test_the_polynomial_exp():
    for x in np.linspace(-40, 40, 801):
        assert exp(x) == pytest.approx(math.exp(x), rel=2e-14)


def sweep_elsewhere(**env):
    code = "from beehive_core import *; print(sweep(Params(), 11).total[5, 3])"
    command = [sys.executable, "-c", code]
    done = subprocess.run(command, env=os.environ | env, capture_output=True, text=True, check=True)
    assert float(done.stdout) == pytest.approx(WORKERS[0] + DRONES[0])
    return done.stderr


@pytest.mark.slow
def test_a_cpu_without_vector_extensions_and_a_damaged_code_cache(tmp_path):
    env = {"NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": str(tmp_path)}
    assert sweep_elsewhere(**env) == ""
    for index in tmp_path.rglob("*.nbi"):
        index.write_bytes(b"damaged")
    assert "compiling afresh" in sweep_elsewhere(**env)
    assert sweep_elsewhere(**env) == ""


@pytest.mark.slow
def test_an_edit_to_any_file_of_the_solver_reaches_the_machine_code(tmp_path):
    shutil.copytree(ROOT / "beehive_core", tmp_path / "beehive_core")
    code = "from beehive_core import *; print(simulate(Params()).total[-1])"
    totals, source = [], tmp_path / "beehive_core/solver/rosenbrock.py"
    for _ in range(2):
        totals.append(float(subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path)))
        source.write_text(source.read_text().replace("max(n - 1, 0.0)", "max(n - 2, 0.0)"))
    assert totals[1] - totals[0] == pytest.approx(Params().k, abs=1)
    assert len(list(tmp_path.rglob("kernel.integrate_one*.nbi"))) == 1


def test_claims_agree_where_they_should_and_notice_a_wrong_solver(paper):
    claims = check_claims(paper)
    assert [c.claim for c in claims if c.agrees != c.should_agree] == []
    assert "65.93" in next(c.computed for c in claims if c.claim == "Fastest convergence")
    wrong = check_claims(replace(paper, total=paper.total * 1.001))
    assert "Largest total" in [c.claim for c in wrong if c.broken]
