"""The portrait of typed equations, against textbook systems and the paper's closed forms."""

import numpy as np
import pytest

from app.figures.portrait.panels import NO_DERIVATIVE
from app.figures.theme import Theme
from app.inputs.hive import Hive
from app.models.equations.portrait import assembly
from app.models.equations.portrait.axes import axis_names
from app.models.equations.reading import READER
from app.models.paper.figures import hive_portrait
from app.models.paper.outcome import paper_outcome
from beehive_core import Params, equations, optimum
from tests.app.models.equations.answers import hive_of, trace_named
from tests.hives import random_hives
from tests.student import unpacked
from tests.texts import MARKED_UP, PAPER, lines
from tests.virtual_nodes import text_of

START = " ; x(0) = 1 ; y(0) = 0.5 ; t_end = 10"


def plane_of(text, *, starts=(), axes=("", ""), **values):
    model = READER.model_of(lines(text))
    names = axis_names(model, axes)
    with np.errstate(all="ignore"):
        hive = Hive.of(model, values)
        return assembly.typed_portrait(hive, Theme(), names=names, orbit_starts=starts)


def figure_of(text, **keys):
    return hive_of(lines(text), eq_view="phase", **keys)["figures"]["lower-chart"]


def kinds_of(plane):
    return {
        tuple(np.round(rest.point, 5)): rest.linearization.kind.value for rest in plane.rest_points
    }


@pytest.mark.parametrize(
    ("rates", "kinds"),
    [
        ("x' = y ; y' = -x", {(0, 0): "linear centre"}),
        ("x' = y ; y' = -x - 0.3 * y", {(0, 0): "stable spiral"}),
        ("x' = y ; y' = -x + (1 - x^2) * y", {(0, 0): "unstable spiral"}),
        ("x' = -x ; y' = -y", {(0, 0): "stable node"}),
        ("x' = -x + y ; y' = -y", {(0, 0): "stable node"}),
        ("x' = -x^3 ; y' = -y", {(0, 0): "zero eigenvalue"}),
        ("x' = 1 ; y' = -y", {}),
        ("x' = x * (1 - x) - 0.25 ; y' = -y", {(0.5, 0): "zero eigenvalue"}),
        ("x' = y - x^2 - 1 ; y' = 2 * x - y", {(1, 2): "zero eigenvalue"}),
        ("x' = 3 * (x - 0.9) ; y' = 2 - y", {(0.9, 2): "saddle"}),
        ("x' = 2 * x + 2 ; y' = 2 * y + 1", {(-1, -0.5): "unstable node"}),
        ("x' = -abs(x) ; y' = -y", {(0, 0): "unstable"}),
        ("x' = y ; y' = -x - 3 * abs(y)", {(0, 0): "unstable"}),
        ("x' = y ; y' = x + abs(x) / 2", {(0, 0): "saddle"}),
        ("x' = x * (2 - y) ; y' = y * (x - 3)", {(0, 0): "saddle", (3, 2): "linear centre"}),
        (
            "x' = x * (3 - x - 2 * y) ; y' = y * (2 - x - y)",
            {
                (0, 0): "unstable node",
                (3, 0): "stable node",
                (0, 2): "stable node",
                (1, 1): "saddle",
            },
        ),
        ("x' = 1 / (x + 1) - 0.25 ; y' = x - y", {(3, 3): "stable node"}),
    ],
)
def test_it_finds_every_equilibrium_and_its_kind(rates, kinds):
    assert kinds_of(plane_of(rates + START)) == kinds


def test_a_linear_system_gets_all_four_quadrants():
    plane = plane_of("x' = x + y ; y' = 4 * x + y" + START)
    (saddle,) = plane.rest_points
    slopes = {
        round(ray.rate): ray.direction[1] / ray.direction[0] for ray in saddle.linearization.rays
    }
    assert (len(saddle.linearization.rays), slopes) == (4, pytest.approx({3: 2, -1: -2}))
    for axis in plane.x_axis, plane.y_axis:
        assert 1 <= axis.high == -axis.low <= 10  # though the run goes on to 10¹³


def test_a_run_that_stays_on_an_axis_still_finds_what_lies_off_it():
    plane = plane_of("x' = x * (1 - y) ; y' = y * (x - 1) ; x(0) = 2 ; y(0) = 0 ; t_end = 20")
    assert kinds_of(plane) == {(0, 0): "saddle", (1, 1): "linear centre"}
    assert plane.x_axis.low == plane.y_axis.low == 0  # as both are populations


