"""Hives to test with: the reference table, seeded random hives, and extreme ones for Hypothesis."""

import csv
import math
from bisect import bisect
from functools import cache
from pathlib import Path

import numpy as np
from hypothesis import strategies as st

from beehive_core import ParameterError, Params
from beehive_core.params import MAX_STARTING_FULLNESS, SPECS
from beehive_core.table import specs

_cached_specs = cache(specs)


def read_reference(path):
    """Return the rows of a CSV file as numbers. An empty cell is NaN, and `case` is left out."""
    rows = []
    with path.open() as file:
        for row in csv.DictReader(file):
            row.pop("case", None)
            rows.append({name: float(text or "nan") for name, text in row.items()})
    return rows


def table_from_row(table, row):
    """Build Params or another table from a row. A parameter with no column keeps its default."""
    return table(**{name: row[name] for name in specs(table) if name in row})


# Tiny-step RK4, spot-checked with Radau. The time is NaN where the hive has not settled.
_ROWS = read_reference(Path(__file__).parent / "hives.csv")
HIVES = [table_from_row(Params, row) for row in _ROWS]
WORKERS = np.array([row["workers"] for row in _ROWS])
DRONES = np.array([row["drones"] for row in _ROWS])
TIMES = np.array([row["convergence_time"] for row in _ROWS])


def share_close(times, expected, rtol):
    """Return the share of convergence times that meet the expected ones."""
    return np.isclose(times, expected, rtol=rtol, atol=0.01, equal_nan=True).mean()


def random_hives(count, seed=0):
    """Return hives in which every parameter is drawn away from its default.

    The fields come from the table, so a test that uses these hives covers a new parameter too.
    """
    return random_tables(Params, count, seed)


def random_tables(table, count, seed=0):
    """Return instances of any table, with each field drawn from the range of its slider."""
    return _draw_tables(table, count, seed, random_value)


def slider_settings(table, count, seed=0):
    """Return tables as a visitor might set them: many sliders untouched, and some at an end."""
    return _draw_tables(table, count, seed, _slider_value)


def _draw_tables(table, count, seed, draw_value):
    rng = np.random.default_rng(seed)
    drawn = []
    refusals = 0
    while len(drawn) < count:
        values = {name: draw_value(table, name, rng) for name in specs(table)}
        try:
            drawn.append(table(**values))
        except ParameterError:  # the values break a rule that ties several together
            refusals += 1
            if refusals > 100 * count:
                raise
    return drawn


def random_value(table, name, rng):
    """Return the value at a random position on a parameter's slider, but never its default."""
    spec = _cached_specs(table)[name]
    default = getattr(table, name)
    if spec.whole:
        return int(rng.choice([stop for stop in spec.stops if stop != default]))
    positions = np.linspace(0, 1, len(spec.stops))
    return float(np.interp(rng.random(), positions, spec.stops))


def _slider_value(table, name, rng):
    """Return the default (40%), either end (10% each), or any stop of the slider (40%)."""
    stops = _cached_specs(table)[name].stops
    choices = [getattr(table, name), stops[0], stops[-1], stops[rng.integers(len(stops))]]
    return choices[bisect([0.4, 0.5, 0.6], rng.random())]  # far quicker than rng.choice


def _any_accepted_value(name):
    """Spread evenly over the orders of magnitude, and often exactly at a limit."""
    low, high = SPECS[name].low, SPECS[name].high
    spread = st.floats(0, 1).map(lambda share: min(high, low * math.pow(high / low, share)))
    return spread | st.sampled_from([low, high])


# Built once, as Hypothesis takes longer to validate a new strategy than to draw from it.
_ACCEPTED_VALUES = {
    name: _any_accepted_value(name)
    for name in ("k", "lambda_w", "lambda_d", "u_w", "u_q", "u_d", "t_end")
}


@st.composite
def any_hive(draw):
    """Draw the paper's parameters out to their accepted limits, and any other from its slider."""
    values = {name: draw(strategy) for name, strategy in _ACCEPTED_VALUES.items()}
    most_bees = MAX_STARTING_FULLNESS * values["k"]
    values["w0"] = draw(st.floats(0, 2000) | st.floats(0, most_bees))
    values["d0"] = draw(st.floats(0, math.floor(most_bees - values["w0"])))
    values["eps_q"] = draw(st.floats(0, 1))
    values["eps_w"] = draw(st.floats(0, 1))
    for name, spec in SPECS.items():
        if name not in values:
            values[name] = draw(st.sampled_from(spec.stops))
    return Params(**values)


def columns_of(tables):
    """Return each parameter of these tables as an array, which is how a scan takes a sample."""
    return {name: np.array([getattr(table, name) for table in tables]) for name in vars(tables[0])}
