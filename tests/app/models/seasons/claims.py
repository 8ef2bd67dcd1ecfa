"""What the tests of the Seasons tab's sentences share: the settings, and checkers of text."""

import re
from functools import cache
from typing import NamedTuple

import numpy as np
import pytest

from beehive_core import Params
from beehive_core.seasons import Seasons, simulate
from tests.hives import slider_settings

NUMBER = r"\d[\d,]*(?:\.\d+)?"

# Most hives die when every slider is drawn, so some draws leave one of the two tables alone.
_DRAWN = [
    *zip(slider_settings(Params, 180), slider_settings(Seasons, 180, seed=1), strict=True),
    *[(Params(), s) for s in slider_settings(Seasons, 80, seed=2)],
    *[(p, Seasons(years=2)) for p in slider_settings(Params, 40, seed=3)],
]
# Settings that the sliders allow, but that are too rare for the draw to be sure of.
RARE_SETTINGS = [
    (Params(), Seasons(amplitude=0, years=4)),
    (Params(), Seasons(amplitude=0.1)),
    (Params(), Seasons(amplitude=0, gap=0, queen_life=365, swarm_size=1000)),
    (Params(), Seasons(amplitude=0, swarm_size=1000, swarm_share=0.9, queen_life=30, gap=90)),
    (Params(lambda_w=5, lambda_d=5), Seasons()),
    (Params(eps_q=1, lambda_w=365, w0=5000), Seasons(warmth=0)),
    (Params(eps_w=0.06), Seasons(gap=0, years=1)),
    (Params(eps_w=0.07), Seasons(gap=60, years=2)),  # it settles, and then loses its queen
    (Params(eps_w=0.045, w0=5000), Seasons(amplitude=0)),  # dead in the paper, and slow to die
    (Params(eps_w=0.06), Seasons(amplitude=0, gap=0, swarm_size=10_000, years=4)),
    (Params(eps_w=0.06), Seasons(amplitude=0, gap=0, swarm_size=10_000, years=5)),
    (Params(eps_w=0.055), Seasons(amplitude=0, gap=0, swarm_size=1000, swarm_share=0.9, years=6)),
    (Params(eps_w=0.06), Seasons(swarm_size=1000, swarm_share=0.9, gap=0, warmth=100)),
    (Params(eps_w=0.01, k=1000, lambda_w=365, w0=5000), Seasons(amplitude=0, years=2)),
    (Params(eps_w=0.0475), Seasons(amplitude=0, gap=0)),  # slower still
    (Params(w0=1, d0=0), Seasons()),
    (Params(w0=5, d0=5000), Seasons(swarm_size=1000, swarm_share=0.9)),
    (Params(w0=0, d0=5000), Seasons(swarm_size=1000)),
    (Params(lambda_w=10, lambda_d=10), Seasons(amplitude=3, warmth=0)),
]
SETTINGS = _DRAWN + RARE_SETTINGS

life_of = cache(simulate)


class Extremes(NamedTuple):
    low: float
    high: float


@cache
def final_year(p, s):
    """Return the final year's least and greatest totals, at the solver's steps or between them."""
    life = life_of(p, s)
    start = 365 * (s.years - 1)
    between = simulate(p, s, times=np.linspace(start, start + 365, 5000))
    totals = np.append(life.total[life.t >= start], between.total)
    return Extremes(low=totals.min(), high=totals.max())


def number(text):
    return float(text.replace(",", ""))


def assert_bees(text, bees):
    rounding = 0.5 if bees >= 10 else 0.05
    assert abs(number(text) - bees) <= rounding + 1e-5 * bees


class SentenceChecker:
    """Checks a text with the check whose pattern it matches, and keeps track of unused patterns."""

    def __init__(self, checks):
        self.checks = checks
        self.unused = set(checks)

    def check(self, text, p, s):
        for pattern, check in self.checks.items():
            match = re.fullmatch(pattern, text)
            if match:
                self.unused.discard(pattern)
                check(p, s, match)
                return
        pytest.fail(f"No check knows {text!r}, of {p} and {s}")


def check_each(settings, check):
    """Run a check on each hive, and name the hive that fails it."""
    for p, s in settings:
        try:
            check(p, s)
        except AssertionError as error:
            error.add_note(f"With {p} and {s}")
            raise