def test_a_population_model_keeps_to_the_positive_quadrant():
    plane = plane_of(equations.example("foragers"))
    assert plane.x_axis.low == plane.y_axis.low == 0
    assert len(plane.rest_points) == 2  # a third has a negative number of foragers


def test_of_many_equilibria_the_nearest_are_labelled():
    plane = plane_of("x' = y ; y' = -sin(x) ; x(0) = 0 ; y(0) = 2.5 ; t_end = 20")
    multiples = [rest.point[0] / np.pi for rest in plane.rest_points]
    assert multiples == pytest.approx(range(9))
    assert min(plane.unlisted_equilibria.x) == pytest.approx(9 * np.pi)


def test_a_run_that_is_too_long_for_the_page_is_drawn_as_far_as_it_goes():
    plane = plane_of("x' = y ; y' = -x ; x(0) = 1 ; y(0) = 0")
    x, y = plane.own_orbit
    assert np.hypot(x, y) == pytest.approx(1, rel=1e-3)
    assert np.hypot(np.diff(x), np.diff(y)).max() < 0.4  # so that it looks round
    assert (plane.x_axis.low < -1, plane.remarks) == (True, [assembly.CUT_SHORT])


def test_the_predators_rest_turns_into_a_cycle_with_more_room():
    text = equations.example("predators")
    saddles = {(0, 0): "saddle", (250, 0): "saddle"}
    assert kinds_of(plane_of(text, room=250)) == saddles | {(100, 120): "stable spiral"}
    assert kinds_of(plane_of(text, room=400))[100, 150] == "unstable spiral"


def test_the_papers_text_gives_the_papers_closed_forms():
    for p in [Params(), Params(eps_w=0.02), optimum(Params()), *random_hives(25)]:
        exact = hive_portrait(paper_outcome(p), Theme()).rest_points
        found = plane_of(PAPER, **vars(p)).rest_points
        assert len(found) == len(exact), p
        for theirs, ours in zip(exact, sorted(found, key=lambda rest: -rest.point[0]), strict=True):
            assert ours.point == pytest.approx(theirs.point, rel=1e-9)
            assert (ours.name, ours.linearization.kind) == (theirs.name, theirs.linearization.kind)
            ours_sorted, theirs_sorted = (
                np.array(
                    sorted((side.jacobian.ravel() for side in rest.sides), key=lambda each: each[1])
                )
                for rest in (ours, theirs)
            )
            assert ours_sorted == pytest.approx(theirs_sorted, rel=1e-5, abs=1e-8), p


def test_a_kink_names_the_side_that_binds():
    (rest,) = plane_of("x' = y ; y' = -max(x, 2 * x) - y" + START).rest_points
    assert {side.where: list(side.jacobian[1]) for side in rest.sides} == {
        "where 2 * x binds": [-2, -1],
        "where x binds": [-1, -1],
    }
    assert rest.linearization.kind.value == "stable spiral"


def test_an_abs_switches_at_zero():
    plane = plane_of("x' = y ; y' = -x - abs(y) / 2" + START)
    assert [curve.name for curve in plane.switch_lines] == ["y = 0"]
    assert [side.where for side in plane.rest_points[0].sides] == ["where y > 0", "where y < 0"]


def test_a_share_has_no_jacobian_at_zero():
    figure = figure_of("x' = x * y / (x + y) - x ; y' = -y" + START, eq_jacobian=1)
    assert NO_DERIVATIVE in text_of(figure["layout"]["meta"]["panels"]["aside"])


def test_a_line_of_equilibria_is_drawn_as_one():
    plane = plane_of("x' = y - x ; y' = x - y" + START)
    assert plane.rest_points == []
    assert plane.unlisted_equilibria.x.size > 10
    assert plane.unlisted_equilibria.x == pytest.approx(plane.unlisted_equilibria.y)


