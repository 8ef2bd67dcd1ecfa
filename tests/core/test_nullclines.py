"""The nullclines hold out to the limits of the parameters."""

import numpy as np
from hypothesis import given

from beehive_core import equilibrium
from beehive_core.model import derivatives
from beehive_core.nullclines import nullclines
from tests.core.geometry import distance_to_line
from tests.hives import any_hive


@given(any_hive())
def test_nullclines_are_steady_and_pass_through_the_equilibrium(p):
    steady_state = equilibrium(p)
    for caste, line in nullclines(p, reach=1.2 * max(steady_state.total, p.k)).items():
        is_point = np.isfinite(line.w)
        worker_change, drone_change = derivatives(p, line.w[is_point], line.d[is_point])
        change = worker_change if caste == "workers" else drone_change
        assert (np.abs(change) <= 1e-7 * p.k).all()
        distance = distance_to_line(
            steady_state.workers, steady_state.drones, line_x=line.w, line_y=line.d
        )
        assert distance <= 2e-3 * steady_state.total
