"""The figures of the paper's model. Each is a pure function of a hive's outcome or of a grid."""

from .comb import comb_figure
from .energy import energy_figure
from .hive_map import earlier_map_traces, map_figure, region_legend_trace
from .live_equations import live_equations_figure
from .map_layers import MAP_LAYERS
from .phase import hive_portrait
from .ranking import RANKING, ranking_figure
from .slices import BOTH_ALTRUISMS, slices_figure
from .timeseries import timeseries_figure

__all__ = [
    "BOTH_ALTRUISMS",
    "MAP_LAYERS",
    "RANKING",
    "comb_figure",
    "earlier_map_traces",
    "energy_figure",
    "hive_portrait",
    "live_equations_figure",
    "map_figure",
    "ranking_figure",
    "region_legend_trace",
    "slices_figure",
    "timeseries_figure",
]