@pytest.mark.parametrize("text", [PAPER, equations.example("predators")], ids=["hive", "predators"])
def test_a_rate_changes_its_sign_across_its_nullcline_and_nowhere_else(text):
    plane = plane_of(text)
    spans = np.array([plane.x_axis.span, plane.y_axis.span])
    rng = np.random.default_rng(0)
    for index, curve in enumerate(plane.nullclines):
        points = np.column_stack(curve.path)
        points = points[np.isfinite(points).all(axis=1)]
        half_a_cell = 0.007 * spans
        around = points[:, None] + half_a_cell * np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])
        rates = plane.rates(*np.maximum(around, 0).T)[index]
        assert np.all((rates.min(axis=0) <= 0) & (rates.max(axis=0) >= 0))

        samples = spans * rng.uniform(0.02, 0.98, (3000, 2))
        crosses = (
            np.prod(
                [plane.rates(*(samples + 0.005 * spans * sign).T)[index] for sign in (1, -1)],
                axis=0,
            )
            < 0
        )
        distances = np.abs((samples[crosses, None] - points) / spans).max(axis=2).min(axis=1)
        assert distances.max() < 0.02


def test_a_pole_is_no_nullcline():
    plane = plane_of("x' = -x ; y' = 1 / (x - 1.317) ; x(0) = 1.2 ; y(0) = 1 ; t_end = 1")
    assert plane.x_axis.high > 1.317
    assert not np.isfinite(plane.nullclines[1].path.x).any()


def test_only_a_switch_that_binds_has_a_line():
    plane = plane_of(PAPER)
    births, crowding = plane.switch_lines
    assert (births.name, crowding.name[:6]) == ("E_q = d", "1 = ex")
    assert np.nanmax(np.abs(births.path.y - 0.5 * 0.7 / 1.5 * births.path.x)) < 1
    assert np.nanmax(np.abs(crowding.path.x + crowding.path.y - 10_000)) < 10


def test_a_kept_orbit_solves_the_equations_from_its_own_start():
    (orbit,) = plane_of("x' = y ; y' = -x" + START, starts=[(0, 2)]).kept_orbits
    assert np.hypot(*orbit) == pytest.approx(2, rel=1e-4)
    assert (orbit.x[-1], orbit.y[-1]) == pytest.approx((2 * np.sin(10), 2 * np.cos(10)), abs=1e-3)


def test_an_orbit_that_blows_up_is_drawn_as_far_as_it_goes():
    plane = plane_of("x' = x * (x - 2) ; y' = -y" + START, starts=[(3, 1)])
    assert np.nanmax(plane.kept_orbits[0].x) > 100
    assert plane.remarks == [assembly.CUT_SHORT]


def test_more_states_give_a_projection_on_the_chosen_two():
    text = "x' = -x ; y' = -2 * y ; z' = x ; z(0) = 7" + START
    plane = plane_of(text, axes=("z", "y"), starts=[(1, 2)])
    assert (plane.x_axis.name, plane.y_axis.name) == ("z", "y")
    assert plane.remarks == [assembly.PROJECTION, assembly.OTHER_STATES]
    assert (plane.rates, plane.nullclines, plane.rest_points) == (None, (), ())
    assert plane.kept_orbits[0].x[-1] == pytest.approx(2, rel=1e-4)  # it gains all of x(0)
    assert plane_of(text, axes=("y", "y")).y_axis.name == "x"


def test_rates_that_depend_on_the_time_have_no_nullclines():
    plane = plane_of("x' = sin(t) - x ; y' = -y" + START)
    assert (plane.nullclines, plane.remarks) == ((), [assembly.DEPENDS_ON_TIME])


def test_one_state_gives_a_slope_field():
    plane = plane_of("x' = 2 - x ; x(0) = 5 ; t_end = 4", starts=[(1, 3)])
    (steady,) = plane.nullclines
    assert np.nanmax(np.abs(steady.path.y - 2)) < 1e-9
    t, x = plane.kept_orbits[0]
    assert x == pytest.approx(2 + np.exp(1 - t), rel=1e-5)


def test_orbits_for_other_axes_are_not_drawn():
    text = "x' = y ; y' = -x" + START
    assert unpacked(trace_named(figure_of(text, eq_orbits="x:y;0:2"), "orbit")["y"])[0] == 2
    assert trace_named(figure_of(text, eq_orbits="w:d;0:2"), "orbit") is None


def test_a_users_label_stays_text():
    title = figure_of(MARKED_UP)["layout"]["xaxis"]["title"]["text"]
    assert title == "&lt;i&gt;{1}&lt;/i&gt; &#36;x&#36;"
