"""Hives to test with: the reference table, and any accepted hive for Hypothesis."""

import csv
import math
from pathlib import Path

import numpy as np
from hypothesis import strategies as st

from beehive_core import Params
from beehive_core.params import MAX_CROWDING, SPECS

# Tiny-step RK4, spot-checked with Radau. An empty time means that the hive has not settled.
with (Path(__file__).parent / "hives.csv").open() as file:
    _ROWS = list(csv.DictReader(file))
HIVES = [Params(**{name: float(row[name]) for name in SPECS}) for row in _ROWS]
WORKERS, DRONES, TIMES = (
    np.array([float(row[column] or "nan") for row in _ROWS])
    for column in ("workers", "drones", "convergence_time")
)


def share_close(times, expected, rtol):
    return np.isclose(times, expected, rtol=rtol, atol=0.01, equal_nan=True).mean()


def _wide(name):
    low, high = SPECS[name].low, SPECS[name].high
    spread = st.floats(0, 1).map(lambda x: min(high, low * math.pow(high / low, x)))
    return spread | st.sampled_from([low, high])


@st.composite
def any_hive(draw):
    names = ("k", "lambda_w", "lambda_d", "u_w", "u_q", "u_d", "t_end")
    values = {name: draw(_wide(name)) for name in names}
    room = MAX_CROWDING * values["k"]
    w0 = draw(st.floats(0, 2000) | st.floats(0, room))
    d0 = draw(st.floats(0, math.floor(room - w0)))
    shares = st.floats(0, 1)
    return Params(eps_q=draw(shares), eps_w=draw(shares), w0=w0, d0=d0, **values)
