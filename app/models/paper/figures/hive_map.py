"""The paper's map: a layer under the boundaries, the regions' letters and the best hive."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import distance_transform_cdt
from scipy.spatial import KDTree

from app.figures.theme import (
    MAP_DARK,
    MAP_LIGHT,
    SMALL_TEXT_SIZE,
    Figure,
    Theme,
    Trace,
)
from app.figures.traces import EARLIER_WIDTH, in_legend, line_trace, point_trace, points_trace
from app.inputs.axes import Plane
from beehive_core import Params, equilibrium, optimum
from beehive_core.curves import Curve
from beehive_core.equilibrium import LETTERS, REGIONS, equilibria
from beehive_core.grid import Scan
from beehive_core.params import constants, starts_too_full

from ..captions import format_parameters
from ..model import SQUARE
from ..outcome import PaperOutcome
from ..planes import has_workers, hives_over, is_over_altruism
from ..regions import describe_regions
from .base_map import best_hive_star, build_base_map
from .boundary_lines import EDGE_OF_LIFE, boundary_traces, edge_of_life
from .map_layers import MAP_LAYERS, PaperLayer

_VISIBLE_DISTANCE = 0.01  # between two lines on the map
_LETTER_GRID_SIZE = 101  # the regions are solved on a grid of this size, to place their letters
_LETTER_DISC_COLOUR = "rgba(28,25,20,0.72)"


def map_figure(
    params: Params,
    grid: Scan,
    theme: Theme,
    *,
    layer_name: str,
    plane: Plane = SQUARE,
    show_published: bool = False,
    bare: bool = False,
    beginner: bool = False,
    colour_choice: str = "auto",
) -> Figure:
    """Draw one of MAP_LAYERS. The map depends on all parameters but those on its axes.

    `show_published` adds the limiting factor's boundary as published, beside the exact one. A
    `bare` map has no best hive. A `beginner`'s has no letters, and no line but the
    edge of life.
    """
    layer = MAP_LAYERS[layer_name]
    overlays = []
    if has_workers(plane, params):  # without workers every hive dies, so there is nothing to mark
        curve_names = (
            EDGE_OF_LIFE if beginner else _curve_names(layer, show_published=show_published)
        )
        overlays += boundary_traces(params, theme, curve_names=curve_names, plane=plane)
        if not beginner:
            overlays.append(_region_letters(params, plane, theme))
        if not bare and is_over_altruism(plane):  # the best hive is the best of all altruisms
            best = optimum(params)
            if equilibrium(best).total > 0:
                overlays.append(best_hive_star(best, theme, plane))

    hives = hives_over(plane, params, n=max(grid.total.shape))
    shared = format_parameters(params, constants(params, varied=plane.parameters))
    return build_base_map(
        layer,
        # A closed form does not vary along an axis that it does not depend on.
        np.broadcast_to(layer.values(hives, grid), grid.total.shape),
        theme,
        overlays=overlays,
        caption=f"{shared}<br>{describe_regions(params, plane)}",
        plane=plane,
        params=params,
        colour_choice=colour_choice,
    )


def earlier_map_traces(params: Params, theme: Theme, *, earlier: Params) -> list[Trace]:
    """Mark the earlier hive's edge of life and best hive, where the constants have moved them."""
    if constants(earlier) == constants(params):
        return []
    best_before, whole_edge_before = _best_and_edge(earlier)
    if equilibrium(best_before).total == 0:
        return []

    traces = []
    edge_before = _parts_away_from(whole_edge_before, other=edge_of_life(params))
    if np.isfinite(edge_before.eps_q).any():
        line = theme.line("ghost", width=EARLIER_WIDTH)
        legend = in_legend(outline=MAP_DARK)
        traces.append(line_trace("edge before", *edge_before, line, meta=legend))
    best = optimum(params)
    if (best_before.eps_q, best_before.eps_w) != (best.eps_q, best.eps_w):
        star = theme.marker("star", size=9, colour="ghost", outline=MAP_DARK, outline_width=0.5)
        traces.append(point_trace("best hive before", best_before.eps_q, best_before.eps_w, star))
    return traces


@lru_cache(maxsize=32)  # the earlier hive stays the same throughout a drag
def _best_and_edge(earlier: Params) -> tuple[Params, Curve]:
    return optimum(earlier), edge_of_life(earlier)


def _parts_away_from(curve: Curve, *, other: Curve) -> Curve:
    """Leave gaps where the curve runs along the other one, which it would only smudge."""
    points = np.column_stack(curve)
    other_points = np.column_stack(other)
    tree = KDTree(other_points[np.isfinite(other_points).all(axis=1)])
    distances, _ = tree.query(np.nan_to_num(points))
    points[distances < _VISIBLE_DISTANCE] = np.nan
    return Curve(eps_q=points[:, 0], eps_w=points[:, 1])


def region_legend_trace(hive: PaperOutcome, theme: Theme) -> Trace:
    """Return an entry of the legend that explains the letter of this hive's region."""
    letter = hive.equilibrium.region
    disc = theme.marker("circle", colour="muted")
    name = f"its region, {letter}: {REGIONS[letter]}"
    legend = in_legend(explains=["this hive"], is_note=True)
    return point_trace(name, math.nan, math.nan, disc, meta=legend)


def _curve_names(layer: PaperLayer, *, show_published: bool) -> tuple[str, ...]:
    if show_published:
        return (*layer.curve_names, "limiting_factor", "limiting_factor_published")
    return layer.curve_names


def _region_letters(params: Params, plane: Plane, theme: Theme) -> Trace:
    """Put each region's letter on a disc, as far inside the region as can be."""
    hives = hives_over(plane, params, _LETTER_GRID_SIZE)
    shape = (_LETTER_GRID_SIZE, _LETTER_GRID_SIZE)
    regions = np.broadcast_to(equilibria(hives, hives.eps_q, hives.eps_w).region_index, shape)
    is_possible = ~np.broadcast_to(starts_too_full(hives), shape)
    x_values = plane.x.values(_LETTER_GRID_SIZE).tolist()
    y_values = plane.y.values(_LETTER_GRID_SIZE).tolist()
    x = []
    y = []
    letters = []
    for region in np.unique(regions[is_possible]):
        row, column = _innermost_cell((regions == region) & is_possible)
        x.append(x_values[column])
        y.append(y_values[row])
        letters.append(LETTERS[region])
    return points_trace(
        "regions",
        x,
        y,
        marker={"size": 18 * theme.scale, "color": _LETTER_DISC_COLOUR},
        mode="markers+text",
        text=letters,
        textfont=theme.font(SMALL_TEXT_SIZE, colour=MAP_LIGHT) | {"weight": 700},
        showlegend=False,
    )


def _innermost_cell(is_inside: NDArray[np.bool_]) -> tuple[int, int]:
    """Return the row and column farthest from an area's border: the middle one, if several tie."""
    padded = np.pad(is_inside, 1)  # so that the map's edge counts as a border
    depth = distance_transform_cdt(padded)[1:-1, 1:-1]
    deepest_cells = np.argwhere(depth == depth.max())
    from_middle = np.abs(deepest_cells - deepest_cells.mean(axis=0)).sum(axis=1)
    row, column = deepest_cells[from_middle.argmin()]
    return row, column
