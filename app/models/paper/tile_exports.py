"""Prepares the figure of a reading tab's tile for the Export menu (page/tiles.mjs)."""

from app.figures.theme import Figure
from app.figures.traces import legend_entries
from app.inputs.hive import Hive
from app.results.file_names import file_stem, grid_file_stem
from beehive_core import Params
from beehive_core.params import constants

from .model import MODEL, SQUARE


def add_export_meta(figure: Figure, *, title: str, subject: str, params: Params) -> None:
    """Add what a saved file needs: its title, name, legend and parameters.

    The figure shows this hive, or is a map of its constants over the paper's square.
    """
    hive = Hive.of(MODEL, vars(params))
    meta = figure["layout"]["meta"]
    if "cells" in meta:
        stem = grid_file_stem(subject, hive, n=max(meta["cells"].values()), axes=SQUARE.axes)
        parameters = constants(params)
    else:
        stem = file_stem(subject, hive)
        parameters = vars(params)
    legend = legend_entries(figure["data"])
    meta |= {"name": title, "stem": stem, "legend": legend, "parameters": parameters}
