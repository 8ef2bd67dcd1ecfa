"""Runs under seasons that are longer than Years allows, to check what is foretold of a hive."""

from beehive_core.seasons import YEAR
from beehive_core.seasons.kernel import integrate_one
from beehive_core.seasons.lanes import new_workspace
from beehive_core.seasons.problem import make_problems
from beehive_core.seasons.trajectory import ACCURACY


def years_survived(p, s, *, of):
    """Simulate so many years in one run, which uses none of fate.py."""
    problems = make_problems(p, s)
    problems["last_day"] = of * YEAR
    _, summary = integrate_one(new_workspace(), problems[0], ACCURACY)
    return summary.survived
