"""The paper's grid, as a computation that the server can preview, queue and store."""

from app.compute.computation import Computation, ComputeRequest
from beehive_core import Params, sweep
from beehive_core.grid import Grid

GRID = Computation(name="paper", table_types=(Params,), compute=sweep, result_type=Grid)


def grid_request(params: Params, n: int) -> ComputeRequest:
    """Return the request for an n × n grid, for callers that have no page state."""
    return ComputeRequest(computation=GRID, tables=(params,), n=n)
