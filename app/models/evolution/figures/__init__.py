"""The figures of the evolution model. Each is a pure function of an outcome, a grid or a run."""

from .altruism_map import MAP_LAYERS, bred_cloud, map_figure, path_traces
from .altruism_over_time import bred_figure, theory_figure
from .kinship import kinship_figure
from .policing import policing_figure

__all__ = [
    "MAP_LAYERS",
    "bred_cloud",
    "bred_figure",
    "kinship_figure",
    "map_figure",
    "path_traces",
    "policing_figure",
    "theory_figure",
]
