"""What the phase portrait says of a push, and the ranking of a change, checked by making them."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from app.figures.theme import Theme
from app.figures.traces import legend_entries
from app.inputs.lesson_context import LessonContext
from app.models import load_site
from app.models.paper import figures
from app.models.paper.outcome import paper_outcome
from app.models.paper.tab import LOWER_CARD
from beehive_core import Params, eigenvalues, elasticities, equilibrium, optimum, simulate
from beehive_core.formulas import FOR_FLOATS, make_right_hand_side
from beehive_core.params import SPECS
from tests.app.models.paper.portraits import portrait_of, remarks_of
from tests.app.models.paper.test_sentences import (
    NUMBER,
    ON_THE_EDGE,
    SETTINGS,
    alt_text,
    check_each,
    check_on_the_edge,
    check_sentence,
    number,
)

SPIRAL = Params(eps_q=0.13, eps_w=0.625, lambda_d=118, u_w=0.662, u_q=4.47, u_d=1.6)
SPIRAL_ON_A_KINK = optimum(Params(k=72_500, lambda_w=5, lambda_d=18, u_w=1.65, u_q=0.1, u_d=0.1))
HIVES = [*SETTINGS, *map(optimum, SETTINGS[:60]), SPIRAL, SPIRAL_ON_A_KINK]
PUSH = 1e-6  # as a share of each caste
TWO_DIGITS = 0.05  # the most that rounding to them changes a number by, as a share
NAMES_BY_LABEL = {spec.label: name for name, spec in SPECS.items()}


def follow_push(p, *, direction, until):
    """Integrate a push's direction and the log of its size, and stop after one whole turn.

    The push is kept at its small size throughout, so that it never fades into rounding.
    """
    rest = equilibrium(p)
    workers, drones = float(rest.workers), float(rest.drones)
    changes = make_right_hand_side(p, FOR_FLOATS)

    def slopes(t, state):
        cos, sin = math.cos(state[0]), math.sin(state[0])
        worker_change, drone_change = changes(workers * (1 + PUSH * cos), drones * (1 + PUSH * sin))
        w, d = worker_change / (PUSH * workers), drone_change / (PUSH * drones)
        return cos * d - sin * w, cos * w + sin * d

    def has_turned(t, state):
        return abs(state[0] - direction) - 2 * math.pi

    has_turned.terminal = True
    options = {"method": "LSODA", "rtol": 1e-6, "atol": 1e-8, "t_eval": [until / 2, until]}
    return solve_ivp(slopes, (0, until), [direction, 0], events=has_turned, **options)


def assert_halving(match, measured):
    shortest, longest = number(match["shortest"]), number(match["longest"] or match["shortest"])
    assert shortest * (1 - TWO_DIGITS) <= measured <= longest * (1 + TWO_DIGITS)


def check_direct(p, match):
    until = 400 * number(match["longest"] or match["shortest"])
    for direction in 1, 4:
        run = follow_push(p, direction=direction, until=until)
        assert list(run.t) == [until / 2, until], "It turned."
        log_size_midway, log_size_at_end = run.y[1]
        halvings = (log_size_midway - log_size_at_end) / math.log(2)
        assert_halving(match, until / 2 / halvings)


def check_direct_on_a_kink(p, match):
    rest = equilibrium(p)
    affordable = p.eps_w * min((1 - p.eps_q) / p.u_q, p.eps_q / p.u_d)
    assert rest.drones / rest.workers == pytest.approx(affordable)
    check_direct(p, match)


def check_spiral(p, match):
    turn = number(match["turn"])
    run = follow_push(p, direction=1, until=2 * turn)
    assert run.t_events[0].size == 1, "It did not turn."
    time, (_, log_size) = run.t_events[0][0], run.y_events[0][0]
    assert time == pytest.approx(turn, rel=TWO_DIGITS)
    assert_halving(match, time * math.log(2) / -log_size)


def check_dies(p, match):
    assert equilibrium(p).total == 0
    assert not paper_outcome(p).is_on_edge


HALVING = (
    rf"Its gap (?:to rest halves every|halves in) (?P<shortest>{NUMBER})"
    rf"(?: to (?P<longest>{NUMBER}))? steps?\."
)
RECOVERIES = {
    rf"Returns to rest directly\. {HALVING}": check_direct,
    rf"Returns directly to where limits meet\. {HALVING}": check_direct_on_a_kink,
    rf"Spirals back to rest, (?P<turn>{NUMBER}) steps? a turn\. {HALVING}": check_spiral,
    r"The hive dies out, so it has no size to return to\.": check_dies,
    r"The hive is on the very edge of life, so a push need not fade\.": check_on_the_edge,
}


@pytest.mark.slow
def test_every_recovery_is_true_and_short_and_every_kind_is_drawn():
    used = set()

    def check(p):
        lines = remarks_of(portrait_of(p))
        assert max(map(len, lines)) <= 42
        check_sentence(p, " ".join(lines), RECOVERIES, used)

    check_each(HIVES, check)
    assert used == set(RECOVERIES.values())


def test_the_solver_halves_a_push_in_the_stated_time():
    assert "halves every 1.2 steps" in alt_text(portrait_of(Params()))
    rest = equilibrium(Params())
    pushed = Params(w0=1.01 * rest.workers, d0=rest.drones)
    earlier, later = simulate(pushed, times=[2, 3.2]).total - rest.total
    assert later / earlier == pytest.approx(0.5, abs=0.02)


def test_a_push_on_the_edge_of_life_stays():
    ends = [simulate(replace(ON_THE_EDGE, w0=w0, d0=w0)).total[-1] for w0 in (100, 110)]
    assert ends[1] == pytest.approx(1.1 * ends[0], rel=1e-3)


@pytest.mark.parametrize("p", [Params(), SPIRAL, optimum(Params()), SPIRAL_ON_A_KINK])
def test_an_exported_legend_gives_the_eigenvalues(p):
    names = [entry.name for entry in legend_entries(portrait_of(p, jacobian="1")["data"])]
    texts = [name for name in names if re.match("Eigenvalues at w = [1-9]", name)]
    pairs = []
    for text in texts:
        first, joint, second = text.split(": ")[1].replace("−", "-").removesuffix("i").split()
        value = complex(float(first), float(second))
        pairs.append([value, value.conjugate()] if joint == "±" else [value.real, value.imag])
    assert list(np.mean(pairs, axis=0)) == pytest.approx(list(eigenvalues(p)), rel=0.005)


# The ranking.


def percent(text):
    return number(text.removeprefix("≈ ").removesuffix("%").replace("−", "-"))


def real_rate(p, name, step):
    """Return the share by which the bees change, for each share by which the setting does."""
    changed = replace(p, **{name: getattr(p, name) * (1 + step)})
    return (equilibrium(changed).total / equilibrium(p).total - 1) / step


def assert_rate(text, rate):
    assert percent(text) == pytest.approx(rate, abs=0.0051 if abs(rate) < 10 else 0.51)


def check_bars(p, match):
    """Check each bar with tiny changes, and tell whether changes of 1% bear all of them out."""
    sizes = {}
    hold = []
    for bar in match["bars"].split("; "):
        label, is_last, value, above, below = re.fullmatch(
            r"([A-Za-z ]+?)( \(from below\))? ([^ ]+%|≈ 0%)"
            r"(?:, the mean of (.*) just above and (.*) just below)?",
            bar,
        ).groups()
        name = NAMES_BY_LABEL[label]
        falling = real_rate(p, name, -1e-8)
        rising = falling if (name, p.eps_w) == ("eps_w", 1) else real_rate(p, name, 1e-8)
        rate = (falling + rising) / 2
        assert_rate(value, rate)
        assert_rate(above or value, rising)
        assert_rate(below or value, falling)
        assert bool(is_last) == (name.startswith("eps") and getattr(p, name) * 1.01 > 1)
        full_step = real_rate(p, name, -0.01 if is_last else 0.01)
        hold.append(abs(full_step - rate) <= 0.02 + 0.1 * abs(rate))
        sizes[name] = abs(percent(value))
    assert len(hold) == len(sizes)
    assert sizes.keys() == elasticities(p).keys()
    assert list(sizes.values()) == sorted(sizes.values(), reverse=True)
    return all(hold)


def check_holds(p, match):
    assert check_bars(p, match)


def check_holds_for_less(p, match):
    assert not check_bars(p, match)


def check_kinked(p, match):
    check_bars(p, match)
    assert "the mean of" in match["bars"]


ONE_PERCENT_MORE = r"1% more of this changes the bees by about: (?P<bars>.*)\."
RANKINGS = {
    rf"{ONE_PERCENT_MORE} These are the equilibrium's elasticities\.": check_holds,
    rf"{ONE_PERCENT_MORE} But here, some hold only for smaller changes\.": check_holds_for_less,
    r"Change in bees per 1%, averaged both ways: (?P<bars>.*)\. Limits meet here, so raising and "
    r"lowering differ\.": check_kinked,
    r"The hive dies out, so there is nothing to rank\.": check_dies,
    r"On the very edge of life, a hive has no one size\.": check_on_the_edge,
}


@pytest.mark.slow
def test_every_ranking_is_true_and_every_kind_is_drawn():
    used = set()

    def check(p):
        text = alt_text(figures.ranking_figure(paper_outcome(p), Theme()))
        check_sentence(p, text.removeprefix("What matters most. "), RANKINGS, used)

    check_each(HIVES, check)
    assert used == set(RANKINGS.values())


def shapes(figure, tag):
    [(_, _, nodes)] = figure["drawing"]
    return [attributes for node_tag, attributes, _ in nodes if node_tag == tag]


def test_bars_are_to_scale_and_point_the_right_way():
    bars = shapes(figures.ranking_figure(paper_outcome(Params()), Theme()), "rect")
    zero, unit = percent(bars[0]["x"]), percent(bars[0]["width"])  # of k, whose elasticity is 1
    values = sorted(elasticities(Params()).values(), key=abs, reverse=True)
    for bar, value in zip(bars, values, strict=True):
        assert percent(bar["x"]) == pytest.approx(zero + unit * min(value, 0), abs=0.01)
        assert percent(bar["width"]) == pytest.approx(unit * abs(value), abs=0.01)


def test_a_released_link_to_the_ranking_still_shows_it():
    state = load_site().schema.read_request("view=slices&along=ranking")
    assert LOWER_CARD.charts["slices"].draw(state, Theme()) == LOWER_CARD.charts["ranking"].draw(
        state, Theme()
    )


# In lessons.


def in_lesson(chart, lesson):
    state = load_site().schema.default_state
    return LOWER_CARD.charts[chart].draw(replace(state, lesson=lesson), Theme())


def after(p):
    return LessonContext(earlier=vars(p))


@pytest.mark.parametrize("lesson", [LessonContext(is_guessing=True), after(Params(k=5000))])
def test_a_lessons_portrait_says_nothing_of_a_push(lesson):
    layout = in_lesson("phase", lesson)["layout"]
    assert not re.search("push|halves|Eigenvalue", str(layout["meta"]))


def test_the_ranking_waits_for_a_prediction():
    assert shapes(in_lesson("ranking", LessonContext(is_guessing=True)), "rect") == []


def test_the_ranking_marks_an_earlier_hive_if_that_had_a_size():
    figure = in_lesson("ranking", after(Params(eps_w=0.1)))
    assert len(shapes(figure, "circle")) == len(shapes(figure, "rect")) > 0
    assert [entry.name for entry in legend_entries(figure["data"])] == ["before"]
    before = elasticities(Params(eps_w=0.1))["eps_w"]
    assert f"Worker altruism +0.05%, before +{before:.2f}%" in alt_text(figure)
    for p in Params(eps_w=0), ON_THE_EDGE:
        assert shapes(in_lesson("ranking", after(p)), "circle") == []
