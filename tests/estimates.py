"""Compares the Seasons preview with the full computation, for the tests and the benchmarks."""

import numpy as np

from app.compute.computation import PREVIEW_SIZE, scan_plane
from app.figures.theme import Theme
from app.models.paper.model import SQUARE
from app.models.seasons.computation import estimate_for_map, lives_of
from app.models.seasons.figures import MAP_LAYERS, map_figure
from app.models.seasons.model import MODEL
from beehive_core import Params
from beehive_core.seasons import Seasons, sweep
from tests.hives import slider_settings
from tests.pages import hive_of
from tests.student import unpacked

LEAST_EQUAL_FATES = 0.995
LEAST_CLOSE_VALUES = 0.98
CLOSE = 0.02  # of the colour scale


def random_settings(count):
    """Return pairs of tables under which some hives live, as a map of dead ones is too easy."""
    drawn = zip(
        slider_settings(Params, 10 * count, seed=1),
        slider_settings(Seasons, 10 * count, seed=2),
        strict=True,
    )
    settings = []
    for params, seasons in drawn:
        if (sweep(params, seasons, n=11).high > 0).any():
            settings.append((params, seasons))
        if len(settings) == count:
            return settings
    raise AssertionError("Too few settings have a hive that lives.")


def estimated(params, seasons, **options):
    return lives_of(estimate_for_map(hive_of(MODEL, params, seasons), **options))


def agreement(params, seasons, plane=SQUARE):
    """Return for each layer the share of the cells on show that agree with a full grid's."""
    preview = estimated(params, seasons, plane=plane, n=PREVIEW_SIZE)
    hive = hive_of(MODEL, params, seasons)
    full = lives_of(scan_plane(hive, plane=plane, n=len(preview.high), threads=None))
    shares = {}
    for name, layer in MAP_LAYERS.items():
        shown, exact = (
            map_figure(params, seasons, grid, Theme(), layer_name=name, plane=plane)["data"][0]
            for grid in (preview, full)
        )
        allowed = 0 if layer.categories else CLOSE * (exact["zmax"] - exact["zmin"])
        agrees = np.isclose(
            unpacked(shown["z"]), unpacked(exact["z"]), rtol=0, atol=allowed, equal_nan=True
        )
        shares[name] = float(agrees.mean())
    return shares
