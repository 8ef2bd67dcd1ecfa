"""A scan takes arrays of any parameters, and gives each hive what it would get alone."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from beehive_core import ParameterError, Params, scan, simulate, sweep
from beehive_core.grid import OUTPUTS
from beehive_core.params import SPECS
from tests.hives import DRONES, HIVES, TIMES, WORKERS, columns_of, share_close, slider_settings


def test_the_reference_hives_pass_through_one_call():
    found = scan(Params(), **columns_of(HIVES))
    np.testing.assert_allclose(found.total, WORKERS + DRONES, rtol=2e-4, atol=0.01)
    assert share_close(found.convergence_time, TIMES, 0.01) >= 0.98
    alive = WORKERS + DRONES >= 1
    ratio = found.drones_per_worker
    np.testing.assert_allclose(ratio[alive], DRONES[alive] / WORKERS[alive], rtol=1e-3)
    assert np.isnan(ratio[~alive]).all()


def test_a_hive_gets_the_same_whatever_its_neighbours_and_threads():
    hives = list(slider_settings(Params, 200))
    repeated = {name: np.tile(values, 20) for name, values in columns_of(hives).items()}
    together = scan(Params(), **repeated, threads=3)
    for name in OUTPUTS:
        alone = [getattr(scan(hive), name) for hive in hives]
        np.testing.assert_array_equal(getattr(together, name), np.tile(alone, 20))


@pytest.mark.parametrize("name", SPECS)
def test_each_parameter_can_vary_alone(name):
    p = Params(t_end=60)
    values = [SPECS[name].stops[index] for index in (0, 20, -1)]
    expected = [simulate(replace(p, **{name: value})).total[-1] for value in values]
    np.testing.assert_allclose(scan(p, **{name: values}).total, expected, rtol=2e-4, atol=0.01)


def test_arrays_broadcast():
    k, lifespans = np.geomspace(1e3, 1e5, 50), np.arange(5, 100)[:, None]
    found = scan(Params(), k=k, lambda_w=lifespans)
    assert found.total.shape == (95, 50)
    one = simulate(Params(k=k[7], lambda_w=lifespans[30, 0]))
    assert found.total[30, 7] == pytest.approx(one.total[-1], rel=2e-4)
    cube = scan(Params(), u_w=[[[1]], [[2]]], u_q=[[1], [2], [3]], u_d=0.5, k=(100, 200))
    assert cube.total.shape == (2, 3, 2)
    assert scan(Params(), k=[]).total.shape == (0,)
    assert scan(Params()).total.shape == ()


@pytest.mark.parametrize(
    "values",
    [
        range(100, 103),
        np.array([100, 101, 102], dtype=np.uint8),
        np.array([100, 101, 102], dtype=">f4"),
        np.array([102.0, 0, 101, 0, 100])[::-2],
        np.array([100, 101.0, 102], dtype=object),
        pd.Series([100, 101, 102], index=[7, 5, 3], dtype="Int64"),
    ],
    ids=repr,
)
def test_anything_array_like_will_do(values):
    expected = scan(Params(), k=[100.0, 101.0, 102.0]).total
    np.testing.assert_array_equal(scan(Params(), k=values).total, expected)


def test_a_sweep_is_the_scan_of_both_altruisms():
    grid = sweep(Params(u_d=2), 31)
    found = scan(Params(u_d=2), eps_q=grid.eps_q, eps_w=grid.eps_w[:, None])
    for name in OUTPUTS:
        np.testing.assert_array_equal(getattr(found, name), getattr(grid, name))


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"k": [500, 5]}, r"\(k\) must be a number from 100 .* not 5 at index 1\."),
        ({"u_d": [[1, 1], [np.nan, 1]]}, r"\(u_d\) .* not nan at index \(1, 0\)"),
        ({"w0": np.r_[np.ones(70_000), np.inf]}, r"\(w0\) .* not inf at index 70000"),
        ({"eps_q": 2}, r"\(eps_q\) .* not 2\.$"),
        ({"eps_q": [0.5, "0.6"]}, r"not '0.6' at index 1"),
        ({"eps_q": [0.5, None]}, "not None at index 1"),
        ({"eps_q": [True, False]}, "not True at index 0"),
        ({"eps_q": [0.5j]}, r"not 0.5j at index 0"),
        ({"eps_q": np.ma.array([0.1, 0.2], mask=[0, 1])}, "not nan at index 1"),
        ({"w0": [1, 10**400]}, r"\(w0\) .* at index 1"),
        ({"eps_q": [[0.5], [0.5, 0.6]]}, r"\(eps_q\) has rows of unequal lengths"),
        ({"k": [1000, 100], "w0": [[1], [3000]]}, r"3000 \+ 5 at index \(1, 1\)\).* = 2000\."),
        ({"k": [100, 200], "u_d": [1, 2, 3]}, r"do not broadcast: k \(2,\), u_d \(3,\)"),
        ({"lambda": [45]}, "'lambda' is no parameter .* lambda_w, lambda_d"),
        ({"threads": 0}, "threads must be"),
        (
            {"k": np.full(5000, 100), "u_d": np.ones((4001, 1))},
            r"20,005,000 cells: k \(5000,\), u_d \(4001, 1\)\. A scan takes 20,000,000 at most",
        ),
        ({"k": np.broadcast_to(100, 10**12)}, "1,000,000,000,000 cells"),
    ],
)
def test_a_bad_value_is_named_before_any_work(parameters, message):
    reports = []
    with pytest.raises(ParameterError, match=message):
        scan(Params(), progress=lambda *report: reports.append(report), **parameters)
    assert reports == []


def test_twenty_million_cells_are_accepted_and_progress_can_stop_them():
    def stop(done, cells):
        assert 0 < done < cells == 20_000_000
        raise InterruptedError

    with pytest.raises(InterruptedError):
        scan(Params(), u_w=np.ones(5000), u_d=np.ones((4000, 1)), progress=stop)


def test_memory_is_that_of_the_results_and_a_constant():
    def extra_bytes(cells):
        starts = np.zeros(cells, dtype=np.int8)  # hives without workers are quick
        tracemalloc.start()
        found = scan(Params(d0=0), w0=starts, k=np.broadcast_to(500, cells), threads=2)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return peak - sum(array.nbytes for array in vars(found).values())

    extra_bytes(1)  # loads the kernel
    assert extra_bytes(1_000_000) < 2_000_000  # one more array of floats would take 8 MB
