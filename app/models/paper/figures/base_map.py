"""What the paper's map has in common with those of the models that build on it."""

from app.figures.hive_map import build_map
from app.figures.map_layer import MapLayer
from app.figures.theme import MAP_DARK, MAP_LIGHT, Figure, Theme, Trace
from app.figures.traces import point_trace
from app.inputs.axes import Plane
from beehive_core import Params
from beehive_core.model import Array
from beehive_core.params import MAX_STARTING_FULLNESS

from ..model import SQUARE
from ..planes import impossible_cells


def build_base_map(
    layer: MapLayer,
    values: Array,
    theme: Theme,
    *,
    params: Params,
    plane: Plane,
    overlays: list[Trace],
    caption: str,
    is_estimate: bool = False,
    colour_choice: str = "auto",
) -> Figure:
    """Do as `build_map` does, and leave blank the hives that would start with too many bees."""
    return build_map(
        layer,
        values,
        theme,
        overlays=overlays,
        caption=caption,
        plane=plane,
        plane_title="queen and worker altruism" if plane == SQUARE else "",
        is_impossible=impossible_cells(plane, params, n=max(values.shape)),
        impossible_label=f"impossible: over {MAX_STARTING_FULLNESS} × k starting bees",
        is_estimate=is_estimate,
        colour_choice=colour_choice,
    )


def best_hive_star(best: Params, theme: Theme, plane: Plane = SQUARE) -> Trace:
    """Return the star that marks the largest hive, on a map over both altruisms."""
    star = theme.marker("star", size=15, colour=MAP_LIGHT, outline=MAP_DARK)
    return point_trace("best hive", getattr(best, plane.x.name), getattr(best, plane.y.name), star)
