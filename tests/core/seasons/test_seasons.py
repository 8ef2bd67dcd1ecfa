"""Hives under seasons meet the reference table, an exact solution and the paper's model."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import beehive_core
from beehive_core import ParameterError, Params
from beehive_core.seasons import OUTPUTS, Seasons, scan, simulate, sweep
from tests.hives import HIVES, any_hive, columns_of, read_reference, slider_settings, table_from_row

# SciPy with event location, confirmed by RK4.
ROWS = read_reference(Path(__file__).parent / "reference.csv")

any_seasons = st.builds(
    Seasons,
    amplitude=st.floats(0, 3),
    warmth=st.floats(0, 1e6) | st.floats(0, 2000),
    swarm_size=st.floats(100, 1e8) | st.floats(100, 1e5),
    swarm_share=st.floats(0, 0.9),
    gap=st.floats(0, 90),
    queen_life=st.floats(30, 3650),
    years=st.integers(1, 20),
)


def meets(found, row, *, rtol, years):
    """Tell whether the outputs meet a reference row, with `survived` within so many years."""
    sizes_meet = np.allclose(
        [found["low"], found["high"]], [row["low"], row["high"]], rtol=rtol, atol=0.5
    )
    survival_meets = abs(found["survived"] - row["survived"]) <= years
    return sizes_meet and survival_meets and found["swarms"] == row["swarms"]


def as_a_cell(p, s):
    """Return the outputs as a sweep computes them, for an altruism that no grid need have."""
    results = vars(scan(p, s))
    return {name: values.item() for name, values in results.items()}


@pytest.mark.parametrize("row", ROWS)
def test_every_reference_row(row):
    life = simulate(table_from_row(Params, row), table_from_row(Seasons, row))
    assert meets(vars(life), row, rtol=1e-3, years=1e-3)


def test_the_reference_rows_pass_through_one_scan():
    names = ROWS[0].keys() - OUTPUTS
    found = scan(Params(), Seasons(), **{name: [row[name] for row in ROWS] for name in names})
    met = []
    for index, row in enumerate(ROWS):
        cell = {name: values[index] for name, values in vars(found).items()}
        met.append(meets(cell, row, rtol=1e-2, years=1e-2))
    assert np.mean(met) >= 0.97


def test_a_scanned_hive_gets_the_same_whatever_its_neighbours():
    hives = list(slider_settings(Params, 200, seed=1))
    climates = list(slider_settings(Seasons, 200, seed=2))
    together = scan(Params(), Seasons(), **columns_of(hives), **columns_of(climates))
    alone = [as_a_cell(p, s) for p, s in zip(hives, climates, strict=True)]
    for name, values in vars(together).items():
        np.testing.assert_array_equal(values, [cell[name] for cell in alone])


def test_a_grid_is_indexed_like_the_papers_and_does_not_depend_on_threads():
    one = sweep(Params(), Seasons(), n=41, threads=1)
    three = sweep(Params(), Seasons(), n=41, threads=3)
    for name in OUTPUTS:
        np.testing.assert_array_equal(getattr(one, name), getattr(three, name))
    example_hive = {name: getattr(one, name)[20, 12] for name in OUTPUTS}
    assert meets(example_hive, ROWS[0], rtol=1e-2, years=1e-2)
    assert (one.survived == 5).mean() == pytest.approx(0.75, abs=0.01)
    assert (one.swarms > 0).mean() == pytest.approx(0.28, abs=0.01)


@pytest.mark.parametrize("p", HIVES[::5])
def test_without_seasons_it_is_the_papers_model(p):
    life = simulate(p, Seasons(amplitude=0, swarm_share=0, gap=0))
    paper = beehive_core.simulate(replace(p, t_end=1825), times=life.t)
    np.testing.assert_allclose(
        [life.workers, life.drones], [paper.workers, paper.drones], rtol=1e-4, atol=1e-3
    )
    assert life.survived == 5 or paper.workers[-1] < 1.001


def test_the_exact_solution_of_an_uncrowded_hive():
    p = Params(eps_w=0.05, k=1e7, w0=1000, d0=1000)
    life = simulate(p, Seasons(amplitude=0.8, warmth=0, gap=0, swarm_share=0))
    turn = 2 * np.pi / 365
    foraged = life.t + 0.8 * (1 - np.cos(turn * life.t)) / turn
    exact = 1000 * np.exp(0.05 * 0.7 / 1.5 * foraged - life.t / 45)
    np.testing.assert_allclose(life.workers, exact, rtol=1e-5)


@pytest.mark.parametrize("amplitude", [0.5, 1, 1.5, 3])
def test_forage_averages_one(amplitude):
    assert Seasons(amplitude=amplitude).forage(np.arange(0, 365, 0.01)).mean() == pytest.approx(1)


def test_events_fall_at_their_own_times():
    life = simulate(Params(), Seasons(queen_life=200, years=1))
    kinds = [event.kind for event in life.events]
    assert kinds == ["swarm", "new queen", "supersedure", "new queen"]
    swarm = life.events[0].t
    assert [event.t - swarm for event in life.events] == pytest.approx([0, 21, 221, 242])
    before, after = np.flatnonzero(life.t == swarm)
    assert life.total[before] == pytest.approx(35_000, abs=0.01)
    assert life.workers[after] / life.workers[before] == pytest.approx(0.5)
    assert life.drones[after] == pytest.approx(life.drones[before])


def test_cold_takes_a_small_hive_in_a_finite_time():
    life = simulate(Params(k=100), Seasons(warmth=1e6))
    assert (life.events[-1].kind, life.low, life.high) == ("death", 0, 0)
    assert life.workers[-1] == pytest.approx(1)
    assert 0.5 < life.survived < 0.52


@pytest.mark.parametrize(("w0", "survived"), [(0, 0), (0.9, 0), (1, 5)])
def test_a_hive_needs_one_worker_to_start(w0, survived):
    assert simulate(Params(w0=w0), Seasons()).survived == survived


@pytest.mark.slow
@given(any_hive(), any_seasons)
@example(  # a step that falls short of a date by less than rounding
    Params(eps_q=0, eps_w=0, k=100, lambda_w=1000, lambda_d=1, u_w=0.01, w0=2, d0=0),
    Seasons(amplitude=0, swarm_share=0, gap=4.48265527576887, queen_life=30),
)
@settings(max_examples=400)
def test_any_hive_ends_finite_and_never_negative(p, s):
    life = simulate(p, s)
    grid = sweep(p, s, n=3, threads=1)
    for values in life.t, life.workers, life.drones, *[getattr(grid, name) for name in OUTPUTS]:
        assert (np.isfinite(values) & (values >= 0)).all()
    assert (np.diff(life.t) >= 0).all()
    assert life.t[-1] == pytest.approx(365 * life.survived)
    assert life.swarms == sum(event.kind == "swarm" for event in life.events) <= s.years
    assert (life.high > 0) == (life.survived == s.years)
    assert (grid.low <= grid.high).all()
    assert life.lifetime >= life.survived
    assert (grid.lifetime >= grid.survived).all()
    if life.high:
        last = life.total[life.t >= 365 * (s.years - 1)]
        assert (life.low, life.high) == pytest.approx((last.min(), last.max()), rel=0.01)


@pytest.mark.parametrize("bad", [{"years": 2.5}, {"amplitude": 4}, {"swarm_share": 1}])
def test_a_bad_value_is_refused(bad):
    with pytest.raises(ParameterError, match=next(iter(bad))):
        Seasons(**bad)
