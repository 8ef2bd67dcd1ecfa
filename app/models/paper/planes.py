"""What the paper's model can tell of the hives over a map's plane."""

from app.inputs.axes import Plane, parameters_along
from beehive_core import Params
from beehive_core.model import Numbers
from beehive_core.params import ALTRUISM, starts_too_full
from beehive_core.table import with_arrays


def is_over_altruism(plane: Plane) -> bool:
    """Tell whether its axes are the two altruisms, either way round."""
    return set(plane.parameters) == set(ALTRUISM)


def hives_over(plane: Plane, params: Params, n: int) -> Params:
    """Return the hives of a grid as one table of arrays, for a closed form."""
    return with_arrays(params, parameters_along(plane.axes, n))


def impossible_cells(plane: Plane, params: Params, n: int) -> Numbers:
    """Tell which hives of a grid would start with too many bees. The answer broadcasts."""
    return starts_too_full(hives_over(plane, params, n))


def has_workers(plane: Plane, params: Params) -> bool:
    """Tell whether any hive of the map starts with workers."""
    return "w0" in plane.parameters or params.w0 > 0
