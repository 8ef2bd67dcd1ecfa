"""Each line, point and number of Explore's phase portrait, checked against the equations."""

from dataclasses import replace

import numpy as np
import pytest

from app.figures.portrait.panels import ON_A_KINK
from app.figures.theme import Theme
from app.inputs.lesson_context import LessonContext
from app.models.paper.figures import hive_portrait
from app.models.paper.outcome import paper_outcome
from beehive_core import Params, derivatives, equilibrium, optimum, simulate
from beehive_core.model import flows
from beehive_core.solver.linearization import Kind
from beehive_core.stability import empty_hive_growth
from tests.app.models.paper.portraits import portrait_of, remarks_of
from tests.app.models.paper.test_sentences import ON_THE_EDGE
from tests.hives import random_hives, slider_settings
from tests.student import unpacked
from tests.virtual_nodes import find_nodes, text_of

HIVES = [Params(), optimum(Params()), *random_hives(60), *slider_settings(Params, 60)]
ORBITS = "7300:6370;32400:6900;100:0"


def plane_of(p):
    return hive_portrait(paper_outcome(p), Theme())


def labels_of(figure):
    return [trace["plotLabel"]["text"] for trace in figure["data"] if "plotLabel" in trace]


def orbits_of(figure):
    traces = [trace for trace in figure["data"] if trace["name"] == "orbit"]
    return [np.column_stack([unpacked(trace["x"]), unpacked(trace["y"])]) for trace in traces]


def ranges_of(figure):
    return [figure["layout"][axis]["range"] for axis in ("xaxis", "yaxis")]


def aside_of(figure):
    return text_of(figure["layout"]["meta"]["panels"]["aside"])


def test_every_line_and_equilibrium_has_its_label_on_the_plot():
    assert labels_of(portrait_of(Params())) == [
        "workers steady: w′ = 0",
        "drones steady: d′ = 0",
        "crowding begins: w + d = k",
        "drones run short below this line",
        "this hive",
        "eigendirection",
        "equilibrium: stable node",
        "empty hive: saddle, on a kink",
    ]


def test_the_switch_lines_are_where_the_max_and_the_min_switch():
    for p in random_hives(30):
        crowding, births = (curve.path for curve in plane_of(p).switch_lines)
        assert crowding.x + crowding.y == pytest.approx(p.k)
        w, d = births.x[-1], births.y[-1]
        assert flows(p, w, 0.999 * d).E_d == 0.999 * d
        assert flows(p, w, 1.001 * d).E_d == pytest.approx(d)


def test_each_eigendirection_is_a_straight_way_at_its_eigenvalue():
    count = 0
    for p in HIVES:
        for rest in plane_of(p).rest_points:
            for ray in rest.linearization.rays:
                push = 1e-7 * p.k * ray.direction
                rates = np.array(derivatives(p, *(rest.point + push)))
                assert rates == pytest.approx(ray.rate * push, abs=2e-3 * np.abs(rates).max()), p
                count += 1
    assert count > 3 * len(HIVES)


def test_the_empty_hive_is_a_saddle_just_where_a_hive_can_live():
    kinds = set()
    for p in HIVES:
        peopled = replace(p, w0=1, d0=0)
        *living, empty = plane_of(p).rest_points
        can_live = equilibrium(peopled).total > 0
        assert len(living) == can_live
        assert empty.linearization.kind is (Kind.SADDLE if can_live else Kind.STABLE_NODE), p
        assert (empty_hive_growth(p) > 0) == can_live
        fastest = max(ray.rate for ray in empty.linearization.rays)
        assert empty_hive_growth(p) == pytest.approx(fastest), p
        kinds |= {rest.linearization.kind for rest in living}
    assert kinds == {Kind.STABLE_NODE, Kind.STABLE_SPIRAL}


@pytest.mark.parametrize("p", [Params(), Params(eps_w=0.04), Params(eps_q=0.96, eps_w=1)])
def test_a_small_hive_changes_at_the_empty_hives_rate(p):
    earlier, later = simulate(replace(p, w0=1e-100, d0=0), times=[1000, 1010]).total
    assert np.log(later / earlier) / 10 == pytest.approx(empty_hive_growth(p), rel=1e-3)


def test_the_numbers_beside_the_plot_wait_to_be_asked_for():
    assert aside_of(portrait_of(Params())) == ""
    figure = portrait_of(Params(), jacobian="1")
    living, empty = figure["layout"]["meta"]["panels"]["aside"]
    cells = [text_of([cell]).replace("−", "-") for cell in find_nodes([living], tag="td")]
    rest = equilibrium(Params())
    pushed = derivatives(Params(), rest.workers + np.eye(2)[0], rest.drones + np.eye(2)[1])
    assert list(map(float, cells)) == pytest.approx(np.ravel(pushed), rel=0.005)
    assert "w = 26,281, d = 4,815" in text_of([living])
    assert "Eigenvalues −0.57 and −2.37" in text_of([living])
    assert ON_A_KINK not in text_of([living])
    assert ON_A_KINK in text_of([empty])


def test_the_best_hive_has_no_single_jacobian():
    figure = portrait_of(optimum(Params()), jacobian="1")
    living, _ = figure["layout"]["meta"]["panels"]["aside"]
    assert ON_A_KINK in text_of([living])
    assert len(find_nodes([living], tag="table")) == 2
    assert "equilibrium: stable node, on a kink" in labels_of(figure)


def test_on_the_edge_of_life_a_whole_line_is_at_rest():
    plane = plane_of(ON_THE_EDGE)
    assert [rest.linearization.kind for rest in plane.rest_points] == [Kind.DEGENERATE]
    assert np.abs(derivatives(ON_THE_EDGE, *plane.unlisted_equilibria)).max() < 1e-9
    assert plane.unlisted_equilibria.x[-1] + plane.unlisted_equilibria.y[-1] == pytest.approx(
        ON_THE_EDGE.k
    )


@pytest.mark.parametrize("p", [Params(), Params(eps_w=0.2), Params(eps_w=0), Params(w0=0)])
def test_kept_orbits_keep_their_starts_and_follow_the_settings(p):
    orbits = orbits_of(portrait_of(p, orbits=ORBITS))
    assert [list(orbit[0]) for orbit in orbits] == [[7300, 6370], [32400, 6900], [100, 0]]
    rest = equilibrium(replace(p, w0=1))
    for orbit in orbits:
        assert orbit[-1] == pytest.approx([rest.workers, rest.drones], abs=0.1)


def test_a_click_within_the_plot_does_not_move_its_axes():
    for p in random_hives(30):
        before = ranges_of(portrait_of(p))
        (_, w), (_, d) = before
        if w + d <= 20 * p.k:
            clicked = portrait_of(replace(p, w0=w, d0=d), orbits=f"{p.w0}:{p.d0};{w}:{d}")
            assert ranges_of(clicked) == before


def test_an_orbit_that_no_hive_can_start_on_is_reported():
    figure = portrait_of(Params(k=1000), orbits=f"{ORBITS};-5:3")
    assert len(orbits_of(figure)) == 2
    assert " ".join(remarks_of(figure)) == "2 orbits left out: a start must have 0 to 20 × k bees."


def test_an_open_question_hides_the_kinds_unless_its_step_shows_the_jacobian():
    guessing = LessonContext(is_guessing=True)
    hidden = str(portrait_of(Params(), lesson=guessing))
    for word in "stable", "saddle", "eigendirection", "Jacobian":
        assert word not in hidden
    assert "stable node" in aside_of(portrait_of(Params(), lesson=guessing, jacobian="1"))
