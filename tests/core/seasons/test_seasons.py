import csv
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import beehive_core
from beehive_core import ParameterError, Params, seasons
from beehive_core.params import SPECS
from beehive_core.seasons import OUTPUTS, Seasons, simulate, sweep
from beehive_core.seasons import kernel as years
from beehive_core.table import specs
from tests.hives import HIVES, any_hive
from tests.live import ROOT

# SciPy with event location, confirmed by RK4.
with (ROOT / "tests/core/seasons/reference.csv").open() as file:
    ROWS = [{name: float(text) for name, text in row.items()} for row in csv.DictReader(file)]
CASES = [
    (
        Params(**{name: row[name] for name in SPECS if name in row}),
        Seasons(**{name: row[name] for name in specs(Seasons)}),
    )
    for row in ROWS
]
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


def meets(found, row, share, years):
    survived, low, high, swarms = found
    sizes = np.allclose([low, high], [row["low"], row["high"]], rtol=share, atol=0.5)
    return sizes and abs(survived - row["survived"]) <= years and swarms == row["swarms"]


def cell(p, s):
    """As a sweep computes it, for an altruism that no grid need have."""
    out, rates = np.empty((1, 4)), seasons._rates(p, np.array([p.eps_q]), np.array([p.eps_w]))
    problem = seasons._problem(p, s, seasons.CELL)
    years.integrate_many(years.new_lanes(), problem, seasons._dates(s), rates, out)
    return out[0]


@pytest.mark.parametrize(("case", "row"), [*zip(CASES, ROWS, strict=True)])
def test_every_reference_row(case, row):
    life = simulate(*case)
    assert meets([getattr(life, name) for name in OUTPUTS], row, 1e-3, 1e-3)


def test_the_reference_rows_as_cells():
    met = [meets(cell(*case), row, 1e-2, 1e-2) for case, row in zip(CASES, ROWS, strict=True)]
    assert np.mean(met) >= 0.97


def test_a_grid_is_indexed_like_the_papers_and_does_not_depend_on_threads():
    one, three = (sweep(Params(), Seasons(), 41, threads) for threads in (1, 3))
    for name in OUTPUTS:
        np.testing.assert_array_equal(getattr(one, name), getattr(three, name))
    assert meets([getattr(one, name)[20, 12] for name in OUTPUTS], ROWS[0], 1e-2, 1e-2)
    shares = (one.survived == 5).mean(), (one.swarms > 0).mean()
    assert shares == pytest.approx((0.75, 0.28), abs=0.01)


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
    (swarm, *_), kinds = zip(*life.events, strict=True)
    assert kinds == ("swarm", "new queen", "supersedure", "new queen")
    assert [event.t - swarm for event in life.events] == pytest.approx([0, 21, 221, 242])
    before, after = np.flatnonzero(life.t == swarm)
    assert life.total[before] == pytest.approx(35_000, abs=0.01)
    assert life.workers[after] / life.workers[before] == pytest.approx(0.5)
    assert life.drones[after] == pytest.approx(life.drones[before])


def test_cold_takes_a_small_hive_in_a_finite_time():
    life = simulate(Params(k=100), Seasons(warmth=1e6))
    assert (life.events[-1].kind, life.low, life.high) == ("death", 0, 0)
    assert (life.workers[-1], 0.5 < life.survived < 0.52) == (pytest.approx(1), True)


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
    life, grid = simulate(p, s), sweep(p, s, 3, 1)
    for values in life.t, life.workers, life.drones, *vars(grid).values():
        assert (np.isfinite(values) & (values >= 0)).all()
    assert (np.diff(life.t) >= 0).all()
    assert life.t[-1] == pytest.approx(365 * life.survived)
    assert life.swarms == sum(event.kind == "swarm" for event in life.events) <= s.years
    assert (life.high > 0) == (life.survived == s.years)
    assert (grid.low <= grid.high).all()
    if life.high:
        last = life.total[life.t >= 365 * (s.years - 1)]
        assert (life.low, life.high) == pytest.approx((last.min(), last.max()), rel=0.01)


@pytest.mark.parametrize("bad", [{"years": 2.5}, {"amplitude": 4}, {"swarm_share": 1}])
def test_a_bad_value_is_refused(bad):
    with pytest.raises(ParameterError, match=next(iter(bad))):
        Seasons(**bad)
