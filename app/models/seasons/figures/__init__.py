"""The figures of the seasons model. Each is a pure function of a hive's outcome or of a grid."""

from .climate import climate_figure
from .comb import comb_figure
from .hive_map import MAP_LAYERS, map_figure, map_note
from .years import years_figure

__all__ = ["MAP_LAYERS", "climate_figure", "comb_figure", "map_figure", "map_note", "years_figure"]
