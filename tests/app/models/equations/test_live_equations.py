"""Live equations for any text."""

import numpy as np
import pytest

from app.models.equations.figures.live_equations import TOO_MANY_TERMS, UNSOLVED
from beehive_core import Params
from tests.app.models.equations.answers import hive_of
from tests.app.models.paper.test_formulas import terms_of
from tests.live_equations import ShownTerms
from tests.texts import PAPER, lines
from tests.virtual_nodes import text_of


def figure_of(text):
    return hive_of(lines(text), eq_view="terms")["figures"]["lower-chart"]


def test_the_papers_text_shows_what_explore_shows():
    typed, paper = ShownTerms(figure_of(PAPER)), terms_of(Params())
    assert typed.times == paper.times
    assert typed.values.keys() == paper.values.keys()
    for formula, values in paper.values.items():
        assert typed.values[formula] == pytest.approx(values, abs=1e-3 * np.abs(values).max())
    # Here the time series can show a named quantity's own curve too.
    assert typed.lights("Jd") == (["Ed", "2Ed"], ["Drones' energy", "Workers", "Drones"])


def test_a_leading_minus_is_an_outflow_and_a_flow_may_turn_round():
    terms = ShownTerms(figure_of("x' = -a * x + cos(t) ; a = 1 ; x(0) = 1 ; t_end = 6"))
    t = np.array(terms.times)
    assert terms.values["ax"] == pytest.approx((np.cos(t) + np.sin(t) + np.exp(-t)) / 2, abs=1e-4)
    inflow, _ = terms.shares
    assert list(np.sign(inflow)) == list(np.sign(np.cos(t)))


def test_a_swing_that_has_died_away_ends_at_zero_and_not_in_noise():
    terms = ShownTerms(figure_of("x' = y ; y' = -x - y ; x(0) = 1 ; y(0) = 0 ; t_end = 100"))
    assert {values[-1] for values in terms.values.values()} == {0}
    assert not terms.shares[:, -1].any()


def test_a_min_within_a_term_has_its_side_lit():
    terms = ShownTerms(figure_of("x' = 2 * min(t, 3) ; x(0) = 0 ; t_end = 6"))
    assert (terms.lit_at(0), terms.lit_at(-1)) == (["t"], ["3"])


def test_a_text_without_values_is_still_typeset_and_says_why():
    many_terms = " + ".join(f"{number} * x" for number in range(2, 230))
    for rate, reason in (
        ("x^2", UNSOLVED),
        (f"-({many_terms}) + 0 * x + {many_terms}", TOO_MANY_TERMS),
    ):
        drawing = figure_of(f"x' = {rate} ; x(0) = 1 ; t_end = 2")["drawing"]
        assert text_of(drawing).startswith(f"{reason}x′=")
