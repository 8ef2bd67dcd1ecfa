"""A sweep meets the paper's extremes, `scan` and `simulate`."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from beehive_core import ParameterError, Params, scan, simulate, sweep
from beehive_core.grid import OUTPUTS
from beehive_core.model import has_ratio
from beehive_core.params import constants
from tests.hives import HIVES, any_hive


def test_a_cell_of_the_papers_grid_is_its_hive_scanned_alone(paper_grid):
    """test_scan.py holds those scans to the reference values."""
    hives = [p for p in HIVES if constants(p) == constants(Params())]
    assert len(hives) >= 10
    for p in hives:
        row = list(paper_grid.eps_w).index(p.eps_w)
        column = list(paper_grid.eps_q).index(p.eps_q)
        alone = scan(p)
        for name in OUTPUTS:
            cell = getattr(paper_grid, name)[row, column]
            np.testing.assert_array_equal(cell, getattr(alone, name))


@pytest.mark.parametrize(
    ("output", "pick", "value", "point"),
    [
        ("total", np.nanargmax, 34479.07, (0.13, 1)),
        ("drones_per_worker", np.nanargmax, 26.458937, (0.0125, 0.8625)),
        ("drones_per_worker", np.nanargmin, 0.021877, (0.9425, 0.98)),
    ],
)
def test_the_papers_extremes(paper_grid, output, pick, value, point):
    values = getattr(paper_grid, output)
    row, column = np.unravel_index(pick(values), values.shape)
    assert (paper_grid.eps_q[column], paper_grid.eps_w[row]) == point
    assert values[row, column] == pytest.approx(value, rel=3e-5)


@pytest.mark.slow
@given(any_hive())
@settings(max_examples=300)
def test_any_cell_meets_simulate(p):
    cell = scan(p)
    total, ratio = cell.total, cell.drones_per_worker
    run = simulate(p)
    np.testing.assert_allclose(total, run.total[-1], rtol=2e-4, atol=0.01)
    if abs(run.total[-1] - 1) > 0.01 and not 1e-10 < run.workers[-1] < 1e-8:
        assert np.isfinite(ratio) == has_ratio(run.workers[-1], run.total[-1])


def test_drones_without_workers_have_no_ratio():
    grid = sweep(Params(w0=0, d0=100, t_end=100), 5)
    assert (grid.total > 1).all()
    assert np.isnan(grid.drones_per_worker).all()


@given(any_hive())
def test_any_grid_is_finite_and_never_negative(p):
    grid = sweep(p, 9)
    assert np.isfinite(grid.total).all()
    assert np.isnan(grid.drones_per_worker[grid.total < 1]).all()
    assert not np.isinf([grid.drones_per_worker, grid.convergence_time]).any()
    assert not (grid.drones_per_worker < 0).any()
    assert not (grid.convergence_time > p.t_end).any()


def test_threads_and_altruism_do_not_change_a_grid():
    one = sweep(Params(), 120, threads=1)
    other = sweep(Params(eps_q=1), 120, threads=3)
    for name in OUTPUTS:
        np.testing.assert_array_equal(getattr(one, name), getattr(other, name))


def test_cells_are_integrated_not_copied_from_the_closed_form():
    p = Params(t_end=20)
    cell = sweep(p, 11).total[5, 3]
    assert cell == pytest.approx(simulate(p).total[-1], rel=2e-4)
    assert cell < 0.1 * sweep(replace(p, t_end=1e4), 11).total[5, 3]


def test_progress_rises_to_the_end_and_can_stop_the_sweep():
    calls = []
    sweep(Params(), 150, progress=lambda done, cells: calls.append((done, cells)))
    assert len(calls) > 3
    assert calls == sorted(set(calls))
    assert calls[-1] == (150**2, 150**2)
    with pytest.raises(ZeroDivisionError):
        sweep(Params(), 4001, progress=lambda done, cells: 1 / 0)


@pytest.mark.parametrize("n", [1, 4002, 10**9, 2.5, "101", None])
def test_a_bad_size_is_refused(n):
    with pytest.raises(ParameterError, match="2 to 4001"):
        sweep(Params(), n)
