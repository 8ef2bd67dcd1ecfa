"""The paper's grid, as a computation that the server can preview, queue and store."""

from app.compute.computation import Computation, ComputeRequest, ProgressCallback
from app.compute.scans import scan_along
from app.inputs.axes import Plane
from beehive_core import Params, scan
from beehive_core.grid import Scan

from .model import MODEL


def _scan_plane(
    params: Params, *, plane: Plane, n: int, threads: int | None, progress: ProgressCallback | None
) -> Scan:
    return scan_along(scan, [params], plane.axes, n=n, threads=threads, progress=progress)


GRID = Computation(
    name="paper",
    table_types=(Params,),
    compute=_scan_plane,
    result_type=Scan,
    axes=MODEL.axes,
)


def grid_request(params: Params, n: int) -> ComputeRequest:
    """Return the request for n × n hives over both altruisms, for callers without a page state."""
    return ComputeRequest(computation=GRID, tables=(params,), n=n)
