"""A hive under seasons at chosen times."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from beehive_core import ParameterError, Params
from beehive_core.model import flows
from beehive_core.seasons import OUTPUTS, Seasons, simulate, sweep
from tests.hives import slider_settings


def slopes(t, bees, p, s, queen_lays):
    """The equations of docs/seasons.md."""
    w, d = bees
    f = s.forage(t)
    fed = flows(p, f * w, d)
    queen_eggs = fed.E_q if queen_lays else 0
    fertilized = min(queen_eggs, fed.E_d)
    c = max(1, np.exp((w + d) / p.k - 1)) + max(0, 1 - f) * s.warmth / (w + d)
    return [
        fertilized - c * w / p.lambda_w,
        fed.E_w + queen_eggs - 2 * fertilized - c * d / p.lambda_d,
    ]


def test_chosen_times_are_solved_and_not_interpolated():
    p = Params()
    s = Seasons(swarm_share=0, queen_life=200, gap=30, years=1)
    bees = [p.w0, p.d0]
    for start, end, queen_lays in (0, 200, True), (200, 230, False), (230, 365, True):
        days = np.linspace(start, end, 47)
        exact = solve_ivp(
            slopes,
            (start, end),
            bees,
            method="LSODA",
            t_eval=days,
            args=(p, s, queen_lays),
            rtol=1e-10,
            atol=1e-10,
        ).y
        life = simulate(p, s, times=days)
        np.testing.assert_allclose([life.workers, life.drones], exact, rtol=1e-5)
        bees = exact[:, -1]


def test_times_keep_their_order_and_their_repeats_and_change_no_other_result():
    whole = simulate(Params(), Seasons())
    life = simulate(Params(), Seasons(), times=[1825, 0, 100.5, 0])
    assert life.t.tolist() == [1825, 0, 100.5, 0]
    assert life.total[[0, 1, 3]].tolist() == [whole.total[-1], 35, 35]
    for name in *OUTPUTS, "events":
        assert getattr(life, name) == getattr(whole, name)
    assert not any(array.flags.writeable for array in (life.t, life.total, life.laying))
    assert simulate(Params(), Seasons(), times=[]).total.size == 0
    assert simulate(Params(), Seasons(), times=7).t.tolist() == [7]


@pytest.mark.parametrize(
    ("p", "s"),
    list(zip(slider_settings(Params, 25), slider_settings(Seasons, 25, seed=1), strict=True)),
)
def test_the_time_of_a_step_gives_its_last_row(p, s):
    steps = simulate(p, s)
    is_last = np.append(np.diff(steps.t) > 0, True)
    life = simulate(p, s, times=steps.t[is_last])
    for name in "workers", "drones", "laying":
        np.testing.assert_allclose(getattr(life, name), getattr(steps, name)[is_last], rtol=1e-12)


def test_the_time_of_a_swarm_gives_those_who_stay():
    swarm = simulate(Params(), Seasons()).events[0].t
    life = simulate(Params(), Seasons(), times=[swarm - 1e-9, swarm])
    assert life.workers[1] / life.workers[0] == pytest.approx(0.5)
    assert life.laying.tolist() == [1, 0]

    on_day_zero = simulate(Params(w0=2000), Seasons(swarm_size=1000), times=[0])
    assert on_day_zero.workers == pytest.approx([1000])


def test_a_time_after_death_gives_no_bees():
    s = Seasons(amplitude=2)
    death = simulate(Params(), s).events[-1].t
    life = simulate(Params(), s, times=[death, death + 1e-9, 1825])
    assert life.workers[0] == pytest.approx(1)
    for values in life.workers, life.drones, life.total, life.laying:
        assert values[1:].tolist() == [0, 0]
    assert simulate(Params(w0=0), s, times=[0, 1]).drones.tolist() == [5, 0]


@pytest.mark.parametrize(
    ("times", "message"),
    [
        ([0, 731], "from 0 to day 730, the end of year 2, not 731. Leave it out, or raise years"),
        ([-1], "not -1"),
        ([float("nan")], "not nan"),
        ("soon", "must be a list of numbers"),
        (range(10**15), "Choose fewer times"),
    ],
)
def test_bad_times_are_refused(times, message):
    with pytest.raises(ParameterError, match=message):
        simulate(Params(), Seasons(years=2), times=times)


def test_a_result_prints_as_one_line():
    for result in simulate(Params(), Seasons()), sweep(Params(), Seasons(), n=5):
        assert "\n" not in repr(result)
        assert "<array of " in repr(result)
